import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CURRENCY_SOURCE } from "#dist/author/index.js";
import { SUBMISSION_SOURCE } from "#dist/vm/index.js";

// The Python package is installed apart from this one, so it carries these contracts as files.
test.each([
  ["submission", SUBMISSION_SOURCE],
  ["currency", CURRENCY_SOURCE],
])("the Python package has the same %s", (name, source) => {
  expect(readFileSync(`python/kilnvm_compat/contracting/contracts/${name}.s.py`, "utf8")).toBe(source);
});
