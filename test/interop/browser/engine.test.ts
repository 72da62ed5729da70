import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build as esbuild } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { build as vite } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createEngine } from "#dist/index.js";
import { expectSameReceipts, receiptsOf } from "../../determinism/replay.js";
import { limitSteps } from "../../limits/cases.js";
import { largestSteps, SHAPES } from "../../limits/shapes.js";
import { launch, serveFolder } from "./chromium.js";

const WORKER = `
import { createEngine } from "kilnvm/browser";
onmessage = async ({ data: { steps, rules } }) => {
  const engine = await createEngine({ rules });
  postMessage(steps.map((step) => {
    try {
      return engine.execute(step);
    } catch (error) {
      return String(error.stack);
    }
  }));
};`;

// The entry is inside the project, so that the package finds itself by its name.
const folder = resolve(".cache/browser-bundles");
const entry = join(folder, "worker.js");
const BUNDLERS = {
  esbuild: (outdir) => esbuild({ entryPoints: [entry], outdir, bundle: true, format: "esm" }),
  vite: (outDir) =>
    vite({
      configFile: false,
      logLevel: "error",
      build: { outDir, modulePreload: false, rollupOptions: { input: entry, output: { entryFileNames: "worker.js" } } },
    }),
};

let browser: Browser;
let server: Awaited<ReturnType<typeof serveFolder>>;
let page: Page;

beforeAll(async () => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(entry, WORKER);
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
  for (const [name, bundle] of Object.entries(BUNDLERS)) await bundle(join(folder, name));
  [browser, server] = await Promise.all([launch(), serveFolder(folder)]);
  page = await browser.newPage();
  await page.goto(server.url);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
  rmSync(folder, { recursive: true });
});

async function expectNodesReceipts(steps, { bundler = "esbuild", rules = undefined } = {}) {
  const inWorker = page.evaluate(
    ([url, job]) =>
      new Promise((resolve, reject) => {
        const worker = new Worker(url, { type: "module" });
        worker.onerror = ({ message }) => reject(new Error(message));
        worker.onmessage = ({ data }) => {
          worker.terminate();
          resolve(JSON.stringify(data));
        };
        worker.postMessage(JSON.parse(job));
      }),
    [`${bundler}/worker.js`, JSON.stringify({ steps, rules })],
  );
  // The worker gets its job before this thread is taken up with its own.
  await new Promise((resolve) => setTimeout(resolve, 200));
  const expected = receiptsOf(createEngine({ rules }), steps);
  expectSameReceipts(steps, JSON.parse(await inWorker), expected);
}

const CASES = "test/conformance/cases";
const stepsOf = (...files) => files.flatMap((file) => readFileSync(`${CASES}/${file}`, "utf8").trim().split("\n"));

test.each(Object.keys(BUNDLERS))("the bundle of %s names no module of Node's", (bundler) => {
  const files = readdirSync(join(folder, bundler), { recursive: true }).filter((name) => name.endsWith(".js"));
  const text = files.map((name) => readFileSync(join(folder, bundler, name), "latin1")).join("\n");
  expect(text).toContain("BinaryenModuleCreate");
  expect(text.match(/["'`]node:\w+/g)).toBeNull();
});

test("every conformance case gives Node's receipt", () => expectNodesReceipts(stepsOf(...readdirSync(CASES))));

test("every limit is met at the same point, on a worker's small stack", () => expectNodesReceipts(limitSteps));

test("the deepest of the largest sources compile", () =>
  expectNodesReceipts(["elif chain", "sum"].flatMap((name) => largestSteps(SHAPES[name]))));

test("rules 1 give Node's receipts", () => expectNodesReceipts(stepsOf("calls.jsonl", "names.jsonl"), { rules: 1 }));

test("Vite's bundle has the libraries for scans, signatures and proofs", () =>
  expectNodesReceipts(stepsOf("storage.jsonl", "library.jsonl", "zk.jsonl"), { bundler: "vite" }));

// In Node the compiler has a thread to itself. Here it gets what the transaction has left of the stack.
test("deeply nested sources compile at the bottom of the largest frames", () => {
  const locals = Array.from({ length: 22 }, (_, index) => `v${index}`);
  const diver = `def down(n, name):
${locals.map((local, index) => `    ${local} = n + ${index}`).join("\n")}
    below = down(n - 1, name) if n > 1 else importlib.import_module(name).f()
    return [below, ${locals.join(" - ")}][0]

@export
def dive(name: str):
    return down(1015, name)
`;
  const late = [`${"[".repeat(95)}${"]".repeat(95)}`, `${"abs(".repeat(90)}1${")".repeat(90)}`].flatMap(
    (nest, index) => [
      JSON.stringify({
        op: "set",
        key: `con_l${index}.__source__`,
        value: `@export\ndef f():\n    return ${nest} == 0\n`,
      }),
      JSON.stringify({ op: "call", contract: "con_diver", function: "dive", kwargs: { name: `con_l${index}` } }),
    ],
  );
  const steps = [JSON.stringify({ op: "deploy", name: "con_diver", code: diver }), ...late];
  expect(receiptsOf(createEngine(), steps).map((receipt) => JSON.parse(receipt).status)).toEqual([0, 0, 0, 0, 0]);
  return expectNodesReceipts(steps);
});
