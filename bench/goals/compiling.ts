// How long contracts take to compile, and a cached one to run from the command line.
import { compileWith, loadBinaryen } from "../../compiler/index.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { KILN, projectPath, runCommand } from "../processes.js";
import { median, milliseconds } from "../samples.js";
import { contractSource } from "../workloads/index.js";

const KIB = 1024;

function repeatedTo(size: number, head: string, piece: (index: number) => string): string {
  let source = head;
  for (let index = 0; source.length + piece(index).length < size; index++) source += piece(index);
  return `${source}\n`;
}

/** The functions of the workloads' contracts, over and over under new names. */
function typicalContract(size: number): string {
  const parts = ["token", "compute", "amm"]
    .map(contractSource)
    .join("\n\n")
    .split(/\n\n\n(?=def |@)/);
  const declarations = parts.flatMap((part) => part.split(/\n\n(?=\w+ = )/).filter((text) => /^\w+ = /.test(text)));
  const functions = parts.filter((part) => /^(def |@export)/.test(part)).map((part) => part.split(/\n\n(?=\w+ = )/)[0]);
  return repeatedTo(size, declarations.join("\n"), (index) => {
    const copy = Math.floor(index / functions.length);
    return `\n\n${functions[index % functions.length].replace(/def (\w+)/, copy ? `def $1_${copy}` : "def $1")}`;
  });
}

const LOOP = "@export\ndef f(x: int):\n  for i in range(9):\n";

const SHAPES: Record<string, (size: number) => string> = {
  "typical contract": typicalContract,
  "chain of elif": (size) =>
    repeatedTo(size, `${LOOP}    if x<0:\n      x+=1`, (index) => `\n    elif x<${index}:\n      x+=i`),
  "chain of operators": (size) => repeatedTo(size, `${LOOP}    x=x`, (index) => (index % 2 ? "+x" : "-i")),
};

export async function compileGoals({ quick, progress }: SuiteOptions): Promise<Goal[]> {
  progress("compiling");
  const binaryen = await loadBinaryen();
  const time = (source: string, rounds: number): number =>
    median(Array.from({ length: quick ? 1 : rounds }, () => milliseconds(() => compileWith(binaryen, source))));
  const typical = typicalContract(5 * KIB);
  // V8 takes some compilations to optimize the compiler itself.
  const [first] = Array.from({ length: quick ? 1 : 20 }, () => time(typical, 1));
  const small = time(typical, 21);
  const warmth = `after 20 others; the first of a process takes ${first.toFixed(0)} ms`;
  const goals: Goal[] = [
    {
      name: "compile 5 KiB, typical contract",
      measured: small,
      unit: "ms",
      goal: "under 30",
      met: small < 30,
      detail: warmth,
    },
  ];
  for (const [shape, sourceOf] of Object.entries(SHAPES)) {
    const [medium, large] = [12, 128].map((size) => time(sourceOf(size * KIB), 5));
    const detail = `${(medium / 12).toFixed(1)} ms a KiB at 12 KiB, ${(large / 128).toFixed(1)} at 128`;
    goals.push({
      name: `compile 128 KiB, ${shape}`,
      measured: large,
      unit: "ms",
      goal: "under 1,000",
      met: large < 1000,
      detail,
    });
  }
  return goals;
}

export function startGoals({ quick, progress }: SuiteOptions): Goal[] {
  progress("starting the command");
  const run = [
    ...KILN,
    "run",
    projectPath("bench/workloads/contracts/con_token.py"),
    "transfer",
    "amount=2.5",
    "to=bea",
  ];
  runCommand(run);
  const rounds = Array.from({ length: quick ? 3 : 15 }, () =>
    [run, [process.execPath, "-e", "0"]].map((command) => milliseconds(() => runCommand(command))),
  );
  const [ours, bare] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
  const goal = "3 times `node -e 0`, or 150";
  const detail = `\`node -e 0\` takes ${bare.toFixed(0)} ms`;
  return [
    {
      name: "`kiln run` on a cached contract",
      measured: ours,
      unit: "ms",
      goal,
      met: ours <= Math.max(3 * bare, 150),
      detail,
    },
  ];
}
