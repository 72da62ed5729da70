import { Decimal, TestChain } from "kilnvm/testing";
import { beforeEach, expect, test } from "vitest";

const example = (name: string) => new URL(name, import.meta.url);

const chain = new TestChain({ signer: "ann" });
const [gold, salt] = ["con_gold", "con_salt"].map((name) => chain.deployFile(example("token.py"), { name }));
const exchange = chain.deployFile(example("exchange.py"), { args: { first: gold.name, second: salt.name } });
for (const token of [gold, salt]) {
  token.call("transfer", { amount: 1000, to: "bea" });
  for (const holder of ["ann", "bea"]) token.as(holder).call("approve", { amount: 10_000, to: exchange.name });
}
exchange.call("deposit", { first_amount: 100, second_amount: 400 });

const funded = chain.snapshot();
beforeEach(() => chain.restore(funded));

test("the first deposit earns the geometric mean, and later ones their proportion", () => {
  expect(exchange.get("shares", "ann")).toEqual(new Decimal(200));
  expect(exchange.as("bea").call("deposit", { first_amount: 10, second_amount: 80 })).toEqual(new Decimal(20));
});

test("a swap pays by the constant product, less the fee", () => {
  const received = new Decimal("9.97").times(400).dividedBy("109.97").toDecimalPlaces(30);
  expect(exchange.as("bea").call("swap", { token: gold.name, amount: 10 })).toEqual(received);
  expect(gold.get("balances", "bea")).toBe(990n);
  expect(salt.get("balances", "bea")).toEqual(received.plus(1000));
  expect(exchange.get("reserves", salt.name)).toEqual(salt.get("balances", exchange.name));
});

test("a swap that gives too little, or is not approved, changes nothing", () => {
  expect(() => exchange.call("swap", { token: gold.name, amount: 10, min_received: 40 })).toThrow("gives only 36.26");
  expect(() => exchange.as("cy").call("swap", { token: gold.name, amount: 1 })).toThrow("The allowance is too low");
  expect(() => exchange.call("swap", { token: "con_tin", amount: 1 })).toThrow("con_tin is not traded here");
  expect(chain.snapshot().state).toEqual(funded.state);
});

test("providers withdraw their part, with the fees", () => {
  const bought = exchange.as("bea").call("swap", { token: gold.name, amount: 10 });
  exchange.as("bea").call("swap", { token: salt.name, amount: bought });
  expect(() => exchange.as("bea").call("withdraw", { amount: 1 })).toThrow("bea holds 0 shares");
  const [goldOut, saltOut] = exchange.call("withdraw", { amount: 200 }) as Decimal[];
  expect([goldOut.greaterThan(100), saltOut.toString()]).toEqual([true, "400"]);
  expect(() => exchange.call("quote", { token: gold.name, amount: 1 })).toThrow("The pool is empty");
});

test("only tokens can be listed", () => {
  const counter = chain.deployFile(example("counter.py"));
  const args = { first: gold.name, second: counter.name };
  expect(() => chain.deployFile(example("exchange.py"), { name: "con_other", args })).toThrow("is not a token");
});
