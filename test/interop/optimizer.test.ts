// This needs no peer, but takes too long for `npm test`, which has a few of these cases.
import { it } from "vitest";
import { createEngine } from "#dist/index.js";
import { cases, expectSameReceipts, generatedPrograms, receiptsOf } from "../determinism/replay.js";

it("binaryen's optimizer changes no receipt of any case or generated program", () => {
  const steps = [...cases.flat(), ...generatedPrograms(10)];
  expectSameReceipts(steps, receiptsOf(createEngine({ optimize: true }), steps), receiptsOf(createEngine(), steps));
});
