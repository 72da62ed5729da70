import { renameSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { example, folder } from "./support.js";

const good = "@export\ndef f():\n    return 1\n";
const bad = "@export\ndef f():\n\treturn lambda: 1\n";

test("the examples are clean", () => {
  const files = ["approval", "counter", "exchange", "records", "targets", "token"].map((name) => example(`${name}.py`));
  const { status, stdout } = folder().kiln("lint", ...files, "--json");
  const reports = JSON.parse(stdout);
  expect(reports.map(({ file }) => file)).toEqual(files);
  expect([status, reports.flatMap(({ diagnostics, warnings }) => [...diagnostics, ...warnings])]).toEqual([0, []]);
});

test("a folder's contracts are checked, but not its tests, and columns are the editor's", () => {
  const { status, stdout } = folder({ "c/deep/bad.py": bad, "c/test_it.py": "import os" }).kiln("lint", "c");
  expect(stdout.match(/^\S+ error/gm)).toEqual([`${join("c/deep/bad.py")}:3:9: error`]);
  expect(stdout).not.toContain("\x1b");
  expect(status).toBe(1);
});

test("a file that cannot be read does not hide the others", () => {
  const { status, stdout, stderr } = folder({ "bad.py": bad }).kiln("lint", "absent.py", "bad.py");
  expect([status, stderr]).toEqual([2, "Cannot read absent.py: there is no such file\n"]);
  expect(stdout).toContain("bad.py:3:9");
});

test("--watch sees files that are replaced and added", async () => {
  const { start, write, cwd } = folder({ "a.py": good });
  const child = start("lint", ".", "--watch", "--json");
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const errorCounts = async () => JSON.parse((await lines.next()).value).map(({ diagnostics }) => diagnostics.length);
  const save = (name, source) => {
    write("draft", source);
    renameSync(join(cwd, "draft"), join(cwd, name));
  };
  expect(await errorCounts()).toEqual([0]);
  save("a.py", bad);
  expect(await errorCounts()).toEqual([1]);
  save("b.py", good);
  expect(await errorCounts()).toEqual([1, 0]);
});
