import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root } from "./support.js";

const page = readFileSync(join(root, "docs/commands.md"), "utf8");
const rows = [...page.matchAll(/^\| `kiln ([a-z ]*[a-z]).*\|(.*)\|$/gm)].map(([, command, options]) => ({
  command,
  options,
}));

test("the reference has every command", () => {
  const listed = folder()
    .kiln("--help")
    .stdout.match(/(?<=^ {2})(?!help)[a-z]+/gm);
  expect(new Set(rows.map(({ command }) => command.split(" ")[0]))).toEqual(new Set(listed));
});

test.each(rows)("the reference has the options of $command", ({ command, options }) => {
  const { status, stdout } = folder().kiln(...command.split(" "), "--help");
  const listed = stdout
    .split("\nOptions:\n")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2}(-\w, )?)--(?!help)[\w-]+/gm);
  expect([status, (options.match(/--[\w-]+/g) ?? []).sort()]).toEqual([0, (listed ?? []).sort()]);
});
