import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deploy, STEPS } from "../../component/steps.js";
import { expectReceipts, link, output, run, runOnNode, transpiled } from "../../component/support.js";

const CASES = "test/conformance/cases";
const VENV = ".cache/wasmtime";
const python = join(VENV, "bin/python");
const directory = mkdtempSync(join(tmpdir(), "kiln-component-"));

// A component has no linter, so `lint` steps are left out.
const cases = readdirSync(CASES)
  .flatMap((file) => readFileSync(join(CASES, file), "utf8").split("\n"))
  .filter((line) => line.trim() && JSON.parse(line).op !== "lint");
const steps = [...STEPS.map(([step]) => step), '{"op":"reset"}', ...cases];
let receipts: string[];
let component: string;

beforeAll(() => {
  if (!existsSync(python)) output("python3", ["-m", "venv", VENV]);
  output(python, ["-m", "pip", "install", "--quiet", "-r", "examples/host/requirements.txt"]);
  const node = runOnNode(steps);
  receipts = node.receipts;
  component = link(directory, node.sources);
  expect(cases.length).toBeGreaterThan(5000);
});
afterAll(() => rmSync(directory, { recursive: true }));

test("the conformance cases give the Node engine's receipts through jco", async () => {
  expectReceipts([process.execPath, "examples/host/host.js", await transpiled(component, directory)], steps, receipts);
});

test("the conformance cases give the Node engine's receipts on Wasmtime", () => {
  expectReceipts([python, "examples/host/host.py", component], steps, receipts);
});

test("on Wasmtime, a source that is not linked has no receipt", () => {
  const empty = link(mkdtempSync(join(directory, "empty-")), []);
  expect(run(python, ["examples/host/host.py", empty], deploy("con_a", "x = 1"))).toMatchObject({
    status: 1,
    stdout: "",
    stderr: 'line 1: this source is not in the component: "x = 1"\n',
  });
});
