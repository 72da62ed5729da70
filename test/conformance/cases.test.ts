import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEngine } from "#dist/index.js";

const CASES = new URL("cases/", import.meta.url);
const engine = createEngine();

test.for(readdirSync(CASES))("every step of %s gives the recorded receipt", (file) => {
  const script = readFileSync(new URL(file, CASES));
  const differences = [];
  let receipts = 0;
  engine.executeLines(script, {
    receipts(lines) {
      for (const byte of lines) if (byte === 0x0a) receipts++;
    },
    difference: (line, description) => differences.push(`line ${line}: ${description}`),
  });
  expect(differences).toEqual([]);
  expect(receipts).toBe(script.toString().trim().split("\n").length);
});
