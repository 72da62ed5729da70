import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { createEngine } from "#dist/index.js";
import { brokenLinks, pagesIn } from "./links.js";

const pages = pagesIn(".");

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
  expect(brokenLinks(".")).toEqual([]);
});

test("the README lists every page", () => {
  const [readme, ...docs] = pages;
  expect(docs.map(({ path }) => path).filter((path) => !readme.text.includes(`(${path})`))).toEqual([]);
});
