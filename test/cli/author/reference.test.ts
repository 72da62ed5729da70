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

/** A command with no options of its own stands for its first subcommand, if it has one. */
function optionsOf(words) {
  const { status, stdout } = folder().kiln(...words, "--help");
  expect(status).toBe(0);
  const listed = stdout
    .split("\nOptions:\n")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2}(-\w, )?)--(?!help)[\w-]+/gm);
  const first = /\nCommands:\n {2}([\w-]+)/.exec(stdout)?.[1];
  return listed ?? (first ? optionsOf([...words, first]) : []);
}

test.each(rows)("the reference has the options of $command", ({ command, options }) => {
  expect((options.match(/--[\w-]+/g) ?? []).sort()).toEqual(optionsOf(command.split(" ")).sort());
});
