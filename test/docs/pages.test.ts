import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createEngine } from "#dist/index.js";

const docs = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const pages = ["README.md", ...docs].map((path) => ({ path, text: readFileSync(path, "utf8") }));

const samplesIn = (language) =>
  pages.flatMap(({ path, text }) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map((match) => ({
      place: `${path}:${text.slice(0, match.index).split("\n").length}`,
      code: match[1],
    })),
  );

test.each(samplesIn("python"))("the contract at $place deploys", ({ code }) => {
  const receipt = createEngine().deploy({ name: "con_sample", code });
  expect(receipt.message).toBeUndefined();
});

// A comment of the form `// => text` states a line that the sample prints.
test.each(samplesIn("js"))("the program at $place runs", ({ code }) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input: code,
    encoding: "utf8",
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => line);
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(promised));
});

test("every link within the project leads somewhere", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/```.*?```|`[^`\n]*`/gs, "").matchAll(/\]\((?!https?:)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(dirname(path), target)))
      .map(([, target]) => `${path}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(docs.filter((path) => !pages[0].text.includes(`(${path})`))).toEqual([]);
});
