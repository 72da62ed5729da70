import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { example, folder, root } from "../../cli/author/support.js";

const sample = (page, language) =>
  new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(readFileSync(join(root, "docs", page), "utf8"))[1];

test("the manual's vitest sample passes", () => {
  const { node, link } = folder({
    "vitest.config.mjs": "export default { test: { server: { deps: { external: [/\\/dist\\//] } } } };",
    "token.test.ts": sample("testing.md", "ts"),
    "examples/token.py": readFileSync(example("token.py")),
  });
  link();
  expect(stripVTControlCharacters(node("node_modules/vitest/vitest.mjs", "run").stdout)).toMatch(
    /Tests +2 passed \(2\)/,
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
