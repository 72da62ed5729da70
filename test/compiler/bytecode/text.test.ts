import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileBytecode, printBytecode } from "#dist/index.js";

const SAMPLES = new URL("samples/", import.meta.url);

// The text is what `importlib.code_hash` hashes and what static gas is defined on: a change here changes receipts.
test.for(readdirSync(SAMPLES).filter((name) => name.endsWith(".py")))("%s lowers to its snapshot", async (name) => {
  const text = printBytecode(compileBytecode(readFileSync(new URL(name, SAMPLES), "utf8")));
  await expect(text).toMatchFileSnapshot(`samples/${name.replace(/py$/, "txt")}`);
});
