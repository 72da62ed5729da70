/** A program in plain JavaScript, with the argument that it is timed on. */
export type Twin = readonly [size: number, run: (size: number) => number | bigint];

/** By the name of the contract's export that does the same work. */
export type Twins = Readonly<Record<string, Twin>>;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

export function sum(items: readonly number[]): number {
  let total = 0;
  for (const item of items) total += item;
  return total;
}

export const MASK = 0xffff_ffff_ffff_ffffn;

/** The twins hold a decimal as a bigint, times this. */
export const ONE = 10n ** 30n;
