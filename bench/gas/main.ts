// `npm run bench:gas`: measures how many nanoseconds a gas buys, for every row of the gas table and in whole blocks.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { Argument, Command } from "commander";
import { GAS_SCHEDULE, NEWEST_RULES, sections } from "../../gas/index.js";
import { MemoryStore } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { coverageProblems } from "./coverage.js";
import { CEILING, type Measurement, measure, ProbeError } from "./measure.js";
import { labelOf } from "./probe.js";
import { loadProbes } from "./probes/index.js";
import { BLOCK_CEILING, BLOCK_PROBES, type BlockMeasurement, measureBlocks } from "./whole/index.js";

/** The suite of whole blocks is chosen by this name, as a section of the table is by its own. */
const BLOCKS = "blocks";
const SUITES = [...Object.keys(sections), BLOCKS];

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

function save(path: string, results: readonly Result[], blocks: readonly BlockMeasurement[], problems: string[]): void {
  const machine = { node: process.version, cpu: cpus()[0]?.model };
  const report = { schedule: GAS_SCHEDULE, ceiling: CEILING, ...machine, problems, results, blocks };
  try {
    writeFileSync(path, `${JSON.stringify(report, null, 2)}\n`);
  } catch (error) {
    problems.push(`Cannot write ${path}: ${(error as Error).message}`);
  }
}

async function measureRows(chosen: readonly string[], match: string, problems: string[]): Promise<Result[]> {
  const probes = await loadProbes();
  problems.push(...coverageProblems(probes, chosen));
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
  return results;
}

async function measureWholeBlocks(match: string, problems: string[]): Promise<BlockMeasurement[]> {
  const probes = BLOCK_PROBES.filter(({ name }) => name.includes(match));
  const blocks: BlockMeasurement[] = [];
  if (probes.length === 0) return blocks;
  console.log("\n  cold   warm  million gas  block");
  for await (const block of measureBlocks(probes, NEWEST_RULES.version)) {
    const { cold, warm, gas, name } = block;
    console.log(
      `${cold.toFixed(1).padStart(6)} ${warm.toFixed(1).padStart(6)} ${(gas / 1e6).toFixed(1).padStart(12)}  ${name}`,
    );
    blocks.push(block);
  }
  const slow = blocks.filter(({ cold, warm }) => Math.max(cold, warm) > BLOCK_CEILING).length;
  if (slow > 0) problems.push(`Blocks above ${BLOCK_CEILING} ns a gas: ${slow}`);
  return blocks;
}

async function run(names: string[], { match = "", json }: Options): Promise<void> {
  const chosen = names.length > 0 ? names : SUITES;
  const problems: string[] = [];
  const results = await measureRows(
    chosen.filter((name) => name !== BLOCKS),
    match,
    problems,
  );
  const blocks = chosen.includes(BLOCKS) ? await measureWholeBlocks(match, problems) : [];
  if (results.length + blocks.length === 0) problems.push("No probe was measured");
  if (json !== undefined) save(json, results, blocks, problems);
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}

await new Command("npm run bench:gas --")
  .description(
    `Measures nanoseconds a gas, in the engine and in a node. Fails above ${CEILING} or ${BLOCK_CEILING}, or if a row of the table has no probe.`,
  )
  .addArgument(new Argument("[section...]", "sections of the gas table, or blocks; all by default").choices(SUITES))
  .option("--match <text>", "run only the probes whose rows or statements contain this")
  .option("--json <file>", "also write every measurement to this file")
  .action(run)
  .parseAsync();
