import { Kind, PoolTag } from "../../runtime-asm/abi/index.js";
import { bitsOf, bool, NONE, str, tuple } from "./constants.js";
import { shortKeys } from "./long-keys.js";
import type { Constant } from "./types.js";

/** A constant, or a tagged value with no Python spelling. */
export type Entry =
  | Constant
  | { readonly kind: "bits"; readonly bits: bigint }
  | { readonly kind: "tuple"; readonly items: readonly Entry[] };

const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

/**
 * What constants weigh, in units that take about as long to load as one character of a str.
 * With `paidLoading` the weight has a price, so these numbers are part of the rules.
 */
const WEIGHT = { constant: 8, store: 64, event: 128, field: 48, nameCharacter: 2 } as const;

function weightOf(entry: Entry, words: number): number {
  switch (entry.kind) {
    case "store":
      return WEIGHT.store;
    case "event":
      return entry.fields.reduce<number>(
        (sum, { name }) => sum + WEIGHT.field + WEIGHT.nameCharacter * name.length,
        WEIGHT.event + WEIGHT.nameCharacter * entry.name.length,
      );
    default:
      return WEIGHT.constant + words;
  }
}

/**
 * Numbers a module's constants, each once, and serializes them for runtime-asm/assembly/execution/image.ts.
 * The image is a list of unsigned LEB128 numbers: the weight, a count, then for each constant its tag, its length, and
 * that many words, which are code points, bytes, or the numbers of earlier constants.
 */
export class ConstantPool {
  readonly #byContents = new Map<string, number>();
  readonly #byIdentity = new Map<Entry, number>();
  readonly #keyOf = shortKeys();
  #weight = 0;
  readonly records: (readonly [tag: number, words: readonly number[]])[] = [];

  indexOf(entry: Entry): number {
    let index = this.#byIdentity.get(entry);
    if (index !== undefined) return index;
    const record = this.#record(entry);
    const contents = this.#keyOf(`${record[0]}:${record[1]}`);
    index = this.#byContents.get(contents);
    if (index === undefined) {
      index = this.records.push(record) - 1;
      this.#byContents.set(contents, index);
      this.#weight += weightOf(entry, record[1].length);
    }
    this.#byIdentity.set(entry, index);
    return index;
  }

  #record(entry: Entry): readonly [number, readonly number[]] {
    const bits = entry.kind === "bits" ? entry.bits : entry.kind === "tuple" ? undefined : bitsOf(entry);
    if (bits !== undefined) {
      return [PoolTag.immediate, [bits, bits >> 32n].map((half) => Number(BigInt.asUintN(32, half)))];
    }
    const indices = (...entries: Entry[]): number[] => entries.map((item) => this.indexOf(item));
    switch (entry.kind) {
      case "int": {
        const digits = (entry.value < 0n ? -entry.value : entry.value).toString(16);
        const bytes = (digits.length % 2 ? `0${digits}` : digits).match(/../g)!;
        return [PoolTag.integer, [Number(entry.value < 0n), ...bytes.map((byte) => Number.parseInt(byte, 16))]];
      }
      case "decimal": {
        // Without its zeros it is no longer than its literal.
        const digits = String(entry.scaled);
        const kept = digits.replace(/(?<=\d)0+$/, "");
        return [PoolTag.decimal, ascii(`${kept}E${digits.length - kept.length - 30}`)];
      }
      case "str":
        return [PoolTag.str, entry.codePoints];
      case "bytes":
        return [PoolTag.bytes, Array.from(entry.value)];
      case "tuple":
        return [PoolTag.tuple, entry.items.map((item) => this.indexOf(item))];
      case "store": {
        const contract = entry.contract === undefined ? NONE : str(entry.contract);
        return [PoolTag.store, [Kind[entry.of], ...indices(contract, str(entry.name), entry.default, entry.type)]];
      }
      case "event": {
        const fields = entry.fields.flatMap(({ name, types, indexed }) => [
          str(name),
          tuple(types.map((of) => ({ kind: "type", of }))),
          bool(indexed),
        ]);
        return [PoolTag.event, indices(str(entry.name), tuple(fields))];
      }
      case "interfaceFunc":
      case "interfaceVar":
        return [PoolTag[entry.kind], indices(str(entry.name), entry.detail)];
      default:
        throw new Error(`A constant of kind ${entry.kind} has no record`);
    }
  }

  /** The runtime finds the descriptor by the image's last word. */
  serialize(descriptor: Entry): Uint8Array {
    const root = this.indexOf(descriptor);
    const bytes: number[] = [];
    const write = (word: number): void => {
      let rest = word;
      for (; rest > 127; rest >>>= 7) bytes.push((rest & 127) | 128);
      bytes.push(rest);
    };
    write(this.#weight);
    write(this.records.length);
    for (const [tag, words] of this.records) {
      write(tag);
      write(words.length);
      words.forEach(write);
    }
    write(root);
    return Uint8Array.from(bytes);
  }
}
