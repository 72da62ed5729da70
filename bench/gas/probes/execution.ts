import type { AnyProbe, Probe, TransactionProbe } from "../probe.js";

const numbered = (count: number, item: (index: number) => string, separator = ", "): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

/** Operands whose types the compiler cannot know. */
const OPERANDS = 'a, b, flag, items, pair, table = [[1000003, 7, True, [1, 2, 3], (1, 2), {"k": 1}]][block_num]';

const operation = ([names, body]: readonly [string, string]): Probe => ({
  covers: names.split(" "),
  setup: OPERANDS,
  body,
});

const binary = Object.entries({
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  floorDivide: "//",
  modulo: "%",
  shiftLeft: "<<",
  shiftRight: ">>",
  bitAnd: "&",
  bitOr: "|",
  bitXor: "^",
  identical: "is",
  equal: "==",
  notEqual: "!=",
  less: "<",
  lessEqual: "<=",
  greater: ">",
  greaterEqual: ">=",
}).flatMap(([name, symbol]) => [operation([name, `x = a ${symbol} b`]), operation([name, `x = flag ${symbol} flag`])]);

const bytecode: Probe[] = (
  [
    ["branch", "pass"],
    ["move", "a, b = b, a"],
    ["countDown rangeCount toIndex", "for i in range(b):\n    pass"],
    ["rangeCount", "for i in range(a, b, b):\n    pass"],
    ["addInPlace", "a += b"],
    ["bitOrInPlace", "a |= b"],
    ["power", "x = b ** b"],
    ["negate", "a = -a"],
    ["positive", "a = +a"],
    ["invert", "a = ~a"],
    ["minimum", "x = min(a, b)"],
    ["maximum", "x = max(a, b)"],
    ["isTrue", "x = not items"],
    ["isIn", "x = b in items"],
    ["buildList", "x = [a]"],
    ["buildList argument", `x = [${numbered(200, () => "a")}]`],
    ["buildTuple", "x = (a, b)"],
    ["buildDict", "x = {}"],
    ["buildSlice", "x = items[b:a]"],
    ["listAppend", "x = [i for i in items]"],
    ["listFromTuple", "x = [1, 2, 3, 4, 5, 6, 7, 8]"],
    ["tupleFromList", `x = (${numbered(300, () => "a")})`],
    ["dictMerge", "x = {**table}"],
    ["getItem", "x = items[1]"],
    ["setItem", "items[1] = a"],
    ["length", "x = len(items)"],
    ["unpack itemAt", "x, y = pair"],
    ["iterate next isMissing", "for i in items:\n    pass"],
    ["iterate next", "for i in table:\n    pass"],
    ["toStr", "x = str(b)"],
    ["formatField", 'x = f"{b:d}"'],
    ["joinPieces", 'x = f"{b}{b}"'],
    ["findMethod callMethod", 'x = table.get("k")'],
    ["getAttribute", "x = table.get"],
    ["environment", "x = now"],
    ["environment", "x = block_hash"],
    ["ctx.caller", "x = ctx.caller"],
    ["ctx.signer", "x = ctx.signer"],
    ["ctx.this", "x = ctx.this"],
    ["ctx.owner", "x = ctx.owner"],
    ["ctx.entry", "x = ctx.entry"],
    ["ctx.submission_name", "x = ctx.submission_name"],
    ["Exception", "x = Exception(a)"],
    ["Exception.args", "x = Exception(a).args"],
  ] as const
).map(operation);

const WIDE = 200;
const FUNCTIONS = `
count = [0][block_num]

def same(x):
    return x

def dive(n):
    return n and dive(n - 1)

def wide(${numbered(WIDE, (index) => `p${index}=0`)}):
    return p0

def unbound(x):
    if x:
        ${numbered(WIDE, (index) => `v${index}`, " = ")} = 1
    if x:
        return [${numbered(WIDE, (index) => `v${index}`)}]

def loose(*rest, **named):
    return rest
`;

const calls: Probe[] = [
  { covers: ["call", "return"], body: "x = same(1)" },
  { covers: ["call"], body: "x = dive(1000)" },
  { covers: ["argument"], body: "x = wide()" },
  { covers: ["clear"], body: "x = unbound(0)" },
  { covers: ["getGlobal"], body: "x = count" },
  { covers: ["makeFunction"], body: "x = same" },
  { covers: ["indirectCall"], setup: "f = [same][0]", body: "x = f(1)" },
  { covers: ["indirectCall"], setup: "f = [abs][0]", body: "x = f(1)" },
  { covers: ["indirectCall"], setup: "f = [loose][0]", body: "x = f(1, a=2)" },
  { covers: ["indirectCall"], setup: "items = [0] * 1000", body: "x = map(same, items)" },
  { covers: ["bindParameter"], setup: "f = [wide][0]", body: "x = f()" },
  {
    covers: ["matchName", "callSpread", "mergeKeywords"],
    setup: `named = {f"p{i}": i for i in range(${WIDE})}`,
    body: "x = wide(**named)",
  },
  { covers: ["callSpread", "mergeKeywords"], setup: 'named = {"x": 1}', body: "x = same(**named)" },
].map((probe) => ({ ...probe, module: FUNCTIONS }));

const exported = (name: string, parameters = "", body = "return 1"): string =>
  `@export\ndef ${name}(${parameters}):\n    ${body}\n`;
const IMPORT = 'x = importlib.import_module("con_peer")';

const contracts: Probe[] = [
  { covers: ["contractCall"], module: "import con_peer", peer: exported("f"), body: "x = con_peer.f()" },
  { covers: ["importContract", "importModule"], peer: exported("f"), body: IMPORT },
  { covers: ["importContract"], peer: `${exported("f")}# ${"x".repeat(100_000)}\n`, body: IMPORT },
  {
    covers: ["moduleGlobal"],
    peer: `${numbered(3000, (index) => `g${index} = 0`, "\n")}\n${exported("f")}`,
    body: IMPORT,
  },
  { covers: ["setGlobal"], peer: `for i in range(100000):\n    g = i\n${exported("f")}`, body: IMPORT },
  {
    covers: ["matchName"],
    module: "import con_peer",
    peer: numbered(1500, (index) => exported(`function${1000 + index}`), "\n"),
    body: "x = con_peer.function1000",
  },
  {
    covers: ["typecheckValue"],
    module: "import con_peer",
    peer: "@export(typecheck=True)\ndef f(items: list[int]):\n    return 1\n",
    setup: "items = [0] * 100000",
    body: "x = con_peer.f(items=items)",
  },
  { covers: ["setAttribute"], body: 'ctx.owner = "sys"', gas: 2_000_000 },
  { covers: ["copy"], setup: "items = [0] * 131072", body: "x = list(items)" },
];

const ITEMS = 'name = ["f", "store"][block_num]\nfunc = importlib.Func(name)\nvar = importlib.Var(name, Hash)';

const introspection: Probe[] = [
  ["importlib.import_module", IMPORT],
  ["importlib.exists", 'x = importlib.exists("con_peer")'],
  ["importlib.exists", 'x = importlib.exists("zoneinfo")'],
  ["importlib.has_export", 'x = importlib.has_export(con_peer, "f")'],
  ["importlib.call", 'x = importlib.call(con_peer, "f", {"a": 1})'],
  ["importlib.enforce_interface interfaceItem", "x = importlib.enforce_interface(con_peer, [func] * 1000)"],
  ["importlib.owner_of", "x = importlib.owner_of(con_peer)"],
  ["importlib.contract_info", "x = importlib.contract_info(con_peer)"],
  ["importlib.code_hash", "x = importlib.code_hash(con_peer)"],
  ["importlib.code_hash", 'x = importlib.code_hash(con_peer, "source")'],
  ["Contract.get_info", 'x = Contract.get_info("con_peer")'],
  ["Func", "x = importlib.Func(name, private=True)"],
  ["Func.name", "x = func.name"],
  ["Func.args", "x = func.args"],
  ["Var", "x = importlib.Var(name, Hash)"],
  ["Var.name", "x = var.name"],
  ["Var.type", "x = var.type"],
].map(([row, body]) => ({
  covers: row.split(" "),
  module: "import con_peer",
  peer: exported("f", "*, a: int = 0"),
  setup: ITEMS,
  body,
}));

const call = (name: string, covers: string, body: string, more: Partial<TransactionProbe> = {}): TransactionProbe => ({
  covers: [covers],
  name,
  module: exported("run", "value: Any = None", body),
  step: () => ({ op: "call", contract: "con_probe", function: "run" }),
  ...more,
});

const sending = (name: string, value: unknown): TransactionProbe =>
  call(name, "byteSent", "pass", {
    step: () => ({ op: "call", contract: "con_probe", function: "run", kwargs: { value } }),
  });

/** The serial number is in the source, so that no cache has its code. */
const deploying = (name: string, covers: string, source: string): TransactionProbe => ({
  covers: covers.split(" "),
  name,
  step: (serial) => ({
    op: "deploy",
    name: `con_${serial}`,
    code: `${exported("serial", "", `return ${serial}`)}${source}`,
  }),
});

const transactions: TransactionProbe[] = [
  call("do nothing", "transaction", "pass"),
  sending("a long str", "x".repeat(500_000)),
  sending("a str of escapes", "\n".repeat(200_000)),
  sending("a str outside ASCII", "é".repeat(200_000)),
  sending("many ints", Array(200_000).fill(0)),
  sending("many lists", Array(200_000).fill([])),
  call("a long result", "byteReturned", 'return "x" * 130000'),
  call("a long result of ints", "longOutput", "return [0] * 60000"),
  call("a long message", "byteReturned", "assert False, chr(1) * 130000", { error: "AssertionError" }),
  call("a failed assertion", "failAssertion", "assert value", { error: "AssertionError" }),
  call("an exception", "failRaise", 'raise Exception("no")', { error: "Exception" }),
  call("an unbound local", "failUnbound", "if value:\n        x = 1\n    return x", { error: "UnboundLocalError" }),
  call("an undefined name", "failUndefined", "return nowhere", { error: "NameError" }),
  call(
    "a traceback of 1,000 frames",
    "unwindFrame",
    "return dive(1000)\ndef dive(n):\n    return dive(n - 1) if n else 1 // n",
    {
      error: "ZeroDivisionError",
    },
  ),
  {
    covers: ["Contract.set_developer"],
    name: "change the developer",
    module: exported("run"),
    step: () => ({
      op: "call",
      contract: "submission",
      function: "change_developer",
      kwargs: { contract: "con_probe", new_developer: "sys" },
    }),
  },
  {
    covers: ["Contract.set_owner"],
    name: "change the owner",
    module: `@construct\ndef seed():\n    ctx.owner = "sys"\n${exported("run")}`,
    step: () => ({
      op: "call",
      contract: "submission",
      function: "change_owner",
      kwargs: { contract: "con_probe", new_owner: "sys" },
    }),
  },
  deploying("the smallest contract", "Contract.deploy deployment", ""),
  deploying("a chain of comparisons", "compileByte", `def f(a):\n return a${"<a".repeat(6000)}\n`),
  deploying(
    "many functions",
    "compileByte",
    numbered(400, (index) => `def f${index}():\n 0\n`, ""),
  ),
  deploying("dense arithmetic", "compileByte", `def f(a):\n${numbered(200, () => ` a=${"a*a-".repeat(12)}a\n`, "")}`),
  deploying("dense branches", "compileByte", `def f(a):\n${numbered(600, () => " for b in a:\n  a=a<b<a\n", "")}`),
];

/**
 * Each subscript waits for the last, at a random place in a list: 48271 generates every residue of these primes. The
 * lists are just short of each size at which gas starts to count double, and then far past the last.
 */
const misses: AnyProbe[] = [91_969, 245_747, 491_483, 737_183, 3_932_129].map((prime) => ({
  covers: ["getItem"],
  setup: `n = ${prime}\na = [0] * (n // 32 + 1)\nfor i in range(5):\n    a += a\ni = 0\nwhile i < n:\n    a[i] = i * 48271 % n\n    i += 1\nx = 1`,
  body: `x = ${"a[".repeat(40)}x${"]".repeat(40)}`,
}));

const scattered: AnyProbe[] = [2_039, 8_191, 32_749, 499_979].flatMap((prime) => {
  const setup = (item: string): string =>
    `n = ${prime}\na = [${item} for i in range(n // 8 + 1) for j in range(8)]\nb = [a[(i * 8 + j) * 48271 % n] for i in range(n // 8 + 1) for j in range(8)]`;
  const link = "i = 0\nwhile i < n:\n    b[i][0] = b[(i + 1) % n]\n    i += 1\nx = b[0]";
  return [
    { covers: ["getItem"], setup: `${setup("[0]")}\n${link}`, body: `x = x${"[0]".repeat(40)}` },
    { covers: ["isIn"], setup: setup("str(i + j)"), body: "'abcde' in b" },
    { covers: ["next", "length"], setup: setup("[j]"), body: "for x in b:\n    y = len(x)" },
  ];
});

export const probes: AnyProbe[] = [
  ...misses,
  ...scattered,
  ...binary,
  ...bytecode,
  ...calls,
  ...contracts,
  ...introspection,
  ...transactions,
];
