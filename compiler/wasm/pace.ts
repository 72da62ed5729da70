// An engine optimizes a function once it has returned or turned its loops often enough, and no gas pays for that. So
// each module says how many such turns it takes until the gas that they cost covers the optimizer's time. The host
// holds the engine to it (vm/platform/tiering.ts). None of this can change a receipt.
//
// It is the last section, a custom one, and can be read from the end. Its words have 4 bytes:
//
//     the priming frame, turns of `enter`, turns of each of its callees, the number of those words, "pace"
import { Address } from "../../runtime-asm/abi/index.js";
import type { Instruction, Label } from "../bytecode/index.js";

/**
 * A function that is given this frame returns at once, so a host can have it compiled without running it. The address
 * can be read, and lies beyond every real frame.
 */
export const PRIMING_FRAME = Address.environment;

/** How much of the optimizer's time one gas buys, beside its own work in the slower baseline code. */
const NANOSECONDS_A_GAS = 3;
const MOST_TURNS = 2 ** 28;

/** A bound on the time that V8's optimizer takes, fitted to the slowest shapes: long chains of branches. */
const optimizingNanoseconds = (bytes: number): number => 400_000 + bytes * (1500 + bytes / 5);

/** The least gas of any way through the code, or once around any of its loops. */
export function leastGasOfTurn(code: readonly Instruction[], entryGas: number): number {
  const loopHeads = new Map<Label, number>();
  const joins = new Map<Label, number>();
  let least = Infinity;
  /** The least gas from the entry to here, which is infinite where no way leads. */
  let gas = entryGas;
  for (const instruction of code) {
    if (instruction.op === "charge") gas += instruction.gas;
    else if (instruction.op === "loop") loopHeads.set(instruction.label, gas);
    else if (instruction.op === "return") [least, gas] = [Math.min(least, gas), Infinity];
    else if (instruction.op === "end") {
      gas = Math.min(gas, joins.get(instruction.label) ?? Infinity);
      joins.delete(instruction.label);
    } else if (instruction.op !== "block" && "label" in instruction && gas < Infinity) {
      const { label } = instruction;
      if (loopHeads.has(label)) least = Math.min(least, gas - loopHeads.get(label)!);
      else joins.set(label, Math.min(gas, joins.get(label) ?? Infinity));
      if (instruction.op === "branch") gas = Infinity;
    }
  }
  // A piece also ends by falling through, and by a branch to a label outside it.
  return Math.max(1, Math.min(least, gas, ...joins.values()));
}

const CUSTOM_SECTION = 0;
const CODE_SECTION = 10;
const HEADER_BYTES = 8;

/** The size of each function's body, in the module's order. */
function bodySizes(wasm: Uint8Array): number[] {
  let at = HEADER_BYTES;
  const readNumber = (): number => {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = wasm[at++];
      value |= (byte & 127) << shift;
    }
    return value;
  };
  const skipSized = (): number => {
    const size = readNumber();
    at += size;
    return size;
  };
  while (wasm[at++] !== CODE_SECTION) skipSized();
  readNumber();
  return Array.from({ length: readNumber() }, skipSized);
}

export interface PacedFunction {
  /** Its place among the module's functions. */
  readonly position: number;
  readonly leastGas: number;
}

/** Appends the section, for these functions in their order. */
export function withPace(wasm: Uint8Array, functions: readonly PacedFunction[]): Uint8Array {
  const sizes = bodySizes(wasm);
  const turnsOf = ({ position, leastGas }: PacedFunction): number =>
    Math.min(Math.ceil(optimizingNanoseconds(sizes[position]) / NANOSECONDS_A_GAS / leastGas), MOST_TURNS);
  const words = [PRIMING_FRAME, ...functions.map(turnsOf), 1 + functions.length];

  const name = new TextEncoder().encode("pace");
  const size = 1 + name.length + 4 * words.length + name.length;
  const paddedSize = [0, 7, 14].map((shift) => ((size >> shift) & 127) | 128).concat(size >> 21);
  const heading = [CUSTOM_SECTION, ...paddedSize, name.length, ...name];
  const paced = new Uint8Array(wasm.length + heading.length + 4 * words.length + name.length);
  paced.set(wasm);
  paced.set(heading, wasm.length);
  const contents = new DataView(paced.buffer, wasm.length + heading.length);
  for (const [index, word] of words.entries()) contents.setUint32(4 * index, word, true);
  paced.set(name, paced.length - name.length);
  return paced;
}
