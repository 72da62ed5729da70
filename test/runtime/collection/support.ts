import { expect } from "vitest";
import { createEngine } from "#dist/index.js";
import { deployed, indent } from "../../support/contracts.js";

// The interpreter leaves every operation to the runtime, which is what these tests are about.
export const engine = createEngine({ mode: "interpreter" });

/** A snippet is statements joined by " ; ", then an expression. Gives the receipt of `str()` of each. */
export function runSnippets(snippets, { prelude = "", ...request } = {}) {
  const functions = snippets.map((snippet, index) => {
    const lines = snippet.split(" ; ");
    lines.push(`return str(${lines.pop()})`);
    return `@export\ndef t${index}():\n${indent(lines.join("\n"))}\n`;
  });
  const call = deployed([prelude, ...functions].join("\n"), { engine });
  return snippets.map((_, index) => call(`t${index}`, {}, request));
}

export const textOf = (receipt) => (receipt.status === 0 ? JSON.parse(receipt.result) : receipt.error);

/** Each row is a snippet, and the text or the error that Xian's interpreter gives for it. */
export function expectPython(rows) {
  const receipts = runSnippets(rows.map(([snippet]) => snippet));
  expect(rows.map(([snippet], index) => [snippet, textOf(receipts[index])])).toEqual(rows);
}
