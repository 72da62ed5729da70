// Embeds a Kiln component that jco has transpiled: node host.js DIRECTORY/NAME.js < SCRIPT
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { MemoryStore, verifyPortable } from "kilnvm";

/** The step has no receipt, and nothing was changed. */
class StepError extends Error {}

const bindings = pathToFileURL(process.argv[2]);
const { instantiate } = await import(bindings.href);
const state = new MemoryStore();

/** @type {(name: string) => WebAssembly.Module} */
const coreModule = (name) => new WebAssembly.Module(readFileSync(new URL(name, bindings)));

const { engine } = instantiate(coreModule, {
  "kiln:vm/storage": { get: state.get.bind(state), nextKey: state.nextKey.bind(state) },
  "kiln:vm/crypto": { verify: verifyPortable, hashSeed: () => randomBytes(8).readBigUInt64LE() },
});

/** @type {(step: { op: string, key?: unknown }) => string} */
function answer({ op, key }) {
  if (op === "get" && typeof key === "string") return JSON.stringify({ status: 0, result: state.get(key) ?? null });
  if (op !== "reset") throw new StepError("this host runs reset, deploy, call, set, and get with a key");
  state.clear();
  return '{"status":0}';
}

/**
 * Runs one step, keeps its writes and gives its receipt.
 * @type {(step: string) => string}
 */
function run(step) {
  const { tag, val } = engine.execute(step);
  if (tag === "malformed") throw new StepError(JSON.parse(val));
  if (tag === "unlinked") throw new StepError(`this source is not in the component: ${val}`);
  if (tag === "other") return answer(JSON.parse(step));
  state.apply(new Map(val.writes.map(({ key, value }) => [key, value ?? null])));
  return val.receipt;
}

let number = 0;
try {
  for await (const line of createInterface({ input: process.stdin })) {
    number++;
    if (line.trim()) console.log(run(line));
  }
} catch (error) {
  if (!(error instanceof StepError)) throw error;
  console.error(`line ${number}: ${error.message}`);
  process.exitCode = 1;
}
