import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { renderGolden } from "#dist/bench/gas/golden.js";
import { renderSchedule } from "#dist/bench/gas/schedule.js";
import { withVersions } from "#dist/bench/gas/versions.js";
import { ALL_RULES, NEWEST_RULES } from "#dist/gas/index.js";

const UPDATE = "If the change of price is meant, run `npm run gas:update`";
const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8").replaceAll("\r\n", "\n");

test("the price table and the gas of the pinned calls are those of the golden file", async () => {
  expect(await renderGolden(NEWEST_RULES), UPDATE).toBe(read(`golden-${NEWEST_RULES.version}.txt`));
});

// Probes that were written later add lines, and change none.
test.each(ALL_RULES.slice(0, -1))("rules $version keep the prices and the gas of their release", async (rules) => {
  const lines = new Set((await renderGolden(rules)).split("\n"));
  const released = read(`golden-${rules.version}.txt`).split("\n");
  expect(released.filter((line) => !lines.has(line))).toEqual([]);
});

test("the page of the schedule is current", () => {
  expect(renderSchedule(), UPDATE).toBe(read("../../docs/gas-schedule.md"));
});

test("the manual's list of versions is current", () => {
  const page = read("../../docs/rules.md");
  expect(page).toContain(`### Rules ${NEWEST_RULES.version}`);
  expect(withVersions(page), UPDATE).toBe(page);
});
