// `npm run bench:gas`: measures how many nanoseconds a gas buys, for every row of the gas table.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { Argument, Command } from "commander";
import { GAS_SCHEDULE, sections } from "../../gas/index.js";
import { MemoryStore } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { coverageProblems } from "./coverage.js";
import { CEILING, type Measurement, measure, ProbeError } from "./measure.js";
import { labelOf } from "./probe.js";
import { loadProbes } from "./probes/index.js";

interface Options {
  readonly match?: string;
  readonly json?: string;
}

interface Result extends Measurement {
  readonly section: string;
  readonly label: string;
  readonly covers: readonly string[];
  readonly nanosecondsPerGas: number;
}

/** The results are in order, worst first. */
function summary(name: string, results: readonly Result[]): string {
  const [worst, median] = [0, results.length >> 1].map((index) => results[index].nanosecondsPerGas.toFixed(2));
  return `${name.padEnd(12)}${String(results.length).padStart(7)}${median.padStart(8)}${worst.padStart(7)}`;
}

function print(results: readonly Result[]): void {
  console.log("ns/gas  probe");
  for (const { nanosecondsPerGas, section, label } of results) {
    console.log(`${nanosecondsPerGas.toFixed(2).padStart(6)}  ${section}/${label}`);
  }
  console.log("\nsection      probes  median  worst");
  for (const name of Object.keys(sections)) {
    const own = results.filter(({ section }) => section === name);
    if (own.length > 0) console.log(summary(name, own));
  }
  console.log(summary("all", results));
}

function save(path: string, results: readonly Result[], problems: string[]): void {
  const machine = { node: process.version, cpu: cpus()[0]?.model };
  const report = { schedule: GAS_SCHEDULE, ceiling: CEILING, ...machine, problems, results };
  try {
    writeFileSync(path, `${JSON.stringify(report, null, 2)}\n`);
  } catch (error) {
    problems.push(`Cannot write ${path}: ${(error as Error).message}`);
  }
}

async function run(names: string[], { match = "", json }: Options): Promise<void> {
  const chosen = names.length > 0 ? names : Object.keys(sections);
  const probes = await loadProbes();
  const problems = coverageProblems(probes, chosen);
  const engine = createEngine({ cacheDirectory: false });
  const results: Result[] = [];
  for (const section of chosen) {
    const matching = probes.get(section)!.filter((probe) => `${probe.covers} ${labelOf(probe)}`.includes(match));
    console.error(`Measuring ${section}: ${matching.length} probes`);
    for (const probe of matching) {
      const label = labelOf(probe);
      engine.store = new MemoryStore();
      try {
        const { gas, nanoseconds } = measure(engine, probe);
        results.push({ section, label, covers: probe.covers, gas, nanoseconds, nanosecondsPerGas: nanoseconds / gas });
      } catch (error) {
        if (!(error instanceof ProbeError)) throw new Error(`The engine failed on ${label}`, { cause: error });
        problems.push(`${section}/${label}\n    ${error.message}`);
      }
    }
  }
  results.sort((first, second) => second.nanosecondsPerGas - first.nanosecondsPerGas);
  const slow = results.filter(({ nanosecondsPerGas }) => nanosecondsPerGas > CEILING).length;
  if (slow > 0) problems.push(`Probes above ${CEILING} ns a gas: ${slow}`);
  if (results.length > 0) print(results);
  else problems.push("No probe was measured");
  if (json !== undefined) save(json, results, problems);
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}

await new Command("npm run bench:gas --")
  .description(
    `Measures nanoseconds a gas, worst first. Fails above ${CEILING}, or if a row of the table has no probe.`,
  )
  .addArgument(new Argument("[section...]", "sections of the gas table; all by default").choices(Object.keys(sections)))
  .option("--match <text>", "run only the probes whose rows or statements contain this")
  .option("--json <file>", "also write every measurement to this file")
  .action(run)
  .parseAsync();
