// Turns a file's probes into lines, branches and functions, and writes those as LCOV.
import type { Counted } from "./gather.js";

interface Count {
  readonly line: number;
  readonly count: number;
}

export interface FileCoverage {
  readonly path: string;
  readonly lines: readonly Count[];
  /** Each choice has two, one after the other. `line` is its statement's, and `at` is where the choice is written. */
  readonly branches: readonly (Count & { readonly outcome: Counted["kind"]; readonly at: readonly [number, number] })[];
  readonly functions: readonly (Count & { readonly name: string })[];
}

const isLine = ({ kind }: Counted): boolean => kind === "statement" || kind === "function";
const isSecond = ({ kind }: Counted): number => Number(kind === "false" || kind === "exhausted");

/** A line counts as often as its busiest statement, and a `def` as often as its function was entered. */
export function coverageOf(path: string, probes: readonly Counted[]): FileCoverage {
  const choices = probes.filter((probe) => !isLine(probe));
  const pairs = choices.flatMap((probe, index) =>
    index % 2 ? [] : [[probe, choices[index + 1]].sort((first, second) => isSecond(first) - isSecond(second))],
  );
  const groups = [...probes.filter(isLine).map((probe) => [probe]), ...pairs];
  const inOrder = groups.sort(([first], [second]) => first.line - second.line || first.column - second.column).flat();

  const lines = new Map<number, number>();
  const branches: FileCoverage["branches"][number][] = [];
  const functions: FileCoverage["functions"][number][] = [];
  let statement = 1;
  for (const probe of inOrder) {
    const { kind, line, column, name, count } = probe;
    if (isLine(probe)) statement = line;
    else branches.push({ line: statement, outcome: kind, at: [line, column], count });
    // A choice in a parameter's default is made though the function is never entered.
    lines.set(statement, Math.max(lines.get(statement) ?? 0, isLine(probe) ? count : Math.min(count, 1)));
    if (name !== undefined) functions.push({ line, name, count });
  }
  return { path, lines: Array.from(lines, ([line, count]) => ({ line, count })), branches, functions };
}

export const hitsOf = (counts: readonly Count[]): number => counts.filter(({ count }) => count > 0).length;

function recordOf({ path, lines, branches, functions }: FileCoverage): string[] {
  // LCOV knows a function by its name, and a file may define one twice.
  const names = new Set<string>();
  const named = functions.map(({ name, line, count }) => {
    const unique = names.has(name) ? `${name}@${line}` : name;
    names.add(name);
    return { name: unique, line, count };
  });
  const ran = new Set(lines.filter(({ count }) => count > 0).map(({ line }) => line));
  const taken = ({ line, count }: Count): number | string => (ran.has(line) ? count : "-");
  return [
    "TN:",
    `SF:${path}`,
    ...named.map(({ line, name }) => `FN:${line},${name}`),
    ...named.map(({ count, name }) => `FNDA:${count},${name}`),
    `FNF:${functions.length}`,
    `FNH:${hitsOf(functions)}`,
    ...branches.map((branch, index) => `BRDA:${branch.line},${index >> 1},${index & 1},${taken(branch)}`),
    `BRF:${branches.length}`,
    `BRH:${hitsOf(branches)}`,
    ...lines.map(({ line, count }) => `DA:${line},${count}`),
    `LF:${lines.length}`,
    `LH:${hitsOf(lines)}`,
    "end_of_record",
  ];
}

export const toLcov = (files: readonly FileCoverage[]): string =>
  files
    .flatMap(recordOf)
    .map((line) => `${line}\n`)
    .join("");
