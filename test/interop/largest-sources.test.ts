// These need no peer, but take too long for `npm test`, which has only the chain of elif.
import { expect, it } from "vitest";
import { createEngine } from "#dist/index.js";
import { expectSameReceipts, receiptsOf } from "../determinism/replay.js";
import { largestSteps, SHAPES } from "../limits/shapes.js";

const engines = [createEngine(), createEngine({ mode: "interpreter" })];

it.each(Object.entries(SHAPES))("128 KiB of source deploys, and runs alike in both engines: %s", (_, shape) => {
  const steps = largestSteps(shape);
  const [wasm, interpreter] = engines.map((engine) => receiptsOf(engine, steps));
  expect(wasm.map((receipt) => JSON.parse(receipt).message)).toEqual([undefined, undefined, undefined]);
  expectSameReceipts(steps, wasm, interpreter);
});
