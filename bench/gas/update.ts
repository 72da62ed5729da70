// `npm run gas:update`: rewrites the files that follow from the rules. A released version's golden file stays.
import { readFileSync, writeFileSync } from "node:fs";
import { NEWEST_RULES } from "../../gas/index.js";
import { renderGolden } from "./golden.js";
import { renderSchedule } from "./schedule.js";
import { withVersions } from "./versions.js";

const inProject = (path: string): URL => new URL(`../../../${path}`, import.meta.url);

writeFileSync(inProject("docs/gas-schedule.md"), renderSchedule());
writeFileSync(inProject("docs/rules.md"), withVersions(readFileSync(inProject("docs/rules.md"), "utf8")));
writeFileSync(inProject(`test/gas/golden-${NEWEST_RULES.version}.txt`), await renderGolden(NEWEST_RULES));
