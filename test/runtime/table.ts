import { expect } from "vitest";
import { evaluate } from "../support/contracts.js";

/** Each line is `expression => outcome`, where the outcome is `ascii()` of the value or the name of the error. */
export function expectOutcomes(table) {
  const rows = table.trim().split(/\s*\n\s*/);
  const expressions = rows.map((row) => row.split(" => ")[0]);
  const outcomes = evaluate(expressions.map((expression) => `ascii(${expression})`)).map((outcome) =>
    outcome.startsWith('"') ? JSON.parse(outcome) : outcome.split(":")[0],
  );
  expect(outcomes.map((outcome, index) => `${expressions[index]} => ${outcome}`)).toEqual(rows);
}
