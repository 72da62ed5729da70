import type { AnyProbe, Probe } from "../probe.js";

/** Too little to write 128 KiB with, so that a loop of writes runs out of gas first. */
const WRITING_GAS = 3_000_000;

const array = (item: string, count: number): string => `[${Array(count).fill(item)}]`;
const keyed = (count: number, key: (index: number) => string, text = "1"): Record<string, string> =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [key(index), text]));

const reads: Probe[] = [
  { covers: ["hashGet", "findKey", "storeKeyPart", "byteRead"], stored: { a: "1" }, body: 'x = store["a"]' },
  { covers: ["storageRead"], setup: "n = 0", body: "n += 1\nx = store[n]" },
  { covers: ["storageRead"], stored: keyed(10_000, String), setup: "n = 0", body: "n += 1\nx = store[n]" },
  { covers: ["byteLoaded"], setup: 'n = 0\nk = "😀" * 1000', body: "n += 1\nx = store[k, n]" },
  {
    covers: ["byteLoaded"],
    stored: keyed(100, String, `"${"x".repeat(100_000)}"`),
    setup: "n = 0",
    body: "n += 1\nx = store[n]",
  },
  {
    covers: ["findKey"],
    setup: "n = 0\nx = [store[i] for i in range(20000)]",
    body: "n = (n + 7919) % 20000\nx = store[n]",
  },
  { covers: ["findKey"], setup: 'k = "k" * 1000\nx = [store[k, i] for i in range(8)]', body: "x = store[k, 0]" },
  { covers: ["storeKeyPart"], setup: 'k = tuple([""] * 16)', body: "x = store[k]" },
  { covers: ["storeKeyPart"], setup: "k = tuple(range(16))", body: "x = store[k]" },
  { covers: ["storeKeyPart"], setup: 'k = tuple(["é"] * 16)', body: "x = store[k]" },
  { covers: ["storeKeyByte"], setup: 'k = "k" * 1024', body: "x = store[k]" },
  { covers: ["storeKeyByte"], setup: 'k = "😀" * 1024', body: "x = store[k]" },
];

/** A list is decoded afresh at every read. */
const decoding: Probe[] = (
  [
    ["decodeValue", "0"],
    ["decodeValue", "null"],
    ["decodeValue", '""'],
    ["decodeValue", "[]"],
    ["decodeValue", "[0]"],
    ["decodeValue", "-Infinity"],
    ["decodeValue", `${"[".repeat(250)}${"]".repeat(250)}`],
    ["decodeValue", '{"__fixed__":"1234.5678"}'],
    ["decodeObject", "{}"],
    ["decodeObject", '{"a":0}'],
    ["decodeObject", '{"__fixed_x":0,"__frozenset_x":0}'],
    ["decodeDigit", "123456789012345678"],
    ["decodeDigit", "0.1"],
    ["decodeTag", '{"__time__":[2026,1,15,12,0,0,0]}'],
    ["decodeTag", '{"__delta__":[1,2]}'],
    ["decodeTag", '{"__set__":[]}'],
    ["decodeTag", '{"__bytes__":"00"}'],
    ["decodeTag", '{"__big_int__":"1"}'],
    ["decodeByte", `"${"x".repeat(10_000)}"`],
    ["decodeEscape", '"\\n"'],
    ["decodeEscape", '"\\u00e9"'],
    ["decodeEscape", `"${"\\r".repeat(1000)}"`],
    ["decodeEscape", `"${"\\ud83d\\ude00".repeat(1000)}"`],
    ["decodeEscape", `"é${"x".repeat(10_000)}"`],
    ["decodeSpace", `${" ".repeat(1000)}0`],
  ] as const
).map(([price, item]) => ({
  covers: [price],
  stored: { a: array(item, Math.ceil(20_000 / item.length)) },
  body: 'x = store["a"]',
}));

/** A default value is copied at every read, and has no encoded bytes to pay for. */
const copying: Probe[] = [
  "[]",
  "[0] * 10000",
  "[[]] * 10000",
  "[[i] for i in range(10000)]",
  "[{} for i in range(10000)]",
  "[set() for i in range(10000)]",
  "{i: i for i in range(10000)}",
  "set(range(10000))",
  "bytearray(100000)",
].map((value) => ({
  covers: ["snapshotContainer", "snapshotItem"],
  setup: `table = Hash(default_value=${value})`,
  body: "x = table[0]",
}));

const writes: Probe[] = [
  { covers: ["hashSet", "byteWritten"], body: 'store[""] = 0' },
  { covers: ["byteWritten"], body: 'store[""] = None' },
  { covers: ["byteWritten"], setup: "x = 1 / 3", body: 'store[""] = x' },
  { covers: ["byteWritten"], setup: "x = [[] for i in range(1000)]", body: 'store[""] = x' },
  { covers: ["storageWrite"], setup: "n = 0", body: "n += 1\nstore[n] = n" },
].map((probe) => ({ ...probe, gas: WRITING_GAS }));

const call = { op: "call", contract: "con_probe", function: "run" };

/** A result is where encoding earns least: 1 gas a byte, where a write pays 25. */
const encoding: AnyProbe[] = [
  ["encodeValue", "[0] * 60000"],
  ["encodeValue", '[""] * 40000'],
  ["encodeValue", "[[]] * 40000"],
  ["encodeValue", "[{0: None}] * 10000"],
  ["encodeTag", "[set([1])] * 8000"],
  ["encodeTag", "[1.5] * 6000"],
  ["encodeValue", "[1 / 3] * 6000"],
  ["encodeDigit", "[2 ** 61] * 6000"],
  ["encodeTag", "[now] * 3000"],
  ["encodeCharacter", '"x" * 130000'],
  ["encodeCharacter", "bytes(65000)"],
  ["encodeWideCharacter", '"é" + "x" * 130000'],
  ["encodeEscape", '"\\n" * 65000'],
  ["encodeEscape", "chr(34) * 65000"],
  ["encodeEscape", '"\\0" * 21000'],
  ["encodeEscape", '"😀" * 10000'],
].map(([price, value]) => ({
  covers: [price],
  name: `return ${value}`,
  module: `@export\ndef run():\n    return ${value}\n`,
  step: () => call,
}));

const committing: AnyProbe[] = [
  {
    covers: ["storageWrite"],
    name: "write and commit 2,000 keys",
    module: "store = Hash()\n@export\ndef run(n: int):\n    for i in range(2000):\n        store[i] = n\n",
    step: (n) => ({ ...call, kwargs: { n } }),
  },
  ...["Variable", "ForeignVariable", "Hash", "ForeignHash"].map((type) => ({
    covers: [type],
    name: `${type}() without a name`,
    module: `@export\ndef run():\n    return [${type}][0]()\n`,
    step: () => call,
    error: "TypeError",
  })),
];

const all = "Hash|ForeignHash.all";
const scans: Probe[] = [
  { covers: [all, "scanStep"], body: "x = store.all()" },
  { covers: [all, "scanStep"], stored: keyed(2000, String), body: "x = store.all()" },
  {
    covers: [all, "scanByte"],
    stored: keyed(500, (index) => `${"😀".repeat(1000)}${index}`),
    body: "x = store.all()",
  },
  { covers: ["scanPending"], setup: "for i in range(4000):\n    store[i] = None", body: "x = store.all()" },
  { covers: ["scanPending"], setup: "for i in range(4000):\n    store[i * 7919 % 4001] = 1", body: "x = store.all()" },
  { covers: ["Hash|ForeignHash.clear"], stored: keyed(1000, String), body: "store.clear()" },
  {
    covers: ["Hash|ForeignHash.clone_from"],
    module: "copy = Hash()",
    stored: keyed(20, String),
    body: "copy.clone_from(store)",
    gas: WRITING_GAS,
  },
];

const variables: Probe[] = [
  ["get", "0", "x = v.get()"],
  ["set", "0", "v.set(1)"],
  ["append", "[]", "v.append(1)"],
  ["extend", "[]", "v.extend([])"],
  ["insert", "[]", "v.insert(0, 1)"],
  ["remove", "[]", "v.append(1)\nv.remove(1)"],
  ["pop", "{}", "v.pop(1, 2)"],
  ["update", "{}", "v.update({})"],
  ["clear", "[]", "v.clear()"],
  ["get", "[0]", "x = v[0] + len(v) + (1 in v)"],
].map(([method, initial, body]) => ({
  covers: [`Variable|ForeignVariable.${method}`],
  module: `v = Variable(default_value=${initial})`,
  body,
  gas: WRITING_GAS,
}));

const manyFields = "names = [str(i) for i in range(1000)]\nfields = {name: int for name in names}";
const declarations: Probe[] = [
  { covers: ["declareStore"], body: "table = Hash()" },
  { covers: ["declareStore"], setup: 'c = "c"', body: "table = ForeignHash(foreign_contract=c, foreign_name=c)" },
  {
    covers: ["declareStore"],
    setup: 'c = "c" * 100000',
    body: "table = ForeignHash(foreign_contract=c, foreign_name=c)",
  },
  { covers: ["indexed"], setup: "t = [int]", body: "x = indexed(t[0])" },
  { covers: ["LogEvent", "declareField"], setup: 'fields = {"a": indexed(int)}', body: 'x = LogEvent("E", fields)' },
  { covers: ["declareField"], setup: manyFields, body: 'x = LogEvent("E", fields)' },
  { covers: ["declareType"], setup: 'fields = {"a": (int,) * 10000}', body: 'x = LogEvent("E", fields)' },
  { covers: ["declareSpace"], setup: 'name = " " * 10000 + "E"', body: 'x = LogEvent(name, {"a": int})' },
];

const events: Probe[] = [
  { covers: ["emitEvent"], module: 'E = LogEvent("E", {"a": int})', body: 'E({"a": 1})' },
  { covers: ["LogEvent.write_event"], module: 'E = LogEvent("E", {"a": float})', body: 'E.write_event({"a": 1 / 3})' },
  {
    covers: ["eventField"],
    setup: `${manyFields}\nE = LogEvent("E", fields)\ndata = {name: 0 for name in reversed(names)}`,
    body: "E(data)",
  },
].map((probe) => ({ ...probe, gas: WRITING_GAS }));

export const probes: AnyProbe[] = [
  reads,
  decoding,
  copying,
  writes,
  encoding,
  committing,
  scans,
  variables,
  declarations,
  events,
].flat();
