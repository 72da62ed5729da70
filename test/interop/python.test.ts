import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { checkGas } from "kilnvm/testing";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { folder } from "../cli/author/support.js";
import { output } from "../component/support.js";

const VENV = ".cache/python";
const python = join(VENV, "bin/python");
const directory = mkdtempSync(join(tmpdir(), "kiln-python-"));

function expectToPass(path, options = {}) {
  const { status, stdout, stderr } = spawnSync(
    resolve(python),
    ["-m", "pytest", "--quiet", "-p", "no:cacheprovider", path],
    { encoding: "utf8", ...options },
  );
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
  expectToPass(directory, { cwd: directory, env: { ...process.env, KILN_UPDATE_GAS: "1" } });
});

test("coverage gives a contract that is a function its lines in the test's file", () => {
  const { kiln } = folder({
    "test_sign.py": `def con_sign():
    def helper():
        return 0

    @export
    def sign(x: int):
        if x < 0:
            return -1
        return 1

def test_sign(kiln_client):
    kiln_client.submit(con_sign)
    assert kiln_client.get_contract("con_sign").sign(x=5) == 1
    assert kiln_client.get_contract("con_sign").run_private_function("helper") == 0
`,
  });
  const { status, stdout, stderr } = kiln("coverage", "--", resolve(python), "-m", "pytest");
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/\ntest_sign\.py +5\/6 +83\.3% +1\/2 +50\.0% +2\/2 100\.0% +8, 7 never true\nall /);
});

test("both clients write the same gas snapshot", () => {
  vi.stubEnv("KILN_UPDATE_GAS", "1");
  const names = ["b", "10", "9", 'é "\n\x7f', "\uffff", "😀", "\ud800"];
  const [ours, theirs] = ["ours.json", "theirs.json"].map((name) => join(directory, name));
  for (const name of names) checkGas(name, { gas: 5 }, { file: ours });
  const program = `import json, kilnvm, sys
for name in json.loads(sys.argv[1]): kilnvm.check_gas(name, {"gas_used": 5}, file=sys.argv[2])`;
  output(python, ["-c", program, JSON.stringify(names), theirs]);
  vi.stubEnv("KILN_UPDATE_GAS", "");
  expect(readFileSync(theirs, "utf8")).toBe(readFileSync(ours, "utf8"));
});
