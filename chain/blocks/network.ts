import { type EncodedReceipt, encodeValue, type ValueInput } from "../../vm/index.js";
import { ChainError } from "../errors.js";
import { KeyMap } from "../store/key-map.js";
import type { Overlay } from "../store/overlay.js";
import type { BlockHeader } from "./block.js";
import type { Runner } from "./runner.js";

/** No key has this name, so no transaction can be signed by it. */
const NETWORK_SIGNER = "sys";
const DEFAULT_CHI = 1_000_000;

type Arguments = Record<string, ValueInput>;

/** What a hook may do. It acts as the signer `sys` and pays no fee. */
export interface Network {
  deploy(request: { name: string; code: string; args?: Arguments; owner?: string; chi?: number }): EncodedReceipt;
  call(request: { contract: string; function: string; kwargs?: Arguments; chi?: number }): EncodedReceipt;
  /** Encoded text. */
  get(key: string): string | undefined;
  /** Writes a value directly; null deletes. */
  set(key: string, value: ValueInput): void;
}

/** Hooks are part of consensus: every node of a network needs the same ones, and they must be deterministic. */
export interface Hooks {
  genesis?(network: Network): void;
  endBlock?(network: Network, block: BlockHeader): void;
}

/**
 * At genesis a failure throws, as the chain would not be the one intended. At the end of a block it is a receipt,
 * as a transaction may have brought it about and must not be able to stop the chain.
 */
export class HookNetwork implements Network {
  readonly events: string[] = [];
  /** All that the hook has written to the overlay. */
  readonly writes = new KeyMap<string | null>();

  constructor(
    private readonly runner: Runner,
    private readonly overlay: Overlay,
    private readonly stage: "genesis" | "block",
  ) {}

  deploy({ name, code, args = {}, owner, chi = DEFAULT_CHI }: Parameters<Network["deploy"]>[0]): EncodedReceipt {
    return this.deployEncoded(name, code, encodeValue(args), owner, chi);
  }

  deployEncoded(name: string, code: string, args: string, owner?: string, chi = DEFAULT_CHI): EncodedReceipt {
    return this.run({ op: "deploy", name, code, owner, chi }, `"args":${args}`, `deploying ${name}`);
  }

  call({ kwargs = {}, chi = DEFAULT_CHI, ...target }: Parameters<Network["call"]>[0]): EncodedReceipt {
    const fields = { op: "call", contract: target.contract, function: target.function, signer: NETWORK_SIGNER, chi };
    return this.run(fields, `"kwargs":${encodeValue(kwargs)}`, `calling ${target.contract}.${target.function}`);
  }

  get(key: string): string | undefined {
    return this.overlay.get(key);
  }

  set(key: string, value: ValueInput): void {
    if (key.startsWith("__")) throw new RangeError(`${key} is one of the chain's own keys`);
    this.write(key, value === null ? null : encodeValue(value));
  }

  private write(key: string, text: string | null): void {
    this.overlay.set(key, text);
    this.writes.set(key, text);
  }

  /** `encoded` is the step's last member, whose value is encoded text already. */
  private run(fields: object, encoded: string, action: string): EncodedReceipt {
    const { receipt, writes } = this.runner.step(this.overlay, `${JSON.stringify(fields).slice(0, -1)},${encoded}}`);
    if (receipt.status === 0) {
      for (const [key, text] of writes) this.write(key, text);
      this.events.push(...receipt.events);
    } else if (this.stage === "genesis") {
      throw new ChainError("genesis", `genesis failed in ${action}: ${receipt.error}: ${receipt.message}`);
    }
    return receipt;
  }
}

/** A hook that went on after returning would write into a block that is already sealed. */
export function runHook(name: string, hook: () => unknown): void {
  if (hook() instanceof Promise) throw new TypeError(`the ${name} hook must not be asynchronous`);
}
