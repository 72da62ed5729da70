import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const BANK = `
held = Hash(default_value=0)
Paid = LogEvent("Paid", {"to": {"type": str, "idx": True}, "amount": {"type": int}})

@export
def pay(to: str, amount: int):
    held[to] += amount
    assert amount < 10, "Too much"
    Paid({"to": to, "amount": amount})
    return held[to]
`;
const MAIN = `
import con_bank
rows = Hash()

def same(value):
    return value

def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)

def grow(items, *rest, **named):
    items.append(1)

@export
def twice(to: str, amount: int):
    con_bank.pay(to=to, amount=1)
    return con_bank.pay(to=to, amount=amount)

@export
def values():
    loop = []
    loop.append(loop)
    deep = []
    for i in range(500):
        deep = [deep]
    mixed = set([2, 1.5])
    odd = [loop, deep, 2**100000, "é" * 10000, mixed, {"a": (b"x",)}, range(2**9000, 0), {}.keys(), 10**30, rows, same]
    for value in odd:
        same(value)
    grow([], 2, key=3)
    return list(mixed)

@export
def hoard():
    for i in range(400):
        same(["x" * 100000])

@export
def busy(n: int):
    fib(n)
    return con_bank.pay(to="ann", amount=n)

@export
def dive():
    return fib(5000)

@export
def scan():
    for i in range(700):
        rows[i] = i
    return count()

def count():
    return len(rows.all())
`;

const chain = new TestChain();
chain.deploy("con_bank", BANK);
const main = chain.deploy("con_main", MAIN);
const under = (call) => [call, ...call.entries.flatMap((entry) => (entry.kind === "call" ? under(entry) : [entry]))];
const tree = (trace) =>
  trace
    .format()
    .replace(/^[\d, ]+/gm, "")
    .replace(/.*\n/, "");

test("a trace shows each call with what it read, wrote and emitted, and keeps nothing", () => {
  expect(tree(main.trace("twice", { to: "ann", amount: 2 }))).toBe(`<transaction>
├─ con_main.<module>
│  └─ con_bank.<module>
└─ con_main.twice(to='ann', amount=2) → 3
├─ con_bank.pay(to='ann', amount=1) → 1
│  ├─ read  con_bank.held:ann = (absent)
│  ├─ write con_bank.held:ann = 1
│  ├─ event Paid(to="ann", amount=1)
│  └─ read  con_bank.held:ann = 1
└─ con_bank.pay(to='ann', amount=2) → 3
├─ read  con_bank.held:ann = 1
├─ write con_bank.held:ann = 3
├─ event Paid(to="ann", amount=2)
└─ read  con_bank.held:ann = 3`);
  expect(chain.get("con_bank.held:ann")).toBeNull();
});

test("a failure stands after what its call had done", () => {
  const trace = main.trace("twice", { to: "ann", amount: 20 });
  expect(trace.entries.at(-1)).toMatchObject({
    failedAt: 17,
    entries: [{ result: "1" }, { line: 17, failedAt: 8, entries: [{ kind: "read" }, { line: 7, value: "21" }] }],
  });
  expect(trace.format()).toMatch(/8 +└─ ✗ AssertionError: Too much$/);
  expect(tree(main.trace("absent"))).toMatch(/^└─ ✗ AttributeError/m);
});

test.each([
  ["values", {}, undefined],
  ["hoard", {}, undefined],
  ["busy", { n: 15 }, undefined],
  ["busy", { n: 30 }, 60],
  ["busy", { n: 1 }, 0],
  ["dive", {}, undefined],
  ["scan", {}, undefined],
])("%s(%j) with %s chi has the compiled engine's receipt, the profile's gas and a bounded size", (name, args, chi) => {
  const trace = main.trace(name, args, { chi });
  const entries = under(trace);
  expect(trace.receipt).toEqual(main.simulate(name, args, { chi }));
  expect(entries.reduce((sum, entry) => sum + (entry.ownGas ?? entry.gas ?? 0), 0)).toBe(trace.receipt.gas);
  const { functions } = main.profile(name, args, { chi });
  const calls = entries.reduce((sum, entry) => sum + (entry.kind === "call" ? 1 : (entry.calls ?? 0)), 0);
  expect(calls).toBe(functions.reduce((sum, row) => sum + row.calls, 0));
  for (const call of [trace, ...trace.entries.filter((entry) => entry.function === name)]) {
    expect(call.ownGas).toBe(functions.find((row) => row.function === call.function).gas);
  }
  expect(entries.length).toBeLessThan(3100);
  expect(JSON.stringify(trace.entries).length + trace.format().length).toBeLessThan(1_000_000);
});

test("any value can be shown, as it was when the call began", () => {
  const calls = main.trace("values").entries.at(-1).entries;
  expect(calls.pop().arguments).toEqual({ items: "[]", "*args": "(2,)", "**kwargs": "{'key': 3}" });
  expect(calls.map(({ result }) => result)).toEqual([
    `${"[".repeat(200)}…`,
    `${"[".repeat(200)}…`,
    "<int of 100001 bits>",
    `'${"é".repeat(199)}…`,
    "{1.5, 2}",
    "{'a': (b'x',)}",
    "range(<int of 9001 bits>, 0)",
    "<dict_keys object>",
    `1${"0".repeat(30)}`,
    "<Hash object>",
    "<function same>",
  ]);
});

test("what is left out is counted, and the failing call is kept", () => {
  const { entries } = main.trace("busy", { n: 16 }).entries.at(-1);
  expect(entries.at(-1)).toMatchObject({ function: "pay", failedAt: 8, entries: [{ kind: "omitted", accesses: 2 }] });
  const accesses = under(main.trace("scan")).map((entry) => entry.accesses ?? Number("key" in entry));
  expect(accesses.reduce((sum, count) => sum + count)).toBe(1400);
});

test("a contract's text cannot steer the terminal or forge a row", () => {
  const text = main.trace("twice", { to: "a\n\x1b[2J\u202e", amount: 1 }).format();
  expect(text.split("\n")).toHaveLength(15);
  expect(["\x1b", "\u202e"].filter((unit) => text.includes(unit))).toEqual([]);
});
