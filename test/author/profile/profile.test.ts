import { readFileSync } from "node:fs";
import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";
import { profileStep } from "#dist/author/profile/index.js";
import { createEngine } from "#dist/index.js";

const LIBRARY = `
@export
def work(n: int):
    return "x" * n
`;
const MAIN = `
import con_first
import con_second

def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)

def negated(n):
    return -n

@export
def mixed(n: int):
    con_first.work(n=n)
    con_second.work(n=8)
    return fib(5), sorted([1, 2, 3], key=negated)

@export
def loop(n: int):
    total = 0
    for i in range(n):
        total = total + i
        total = total + i + i + i
    assert n != 13, "Unlucky"

@export
def dive():
    return fib(5000)

@export
def hoard():
    kept = ["x" * 100000 for i in range(30)]
    return fib(5)
`;

const chain = new TestChain();
chain.deploy("con_first", LIBRARY);
chain.deploy("con_second", LIBRARY);
const main = chain.deploy("con_main", MAIN);

const sum = (rows) => rows.reduce((total, { gas }) => total + gas, 0);
const gasAt = ({ lines }, contract, line) => sum(lines.filter((row) => row.contract === contract && row.line === line));

test.each([
  ["mixed", { n: 1000 }, undefined, undefined],
  ["loop", { n: 13 }, undefined, "AssertionError"],
  ["loop", { n: 100_000 }, 20, "ChiExceededError"],
  ["mixed", { n: 1 }, 0, "ChiExceededError"],
  ["dive", {}, undefined, "RecursionError"],
  ["hoard", {}, undefined, undefined],
  ["absent", {}, undefined, "AttributeError"],
])("%s(%j) with %s chi accounts for the gas of the compiled engine's receipt", (name, args, chi, error) => {
  const receipt = main.simulate(name, args, { chi });
  const profile = main.profile(name, args, { chi });
  expect(receipt.error).toBe(error);
  expect(profile.receipt).toEqual(receipt);
  expect([profile.gas, sum(profile.functions), sum(profile.lines)]).toEqual(Array(3).fill(receipt.gas));
  expect(profile.lines.filter(({ gas }) => gas < 0)).toEqual([]);
});

test("the conformance cases' gas is accounted for, deployments and factories included", () => {
  const engine = createEngine({ mode: "interpreter" });
  const script = readFileSync(new URL("../../conformance/cases/calls.jsonl", import.meta.url), "utf8");
  let profiled = 0;
  for (const step of script.trim().split("\n")) {
    const { op, chi } = JSON.parse(step);
    if (op === "call" || op === "deploy") {
      const { receipt, profile } = profileStep({ store: engine.store, step, chi });
      expect([sum(profile.functions), sum(profile.lines)]).toEqual(Array(2).fill(JSON.parse(receipt).gas));
      profiled++;
    }
    engine.execute(step);
  }
  expect(profiled).toBeGreaterThan(50);
});

test("more work shows on the line that does it, in the contract that does it", () => {
  const [less, more] = [1000, 9000].map((n) => main.profile("mixed", { n }));
  expect(more.gas).toBeGreaterThan(less.gas);
  expect(gasAt(more, "con_first", 4) - gasAt(less, "con_first", 4)).toBe(more.gas - less.gas);
  expect(gasAt(more, "con_second", 4)).toBe(gasAt(less, "con_second", 4));
});

test("lines that share a basic block each get their own gas", () => {
  const [once, often] = [1, 100].map((n) => main.profile("loop", { n }));
  expect(gasAt(once, "con_main", 21)).toBeGreaterThan(0);
  expect(gasAt(once, "con_main", 22)).toBeGreaterThan(gasAt(once, "con_main", 21));
  expect(gasAt(often, "con_main", 22)).toBe(100 * gasAt(once, "con_main", 22));
});

test("calls are counted, callbacks too, and recursion is in a total only once", () => {
  const { functions, gas } = main.profile("mixed", { n: 1 });
  const row = (name) => functions.find((row) => row.function === name);
  expect([row("fib").calls, row("negated").calls]).toEqual([15, 3]);
  expect(row("fib").total).toBe(row("fib").gas);
  expect(row("<transaction>").total).toBe(gas);
});

test("the flame graph's events nest, and span the gas", () => {
  const profile = main.profile("mixed", { n: 1 });
  const { shared, profiles } = JSON.parse(profile.flameGraph());
  const open = [];
  const stacks = [];
  let previous = 0;
  for (const { type, frame, at } of profiles[0].events) {
    expect(at).toBeGreaterThanOrEqual(previous);
    previous = at;
    if (type === "O") open.push(shared.frames[frame].name);
    else expect(open.pop()).toBe(shared.frames[frame].name);
    stacks.push(open.join(" "));
  }
  expect([open, previous, profiles[0].endValue]).toEqual([[], profile.gas, profile.gas]);
  expect(stacks).toContain("<transaction> con_main.mixed con_second.work");
});
