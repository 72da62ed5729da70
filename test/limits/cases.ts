// Each limit, with the last use that it allows and the first that it refuses.
import { times } from "#dist/tools/fuzz/random.js";
import { callStep, deployStep, RESET } from "#dist/tools/fuzz/script.js";
import { indent } from "../support/contracts.js";
import { largestSteps, SHAPES } from "./shapes.js";

const TOO_DEEP = /^RecursionError: maximum recursion depth exceeded$/;
const NESTED = /^RecursionError: values are nested more than 256 deep$/;

const locals = (count) => times(count, (index) => `v${index}`);
const withLocals = (count, name = `locals${count}`) => `\
def ${name}(n: int):
${indent(
  locals(count)
    .map((local, index) => `${local} = n + ${index}`)
    .join("\n"),
)}
    below = ${name}(n - 1) if n > 1 else 0
    return below + ${locals(count).join(" - ")}
`;

const PRELUDE = `\
table = Hash()
cell = Variable()
WRAPPED = []
Noted = LogEvent("Noted", {"text": str})

def down(n, then, value):
    return down(n - 1, then, value) if n > 1 else then(value)

def by_value(n):
    return [by_value][0](n - 1) if n > 1 else 0

def by_sorting(n):
    return sorted([n - 1], key=by_sorting)[0] if n > 1 else 0

def by_map(n):
    return map(by_map, [n - 1])[0] if n > 1 else 0

def by_max(n):
    return max([n - 1], key=by_max) if n > 1 else 0

def many(n, ${locals(30)}):
    return many(n - 1, ${locals(30).reverse()}) if n > 1 else v0

def inlined(a, b, c, d, e, f, g):
    return a if b < c else d + g

${withLocals(20, "with_paths").replace(
  "    below",
  `    text = "abc"
    for key in {text: 1}:
        v0 = inlined(len(text[v1:v2]), v3, v4, v5, v6, v7, v8) + min(v9, v10, v11, v12, v13) + {key: 1}[key]
    below`,
)}
${[22, 200, 1000].map((count) => withLocals(count)).join("\n")}
def nest(depth, kind):
    value = 1
    for level in range(depth):
        value = [[value], (value,), {"k": value}][kind]
    return value

def frozen(depth):
    value = 1
    for level in range(depth):
        value = frozenset([value])
    return value

def zipped(depth):
    value = [1]
    for level in range(depth):
        value = zip(value)
    return value

def store(value):
    cell.set(value)
    return cell.get() is None

def compare(pair):
    return [pair[0] == pair[1], pair[0] <= pair[1]]

def as_key(value):
    return len({value: 1})

def written(value):
    return len(str(value))

def walked(value):
    return len(list(value))

def loop(holder):
    holder.append(holder)
    return holder
`;

const PING = `\
@export
def bounce(n: int, here: str, there: str):
    return importlib.import_module(there).bounce(n - 1, there, here) if n > 1 else 0

@export
${withLocals(22, "heavy")}`;

/** What is limited, a body that uses `n` of it, the most that is allowed, and the failure of one more. */
// biome-ignore format: a table
const LIMITS = [
  ["a range", "return len(range(n))", 131_072, /^AssertionError: range\(\) exceeds/],
  ["bytes(n)", "return len(bytes(n))", 131_072, /^AssertionError: bytes\(\) exceeds/],
  ["a repeated list", "return len([0] * n)", 131_072, /^AssertionError: sequence repetition exceeds/],
  ["repeated text", 'return len("a" * n)', 131_072, /^AssertionError: string repetition exceeds/],
  ["an integer's bits", "return (1 << n - 1).bit_length()", 1_048_576, /^AssertionError: .* 1048576 bits/],
  ["digits read", 'return int("9" * n) > 0', 8192, /^AssertionError: .* 8192 characters/],
  ["digits written", "return len(str(10 ** (n - 1)))", 8192, /^ValueError: .*8192/],
  ["a modular exponent's bits", "return pow(3, 1 << n - 1, 7)", 8192, /^AssertionError: modular exponentiation/],
  ["a returned value", 'return "a" * (n - 2)', 131_072, /^AssertionError: Return value exceeds/],
  ["bytes written", 'cell.set("a" * (n - len("con_limits.cell") - 2))', 131_071, /^AssertionError: .* write capacity/],
  ["a key's parts", "return table[tuple(range(n))]", 16, /^AssertionError: Too many dimensions/],
  ["a key's characters", 'return table["k" * n]', 1024, /^AssertionError: Key is too long/],
  ["an event's field", 'Noted({"text": "a" * n})', 1024, /^AssertionError: .*too large/],
  // The contract itself counts for the rest of the 256 MiB.
  ["memory", "for count in range(n):\n    blocks = [[0] * 131072 for part in range(10)]", 25, /^MemoryError: /],

  // Of 1,024 frames, the export takes one. A call that goes through the runtime takes two, and a callback three.
  ["calls", "return down(n, walked, [])", 1021, TOO_DEEP],
  ["calls of a function value", "return by_value(n)", 512, TOO_DEEP],
  ["calls with 31 arguments", `return many(n, ${times(30, String)})`, 511, TOO_DEEP],
  ["calls with 22 locals", "return locals22(n)", 1023, TOO_DEEP],
  ["calls with the locals of inline paths too", "return with_paths(n)", 1022, TOO_DEEP],
  ["calls with 200 locals", "return locals200(n)", 1023, TOO_DEEP],
  ["calls with 1,000 locals, which take four frames each", "return locals1000(n)", 255, TOO_DEEP],
  ["calls through sorted", "return by_sorting(n)", 341, TOO_DEEP],
  ["calls through map", "return by_map(n)", 341, TOO_DEEP],
  ["calls through max", "return by_max(n)", 341, TOO_DEEP],
  ["calls of an export with 22 locals", 'return importlib.import_module("con_ping").heavy(n)', 511, TOO_DEEP],
  ["calls between contracts", 'return importlib.import_module("con_ping").bounce(n, "con_ping", "con_pong")', 510, TOO_DEEP],

  // Each of these runs at the bottom of the deepest call stack.
  ["nested lists as text", "return down(1021, written, nest(n, 0))", 256, NESTED],
  ["nested dicts as text", "return down(1021, written, nest(n, 2))", 256, NESTED],
  ["nested sets as text", "return down(1021, written, frozen(n))", 256, NESTED],
  ["nested lists compared", "return down(1021, compare, [nest(n, 0), nest(n, 0)])", 256, NESTED],
  ["nested tuples as a key", "return down(1021, as_key, nest(n, 1))", 256, NESTED],
  ["nested dicts stored", "return down(1021, store, nest(n, 2))", 256, NESTED],
  ["nested zips", "return down(1021, walked, zipped(n))", 256, NESTED],
  ["nested lists returned", "return nest(n, 0)", 256, NESTED],
];

const padded = (bytes) => "@export\ndef f():\n    pass\n#".padEnd(bytes, "x");
const returning = (expression) => `@export\ndef f():\n    return ${expression}\n`;
const nestedJson = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}`;
const indexedFields = (count) => `E = LogEvent("E", {${times(count, (index) => `"f${index}": indexed(int)`)}})\n`;
const echo = (value) => callStep("con_limits", "ignore", `{"value":${value}}`, 1_000_000);
const plant = (name, code) => JSON.stringify({ op: "set", key: `${name}.__source__`, value: code });
const call = (contract, name) => callStep(contract, name, "{}", 1_000_000);

/** Limits on what a step brings with it: the step for `n`, and then as above. */
// biome-ignore format: a table
const INPUT_LIMITS = [
  ["source", (n) => deployStep("con_padded", padded(n)), 131_072, /^AssertionError: Contract source exceeds/],
  ["nested source", (n) => deployStep(`con_deep${n}`, returning(`${"-".repeat(n)}f`)), 97, /^LintingError: .*E020.* nested/],
  ["indexed fields", (n) => deployStep(`con_event${n}`, indexedFields(n) + returning(1)), 3, /^AssertionError: .*indexed/],
  ["arguments", (n) => echo(`"${"a".repeat(n - 12)}"`), 1_048_576, /^ValueError: The arguments are longer than/],
  ["nested arguments", (n) => echo(nestedJson(n - 1)), 256, NESTED],
];

/** Steps, and the outcome of the last. */
// biome-ignore format: a table
export const EXCESSES = [
  ["a contract that imports itself", [plant("con_self", `import con_self\n${returning(1)}`), call("con_self", "f")], TOO_DEEP],
  ["an import cycle", [plant("con_a", `import con_b\n${returning(1)}`), plant("con_b", `import con_a\n${returning(1)}`), call("con_a", "f")], TOO_DEEP],
  ["a cyclic list compared", [call("con_limits", "compare_cycles")], NESTED],
  ["a cyclic list stored", [call("con_limits", "store_cycle")], /^ValueError: Circular reference/],
  ["builtins that call each other", [call("con_limits", "builtins_only")], NESTED],
  ["a compilation at the bottom of the stack", [plant("con_late", returning(`${"[".repeat(95)}${"]".repeat(95)} == 0`)), call("con_limits", "import_late")], /^false$/],
  ["128 KiB of elif", largestSteps(SHAPES["elif chain"]).slice(1), /^502$/],
  ["60,000 open brackets", [deployStep("con_brackets", returning("(".repeat(60_000)))], /^LintingError: .*E020/],
  ["JSON nested 400,000 deep", [echo(nestedJson(400_000))], NESTED],
];

const CONTRACT = `${PRELUDE}
${LIMITS.map(([, body], index) => `@export\ndef t${index}(n: int):\n${indent(body)}\n`).join("\n")}
@export
def ignore(value: Any):
    pass

@export
def compare_cycles():
    return down(1021, compare, [loop([]), loop([])])

@export
def store_cycle():
    return down(1021, store, loop([]))

def wrapped(depth):
    value = map
    for level in range(depth):
        value = [value]
    return value

def map_maps(unused):
    return map(map, ${times(300, (level) => `WRAPPED[${level}]`)})

@export
def builtins_only():
    WRAPPED.extend([wrapped(level + 1) for level in range(300)])
    return down(1019, map_maps, None)

def run_late(name):
    return importlib.import_module(name).f()

@export
def import_late():
    return down(1017, run_late, "con_late")
`;

export const BOUNDARIES = [
  ...LIMITS.map(([name, , ...rest], index) => [
    name,
    (n) => callStep("con_limits", `t${index}`, `{"n":${n}}`, 1_000_000),
    ...rest,
  ]),
  ...INPUT_LIMITS,
];

export const limitSteps = [
  RESET,
  deployStep("con_limits", CONTRACT),
  deployStep("con_ping", PING),
  deployStep("con_pong", PING),
  ...BOUNDARIES.flatMap(([, step, most]) => [step(most + 1), step(most)]),
  ...EXCESSES.flatMap(([, script]) => script),
];
