import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEngine, MalformedStepError } from "#dist/index.js";
import { readValue, writeJson } from "#dist/vm/index.js";

const steps = ["calls", "events", "library", "storage", "limits"].flatMap((name) =>
  readFileSync(new URL(`../conformance/cases/${name}.jsonl`, import.meta.url), "utf8")
    .trim()
    .split("\n"),
);

test.each([1, 2])("a call as fields has the receipt and the writes of its step, under rules %i", (rules) => {
  const [byStep, byFields] = [createEngine({ rules }), createEngine({ rules })];
  let compared = 0;
  for (const line of steps) {
    const step = readValue(line);
    if (step.get("op") !== "call" || step.has("env")) {
      for (const engine of [byStep, byFields]) engine.execute(line);
      continue;
    }
    const { writes, ...receipt } = JSON.parse(
      byStep.execute(writeJson(step).replace("{", '{"env":{"input_hash":"7"},')),
    );
    const call = {
      sender: step.get("signer") ?? "sys",
      contract: step.get("contract"),
      function: step.get("function"),
      kwargs: writeJson(step.get("kwargs") ?? new Map()),
      chi: Number(step.get("chi")?.text ?? 1_000_000),
      inputHash: "7",
    };
    expect(byFields.executeCall(call)).toEqual(receipt);
    for (const [key, text] of Object.entries(writes)) expect(byFields.store.get(key) ?? null).toBe(text);
    compared++;
  }
  expect(compared).toBeGreaterThan(100);
});

test.each([{ chi: 10 ** 12 + 1 }, { chi: Number.NaN }, { contract: 5 }, { sender: undefined }])(
  "%j is malformed",
  (field) => {
    const call = { sender: "ann", contract: "con_a", function: "f", kwargs: "{}", chi: 100, inputHash: "0" };
    expect(() => createEngine().executeCall({ ...call, ...field })).toThrow(MalformedStepError);
  },
);
