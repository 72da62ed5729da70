// Straight-line code for magnitudes of up to eight limbs, which is what contracts mostly compute with. A loop over limbs
// waits for each carry before its next product. Here a column's products are independent, and only their sum is carried:
//
//     sum  = p₁ + p₂ + …                 it may wrap, but its low half is right
//     high = (p₁ >> 32) + (p₂ >> 32) + …
//     the sum of the low halves is then sum - (high << 32), with no wrap
const MOST_LIMBS = 8;
/** Folding pays only where it saves several steps of long division. */
const LEAST_FOLDED = 4;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const limb = (base: string, index: number): string => `<u64>load<u32>(${base}, ${4 * index})`;
const loads = (name: string, base: string, count: number, from = 0): string[] =>
  upTo(count).map((index) => `const ${name}${index} = ${limb(base, from + index)};`);

/** Products, those that count twice, and a term below 2^32. */
interface Column {
  once?: string[];
  twice?: string[];
  term?: string;
}

/** Adds up the columns into the target. Limbs are stored in pairs, as they will be loaded, or the load would stall. */
function columnsInto(target: string, columns: readonly Column[]): string[] {
  const add = (product: string): string => `product = ${product}; sum += product; high += product >> 32;`;
  const lines = columns.flatMap(({ once = [], twice = [], term }, index) => [
    "sum = 0; high = 0;",
    ...twice.map(add),
    ...(twice.length > 0 ? ["sum <<= 1; high <<= 1;"] : []),
    ...once.map(add),
    `low = sum - (high << 32) + ${term ?? 0} + carry; carry = high + (low >> 32);`,
    index % 2 === 1
      ? `store<u64>(${target}, pending | (low << 32), ${4 * (index - 1)});`
      : "pending = low & 0xffffffff;",
  ]);
  const last = columns.length % 2 === 1 ? [`store<u32>(${target}, <u32>pending, ${4 * (columns.length - 1)});`] : [];
  return ["let product: u64, sum: u64, high: u64, low: u64, pending: u64, carry: u64 = 0;", ...lines, ...last];
}

const kernel = (name: string, parameters: string[], lines: string[]): string =>
  `function ${name}(${parameters.map((each) => `${each}: usize`).join(", ")}): void {\n  ${lines.join("\n  ")}\n}\n`;

function product(long: number, short: number): string {
  const columns = upTo(long + short).map((at) => ({
    once: upTo(short).flatMap((index) => (at >= index && at - index < long ? `a${at - index} * b${index}` : [])),
  }));
  const lines = [...loads("a", "long", long), ...loads("b", "short", short), ...columnsInto("target", columns)];
  return kernel(`product${long}by${short}`, ["target", "long", "short"], lines);
}

function square(length: number): string {
  const columns = upTo(2 * length).map((at) => ({
    twice: upTo(length).flatMap((index) => (2 * index < at && at - index < length ? `a${at - index} * a${index}` : [])),
    once: at % 2 === 0 ? [`a${at / 2} * a${at / 2}`] : [],
  }));
  return kernel(
    `square${length}`,
    ["target", "source"],
    [...loads("a", "source", length), ...columnsInto("target", columns)],
  );
}

function fold(length: number): string {
  const columns = upTo(length + 2).map((at) =>
    at < length
      ? {
          once: upTo(length).map((row) => `a${row} * ${limb("powers", row * MOST_LIMBS + at)}`),
          term: limb("source", at),
        }
      : {},
  );
  const lines = [...loads("a", "source", length, length), ...columnsInto("target", columns)];
  return kernel(`fold${length}`, ["target", "source", "powers"], lines);
}

const choice = (signature: string, selector: string, calls: [number, string][]): string =>
  `@inline export function ${signature}: void {\n  switch (${selector}) {\n${calls
    .map(([value, call]) => `    case ${value}: ${call}; break;\n`)
    .join("")}  }\n}\n`;

export function kernels(): string {
  const lengths = upTo(MOST_LIMBS).map((index) => index + 1);
  const pairs = lengths.flatMap((long) => lengths.slice(0, long).map((short) => [long, short]));
  const folded = lengths.filter((length) => length >= LEAST_FOLDED);
  return [
    `export const KERNEL_LIMBS = ${MOST_LIMBS};\nexport const LEAST_FOLDED = ${LEAST_FOLDED};\n`,
    ...pairs.map(([long, short]) => product(long, short)),
    ...lengths.map(square),
    ...folded.map(fold),
    choice(
      "fixedProduct(target: usize, long: usize, longLength: i32, short: usize, shortLength: i32)",
      `longLength * ${MOST_LIMBS} + shortLength`,
      pairs.map(([long, short]) => [long * MOST_LIMBS + short, `product${long}by${short}(target, long, short)`]),
    ),
    choice(
      "fixedSquare(target: usize, source: usize, length: i32)",
      "length",
      lengths.map((length) => [length, `square${length}(target, source)`]),
    ),
    choice(
      "fixedFold(target: usize, source: usize, powers: usize, length: i32)",
      "length",
      folded.map((length) => [length, `fold${length}(target, source, powers)`]),
    ),
  ].join("\n");
}
