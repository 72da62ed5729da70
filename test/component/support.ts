import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { transpile, writeFiles } from "@bytecodealliance/jco-transpile";
import { expect } from "vitest";
import { Engine, SUBMISSION_SOURCE } from "#dist/index.js";
import { engineParts } from "#dist/vm/platform/index.js";

export const run = (command, args, input = "") =>
  spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 28 });

/** The standard output of a command that must succeed. */
export function output(command, args, input = "") {
  const { status, stdout, stderr, error } = run(command, args, input);
  expect(status, `${command} ${args.join(" ")}: ${error ?? stderr}`).toBe(0);
  return stdout;
}

/** The Node engine's receipts, and every source that it had to compile for them, those of factories too. */
export function runOnNode(steps) {
  const parts = engineParts();
  const sources = new Set();
  const backend = (source) => {
    if (source !== SUBMISSION_SOURCE) sources.add(source);
    return parts.backend(source);
  };
  const engine = new Engine({ ...parts, backend });
  return { receipts: steps.map((step) => engine.execute(step)), sources: [...sources] };
}

/** Links with the command, and gives the component's path. */
export function link(directory, sources, files = []) {
  const stored = join(directory, "sources.jsonl");
  writeFileSync(stored, sources.map((source) => JSON.stringify(source)).join("\n"));
  output(process.execPath, ["bin/kiln.js", "compile", ...files, "--component", "--stored", stored, "-o", directory]);
  return join(directory, "contracts.component.wasm");
}

/** What `jco transpile --instantiation sync` does. Gives the path of the bindings. */
export async function transpiled(component, outDir) {
  await writeFiles((await transpile(component, { name: "kiln", instantiation: "sync", outDir })).files);
  writeFileSync(join(outDir, "package.json"), '{"type":"module"}');
  return join(outDir, "kiln.js");
}

/** Runs the steps through an example host, and compares the text of every receipt. */
export function expectReceipts([command, ...args], steps, expected) {
  const receipts = output(command, args, steps.join("\n")).trimEnd().split("\n");
  for (const [index, step] of steps.entries()) expect(receipts[index], step.slice(0, 300)).toBe(expected[index]);
  expect(receipts).toHaveLength(steps.length);
}
