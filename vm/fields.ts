// A call and its receipt as fields, which is how a chain exchanges them with the runtime: no step is written for the
// runtime to take apart, and no receipt for the host to.
import { Address, CallField, ERROR_NAMES, Offset } from "../runtime-asm/abi/index.js";
import type { Memory } from "./memory.js";
import type { BareReceipt } from "./receipt.js";
import { MalformedStepError } from "./steps.js";

export interface Call {
  readonly sender: string;
  readonly contract: string;
  readonly function: string;
  /** The JSON text of an object. */
  readonly kwargs: string;
  readonly chi: number;
  /** It seeds `random`. */
  readonly inputHash: string;
}

const HEADER_BYTES = 4 * Object.keys(CallField).length;

/** The runtime trusts a call's fields to be of these types. */
function textOf(call: Call, name: Exclude<keyof Call, "chi">): string {
  if (typeof call[name] === "string") return call[name];
  throw new MalformedStepError(`"${name}" must be a string`);
}

/** In the order of `CallField`. */
export function fieldsOf(call: Call): string[] {
  if (!Number.isSafeInteger(call.chi)) throw new MalformedStepError('"chi" must be a whole number');
  return [
    JSON.stringify(textOf(call, "contract")),
    JSON.stringify(textOf(call, "function")),
    JSON.stringify(textOf(call, "sender")),
    textOf(call, "kwargs"),
    JSON.stringify(textOf(call, "inputHash")),
  ];
}

export const roomFor = (fields: readonly string[]): number =>
  fields.reduce((size, field) => size + 3 * field.length, HEADER_BYTES);

export function writeFields(memory: Memory, fields: readonly string[], address: number): void {
  let at = address + HEADER_BYTES;
  for (let index = 0; index < fields.length; index++) {
    const size = memory.offer(fields[index], at, 3 * fields[index].length);
    memory.view.setInt32(address + 4 * index, size, true);
    at += size;
  }
}

const count = (memory: Memory, address: number): number => memory.word(address + 4) * 2 ** 32 + memory.word(address);

const textAt = (memory: Memory, data: number, size: number): string =>
  memory.text(memory.word(data), memory.word(size));

/** The gas that a call spent in each contract but its own, in the order in which they first ran. */
export type ContractGas = readonly (readonly [contract: string, gas: number])[];

const NO_CONTRACTS: ContractGas = [];

export function readSpending(memory: Memory): ContractGas {
  const isEmpty = memory.word(Address.spendingSize) === 0 || memory.view.getInt32(Address.fault, true) >= 0;
  return isEmpty ? NO_CONTRACTS : JSON.parse(textAt(memory, Address.spending, Address.spendingSize));
}

export function readReceipt(memory: Memory): BareReceipt {
  const [gas, chi] = [count(memory, Address.gasUsed), count(memory, Address.chiUsed)];
  const output = textAt(memory, Address.output, Address.outputSize);
  const fault = memory.view.getInt32(Address.fault, true);
  const events: string[] = [];
  if (fault >= 0) {
    const traceback = JSON.parse(textAt(memory, Address.traceback, Address.tracebackSize));
    return { status: 1, error: ERROR_NAMES[fault], message: JSON.parse(output), traceback, events, gas, chi };
  }
  for (let event = memory.word(Address.firstEvent); event !== 0; event = memory.word(event + Offset.eventNext)) {
    events.push(textAt(memory, event + Offset.eventData, event + Offset.eventSize));
  }
  return { status: 0, result: output, events, gas, chi };
}
