import { decodeValue } from "./values/decode.js";
import type { Value } from "./values/types.js";

export interface TracebackEntry {
  readonly contract: string;
  /** `<module>` for a contract's top level. */
  readonly function: string;
  readonly line: number;
}

export interface Failure {
  readonly status: 1;
  /** Python's name for the exception. */
  readonly error: string;
  readonly message: string;
  /** The innermost 32 calls, outermost first. */
  readonly traceback: readonly TracebackEntry[];
}

interface Cost {
  readonly gas: number;
  readonly chi: number;
}

/** A receipt without its writes, which have gone to the store. Each value in it is its exact encoded text. */
export type BareReceipt = ({ readonly status: 0; readonly result: string } | Failure) &
  Cost & { readonly events: readonly string[] };

/** A transaction's receipt as `JSON.parse` reads it. */
export type EncodedReceipt = BareReceipt & { readonly writes: Readonly<Record<string, string | null>> };

export interface ContractEvent {
  readonly contract: string;
  readonly event: string;
  readonly signer: string;
  readonly caller: string;
  readonly data_indexed: Readonly<Record<string, Value>>;
  readonly data: Readonly<Record<string, Value>>;
}

/** A failed transaction has no writes and no events. A write of null is a deletion. */
export type Receipt = ({ readonly status: 0; readonly result: Value } | Failure) &
  Cost & {
    readonly writes: Readonly<Record<string, Value>>;
    readonly events: readonly ContractEvent[];
    readonly encoded: EncodedReceipt;
  };

export function decodeReceipt(encoded: EncodedReceipt): Receipt {
  const writes = Object.entries(encoded.writes).map(([key, text]) => [key, text === null ? null : decodeValue(text)]);
  const events = encoded.events.map((text) => decodeValue(text) as unknown as ContractEvent);
  const outcome = encoded.status === 0 ? { ...encoded, result: decodeValue(encoded.result) } : encoded;
  return { ...outcome, writes: Object.fromEntries(writes), events, encoded };
}
