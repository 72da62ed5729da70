// Reads what an observer needs from the runtime's memory.
import type { BytecodeFunction, Routine } from "../../compiler/index.js";
import { Access, Journal } from "../../runtime-asm/abi/index.js";
import type { Memory, Runtime } from "../../vm/index.js";

/** A trace shows this many characters of any one name, key or value. */
const MOST_CHARACTERS = 200;

export function clipped(text: string): string {
  if (text.length <= MOST_CHARACTERS) return text;
  const characters = Array.from(text.slice(0, 2 * MOST_CHARACTERS + 1));
  return characters.length > MOST_CHARACTERS ? `${characters.slice(0, MOST_CHARACTERS).join("")}…` : text;
}

/** The runtime's texts start with a length, a width and the address of the characters. */
function textAt(memory: Memory, text: number): string {
  const [length, isWide, data] = [0, 4, 8].map((offset) => memory.word(text + offset));
  if (!isWide) return memory.text(data, length);
  return Array.from({ length }, (_, index) => String.fromCodePoint(memory.word(data + index * 4))).join("");
}

/** A module's record starts with its name, a value whose high word points to the text. */
export const nameOfModule = (memory: Memory, module: number): string => textAt(memory, memory.word(module + 4));

export const nameOfRoutine = (routine: Routine): string => (routine as Partial<BytecodeFunction>).name ?? "<module>";

/** The start of a value's `repr`. */
export const previewOf = ({ exports, memory }: Runtime, value: bigint): string =>
  clipped(textAt(memory, exports.previewValue(value, MOST_CHARACTERS + 1) as number));

const KINDS = Object.keys(Access) as (keyof typeof Access)[];

export interface Note {
  readonly kind: keyof typeof Access;
  readonly key: string;
  /** Encoded, and null if there is none. An event's is whole, and the others are clipped. */
  readonly text: string | null;
}

/** Hands over the journal's notes and empties it. Gives the number of accesses that it had no room for. */
export function drainJournal(memory: Memory, journal: number, take: (note: Note) => void): number {
  const count = memory.word(journal);
  // A character takes at most four bytes.
  const startOf = (data: number, size: number): string =>
    clipped(memory.text(data, Math.min(size, 4 * (MOST_CHARACTERS + 1))));
  for (let index = 0; index < Math.min(count, Journal.capacity); index++) {
    const at = journal + Journal.notes + index * Journal.noteBytes;
    const [access, key, keySize, data, size] = [0, 4, 8, 12, 16].map((offset) => memory.word(at + offset) | 0);
    const kind = KINDS[access];
    if (kind === "event") take({ kind, key: "", text: memory.text(data, size) });
    else take({ kind, key: startOf(key, keySize), text: size < 0 ? null : startOf(data, size) });
  }
  memory.view.setUint32(journal, 0, true);
  return Math.max(0, count - Journal.capacity);
}
