// The report as Markdown, padded so that it reads in a terminal too.
import { type Cell, type Comparison, type Row, ratioOf, timeOf } from "../engines/index.js";
import { PeerName } from "../engines/peers.js";
import type { Goal } from "../goal.js";

export const figure = (value: number): string =>
  value.toLocaleString(
    "en-US",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: Math.abs(value) >= 1 ? 3 : 2 },
  );

const plain = (text: string): string => text.replace(/\p{Cc}/gu, " ").replace(/[|<]/g, "\\$&");

function table(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(plain));
  const widths = cells[0].map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

function timeCell(cell: Cell | undefined): string {
  if (!cell || "failure" in cell) return cell ? "fails" : "-";
  return `${figure(cell.median)} ±${Math.round(((cell.greatest - cell.least) / 2 / cell.median) * 100)}%`;
}

export function isOverBudget(row: Row): boolean {
  return row.budget !== undefined && !((ratioOf(row, PeerName.replay, PeerName.javascript) ?? Infinity) <= row.budget);
}

function ratioCells(row: Row): string[] {
  const ratio = ratioOf(row, PeerName.replay, PeerName.javascript);
  const fastest = Math.min(...[PeerName.python, PeerName.rust].map((peer) => timeOf(row, peer) ?? Infinity));
  const lead = fastest / (timeOf(row, PeerName.replay) ?? Number.NaN);
  return [
    ratio === undefined ? "-" : `${ratio.toFixed(2)}×`,
    row.budget === undefined ? "-" : `${row.budget.toFixed(1)}×${isOverBudget(row) ? " MISSED" : ""}`,
    Number.isFinite(lead) ? `${figure(lead)}×` : "-",
  ];
}

export function comparisonTable({ peers, absent, rows }: Comparison): string {
  const names = Object.keys(peers);
  const head = ["workload", ...names, "replay / JavaScript", "budget", "Xian's best / replay"];
  const body = rows.map((row) => [row.workload, ...names.map((name) => timeCell(row.cells[name])), ...ratioCells(row)]);
  const failures = rows.flatMap(({ workload, cells }) =>
    Object.entries(cells).flatMap(([name, cell]) =>
      "failure" in cell ? [`${name} on ${workload}: ${cell.failure.slice(0, 200)}`] : [],
    ),
  );
  const notes = [...failures, ...Object.entries(absent).map(([name, reason]) => `${name} was absent: ${reason}`)];
  const legend = "Microseconds a call: the median, and half of the range of the rounds.";
  return [legend, table([head, ...body]), notes.map((note) => `- ${plain(note)}`).join("\n")].join("\n\n").trimEnd();
}

export const goalTable = (goals: readonly Goal[]): string =>
  table([
    ["what", "measured", "goal", "detail"],
    ...goals.map(({ name, measured, unit, goal = "", met, detail = "" }) => [
      name,
      `${figure(measured)} ${unit}`,
      `${goal}${met === false ? " MISSED" : ""}`,
      detail,
    ]),
  ]);
