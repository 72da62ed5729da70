import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { observedEngine } from "#dist/author/profile/observe.js";
import { Tracer } from "#dist/author/profile/tracer.js";
import { DEFAULT_CHI, GAS_PER_CHI } from "#dist/gas/index.js";
import { createEngine } from "#dist/index.js";

const under = (call) => [call, ...call.entries.flatMap((entry) => (entry.kind === "call" ? under(entry) : [entry]))];

function expectToMatch(trace, receipt, step) {
  const entries = under(trace);
  const shares = entries.map((entry) => entry.ownGas ?? entry.gas ?? 0);
  expect([shares.reduce((sum, gas) => sum + gas), Math.min(0, ...shares)], step).toEqual([receipt.gas, 0]);
  if (receipt.status === 1) {
    const failed = entries.filter((entry) => "failedAt" in entry).slice(-32);
    // A call that is too deep fails before it is entered.
    if (receipt.error === "RecursionError") return;
    expect(
      failed.map(({ contract, failedAt }) => [contract, failedAt]),
      step,
    ).toEqual(receipt.traceback.map(({ contract, line }) => [contract, line]));
  } else if (!entries.some(({ kind }) => kind === "omitted")) {
    const written = new Map(entries.filter(({ kind }) => kind === "write").map(({ key, value }) => [key, value]));
    const short = Object.entries(receipt.writes).filter(([key, text]) => key.length <= 200 && !(text?.length > 200));
    expect(
      short.map(([key]) => [key, written.get(key)]),
      step,
    ).toEqual(short);
    expect(entries.filter(({ kind }) => kind === "event").map(({ name }) => name)).toEqual(
      receipt.events.map((text) => JSON.parse(text).event),
    );
  }
}

test.for([...["calls", "events", "storage", "statements", "expr-set"].map((name) => [name, 2]), ["calls", 1]])(
  "tracing with probes changes no receipt of the cases %s under rules %i, and agrees with each",
  ([name, rules]) => {
    let tracer = new Tracer(0);
    const observer = {
      load() {},
      enter: (...given) => tracer.enter(...given),
      step: (index) => tracer.step(index),
      leave: (result) => tracer.leave(result),
    };
    const [plain, observed] = [createEngine({ rules }), observedEngine(observer, { rules })];
    const steps = readFileSync(`test/conformance/cases/${name}.jsonl`, "utf8").trim().split("\n");
    let traced = 0;
    for (const step of steps) {
      tracer = new Tracer((JSON.parse(step).chi ?? DEFAULT_CHI) * GAS_PER_CHI);
      const text = plain.execute(step);
      expect(observed.execute(step), step).toBe(text);
      const receipt = JSON.parse(text);
      if (receipt.gas === undefined) continue;
      expectToMatch(tracer.finish(receipt.gas), receipt, step.slice(0, 300));
      traced++;
    }
    expect(traced).toBeGreaterThan(10);
  },
);
