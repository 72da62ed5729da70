// `npm run gas:update`: rewrites the files that follow from the prices. A released version's golden file stays.
import { writeFileSync } from "node:fs";
import { NEWEST_RULES } from "../../gas/index.js";
import { renderGolden } from "./golden.js";
import { renderSchedule } from "./schedule.js";

const inProject = (path: string): URL => new URL(`../../../${path}`, import.meta.url);

writeFileSync(inProject("docs/gas-schedule.md"), renderSchedule());
writeFileSync(inProject(`test/gas/golden-${NEWEST_RULES.version}.txt`), await renderGolden(NEWEST_RULES));
