import { TestChain } from "kilnvm/testing";
import { expect, test } from "vitest";

const deploy = () =>
  new TestChain({ signer: "ann" }).deployFile(new URL("counter.py", import.meta.url), { args: { start: 10 } });

test("anyone counts up, and the event says who", () => {
  const counter = deploy();
  expect(counter.call("increment")).toBe(11n);
  expect(counter.as("bea").call("increment", { step: 4 })).toBe(15n);
  expect(counter.events("Incremented")).toEqual([
    { by: "ann", count: 11n },
    { by: "bea", count: 15n },
  ]);
});

test("a step is a positive int", () => {
  const counter = deploy();
  expect(() => counter.call("increment", { step: 0 })).toThrow("The step must be positive");
  expect(() => counter.call("increment", { step: 0.5 })).toThrow("TypeError");
  expect(counter.get("count")).toBe(10n);
});

test("only the deployer resets", () => {
  const counter = deploy();
  expect(() => counter.as("bea").call("reset")).toThrow("Only the operator may reset");
  counter.call("reset");
  expect(counter.get("count")).toBe(0n);
});
