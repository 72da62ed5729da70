// Rewrites the constants of the runtime's `zk` module. Run it after `npx tsc`.
import { writeFileSync } from "node:fs";
import { CONSTANTS_FILE, renderConstants } from "./constants.js";

writeFileSync(CONSTANTS_FILE, renderConstants());
