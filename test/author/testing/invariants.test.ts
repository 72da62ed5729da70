import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal, InvariantError, TestChain } from "#dist/author/testing/index.js";
import { createEngine } from "#dist/index.js";
import { folder } from "../../cli/author/support.js";

// A transfer to oneself makes money, but only once the signer has joined.
const BANK = `import currency
held = Hash(default_value=0)
total = Variable(default_value=0)

@export
def join():
    assert held[ctx.caller] == 0
    currency.balance_of(address=ctx.caller)
    held[ctx.caller] = 100
    total.set(total.get() + 100)

@export
def pay(amount: float, to: str, memo: str = None):
    mine, theirs = held[ctx.caller], held[to]
    assert 0 < amount <= mine
    held[ctx.caller] = mine - amount
    held[to] = theirs + amount
`;

function bankOf(source = BANK) {
  const chain = new TestChain();
  const bank = chain.deploy("con_bank", source);
  const sum = () => Decimal.sum(0, ...Object.values(bank.entries("held")).map(String));
  const invariants = { "nothing is made": () => sum().equals(String(bank.get("total") ?? 0)) };
  return { chain, bank, options: { contracts: [bank], invariants, seed: 1 } };
}

function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Every invariant held");
}

test("a breach is shrunk to a script that replays to the same state", () => {
  const { chain, bank, options } = bankOf();
  const script = join(folder().cwd, "found/failure.jsonl");
  const before = chain.snapshot();
  const error = failureOf(() => chain.checkInvariants({ ...options, script }));
  expect(error).toBeInstanceOf(InvariantError);
  const { signer } = error.calls[0];
  expect(error.calls).toMatchObject([{ function: "join" }, { function: "pay", signer, kwargs: { to: signer } }]);
  expect(error.message).toMatch(/"nothing is made" does not hold after:\n.*join\(\)\n.*pay\(amount=.*\nThe seed is 1/);
  expect([chain.snapshot(), bank.entries("held")]).toEqual([before, {}]);

  const engine = createEngine();
  const differences = [];
  engine.executeLines(readFileSync(script), { receipts() {}, difference: (_, text) => differences.push(text) });
  expect(differences).toEqual([]);
  expect(Number(engine.get(`con_bank.held:${signer}`))).toBeGreaterThan(100);
});

test("a sound contract passes, with a count of each function's calls", () => {
  const { chain, options } = bankOf(BANK.replace("theirs + amount", "held[to] + amount"));
  const report = chain.checkInvariants({ ...options, runs: 30 });
  expect(report["con_bank.pay"].succeeded).toBeGreaterThan(0);
  expect(report["con_bank.pay"].failed).toBeGreaterThan(0);
});

test("arguments fit every annotation, and time passes if it may", () => {
  const types =
    "str int float bool bytes bytearray dict[str,int] list[list[int|None]] set frozenset Any datetime.datetime datetime.timedelta";
  const parameters = types.split(" ").map((type, index) => `a${index}: ${type}`);
  const chain = new TestChain();
  const contract = chain.deploy(
    "con_all",
    `last = Variable()\n@export(typecheck=True)\ndef f(${parameters}):\n    last.set(now)\n`,
  );
  const invariants = { "it is January": () => expect(contract.get("last")?.month ?? 1).toBe(1) };
  const options = { contracts: [contract], invariants, runs: 20, seed: 2, script: join(folder().cwd, "s.jsonl") };
  expect(chain.checkInvariants(options)["con_all.f"].failed).toBe(0);
  expect(() => chain.checkInvariants({ ...options, advance: { weeks: 8 } })).toThrow(/s later.*expected 2 to be 1/s);
});

test("a test chooses functions and arguments, and one that tests nothing is an error", () => {
  const { chain, options } = bankOf();
  const check = (more) => () => chain.checkInvariants({ ...options, runs: 20, ...more });
  expect(check({ functions: { "con_bank.pay": { to: fc.constant("zed") } } })).not.toThrow();
  expect(check({ functions: { join: false } })).toThrow("No random call succeeded");
  expect(check({ functions: { pey: false } })).toThrow("write 'pay'");
  expect(check({ signer: "ann" })).toThrow('no option "signer"');
  expect(check({ invariants: { later: async () => false } })).toThrow("must not be async");
});
