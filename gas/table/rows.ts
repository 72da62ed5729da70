import type { Feature } from "../rules.js";

/**
 * A builtin function, method or attribute: its signature, the gas that each call pays, and the runtime function that
 * implements it.
 *
 *     len(object, /)                          a global; if the name is a type's, its constructor
 *     str|bytes.split(sep?, maxsplit?)        a method; `?` marks an optional parameter
 *     static int.from_bytes(bytes, *, signed?)
 *     hashlib.sha3(value)                     members of libraries are always static
 *     range.start                             an attribute
 *
 * `/`, `*`, `*args` and `**kwargs` mean what they do in Python.
 */
export type NativeRow = readonly [signature: string, gas: number, implementation: string];

/**
 * Prices that the runtime charges itself, in multiples of 1/64 gas, each with the unit that it buys. A price that a
 * later version of the rules added names its feature.
 */
export type PriceRows = Readonly<Record<string, readonly [gas: number, unit: string, feature?: Feature]>>;

export interface TableSection {
  /** The feature that added the whole section. Natives are numbered in order, so such a section follows the older. */
  readonly feature?: Feature;
  readonly natives: readonly NativeRow[];
  readonly prices: PriceRows;
}
