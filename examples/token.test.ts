import { Datetime, Decimal, TestChain, testAccount } from "kilnvm/testing";
import { describe, expect, test } from "vitest";

const ann = testAccount("ann");
const file = new URL("token.py", import.meta.url);

function setUp() {
  const chain = new TestChain({ signer: ann.address, now: new Datetime(2030, 1, 1), chain_id: "test" });
  return { chain, token: chain.deployFile(file, { args: { supply: 100 } }) };
}

test("a transfer moves an exact amount", () => {
  const { token } = setUp();
  token.call("transfer", { amount: 0.1, to: "bea" });
  token.call("transfer", { amount: 0.2, to: "bea" });
  expect(token.entries("balances")).toEqual({ [ann.address]: new Decimal("99.7"), bea: new Decimal("0.3") });
  expect(token.events("Transfer")[0]).toEqual({ from: ann.address, to: "bea", amount: new Decimal("0.1") });
});

test("nobody sends more than they hold, or less than nothing", () => {
  const { token } = setUp();
  expect(() => token.as("bea").call("transfer", { amount: 1, to: "cy" })).toThrow("bea holds only 0");
  expect(() => token.call("transfer", { amount: -1, to: "bea" })).toThrow("must be positive");
});

test("a spender uses up an allowance", () => {
  const { token } = setUp();
  const spend = (amount: number) =>
    token.as("bea").call("transfer_from", { amount, to: "cy", main_account: ann.address });
  token.call("approve", { amount: 10, to: "bea" });
  spend(7);
  expect(() => spend(4)).toThrow("The allowance is too low");
  expect(token.call("balance_of", { address: "cy" })).toBe(7n);
  expect(token.get("approvals", ann.address, "bea")).toBe(3n);
});

describe("a permit", () => {
  const terms = { owner: ann.address, spender: "bea", amount: 5, deadline: new Datetime(2030, 1, 2) };

  function signed(signer = ann) {
    const { chain, token } = setUp();
    const signature = signer.sign(token.call("permit_message", terms) as string);
    return { chain, token: token.as("relayer"), permit: { ...terms, signature } };
  }

  test("approves without a transaction of the owner's, once", () => {
    const { token, permit } = signed();
    token.call("permit", permit);
    expect(token.events("Approve")).toEqual([{ from: ann.address, to: "bea", amount: 5n }]);
    expect(() => token.call("permit", permit)).toThrow("not the owner's");
  });

  test("is good until its deadline", () => {
    const { chain, token, permit } = signed();
    chain.advance({ days: 1 });
    expect(token.simulate("permit", permit).status).toBe(0);
    chain.advance({ seconds: 1 });
    expect(() => token.call("permit", permit)).toThrow("expired");
  });

  test("is bound to its amount, chain and contract", () => {
    const { chain, token, permit } = signed();
    const twin = chain.deployFile(file, { name: "con_twin" });
    expect(() => token.call("permit", { ...permit, amount: 50 })).toThrow("not the owner's");
    expect(() => token.call("permit", permit, { chain_id: "other" })).toThrow("not the owner's");
    expect(() => twin.call("permit", permit)).toThrow("not the owner's");
  });

  test("must be signed by the owner", () => {
    const { token, permit } = signed(testAccount("bea"));
    expect(() => token.call("permit", permit)).toThrow("not the owner's");
  });
});
