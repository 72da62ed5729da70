import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { renderGolden } from "#dist/bench/gas/golden.js";
import { renderSchedule } from "#dist/bench/gas/schedule.js";

const UPDATE = "If the change of price is meant, run `npm run gas:update`";
const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8").replaceAll("\r\n", "\n");

test("the price table and the gas of the pinned calls are those of the golden file", async () => {
  expect(await renderGolden(), UPDATE).toBe(read("golden.txt"));
});

test("the page of the schedule is current", () => {
  expect(renderSchedule(), UPDATE).toBe(read("../../docs/gas-schedule.md"));
});
