import { beforeAll, describe, expect, it } from "vitest";
import { createEngine } from "#dist/index.js";
import { COMPILERS, expectSameReceipts, receiptsInChild, receiptsOf, SMALL_STACK } from "../determinism/replay.js";
import { outcome } from "../support/contracts.js";
import { BOUNDARIES, EXCESSES, limitSteps as steps } from "./cases.js";

let receipts = [];
const receiptOf = (step) => JSON.parse(receipts[steps.indexOf(step)]);

beforeAll(() => {
  receipts = receiptsOf(createEngine(), steps);
  expect(outcome(receiptOf(steps[1]))).toBe("null");
});

it.each(BOUNDARIES)("%s", (_, step, most, failure) => {
  expect(receiptOf(step(most)).message).toBeUndefined();
  expect(outcome(receiptOf(step(most + 1)))).toMatch(failure);
});

it.each(EXCESSES)("%s", (_, script, expected) => {
  expect(outcome(receiptOf(script.at(-1)))).toMatch(expected);
});

describe("every limit is met at the same point, for the same gas", () => {
  it("in the reference interpreter", () => {
    expectSameReceipts(steps, receiptsOf(createEngine({ mode: "interpreter" }), steps), receipts);
  });

  it.each(Object.entries(COMPILERS))("under V8's %s compiler, with a smaller native stack", async (_, flags) => {
    expectSameReceipts(steps, await receiptsInChild(steps, { flags: [...flags, SMALL_STACK] }), receipts);
  });
});
