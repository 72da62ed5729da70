// Runs scripts on Kiln and on Xian's interpreter, and reports where their receipts differ.
import { isUtf8 } from "node:buffer";
import { randomInt } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { attempt, ExitCode, printable, UserError } from "../../cli/index.js";
import { createEngine, lint, MalformedStepError } from "../../index.js";
import { parseStep } from "../../vm/index.js";
import { compare, type Difference } from "./compare.js";
import { generateScripts } from "./generate/index.js";
import { nameScripts } from "./generate/names.js";
import { Interpreter } from "./interpreter.js";
import { recordOf } from "./record.js";
import { shrink } from "./shrink.js";
import { sourceOf } from "./source.js";

/** The interpreter is slow to reset and deploy, and a call takes it longer in a larger contract. */
const EXPRESSIONS_PER_CONTRACT = 32;

interface Options {
  readonly python?: string;
  readonly seed: number;
  readonly expressions?: number;
  readonly programs?: number;
  readonly names?: boolean;
  readonly record?: string;
  readonly shrink: number;
  readonly timeout: number;
}

/** Steps that start from an empty state. */
interface Script {
  readonly steps: string[];
  readonly place: (index: number) => string;
}

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number of up to 9 digits.");
  return Number(text);
}

function opOf(step: string, place: string): unknown {
  try {
    return parseStep(step).op;
  } catch {
    throw new UserError(`${place}: a step must be a JSON object`);
  }
}

/** A file's scripts: one for each reset. */
function scriptsIn(path: string): Script[] {
  const bytes = attempt(`read ${path}`, () => readFileSync(path));
  if (!isUtf8(bytes) || bytes.includes(0)) throw new UserError(`${path} is not UTF-8 text: save it as UTF-8`);
  const lines = new TextDecoder().decode(bytes).split("\n");
  const groups: number[][] = [];
  lines.forEach((line, index) => {
    if (!line.trim()) return;
    if (opOf(line, `${path}, line ${index + 1}`) === "reset" || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(index);
  });
  if (groups.length === 0) throw new UserError(`${path} has no steps`);
  return groups.map((group) => ({
    steps: group.map((index) => lines[index].trim()),
    place: (index) => `${path}, line ${group[index] + 1}`,
  }));
}

function* scriptsFor(paths: readonly string[], { seed, ...asked }: Options): Generator<Script> {
  yield* paths.flatMap(scriptsIn);
  for (const steps of asked.names ? nameScripts() : []) {
    const place = (index: number): string =>
      String(steps.findLast(({ op }, at) => op === "deploy" && at <= index)?.name);
    yield { steps: steps.map((step) => JSON.stringify(step)), place };
  }
  const isBare = paths.length === 0 && !asked.names && asked.expressions === undefined && asked.programs === undefined;
  const { expressions = 0, programs = 0 } = isBare ? { expressions: 2000, programs: 200 } : asked;
  if (expressions + programs > 0) console.log(`Seed ${seed}: ${expressions} expressions and ${programs} programs`);
  let count = 0;
  for (const steps of generateScripts({
    seed,
    expressions,
    programs,
    expressionsPerContract: EXPRESSIONS_PER_CONTRACT,
  })) {
    const name = `seed ${seed}, contract ${++count}`;
    yield { steps: steps.map((step) => JSON.stringify(step)), place: (index) => `${name}, step ${index + 1}` };
  }
}

const brief = ({ gas, chi, traceback, warnings, ...receipt }: Difference["kiln"]): string =>
  JSON.stringify(receipt, (key, value) => (key.endsWith(".__source__") ? undefined : value)).slice(0, 1000);

const outcomes = ({ kiln, xian }: Difference): string => [kiln.error, xian.error].join();

function print(place: string, steps: readonly string[], difference: Difference, isShrunk: boolean): void {
  const source = sourceOf(steps.map(parseStep), difference.index).trim();
  const receipts = [`Kiln: ${brief(difference.kiln)}`, `Xian: ${brief(difference.xian)}`];
  const body = [...source.split("\n").filter(Boolean), ...receipts, ...(isShrunk ? ["To replay:", ...steps] : [])];
  console.log([`\n${place}`, ...body.map((line) => `    ${printable(line)}`)].join("\n"));
}

async function run(paths: string[], options: Options, interpreter: Interpreter): Promise<void> {
  const engine = createEngine({ cacheDirectory: false });
  const stated = new Map<string, number>();
  const recorded: string[] = [];
  let [agreed, skipped, unexplained] = [0, 0, 0];

  async function report({ steps, place }: Script, found: Difference): Promise<void> {
    let [least, difference] = [steps.slice(0, found.index + 1), found];
    const isShrunk = ++unexplained <= options.shrink;
    const deploys = (step: string): boolean => {
      const { op, code } = parseStep(step);
      return op !== "deploy" || steps.includes(step) || lint(String(code)).errors.length === 0;
    };
    const differs = async (candidate: string[]): Promise<boolean> => {
      if (!candidate.slice(0, -1).every(deploys)) return false;
      const last = (await compare(candidate, engine, interpreter)).differences.at(-1);
      if (last?.index !== candidate.length - 1 || last.stated || outcomes(last) !== outcomes(found)) return false;
      difference = last;
      return true;
    };
    if (isShrunk) least = await shrink(least, differs);
    print(place(found.index), least, difference, isShrunk);
  }

  for (const script of scriptsFor(paths, options)) {
    const comparison = await compare(script.steps, engine, interpreter).catch((error) => {
      if (!(error instanceof MalformedStepError)) throw error;
      throw new UserError(`${script.place(error.line! - 1)}: ${error.reason}`);
    });
    agreed += comparison.agreed.size;
    if (options.record) recorded.push(...recordOf(script.steps, comparison));
    skipped += comparison.skipped;
    for (const difference of comparison.differences) {
      if (difference.stated) stated.set(difference.stated, (stated.get(difference.stated) ?? 0) + 1);
      else await report(script, difference);
    }
  }

  const { record } = options;
  if (record) attempt(`write ${record}`, () => writeFileSync(record, `${recorded.join("\n")}\n`));
  console.log(`\n${agreed} steps agree, and ${unexplained} differ without a stated reason`);
  for (const [name, count] of stated) console.log(`${String(count).padStart(6)}  stated: ${name}`);
  if (skipped > 0) console.log(`${String(skipped).padStart(6)}  not compared, since the states had come to differ`);
  if (unexplained > 0) process.exitCode = ExitCode.failure;
}

const program = new Command("npm run conformance:live --")
  .description("Compare Kiln with Xian's interpreter. With no script, on 2000 expressions and 200 programs.")
  .argument("[scripts...]", "replay scripts")
  .addOption(new Option("--python <command>", "Python 3.14 with xian-tech-contracting").env("KILN_PYTHON"))
  .addOption(new Option("--seed <n>", "for what is generated").argParser(wholeNumber).default(randomInt(1e9), "random"))
  .option("--expressions <n>", "how many expressions to generate", wholeNumber)
  .option("--programs <n>", "how many programs to generate", wholeNumber)
  .option("--names", "give one name two meanings, for every pair of kinds")
  .option("--record <file>", "write the steps that agree there, with the interpreter's receipts")
  .option("--shrink <n>", "how many differences to shrink", wholeNumber, 10)
  .option("--timeout <seconds>", "the longest that the interpreter may take over a step", wholeNumber, 60)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? ExitCode.success : ExitCode.usage))
  .action(async (paths: string[], options: Options) => {
    if (!options.python?.trim()) {
      throw new UserError(
        "Set KILN_PYTHON or --python to the command of a Python 3.14 that has xian-tech-contracting: see docs/conformance.md",
      );
    }
    const interpreter = new Interpreter(options.python, options.timeout);
    await run(paths, options, interpreter).finally(() => interpreter.close());
  });

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(printable(error.message));
  process.exitCode = error.exitCode;
}
