import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stubFiles } from "#dist/cli/author/stubs.js";
import { PREDEFINED } from "#dist/compiler/lint/names.js";
import { folder } from "./support.js";

test("the stubs are written, and written again, with settings that are then the user's", () => {
  const { kiln, cwd, write } = folder();
  expect(kiln("stubs")).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(cwd).sort()).toEqual(["__builtins__.pyi", "pyrightconfig.json"]);
  const stubs = readFileSync(join(cwd, "__builtins__.pyi"), "utf8");
  const own = [...PREDEFINED].slice([...PREDEFINED].indexOf("Variable"));
  expect(own.filter((name) => !new RegExp(`^(class |def |from typing import |)${name}\\b`, "m").test(stubs))).toEqual(
    [],
  );

  write("pyrightconfig.json", '{ "reportArgumentType": "error" }');
  const { status, stderr } = kiln("stubs");
  expect([status, stderr.includes('"reportMissingImports": "none"'), stderr.includes("ArgumentType")]).toEqual([
    0,
    true,
    false,
  ]);
  expect(readFileSync(join(cwd, "pyrightconfig.json"), "utf8")).toBe('{ "reportArgumentType": "error" }');
});

test("settings in pyproject.toml are not hidden by a new file", async () => {
  const { files, advice } = await stubFiles(folder({ "pyproject.toml": "[tool.pyright]\n" }).cwd);
  expect(Object.keys(files)).toEqual(["__builtins__.pyi"]);
  expect(advice).toContain('reportMissingImports = "none"');
});

test("stubs of the user's own are kept", async () => {
  const { cwd } = folder({ "__builtins__.pyi": "mine: int" });
  await expect(stubFiles(cwd)).rejects.toThrow("did not write it");
  expect(await stubFiles(cwd, { keepsOwn: true })).toEqual({ files: {} });
});
