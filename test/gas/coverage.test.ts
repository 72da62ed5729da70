import { expect, test } from "vitest";
import { coverageProblems } from "../../bench/gas/coverage.js";

test("the gas benchmark reports rows without a probe, and probes without a row", () => {
  const probes = new Map([
    ["state", [{ covers: ["storageRead", "storageRaed"], body: "pass" }]],
    ["text", [{ covers: ["Hash|ForeignHash.all"], body: "pass" }]],
  ]);
  const [missing, unknown] = coverageProblems(probes, ["state"]);
  expect(missing).toMatch(/^state: no probe covers .*storageWrite/);
  expect(missing).not.toMatch(/storageRead|Hash\.all/);
  expect(unknown).toBe("state: the table has no row named storageRaed");
});
