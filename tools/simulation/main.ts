// npm run simulate -- --help
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { ALL_RULES } from "../../gas/index.js";
import { wholeNumber } from "../options.js";
import { type Settings, simulate } from "./simulate.js";

async function main({ rules, ...settings }: Omit<Settings, "rules"> & { rules?: string }): Promise<void> {
  const directory = mkdtempSync(join(tmpdir(), "kiln-simulation-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
  console.log(`Seed ${settings.seed}`);
  const { counts, fault } = await simulate({ ...settings, rules: rules ? Number(rules) : undefined }, directory);
  for (const [event, count] of [...counts].sort()) console.log(`${String(count).padStart(9)} ${event}`);
  console.log(`${String(Math.round(process.resourceUsage().maxRSS / 1024)).padStart(9)} MiB of memory at most`);
  console.log(fault ? `\nFAULT: ${fault.report}\nAgain:  ${fault.command}` : "\n0 faults");
  process.exitCode = fault ? 1 : 0;
}

const versions = ALL_RULES.map(({ version }) => String(version));

await new Command("npm run simulate --")
  .description("Drives several applications through random ABCI histories, until one of them breaks a promise.")
  .option("--seed <number>", "fixes every history of the run", wholeNumber, Date.now() % 1_000_000)
  .option("--seconds <number>", "how long to go on beginning histories", wholeNumber, 60)
  .addOption(new Option("--rules <version>", "keeps to one version (default: each, and an upgrade)").choices(versions))
  .option("--blocks <number>", "the length of a history", wholeNumber, 40)
  .option("--round <number>", "runs only this history", wholeNumber)
  .action(main)
  .parseAsync();
