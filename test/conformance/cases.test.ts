import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ALL_RULES } from "#dist/gas/index.js";
import { createEngine } from "#dist/index.js";
import { digestOfCases } from "../release/digest.js";

const CASES = new URL("cases/", import.meta.url);
const RELEASED = JSON.parse(readFileSync(new URL("../fixtures/release-1/cases.json", import.meta.url), "utf8"));

/** The features without which a file's receipts are not the interpreter's. */
const NEEDS = {
  "names.jsonl": ["separateNames", "semicolons"],
  "name-pairs.jsonl": ["separateNames"],
  "name-uses.jsonl": ["separateNames", "semicolons"],
  "zk.jsonl": ["zk"],
};

describe.for(ALL_RULES)("under rules $version", (rules) => {
  const engine = createEngine({ rules: rules.version });

  test.for(readdirSync(CASES))("every step of %s gives the recorded receipt", (file) => {
    const script = readFileSync(new URL(file, CASES));
    const { digest, receipts, differences } = digestOfCases(engine, script);
    expect(receipts).toBe(script.toString().trim().split("\n").length);
    if ((NEEDS[file] ?? []).every((feature) => rules.has(feature))) expect(differences).toEqual([]);
    else expect(differences).not.toEqual([]);
    // The digest covers gas, messages and tracebacks too, which the cases leave open.
    if (rules.version === RELEASED.rules && file in RELEASED.digests) expect(digest).toBe(RELEASED.digests[file]);
  });
});
