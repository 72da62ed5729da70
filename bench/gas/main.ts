// `npm run bench:gas`: measures how many nanoseconds a gas buys, for every row of the gas table.
import { Argument, Command } from "commander";
import { sections } from "../../gas/index.js";
import { MemoryStore } from "../../vm/index.js";
import { createEngine } from "../../vm/node/index.js";
import { coverageProblems } from "./coverage.js";
import { CEILING, measure, ProbeError } from "./measure.js";
import type { AnyProbe } from "./probe.js";
import { loadProbes } from "./probes/index.js";

interface Options {
  readonly match?: string;
}

interface Result {
  readonly ratio: number;
  readonly label: string;
}

function labelOf(probe: AnyProbe): string {
  const short = (text: string): string => text.replace(/\s*\n\s*/g, "; ").replace(/^(.{69}).{2,}$/su, "$1…");
  if ("step" in probe) return `${probe.covers[0]}: ${probe.name}`;
  const given = probe.setup ?? Object.values(probe.stored ?? {})[0];
  return `${probe.covers[0]}: ${short(probe.body)}${given ? `   [${short(given)}]` : ""}`;
}

function report(results: Result[], problems: string[]): void {
  results.sort((first, second) => second.ratio - first.ratio);
  console.log("ns/gas  probe");
  for (const { ratio, label } of results) console.log(`${ratio.toFixed(2).padStart(6)}  ${label}`);
  if (results.length > 0) {
    const [worst, median] = [results[0], results[results.length >> 1]].map(({ ratio }) => ratio.toFixed(2));
    console.log(`\n${results.length} probes: median ${median} ns a gas, worst ${worst}, ceiling ${CEILING}`);
  }
  const slow = results.filter(({ ratio }) => ratio > CEILING).length;
  if (slow > 0) problems.push(`Probes above ${CEILING} ns a gas: ${slow}`);
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}

async function run(names: string[], { match = "" }: Options): Promise<void> {
  const chosen = names.length > 0 ? names : Object.keys(sections);
  const probes = await loadProbes();
  const problems = coverageProblems(probes, chosen);
  const engine = createEngine({ cacheDirectory: false });
  const results: Result[] = [];
  for (const section of chosen) {
    const matching = probes.get(section)!.filter((probe) => `${probe.covers} ${labelOf(probe)}`.includes(match));
    console.error(`Measuring ${section}: ${matching.length} probes`);
    for (const probe of matching) {
      const label = `${section}/${labelOf(probe)}`;
      engine.store = new MemoryStore();
      try {
        const { gas, nanoseconds } = measure(engine, probe);
        results.push({ ratio: nanoseconds / gas, label });
      } catch (error) {
        if (!(error instanceof ProbeError)) throw new Error(`The engine failed on ${label}`, { cause: error });
        problems.push(`${label}\n    ${error.message}`);
      }
    }
  }
  if (results.length === 0) problems.push("No probe was measured");
  report(results, problems);
}

await new Command("npm run bench:gas --")
  .description(
    `Measures nanoseconds a gas, worst first. Fails above ${CEILING}, or if a row of the table has no probe.`,
  )
  .addArgument(new Argument("[section...]", "sections of the gas table; all by default").choices(Object.keys(sections)))
  .option("--match <text>", "run only the probes whose rows or statements contain this")
  .action(run)
  .parseAsync();
