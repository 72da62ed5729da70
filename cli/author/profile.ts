import { lineOf, printable, type SourceOf } from "../../author/index.js";
import { grouped, type Profile, profileStep, type Rerun } from "../../author/profile/index.js";
import { columns } from "./columns.js";
import { writeFile } from "./generated.js";

const MOST_ROWS = 20;
const MOST_TEXT = 80;

type Row = { readonly gas: number; readonly cells: readonly string[] };

/** Gas and its share come first. The first `numeric` of the other columns are numbers too, and are set to the right. */
function table(titles: readonly string[], numeric: number, rows: readonly Row[], total: number): string {
  const shown = rows.slice(0, MOST_ROWS);
  if (rows.length > MOST_ROWS) {
    const gas = rows.slice(MOST_ROWS).reduce((sum, row) => sum + row.gas, 0);
    shown.push({ gas, cells: [...Array(numeric).fill(""), `${rows.length - MOST_ROWS} more`] });
  }
  const grid = [
    ["gas", "share", ...titles],
    ...shown.map(({ gas, cells }) => [
      grouped(gas),
      `${((100 * gas) / (total || 1)).toFixed(1)}%`,
      ...cells.map(printable),
    ]),
  ];
  return columns(grid, (column) => column < 2 + numeric);
}

function formatProfile({ gas: total, functions, lines }: Profile, sourceOf: SourceOf): string {
  const byFunction = functions.map(({ contract, function: name, gas, total, calls }) => ({
    gas,
    cells: [grouped(total), grouped(calls), contract ? `${contract}.${name}` : name],
  }));
  const byLine = lines.map(({ contract, function: name, line, gas }) => {
    const file = sourceOf(contract);
    const cells = contract
      ? [`${contract}:${line}`, lineOf(file?.source, line).slice(0, MOST_TEXT)]
      : [name, "the arguments, reading the contract, and the result"];
    return { gas, cells };
  });
  return [
    table(["with callees", "calls", "function"], 2, byFunction, total),
    table(["line", "source"], 0, byLine, total),
  ].join("\n\n");
}

/** Runs a transaction again under the profiler, and writes its flame graph. */
export function profileWithGraph(
  rerun: Rerun,
  sourceOf: SourceOf,
  target: string,
): { profile: object; format(): string } {
  const { profile } = profileStep(rerun);
  const graph = profile.flameGraph((contract) => sourceOf(contract)?.path);
  writeFile(target, graph);
  return {
    profile: { functions: profile.functions, lines: profile.lines, flameGraph: target },
    format: () => `${formatProfile(profile, sourceOf)}\n\nThe flame graph, for speedscope, is in ${target}`,
  };
}
