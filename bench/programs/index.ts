// Ordinary programs, each as a metered contract, as plain JavaScript and, if `PYPY` names one, on an unmetered PyPy.
// Nobody profiles the held-out set, so it shows whether a gain carries over to code that it was not made for.
import type { Goal, SuiteOptions } from "../goal.js";
import { ProcessError, projectPath, runCommand } from "../processes.js";
import { figure } from "../report/tables.js";
import { twins as classic } from "./sets/classic.js";
import { twins as heldOut } from "./sets/held-out.js";
import { twins as profiled } from "./sets/profiled.js";
import { javascriptSide, kilnSide, pypySide, type Side } from "./sides.js";
import type { Twins } from "./twin.js";

interface ProgramSet {
  /** Also that of its contract, in sets/. */
  readonly name: string;
  readonly twins: Twins;
  /** The most that the geometric mean may be, to either peer, and the most that one ratio to JavaScript may be. */
  readonly mostMean: number;
  readonly mostEach: number;
}

export const PROGRAM_SETS: readonly ProgramSet[] = [
  { name: "classic", twins: classic, mostMean: 0.8, mostEach: 2 },
  { name: "profiled", twins: profiled, mostMean: 1, mostEach: 2.5 },
  { name: "held-out", twins: heldOut, mostMean: 1, mostEach: 2.5 },
];

export const contractOf = ({ name }: ProgramSet): string => projectPath(`bench/programs/sets/${name}.py`);

/** The microseconds of each side's best round. The sides take turns, so that a busy machine slows all alike. */
async function bestTimes(sides: readonly Side[], program: string, size: number, quick: boolean): Promise<number[]> {
  const best = sides.map(() => Infinity);
  let agreed: string | undefined;
  for (let round = 0; round < (quick ? 3 : 20); round++) {
    for (const [index, side] of sides.entries()) {
      const { microseconds, result } = await side.time(program, size, quick ? 20 : 40);
      agreed ??= result;
      if (result !== agreed) throw new Error(`${program} gives ${result} in ${side.name}, but ${agreed} in Kiln`);
      best[index] = Math.min(best[index], microseconds);
    }
  }
  return best;
}

const geometricMean = (ratios: readonly number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

const atMost = (most: number, name: string, measured: number, detail?: string): Goal => ({
  name,
  measured,
  unit: "times",
  goal: `at most ${most}`,
  met: measured <= most,
  detail,
});

function findPypy(): { command: string } | { absence: string } {
  const command = process.env.PYPY;
  if (!command) return { absence: "set PYPY to its path" };
  try {
    runCommand([command, "-c", "import __pypy__"]);
    return { command };
  } catch (error) {
    if (!(error instanceof ProcessError)) throw error;
    return { absence: error.message };
  }
}

async function benchSet(set: ProgramSet, { quick, progress }: SuiteOptions): Promise<Goal[]> {
  const pypy = findPypy();
  const sides = [kilnSide(contractOf(set)), javascriptSide(set.twins)];
  if ("command" in pypy) sides.push(pypySide(pypy.command, contractOf(set)));
  const rows: { program: string; times: number[] }[] = [];
  try {
    for (const [program, [size]] of Object.entries(set.twins)) {
      progress(`programs: ${program}`);
      rows.push({ program, times: await bestTimes(sides, program, size, quick) });
    }
  } finally {
    for (const side of sides) side.close?.();
  }
  const each = rows.map(({ program, times }) => {
    const detail = sides.map(({ name }, index) => `${name} ${figure(times[index])} µs`).join(", ");
    return atMost(set.mostEach, `${program}, to JavaScript`, times[0] / times[1], detail);
  });
  const means = sides.slice(1).map(({ name }, index) => {
    const mean = geometricMean(rows.map(({ times }) => times[0] / times[index + 1]));
    const detail = `the geometric mean${"absence" in pypy ? `; PyPy was absent: ${pypy.absence}` : ""}`;
    return atMost(set.mostMean, `the ${rows.length} ${set.name} programs, to ${name}`, mean, detail);
  });
  return [...each, ...means];
}

export async function benchPrograms(options: SuiteOptions): Promise<Goal[]> {
  const goals: Goal[] = [];
  for (const set of PROGRAM_SETS) goals.push(...(await benchSet(set, options)));
  return goals;
}
