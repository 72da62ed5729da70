import { decodeReceipt, type Receipt } from "./receipt.js";
import { StepRunner } from "./step-runner.js";
import { decodeValue } from "./values/decode.js";
import { encodeValue } from "./values/encode.js";
import type { Datetime } from "./values/time.js";
import type { Value, ValueInput } from "./values/types.js";

/** What a contract sees of its block. The defaults are 1970-01-01, 0, "0", "" and "0": never the clock. */
export type Environment = {
  readonly now?: Datetime | Date;
  readonly block_num?: bigint | number;
  readonly block_hash?: string;
  readonly chain_id?: string;
  /** Only `random` reads it. */
  readonly input_hash?: string;
};

export type Arguments = { readonly [name: string]: ValueInput | undefined };

type Transaction = {
  /** `sys` unless given. */
  readonly signer?: string;
  readonly env?: Environment;
  /** The limit; 1,000,000 unless given. */
  readonly chi?: number;
};

export type CallRequest = Transaction & {
  readonly contract: string;
  readonly function: string;
  readonly kwargs?: Arguments;
};

export type DeployRequest = Transaction & {
  readonly name: string;
  readonly code: string;
  /** For the constructor. */
  readonly args?: Arguments;
  readonly owner?: string;
};

/**
 * Runs transactions one at a time, without waiting. A transaction that fails gives a receipt and changes nothing.
 * Whatever is thrown is a mistake of the caller's, or a fault of the store or the engine.
 */
export class Engine extends StepRunner {
  deploy(request: DeployRequest): Receipt {
    return this.#transact("deploy", request, false);
  }

  call(request: CallRequest): Receipt {
    return this.#transact("call", request, false);
  }

  /** Gives the receipt of a call or a deployment, and keeps none of its writes. */
  simulate(request: CallRequest | DeployRequest): Receipt {
    return this.#transact("code" in request ? "deploy" : "call", request, true);
  }

  /** Null if the key has no value. */
  get(key: string): Value {
    return decodeValue(this.store.get(key) ?? "null");
  }

  /** Null deletes. */
  set(key: string, value: ValueInput): void {
    this.execute(`{"op":"set","key":${JSON.stringify(key)},"value":${encodeValue(value)}}`);
  }

  /** Replaces the defaults for later transactions. */
  setEnvironment(environment: Environment): void {
    this.restoreEnvironment(encodeValue(environment, "env"));
  }

  #transact(op: string, request: CallRequest | DeployRequest, simulate: boolean): Receipt {
    return decodeReceipt(JSON.parse(this.execute(encodeValue({ ...request, op }, "request"), { simulate })));
  }
}
