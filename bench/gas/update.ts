// `npm run gas:update`: rewrites the two files that follow from the prices.
import { writeFileSync } from "node:fs";
import { renderGolden } from "./golden.js";
import { renderSchedule } from "./schedule.js";

const inProject = (path: string): URL => new URL(`../../../${path}`, import.meta.url);

writeFileSync(inProject("docs/gas-schedule.md"), renderSchedule());
writeFileSync(inProject("test/gas/golden.txt"), await renderGolden());
