import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { output, run } from "../component/support.js";

const VENV = ".cache/python";
const python = join(VENV, "bin/python");
const directory = mkdtempSync(join(tmpdir(), "kiln-python-"));

function expectToPass(path) {
  const { status, stdout, stderr } = run(python, ["-m", "pytest", "--quiet", "-p", "no:cacheprovider", path]);
  expect(status, stdout + stderr).toBe(0);
}

beforeAll(() => {
  vi.stubEnv("KILN_BIN", join(process.cwd(), "bin/kiln.js"));
  if (!existsSync(python)) output("python3", ["-m", "venv", VENV]);
  output(python, ["-m", "pip", "install", "--quiet", "--constraint", ".ci/requirements.txt", "pytest", "./python"]);
});
afterAll(() => rmSync(directory, { recursive: true }));

test("the installed Python package passes its tests", () => {
  expectToPass("python/tests");
});

test("the samples in docs/python.md pass", () => {
  const samples = [...readFileSync("docs/python.md", "utf8").matchAll(/^```py\n(.*?)^```/gms)];
  for (const [index, [, code]] of samples.entries()) writeFileSync(join(directory, `test_sample_${index}.py`), code);
  // pytest fails a run that finds no test.
  expectToPass(directory);
});
