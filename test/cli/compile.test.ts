import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compileBytecode, describe, printBytecode } from "#dist/index.js";

const ADDER = "@export\ndef add(a: int, b: int):\n    return a + b\n";
const cwd = mkdtempSync(join(tmpdir(), "kiln-compile-"));
mkdirSync(join(cwd, "other"));
for (const [name, text] of Object.entries({
  "adder.py": ADDER,
  "other/adder.py": ADDER,
  "one.py": "@export\ndef one():\n    return 1\n",
  "syntax.py": "@export\ndef f():\n    return 1 +* 2\n",
  "private.py": "@export\ndef f(x: str):\n    return _secret\n",
  "stored.jsonl": '"x = 1"\n\n{"code":"x = 2"}\n',
})) {
  writeFileSync(join(cwd, name), text);
}
afterAll(() => rmSync(cwd, { recursive: true }));

function kiln(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve("bin/kiln.js"), "compile", ...args], {
    cwd,
    maxBuffer: 2 ** 26,
  });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}
const read = (path) => readFileSync(join(cwd, path));

test("prints bytecode unless another form is named", () => {
  expect(kiln("adder.py")).toMatchObject({ status: 0, stdout: printBytecode(compileBytecode(ADDER)), stderr: "" });
});

test("writes every form to a directory, each as --emit prints it", () => {
  const forms = { bytecode: "adder.bytecode", wat: "adder.wat", wasm: "adder.wasm", abi: "adder.abi.json" };
  const paths = Object.values(forms).map((name) => join("new/all", name));
  expect(kiln("adder.py", "-o", "new/all")).toMatchObject({ status: 0, stdout: `${paths.join("\n")}\n` });
  for (const [index, form] of Object.keys(forms).entries()) {
    expect(kiln("adder.py", "--emit", form).bytes.equals(read(paths[index])), form).toBe(true);
  }
  expect(read("new/all/adder.wat").toString()).toMatch(/^\(module.*\(export "enter"/s);
  const module = new WebAssembly.Module(read("new/all/adder.wasm"));
  expect(WebAssembly.Module.exports(module)).toContainEqual({ name: "enter", kind: "function" });
  expect(JSON.parse(read("new/all/adder.abi.json").toString())).toEqual(describe(ADDER));
});

test("writes one form of several contracts", () => {
  expect(kiln("adder.py", "one.py", "--emit", "abi", "-o", "abis").status).toBe(0);
  expect(readdirSync(join(cwd, "abis")).sort()).toEqual(["adder.abi.json", "one.abi.json"]);
});

test("makes the same component whatever the order of the files, with its interface beside it", () => {
  expect(kiln("adder.py", "one.py", "--component", "-o", "linked").status).toBe(0);
  expect(read("linked/kiln.wit")).toEqual(readFileSync("component/kiln.wit"));
  const { bytes } = kiln("one.py", "other/adder.py", "adder.py", "--component");
  expect(bytes.subarray(0, 8).toString("hex")).toBe("0061736d0d000100");
  expect(bytes.equals(read("linked/contracts.component.wasm"))).toBe(true);
});

test.each([[[]], [["--component"]]])("shows the place of each file's error, and writes nothing: %j", (flags) => {
  const { status, stdout, stderr } = kiln("adder.py", "syntax.py", "private.py", ...flags, "-o", "refused");
  expect([status, stdout, existsSync(join(cwd, "refused"))]).toEqual([1, "", false]);
  for (const [place, line, column] of [
    ["syntax.py:3:15", "    return 1 +* 2", 15],
    ["private.py:3:12", "    return _secret", 12],
  ]) {
    const lines = stderr.slice(stderr.indexOf(place)).split("\n");
    const at = lines.findIndex((shown) => shown.endsWith(line));
    expect(lines[0]).toContain(place);
    expect(lines[at + 1].indexOf("^") - lines[at].indexOf(line) + 1).toBe(column);
  }
});

test.each([
  [[], "Name at least one contract"],
  [["absent.py"], "Cannot read absent.py: there is no such file"],
  [["other"], "Cannot read other: it is a directory"],
  [["adder.py", "--emit", "elf"], "bytecode, wat, wasm, abi"],
  [["adder.py", "--emit", "abi", "-o", "one.py"], "Cannot write one.py/adder.abi.json: a file is in the way"],
  [["adder.py", "one.py"], "give -o DIR"],
  [["adder.py", "other/adder.py", "--emit", "abi", "-o", "clash"], "adder.py and other/adder.py would be written"],
  [["adder.py", "--component", "--emit", "wat"], "cannot be used with"],
  [["adder.py", "--stored", "stored.jsonl"], "--stored works only with --component"],
  [["--component", "--stored", "stored.jsonl"], "stored.jsonl, line 3: a stored source must be one JSON string"],
])("refuses %j", (args, message) => {
  expect(kiln(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
