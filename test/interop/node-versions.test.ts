import { execFile } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { PEERS } from "#dist/bench/node/processes.js";
import { createEngine } from "#dist/index.js";
import {
  COMPILERS,
  cases,
  expectSameReceipts,
  generatedPrograms,
  receiptsInChild,
  receiptsOf,
  SMALL_STACK,
} from "../determinism/replay.js";
import { limitSteps } from "../limits/cases.js";

const run = promisify(execFile);

/** The npm package `node` fetches its program in an install script. */
async function installNode(version) {
  const folder = join(PEERS, `node-${version}`);
  const node = join(folder, "node_modules/node/bin/node");
  if (!existsSync(node)) {
    mkdirSync(folder, { recursive: true });
    await run("npm", ["install", "--prefix", folder, "--no-save", "--ignore-scripts=false", `node@${version}`]);
  }
  expect((await run(node, ["--version"])).stdout.trim()).toBe(`v${version}`);
  return node;
}

const steps = [...cases.flat(), ...generatedPrograms(40), ...limitSteps];
let expected = [];

beforeAll(() => {
  expected = receiptsOf(createEngine(), steps);
});

// The oldest that package.json allows, and the newest.
describe.each(["20.19.0", "26.10.0"])("Node %s gives this Node's receipts", (version) => {
  let node = "";
  beforeAll(async () => {
    node = await installNode(version);
  });

  it("when it compiles the contracts itself", async () => {
    // No folder can be made under a file, so nothing is cached.
    const env = { KILN_CACHE_DIR: join(node, "cache") };
    expectSameReceipts(steps, await receiptsInChild(steps, { node, env }), expected);
  });

  it.each(Object.entries(COMPILERS))("under its %s compiler, with a smaller native stack", async (_, flags) => {
    expectSameReceipts(steps, await receiptsInChild(steps, { node, flags: [...flags, SMALL_STACK] }), expected);
  });
});
