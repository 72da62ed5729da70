import { InvalidArgumentError, Option } from "commander";
import { ALL_RULES, NEWEST_RULES } from "../gas/index.js";

function parseRules(text: string): number {
  const versions = ALL_RULES.map(({ version }) => version);
  if (versions.map(String).includes(text)) return Number(text);
  throw new InvalidArgumentError(`This Kiln has no such rules; its versions are ${versions.join(", ")}.`);
}

/** `--rules`, whose value is undefined unless it is given. `fallback` says in the help what happens then. */
export const rulesOption = (fallback = String(NEWEST_RULES.version)): Option =>
  new Option("--rules <version>", `the version of the rules (default: ${fallback})`).argParser(parseRules);
