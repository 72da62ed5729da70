import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ALL_RULES } from "#dist/gas/index.js";
import { compileBytecode, printBytecode } from "#dist/index.js";

const SAMPLES = new URL("samples/", import.meta.url);

// The text is what `importlib.code_hash` hashes and what static gas is defined on: a change here changes receipts.
test.for(readdirSync(SAMPLES).filter((name) => name.endsWith(".py")))("%s lowers to its snapshot", async (name) => {
  const source = readFileSync(new URL(name, SAMPLES), "utf8");
  const [first, ...later] = ALL_RULES.map(({ version }) => printBytecode(compileBytecode(source, { rules: version })));
  await expect(first).toMatchFileSnapshot(`samples/${name.replace(/py$/, "txt")}`);
  // So far no version lowers ordinary code otherwise, and only the name on the first line differs.
  expect(later).toEqual(ALL_RULES.slice(1).map(({ bytecodeVersion }) => first.replace(/.*/, bytecodeVersion)));
});
