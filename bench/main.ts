import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { attempt, ExitCode, UserError } from "../cli/index.js";
import { compareEngines, inProcessGoals } from "./engines/index.js";
import type { Goal, SuiteOptions } from "./goal.js";
import { projectPath } from "./processes.js";
import { chart } from "./report/chart.js";
import { comparisonTable, goalTable, isOverBudget } from "./report/tables.js";
import { scriptNamed } from "./scripts.js";
import { WORKLOADS } from "./workloads/index.js";

const SUITES: Record<string, (options: SuiteOptions, python?: readonly string[]) => Promise<Goal[]>> = {
  async compile(options) {
    const { compileGoals, startGoals } = await import("./goals/compiling.js");
    return [...startGoals(options), ...(await compileGoals(options))];
  },
  programs: async (options) => (await import("./programs/index.js")).benchPrograms(options),
  scale: async (options) => (await import("./goals/scale.js")).scaleGoals(options),
  blocks: async (options) => (await import("./blocks/index.js")).benchBlocks(options),
  zk: async (options, python) => (await import("./zk/index.js")).benchZk(options, python),
  node: async (options) => (await import("./node/index.js")).benchNode(options),
  history: async (options) => (await import("./history/index.js")).benchHistory(options),
};

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

/** A program's path, or a program and its arguments. */
const commandOf = (text: string): string[] => (existsSync(text) ? [text] : text.trim().split(/\s+/));

interface Settings {
  readonly suite?: readonly string[];
  readonly quick?: boolean;
  readonly rounds?: number;
  readonly seed: number;
  readonly python?: string;
  readonly output?: string;
}

async function bench(names: readonly string[], { quick = false, seed, ...settings }: Settings): Promise<void> {
  const suites =
    settings.suite ?? (names.length > 0 ? ["engines"] : ["engines", "programs", "compile", "scale", "blocks", "zk"]);
  const scripts = (names.length > 0 ? names : Object.keys(WORKLOADS)).map((name) =>
    scriptNamed(name, seed, quick ? 0.1 : 1),
  );
  const folder = resolve(settings.output ?? projectPath(".cache/bench"));
  attempt(`write to ${folder}`, () => mkdirSync(folder, { recursive: true }));
  const options: SuiteOptions = { quick, progress: (line) => console.error(`  ${line}`) };
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${process.platform}, Node ${process.versions.node}`;
  const sections: string[] = [];
  const print = (section: string): void => {
    sections.push(section);
    console.log(`${section}\n`);
  };
  print(`Measured on ${machine}${quick ? ", in a quick run that is too short to quote" : ""}.`);

  const python = settings.python ? commandOf(settings.python) : undefined;
  const rounds = settings.rounds ?? (quick ? 1 : 5);
  const engines = suites.includes("engines") ? compareEngines(scripts, { ...options, rounds, python }) : undefined;
  if (engines) {
    print(comparisonTable(engines));
    writeFileSync(join(folder, "chart.svg"), chart(engines));
  }
  const goals = engines ? inProcessGoals(engines) : [];
  const save = (): void =>
    writeFileSync(
      join(folder, "results.json"),
      `${JSON.stringify({ machine, quick, seed, engines, goals }, null, 2)}\n`,
    );
  for (const suite of suites.filter((name) => name in SUITES)) {
    save();
    goals.push(...(await SUITES[suite](options, python)));
  }
  save();
  if (goals.length > 0) print(goalTable(goals));
  writeFileSync(join(folder, "results.md"), `${sections.join("\n\n")}\n`);
  console.error(`The results are in ${folder}`);
  if (!quick && (engines?.rows.some(isOverBudget) || goals.some(({ met }) => met === false)))
    process.exitCode = ExitCode.failure;
}

// npm runs a script from the project's root, but its user's paths start where they typed it.
process.chdir(process.env.INIT_CWD ?? ".");

try {
  await new Command("npm run bench --")
    .description("Time Kiln beside plain JavaScript and Xian's engines. Exits with 1 if a goal is missed.")
    .argument("[scripts...]", `replay scripts, or workloads: ${Object.keys(WORKLOADS).join(", ")}`)
    .addOption(
      new Option("--suite <names...>", "what to run; all but node and history, or with scripts only engines").choices([
        "engines",
        ...Object.keys(SUITES),
      ]),
    )
    .option("--quick", "a short run, to see that it works")
    .option("--rounds <count>", "how often each peer is timed (default: 5)", wholeNumber)
    .option("--seed <number>", "for the workloads", wholeNumber, 1)
    .addOption(new Option("--python <command>", "a Python 3.14 with Xian's packages").env("KILN_PYTHON"))
    .option("-o, --output <directory>", "where results.json, results.md and chart.svg go (default: .cache/bench)")
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? ExitCode.success : ExitCode.usage))
    .action(bench)
    .parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message);
  process.exitCode = error.exitCode;
}
