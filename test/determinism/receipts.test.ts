import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { createEngine, Engine, MemoryStore } from "#dist/index.js";
import { engineParts } from "#dist/vm/platform/index.js";
import { COMPILERS, cases, expectSameReceipts, generatedPrograms, receiptsInChild, receiptsOf } from "./replay.js";

describe("on every conformance case and on generated programs, the same receipts come", () => {
  const steps = [...cases.flat(), ...generatedPrograms(10)];
  let expected = [];
  beforeAll(() => {
    expected = receiptsOf(createEngine(), steps);
    expect(expected.filter((receipt) => receipt.startsWith('{"status":0')).length).toBeGreaterThan(4000);
  });

  it("from the reference interpreter", () => {
    expectSameReceipts(steps, receiptsOf(createEngine({ mode: "interpreter" }), steps), expected);
  });

  it.each(Object.entries(COMPILERS))("from V8's %s compiler, in another locale and time zone", async (_, flags) => {
    const env = { TZ: "Pacific/Chatham", LC_ALL: "tr_TR.UTF-8" };
    expectSameReceipts(steps, await receiptsInChild(steps, { flags, env }), expected);
  });
});

describe("on some cases with several contracts or with state, and on a generated program, the same receipts come", () => {
  const stateful = cases.filter((script) => script.length < 60 && script.some((step) => /import|Hash\(/.test(step)));
  const steps = [...stateful.slice(0, 4).flat(), ...generatedPrograms(1)];
  let expected = [];
  beforeAll(() => {
    expected = receiptsOf(createEngine(), steps);
  });

  it("with binaryen's optimizer", () => {
    expectSameReceipts(steps, receiptsOf(createEngine({ optimize: true }), steps), expected);
  });

  it("with an empty cache on disk, and then with a full one", () => {
    const cacheDirectory = mkdtempSync(join(tmpdir(), "kiln-"));
    onTestFinished(() => rmSync(cacheDirectory, { recursive: true }));
    expectSameReceipts(steps, receiptsOf(createEngine({ cacheDirectory }), steps), expected);
    expect(readdirSync(cacheDirectory)).not.toEqual([]);
    expectSameReceipts(steps, receiptsOf(createEngine({ cacheDirectory }), steps), expected);
  });

  it("from a new engine for every step, which has only the state", () => {
    const parts = engineParts();
    let environment = "";
    const receipts = steps.map((step) => {
      const engine = new Engine({ ...parts, store: new MemoryStore() });
      if (step.startsWith('{"op":"reset"')) environment = step;
      engine.execute(environment);
      engine.store = parts.store;
      return engine.execute(step);
    });
    expectSameReceipts(steps, receipts, expected);
  });
});
