import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { folder, root } from "./support.js";

test("the new project depends on this copy of Kiln, and its tests pass", () => {
  const { kiln, node, link, cwd } = folder();
  expect(JSON.parse(kiln("init", "--json").stdout).files).toContain("contracts/counter.py");
  const { devDependencies } = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
  expect(devDependencies.kilnvm).toBe(`file:${resolve(root)}`);
  link();
  const { status, stdout } = node("node_modules/vitest/vitest.mjs", "run");
  expect(stripVTControlCharacters(stdout)).toMatch(/Tests +2 passed/);
  expect(status).toBe(0);
});

test("writes nothing where one of its files exists", () => {
  const { kiln, cwd } = folder({ "tsconfig.json": "{}" });
  const { status, stderr } = kiln("init");
  expect(stderr).toContain("it has tsconfig.json already");
  expect([status, readdirSync(cwd)]).toEqual([2, ["tsconfig.json"]]);
});
