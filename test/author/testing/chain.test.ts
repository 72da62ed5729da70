import { fileURLToPath } from "node:url";
import { ContractError, Datetime, TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const counterFile = fileURLToPath(new URL("../../../examples/counter.py", import.meta.url));
const PROBE = `
import con_counter

@export
def where():
    return [ctx.caller, now, block_num, chain_id]

@export
def fail():
    con_counter.increment(step=0)
`;

function setUp(defaults?) {
  const chain = new TestChain(defaults);
  return { chain, counter: chain.deployFile(counterFile), probe: chain.deploy("con_probe", PROBE) };
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

test("a call's options outrank the contract's signer, which outranks the chain's", () => {
  const { probe } = setUp({ signer: "ann", chain_id: "test" });
  const epoch = new Datetime(1970, 1, 1);
  expect(probe.as("bea").call("where", {}, { signer: undefined })).toEqual(["bea", epoch, 0n, "test"]);
  const options = { signer: "cy", now: new Date("2030-01-02T03:04:05Z"), block_num: 9 };
  expect(probe.as("bea").call("where", {}, options)).toEqual(["cy", new Datetime(2030, 1, 2, 3, 4, 5), 9n, "test"]);
  expect(probe.call("where")).toEqual(["ann", epoch, 0n, "test"]);
});

test("time and height move only when they are moved", () => {
  const { chain, probe } = setUp({ now: new Datetime(2028, 2, 28, 0, 0, 0, 123_456), block_num: 10 });
  chain.advance({ days: 1, minutes: 90 });
  chain.advance({ blocks: 5 });
  expect(probe.call("where")).toEqual(["sys", new Datetime(2028, 2, 29, 1, 30, 0, 123_456), 16n, ""]);
});

test("a misspelt option or unit is refused", () => {
  const { chain, probe } = setUp();
  expect(() => probe.call("where", {}, { sender: "ann" })).toThrow('no option "sender"');
  expect(() => chain.deployFile(counterFile, { name: "con_b", start: 1 })).toThrow('no option "start"');
  expect(() => chain.advance({ day: 1 })).toThrow('no unit "day"');
});

test("a snapshot brings back state, contracts, events and time, any number of times", () => {
  const { chain, counter } = setUp();
  counter.call("increment");
  const snapshot = chain.snapshot();
  for (let round = 0; round < 2; round++) {
    expect(counter.call("increment")).toBe(2n);
    chain.deployFile(counterFile, { name: "con_second" });
    chain.advance({ days: 1 });
    chain.restore(snapshot);
    expect([counter.get("count"), counter.events("Incremented").length]).toEqual([1n, 1]);
    expect([chain.blockNum, chain.now]).toEqual([0n, new Datetime(1970, 1, 1)]);
  }
});

test("chains share nothing", () => {
  const [first, second] = [setUp(), setUp()];
  first.counter.set("count", [], 41);
  expect([second.counter.call("increment"), first.counter.call("increment")]).toEqual([1n, 42n]);
  second.chain.set("con_counter.count", null);
  expect([second.chain.get("con_counter.count"), first.chain.get("con_counter.count")]).toEqual([null, 42n]);
});

test("send gives a failure's receipt, and simulate keeps nothing", () => {
  const { counter } = setUp();
  expect(counter.send("increment", {}, { chi: 1 })).toMatchObject({ status: 1, error: "ChiExceededError" });
  expect(counter.simulate("increment").writes).toEqual({ "con_counter.count": 1n });
  expect([counter.get("count"), counter.events("Incremented")]).toEqual([0n, []]);
});

test("a failure is thrown with its traceback, and with the contract's lines on the stack", () => {
  const error = thrownBy(() => setUp().probe.call("fail"));
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message).toBe("AssertionError: The step must be positive");
  expect(error.traceback).toContain(
    `"con_probe", line 10, in fail\n    con_counter.increment(step=0)\n  File "${counterFile}", line 16, in increment`,
  );
  expect(error.stack.split("\n")[1]).toBe(`    at con_counter.increment (${counterFile}:16:1)`);
  expect(error.stack).toContain("chain.test.ts");
});

test("a refused contract is named in its diagnostics", () => {
  expect(() => new TestChain().deploy("con_bad", "def f(:\n")).toThrow(/^LintingError: con_bad:1:7: error/);
});

test("a chain keeps to its rules, and a snapshot carries a state to newer ones", () => {
  const [old, current] = [new TestChain({ rules: 1 }), new TestChain()];
  const contract = old.deploy(
    "con_a",
    "size = Variable(default_value=7)\n@export\ndef size():\n    return size.get()\n",
  );
  current.restore(old.snapshot());
  expect([old.rules, current.contract("con_a").call("size")]).toEqual([1, 7n]);
  expect(contract.send("size")).toMatchObject({ error: "AttributeError" });
  expect(contract.profile("size").receipt).toEqual(contract.send("size"));
  expect(() => new TestChain({ rules: 99 })).toThrow("This Kiln has no rules 99");
});
