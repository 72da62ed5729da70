// npm run fuzz -- --help
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { ExitCode, rulesOption, UserError } from "../../cli/index.js";
import { ALL_RULES } from "../../gas/index.js";
import { wholeNumber } from "../options.js";
import { reproduce, scriptOf, TARGETS, type Target } from "./fuzz.js";
import { loadOtherBuild, type OtherBuild } from "./other-build.js";
import { type Fault, Panel, standardMembers } from "./panel.js";
import type { Script } from "./script.js";
import { sourceOf } from "./shrink.js";

interface Options {
  readonly seed: number;
  readonly seconds: number;
  readonly target: readonly Target[];
  readonly round?: number;
  readonly optimize?: boolean;
  readonly rules?: number;
  readonly release?: string;
  readonly out: string;
}

interface Progress {
  readonly target: Target;
  readonly outcomes: Map<string, number>;
  rounds: number;
  milliseconds: number;
}

function report(options: Options, target: Target, round: number, found: { script: Script; fault: Fault }): void {
  const path = join(options.out, `${target}-${options.seed}-${round}.jsonl`);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(path, Buffer.concat(found.script.flatMap((step) => [Buffer.from(step), Buffer.from("\n")])));
  console.log(`\nFAULT: ${found.fault.kind}\n${found.fault.detail}`);
  for (const step of found.script.slice(1))
    console.log((sourceOf(step) ?? Buffer.from(step).toString()).slice(0, 3000));
  const extras = `${options.optimize ? " --optimize" : ""}${options.release ? ` --release ${options.release}` : ""}`;
  const flags = `--target ${target} --seed ${options.seed} --round ${round} --rules ${options.rules}${extras}`;
  console.log(`Script: ${path}\nAgain:  npm run fuzz -- ${flags}`);
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function summarize({ target, rounds, outcomes }: Progress): string {
  const counts = [...outcomes].sort(([, first], [, second]) => second - first);
  const steps = counts.reduce((sum, [, count]) => sum + count, 0);
  const shares = counts.slice(0, 6).map(([outcome, count]) => `${outcome} ${Math.round((100 * count) / steps)}%`);
  return `${target}: ${counted(rounds, "round")}, ${steps} steps (${shares.join(", ")})`;
}

/** The versions that take turns. Another build is compared under those that it has. */
function versionsFor({ rules, release }: Options, other: OtherBuild | undefined): number[] {
  const versions = rules === undefined ? ALL_RULES.map(({ version }) => version) : [rules];
  if (other && !versions.some(other.has)) throw new UserError(`The build in ${release} has no rules ${rules}`);
  return versions;
}

async function fuzz(options: Options): Promise<void> {
  const other = options.release === undefined ? undefined : await loadOtherBuild(options.release);
  const versions = versionsFor(options, other);
  const panels = new Map<number, Panel>();
  const newPanel = (rules: number): Panel =>
    new Panel([...standardMembers({ ...options, rules }), ...(other?.has(rules) ? [other.member(rules)] : [])]);
  const progress = options.target.map(
    (target): Progress => ({ target, outcomes: new Map(), rounds: 0, milliseconds: 0 }),
  );
  const isDone = (): boolean =>
    options.round === undefined
      ? performance.now() > options.seconds * 1000
      : progress.every(({ rounds }) => rounds > 0);
  const kinds = new Set<string>();
  let faults = 0;
  console.log(`Seed ${options.seed}`);
  while (!isDone()) {
    // The targets share the time equally.
    const next = progress.reduce((least, other) => (other.milliseconds < least.milliseconds ? other : least));
    const { target, outcomes } = next;
    const round = options.round ?? next.rounds;
    const rules = versions[round % versions.length];
    const panel = panels.get(rules) ?? newPanel(rules);
    panels.set(rules, panel);
    const start = performance.now();
    const script = scriptOf(target, options.seed, round);
    const fault = panel.firstFault(script, (outcome) => outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1));
    next.rounds++;
    next.milliseconds += performance.now() - start;
    if (!fault) continue;
    faults++;
    const kind = `${target}, rules ${rules}: ${fault.kind}`;
    if (kinds.has(kind)) console.log(`Round ${round} of ${kind}, again`);
    else report({ ...options, rules }, target, round, reproduce(panel, script, fault));
    kinds.add(kind);
    panels.delete(rules);
  }
  console.log(`\n${progress.map(summarize).join("\n")}\n${counted(faults, "fault")}`);
  process.exitCode = Number(faults > 0);
}

const targets = Object.keys(TARGETS);

const program = new Command("npm run fuzz --")
  .description("Runs random scripts on several engines. A trap, an exception, a hang or a disagreement is a fault.")
  .option("--seed <number>", "fixes every script of the run", wholeNumber, Date.now() % 1_000_000)
  .option("--seconds <number>", "how long to run", wholeNumber, 60)
  .addOption(new Option("--target <names...>", "what to fuzz").choices(targets).default(targets, "all"))
  .option("--round <number>", "runs only this round", wholeNumber)
  .option("--optimize", "adds an engine that runs binaryen's optimizer")
  .addOption(rulesOption("each in turn, by the round"))
  .option("--release <folder>", "adds the engine of another built checkout, under the rules that it has")
  .option("--out <folder>", "where the scripts of faults go", ".cache/fuzz")
  .action(fuzz);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message);
  process.exitCode = ExitCode.usage;
}
