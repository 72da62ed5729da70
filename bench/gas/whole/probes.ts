// Blocks that try to get much of a node's time for little gas.
import { hash } from "node:crypto";
import { statementNamed } from "../../zk/prover.js";

export interface Send {
  readonly contract: string;
  readonly function: string;
  readonly kwargs?: object;
  readonly chi: number;
}

export interface BlockProbe {
  readonly name: string;
  /** Sources by name, deployed before the node is restarted. */
  readonly contracts?: Readonly<Record<string, string>>;
  /** A block that runs before each measured one, and is not counted. */
  readonly before?: () => Send[];
  /** `round` counts the blocks of this probe from 0. */
  readonly block: (round: number) => Send[];
  /** What the log of the last transaction starts with. Without it, that transaction must succeed. */
  readonly error?: string;
}

const times = <Item>(count: number, item: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => item(index));

const exported = (body: string, name = "f"): string =>
  `@export\ndef ${name}(n: Any = None):\n${body.replace(/^/gm, "    ")}\n`;

const ordinary = (functions: number): string =>
  times(functions, (index) => `def g${index}(a, b):\n    return [a * ${index} + b, str(a) + "x", {"k": b}]\n`).join("");

export const deployment = (name: string, code: string): Send => ({
  contract: "submission",
  function: "submit_contract",
  kwargs: { name, code },
  chi: 10_000 + 8 * Buffer.byteLength(code),
});

export const transfers = (count: number, round: number): Send[] =>
  times(count, (index) => {
    const kwargs = { amount: 1, to: hash("sha256", `${round} ${index}`) };
    return { contract: "currency", function: "transfer", kwargs, chi: 100 };
  });

let serial = 0;

interface Calls {
  readonly count: number;
  readonly chi: number;
  readonly module?: string;
  readonly error?: string;
  /** The argument `n`. By default it is a number that no other call has. */
  readonly n?: unknown;
}

/** A block of calls to one function. */
function calling(name: string, body: string, { count, chi, module = "", error, n }: Calls): BlockProbe {
  const contract = `con_${serial++}`;
  const block = (round: number): Send[] =>
    times(count, (index) => ({ contract, function: "f", kwargs: { n: n ?? round * count + index }, chi }));
  return { name, contracts: { [contract]: `h = Hash()\n${module}\n${exported(body)}` }, block, error };
}

/** A block that calls each of many contracts once, and does so again if there are few. */
function visiting(name: string, sources: readonly string[], passes = 1): BlockProbe {
  const contracts = Object.fromEntries(sources.map((source) => [`con_${serial}`, `# ${serial++}\n${source}`]));
  const visits = Object.keys(contracts).map((contract) => ({ contract, function: "f", chi: 50_000 }));
  return { name, contracts, block: () => times(passes, () => visits).flat() };
}

const OUT_OF_CHI = "ChiExceededError";
const LONG_NAME = "h".repeat(16_400);

const transactions: BlockProbe[] = [
  { name: "transfers to new accounts", block: (round) => transfers(4000, round + 1) },
  {
    name: "calls to no contract",
    block: () => times(6000, () => ({ contract: "con_none", function: "f", chi: 20 })),
    error: "ImportError",
  },
  calling("calls that do nothing", "pass", { count: 6000, chi: 20 }),
  calling("calls that write one new key", "h[n] = 1", { count: 6000, chi: 20 }),
  calling("arguments of many dicts", "pass", { count: 7, chi: 200_000, n: times(170_000, () => ({})) }),
  calling("arguments of many ints", "pass", { count: 7, chi: 200_000, n: times(250_000, () => 0) }),
  calling("arguments of one long str", "pass", { count: 7, chi: 200_000, n: "é".repeat(250_000) }),
];

const output: BlockProbe[] = [
  calling("results of many ints", "return [0] * 60000", { count: 20, chi: 10_000 }),
  calling("results of long decimals", "return [1e60] * 5000", { count: 20, chi: 10_000 }),
  calling("results of many dicts", 'return [{"b": b"", "a": now}] * 2000', { count: 20, chi: 10_000 }),
  calling("results of 512 bytes", 'return [{"": 0}] * 72', { count: 6000, chi: 100 }),
  calling("long messages", 'assert False, "\\\\" * 65000', { count: 20, chi: 10_000, error: "AssertionError" }),
  calling("deep tracebacks", "dive(40)", {
    count: 3000,
    chi: 100,
    module: "def dive(n):\n    return dive(n - 1) if n else 1 // n",
    error: "ZeroDivisionError",
  }),
  calling("many events", 'for i in range(2000):\n    E({"a": i})', {
    count: 8,
    chi: 20_000,
    module: 'E = LogEvent("E", {"a": indexed(int)})',
  }),
];

const state: BlockProbe[] = [
  calling("writes of new keys", "for i in range(n * 5000, n * 5000 + 5000):\n    h[i] = 1", { count: 4, chi: 500_000 }),
  calling("reads of absent keys", "for i in range(n * 2000, n * 2000 + 2000):\n    h[i]", { count: 20, chi: 50_000 }),
  calling("writes of very long keys", "for i in range(7):\n    long[1000000 + n * 7 + i] = 1", {
    count: 60,
    chi: 10_000,
    module: `${LONG_NAME} = Hash()\nlong = ${LONG_NAME}`,
  }),
  {
    name: "scans over deleted keys",
    contracts: {
      con_scan: `h = Hash()\n${exported("for i in range(5000):\n    h[i] = n")}${exported("while True:\n    h.all()", "scan")}`,
    },
    before: () => [{ contract: "con_scan", function: "f", kwargs: { n: 1 }, chi: 200_000 }],
    block: () => [
      { contract: "con_scan", function: "f", chi: 200_000 },
      ...times(20, () => ({ contract: "con_scan", function: "scan", chi: 2000 })),
    ],
    error: OUT_OF_CHI,
  },
  calling(
    "subscripts that miss the caches",
    `a = [0] * 122880\nfor i in range(5):\n    a += a\ni = 0\nwhile i < 3932129:\n    a[i] = i * 48271 % 3932129\n    i += 1\nx = 1\nwhile True:\n    x = ${"a[".repeat(40)}x${"]".repeat(40)}`,
    { count: 1, chi: 2_000_000, error: OUT_OF_CHI },
  ),
];

const chains = times(12, (index) => `def g${index}(a):\n    return a${"<=a".repeat(900)}\n`).join("");
const nested = `${'f"{'.repeat(48)}'é${"a".repeat(16_600)}'${'=}"'.repeat(48)}`;
const small = times(300, () => exported("return 1"));

const code: BlockProbe[] = [
  {
    name: "deployments of small contracts",
    block: () => times(40, () => deployment(`con_${serial}`, exported(`return ${serial++}`))),
  },
  {
    name: "a deployment of a large contract",
    block: () => [deployment(`con_${serial}`, exported(`return ${serial++}`) + ordinary(1500))],
  },
  {
    name: "deployments that the linter refuses",
    block: () => times(40, () => deployment("con_refused", `import os\n${exported(`return ${serial++}`)}`)),
    error: "LintingError",
  },
  visiting("one call to each of many small contracts", small),
  visiting(
    "one call to each of some large contracts",
    times(16, () => exported(times(750, (index) => `g${index}(1, 2)`).join("\n")) + ordinary(750)),
  ),
  visiting(
    "constants far larger than their source",
    [`${exported("return 1")}def unused():\n    return ${nested}\n`],
    100,
  ),
  visiting(
    "functions that are slow to optimize",
    [chains + exported(`for i in range(100):\n${times(12, (index) => `    g${index}(i)`).join("\n")}`)],
    4,
  ),
];

const { key, proof, inputs } = statementNamed("block", 2);

/** Bytes after a key's end are ignored, but they keep it out of the cache. */
const proofs = calling(
  "proofs under new keys",
  `assert zk.verify_groth16_bn254("${key}" + f"{n:04x}", "${proof}", ${JSON.stringify(inputs)})`,
  { count: 20, chi: 10_000 },
);

export const BLOCK_PROBES: readonly BlockProbe[] = [...transactions, ...output, ...state, ...code, proofs];
