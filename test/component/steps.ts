// Steps that cross each joint between a component and its host, and leave the stack in each way.
import nacl from "tweetnacl";

const names = Array.from({ length: 240 }, (_, index) => `v${index}`);

export const PROBE = `# Stored text escapes é, 😀 and \x7f.
items = Hash()
Noted = LogEvent("Noted", {"text": str})

def dive(n):
    return 0 if n == 0 else dive(n - 1) + 1

def wide(n):
${names.map((name) => `    ${name} = items[n]`).join("\n")}
    return [wide(n + 1), ${names.join(", ")}]

def inverse(n):
    return 1 // n

def through_sort(n):
    return sorted([n + 1], key=through_sort)

@export
def put(key: str, value: Any):
    items[key] = value
    Noted({"text": key})

@export
def fill(count: int):
    for index in range(count):
        items[index] = index

@export
def size(key: str):
    return len(items[key])

@export
def scan():
    return items.all()

@export
def relay(path: list):
    items["seen"] = path
    rest = importlib.import_module(path[0]).relay(path=path[1:]) if path else []
    return [ctx.this, "a constant", items["seen"], rest]

@export
def order(numbers: list):
    items["ordered"] = True
    return sorted(numbers, key=inverse)

@export
def recurse(how: str, depth: int = 0):
    return {"plain": dive, "wide": wide, "sort": through_sort}[how](depth)

@export
def check(key: str, message: str, signature: str):
    return crypto.verify(key, message, signature)

@export
def block():
    return [now, block_num, chain_id]

@export
def hoard():
    kept = []
    while True:
        kept.append("x" * 100000)
`;

/** It takes more native stack than Wasmtime gives by default. */
const SELF_CALLER = '@export\ndef again():\n    return importlib.import_module("con_self").again()\n';
const CHILD = "@export\r\ndef read():\r\n\treturn ctx.this\r\n";
const FACTORY = `import submission

@export
def make(name: str, code: str):
    submission.submit_contract(name=name, code=code)
    return importlib.import_module(name).read()
`;

export const deploy = (name, code) => JSON.stringify({ op: "deploy", name, code });
export const call = (name, kwargs = {}, more = {}) =>
  JSON.stringify({ op: "call", contract: "con_a", function: name, kwargs, ...more });

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const { publicKey, secretKey } = nacl.sign.keyPair.fromSeed(new Uint8Array(32).fill(7));
const signed = { key: hex(publicKey), signature: hex(nacl.sign.detached(Buffer.from("päy"), secretKey)) };
const plenty = { chi: 100_000_000 };

/** Each step, with a part of its receipt that shows that it took the intended path. */
export const STEPS = [
  [deploy("con_a", PROBE), '"status":0'],
  [deploy("con_b", PROBE), '"status":0'],
  [call("block"), "1970"],
  [call("relay", { path: ["con_b", "con_a", "con_b"] }), "con_b.items:seen"],
  [call("relay", { path: ["con_b", "con_absent"] }), "ImportError"],
  [call("put", { key: "é😀", value: "ü" }), "Noted"],
  [call("put", { key: "\uffff", value: 1 }), "Noted"],
  [call("put", { key: "😀", value: 2 }), "Noted"],
  [call("put", { key: "a\0b", value: "\ud800" }), "Noted"],
  // A string that is not Unicode would trap at the boundary, so none may reach it.
  [call("put", { key: "\ud800", value: 3 }), '"status":1'],
  [call("size", { key: "\udc00" }), '"status":1'],
  [call("size", {}, { contract: "con_\ud800" }), '"status":1'],
  [call("relay", { path: ["\ud800"] }), '"status":1'],
  [deploy("con_surrogate", "x = '\ud800'"), '"status":1'],
  ['{"op":"set","key":"\ufeffmarked","value":1}', '"status":0'],
  ['{"op":"get","key":"marked"}', '"result":null'],
  [call("scan"), '"status":0'],
  [call("put", { key: "é😀", value: null }), ":null}"],
  ['{"op":"get","key":"con_a.items:é😀"}', '"result":null'],
  [call("order", { numbers: [1, 0, 2] }), "ZeroDivisionError"],
  [call("order", { numbers: [1, 2] }), "con_a.items:ordered"],
  [call("recurse", { how: "plain", depth: 1000 }), '"result":"1000"'],
  [call("recurse", { how: "plain", depth: 2000 }), "RecursionError"],
  [call("recurse", { how: "wide" }, plenty), "RecursionError"],
  [call("recurse", { how: "sort" }), "RecursionError"],
  [deploy("con_self", SELF_CALLER), '"status":0'],
  [call("again", {}, { contract: "con_self" }), "RecursionError"],
  [call("check", { ...signed, message: "päy" }), '"result":"true"'],
  [call("check", { ...signed, message: "pay" }), '"result":"false"'],
  [call("hoard", {}, plenty), "MemoryError"],
  [JSON.stringify({ op: "set", key: "con_a.items:big", value: "x".repeat(3_000_000) }), '"status":0'],
  [call("size", { key: "big" }, plenty), '"result":"3000000"'],
  [call("size", { key: "big" }, plenty), '"result":"3000000"'],
  [call("fill", { count: 4000 }, plenty), "con_a.items:3999"],
  ...Array.from({ length: 40 }, (_, chi) => [call("fill", { count: 4000 }, { chi: chi + 1 }), "ChiExceededError"]),
  [deploy("con_refused", "import os\nx = 'é'.__class__\n"), "LintingError"],
  [deploy("con_factory", FACTORY), '"status":0'],
  [call("make", { name: "con_child", code: CHILD }, { contract: "con_factory" }), "con_child.__source__"],
  ['{"op":"reset","env":{"block_num":7,"chain_id":"test"}}', '"status":0'],
  [call("block"), '"status":1'],
  [deploy("con_a", PROBE), '"status":0'],
  [call("block"), '7,\\"test\\"'],
];
