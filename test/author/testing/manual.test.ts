import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { example, folder, root } from "../../cli/author/support.js";

const samples = (page, language) =>
  Array.from(
    readFileSync(join(root, "docs", page), "utf8").matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs")),
    ([, code]) => code,
  );
const sample = (page, language) => samples(page, language)[0];

test("the manual's vitest samples pass", () => {
  const { node, link } = folder({
    "vitest.config.mjs":
      "export default { test: { isolate: false, maxWorkers: 1, testTimeout: 60_000, env: { CI: '' }, server: { deps: { external: [/\\/dist\\//] } } } };",
    ...Object.fromEntries(samples("testing.md", "ts").map((code, index) => [`sample${index}.test.ts`, code])),
    "examples/token.py": readFileSync(example("token.py")),
  });
  link();
  expect(stripVTControlCharacters(node("node_modules/vitest/vitest.mjs", "run").stdout)).toMatch(
    /Tests +5 passed \(5\)/,
  );
});

test("the first contract runs and fails as the manual shows", () => {
  const { kiln } = folder({ "jar.py": sample("first-contract.md", "python") });
  const run = (command) =>
    kiln(
      ...command
        .replace(/^(\$ )?kiln /, "")
        .trim()
        .split(" "),
    );
  expect(run(sample("first-contract.md", "sh")).stdout).toContain('con_jar.tips:bea = {"__fixed__":"2.5"}');
  const [command, ...output] = sample("first-contract.md", "text").split("\n");
  expect(run(command).stderr).toContain(output.join("\n"));
});
