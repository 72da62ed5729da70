import { expect, test } from "vitest";
import { coverageProblems } from "#dist/bench/gas/coverage.js";
import { loadProbes } from "#dist/bench/gas/probes/index.js";

test("every row of the price table has a probe", async () => {
  const probes = await loadProbes();
  expect(coverageProblems(probes, [...probes.keys()])).toEqual([]);
});

test("a row without a probe is reported, and so is a probe without a row", () => {
  const probes = new Map([
    ["state", [{ covers: ["storageRead", "storageRaed"], body: "pass" }]],
    ["text", [{ covers: ["Hash|ForeignHash.all"], body: "pass" }]],
  ]);
  const [missing, unknown] = coverageProblems(probes, ["state"]);
  expect(missing).toMatch(/^state: no probe covers .*storageWrite/);
  expect(missing).not.toMatch(/storageRead|Hash\.all/);
  expect(unknown).toBe("state: the table has no row named storageRaed");
});
