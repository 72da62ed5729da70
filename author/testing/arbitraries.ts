// Random arguments for an export, from its annotations. Pure chance would seldom name an account or hit a bound, so
// most values come from a dictionary of those that the test and the contracts already hold.
import type { Arbitrary } from "fast-check";
import type { FunctionAbi } from "../../compiler/index.js";
import { type Arguments, type Datetime, Decimal, Timedelta, type Value, type ValueInput } from "../../vm/index.js";
import { type Annotated, parseAnnotation } from "../annotations.js";

export type FastCheck = typeof import("fast-check");

export interface Dictionary {
  /** Signers and contracts. */
  readonly accounts: readonly string[];
  readonly words: readonly string[];
  readonly numbers: readonly Decimal[];
  readonly now: Datetime;
}

const MOST = { entries: 256, wordLetters: 64, items: 4, depth: 3 };
const DAY_SECONDS = 86_400;

/** The short strs and the numbers in some sources and stored values. */
export function harvest(sources: readonly string[], values: Iterable<Value>): Pick<Dictionary, "words" | "numbers"> {
  const [words, numbers] = [new Set<string>(), new Set<string>()];
  const add = (found: Set<string>, text: string): unknown =>
    found.size < MOST.entries && text.length <= MOST.wordLetters && found.add(text);
  for (const source of sources) {
    for (const [, , word] of source.matchAll(/(["'])([\w-]+)\1/g)) add(words, word);
    for (const [number] of source.matchAll(/\b\d[\d_]*(\.\d+)?\b/g)) add(numbers, number.replaceAll("_", ""));
  }
  const visit = (value: Value): void => {
    if (typeof value === "string") add(words, value);
    else if (typeof value === "bigint" || Decimal.isDecimal(value)) add(numbers, String(value));
    else if (Array.isArray(value) || value?.constructor === Object) Object.values(value).forEach(visit);
  };
  for (const value of values) visit(value);
  return {
    words: [...words],
    numbers: Array.from(numbers, (text) => new Decimal(text)).sort((left, right) => left.cmp(right)),
  };
}

/** Gives the arbitrary of a function's arguments. Each kind of value shrinks toward its first and plainest form. */
export function argumentArbitraries(
  fc: FastCheck,
  { accounts, words, numbers, now }: Dictionary,
): (
  signature: FunctionAbi,
  given?: Readonly<Record<string, Arbitrary<ValueInput | undefined>>>,
) => Arbitrary<Arguments> {
  const weighted = <Item>(...choices: [weight: number, arbitrary: Arbitrary<Item>][]): Arbitrary<Item> =>
    fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
  const known = fc.constantFrom(new Decimal(0), ...numbers);
  const nearKnown = fc
    .tuple(known, fc.constantFrom(0n, 1n, -1n))
    .map(([number, step]) => BigInt(number.toFixed(0)) + step);
  const int = weighted(
    [5, fc.bigInt(0n, 10n)],
    [3, fc.bigInt(0n, 1000n)],
    [3, nearKnown],
    [1, fc.bigInt(-10n, -1n)],
    [1, fc.bigInt(0n, 2n ** 70n)],
  );
  const decimal = weighted<Decimal>(
    [3, fc.integer({ min: 0, max: 10_000 }).map((cents) => new Decimal(cents).div(100))],
    [1, known],
    [1, fc.constantFrom("0.000000000000000000000000000001", "-0.5").map((text) => new Decimal(text))],
  );
  const str = weighted(
    [6, fc.constantFrom(...accounts)],
    [2, fc.constantFrom("", ...words)],
    [1, fc.string({ maxLength: 8 })],
  );
  const bytes = fc.uint8Array({ maxLength: 32 });
  const seconds = fc.integer({ min: -DAY_SECONDS, max: 30 * DAY_SECONDS });
  const scalars: Readonly<Record<string, Arbitrary<ValueInput>>> = {
    str,
    int,
    decimal,
    bytes,
    float: weighted<ValueInput>([2, int], [1, decimal]),
    bool: fc.boolean(),
    None: fc.constant(null),
    bytearray: bytes.map((value) => ({ __bytearray__: Buffer.from(value).toString("hex") })),
    "datetime.datetime": seconds.map((offset) => new Date(now.toDate().getTime() + 1000 * offset)),
    "datetime.timedelta": seconds.map((span) => new Timedelta(0, span)),
  };
  const anything = fc.oneof(int, str, decimal, scalars.bool, scalars.None);

  function ofMember({ name, items }: Annotated, depth: number): Arbitrary<ValueInput> {
    if (Object.hasOwn(scalars, name)) return scalars[name];
    if (depth === MOST.depth || !["list", "set", "frozenset", "dict"].includes(name)) return anything;
    const item = items.length > 0 ? ofUnion(items.at(-1)!, depth + 1) : anything;
    if (name === "dict")
      return fc.array(fc.tuple(str, item), { maxLength: MOST.items }).map((entries) => new Map(entries));
    return fc
      .array(item, { maxLength: MOST.items })
      .map((members) => (name === "list" ? members : { [`__${name}__`]: members }));
  }

  const ofUnion = (members: readonly Annotated[], depth: number): Arbitrary<ValueInput> =>
    fc.oneof(...members.map((member) => ofMember(member, depth)));

  return ({ parameters }, given = {}) => {
    const named = parameters.map(({ name, annotation, optional }) => {
      if (Object.hasOwn(given, name)) return [name, given[name]] as const;
      const value = ofUnion(parseAnnotation(annotation), 0);
      return [name, optional ? fc.option(value, { nil: undefined, freq: 2 }) : value] as const;
    });
    return fc.record({ ...given, ...Object.fromEntries(named) });
  };
}
