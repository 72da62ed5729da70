import * as encoded from "./unicode.generated.js";

// Which names a contract may use is part of consensus, so none of this may depend on the host's Unicode version.

const HANGUL = { base: 0xac00, lead: 0x1100, vowel: 0x1161, tail: 0x11a7, leads: 19, vowels: 21, tails: 28 };
const CODE_POINTS = 0x110000;

/** Most contracts are ASCII, so a table is decoded when it is first needed. */
function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** A table is rows of base-36 numbers. The first number of a row is its distance from that of the row before. */
function decodeRows(table: string): number[][] {
  let key = 0;
  return table.split(",").map((text) => {
    const row = text.split(" ").map((number) => Number.parseInt(number, 36));
    key += row[0];
    return row.with(0, key);
  });
}

const startBounds = lazy(() => decodeRows(encoded.IDENTIFIER_START).flat());
const partBounds = lazy(() => decodeRows(encoded.IDENTIFIER_PART).flat());
const combiningClasses = lazy(() => new Map(decodeRows(encoded.COMBINING_CLASSES) as [number, number][]));
const decompositions = lazy(() => new Map(decodeRows(encoded.DECOMPOSITIONS).map(([key, ...parts]) => [key, parts])));
const compositions = lazy(
  () =>
    new Map(decodeRows(encoded.COMPOSITIONS).map(([whole, first, second]) => [first * CODE_POINTS + second, whole])),
);
const namedCodePoints = lazy(() => {
  const runs = encoded.NAMES.map(([first, names]) =>
    names.split(",").map((name, index) => [name, first + index] as const),
  );
  return new Map(runs.flat().filter(([name]) => name !== ""));
});

/** `bounds` rise, and each in turn starts or ends a range. */
function inRanges(bounds: number[], codePoint: number): boolean {
  let low = 0;
  for (let high = bounds.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (bounds[middle] <= codePoint) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

export function isIdentifierStart(codePoint: number): boolean {
  return inRanges(startBounds(), codePoint);
}

export function isIdentifierPart(codePoint: number): boolean {
  return inRanges(partBounds(), codePoint);
}

/** The code point of a `\N{...}` escape. Only the common blocks have their names here. */
export function codePointNamed(name: string): number | undefined {
  return namedCodePoints().get(name.replace(/[a-z]+/g, (letters) => letters.toUpperCase()));
}

/** Normalisation form KC, under which Python compares names. */
export function normalizeIdentifier(name: string): string {
  if (!/[\x80-\uffff]/.test(name)) return name;
  const composed: number[] = [];
  let starter = -1;
  for (const codePoint of decompose(name)) {
    const combining = combiningClass(codePoint);
    const isBlocked = starter < composed.length - 1 && combiningClass(composed.at(-1)!) >= combining;
    const whole = starter < 0 || isBlocked ? undefined : compose(composed[starter], codePoint);
    if (whole !== undefined) composed[starter] = whole;
    else if (combining === 0) starter = composed.push(codePoint) - 1;
    else composed.push(codePoint);
  }
  return composed.map((codePoint) => String.fromCodePoint(codePoint)).join("");
}

function combiningClass(codePoint: number): number {
  return combiningClasses().get(codePoint) ?? 0;
}

/** Hangul syllables stay whole: composing would only put them together again. */
function decompose(name: string): number[] {
  const runs: number[][] = [[]];
  for (const character of name) {
    const codePoint = character.codePointAt(0)!;
    for (const part of decompositions().get(codePoint) ?? [codePoint]) {
      if (combiningClass(part) === 0) runs.push([part]);
      else runs.at(-1)!.push(part);
    }
  }
  return runs.flatMap((run) => run.sort((left, right) => combiningClass(left) - combiningClass(right)));
}

function compose(first: number, second: number): number | undefined {
  const { base, lead, vowel, tail, leads, vowels, tails } = HANGUL;
  if (first >= lead && first < lead + leads && second >= vowel && second < vowel + vowels) {
    return base + ((first - lead) * vowels + second - vowel) * tails;
  }
  const isOpenSyllable = first >= base && first < base + leads * vowels * tails && (first - base) % tails === 0;
  if (isOpenSyllable && second > tail && second < tail + tails) return first + second - tail;
  return compositions().get(first * CODE_POINTS + second);
}
