import { hasColor } from "../diagnostics.js";

/** Rows in columns, under the first as a heading. Numbers are set to the right. */
export function columns(grid: readonly (readonly string[])[], isNumeric: (column: number) => boolean): string {
  const widths = grid[0].map((_, column) => grid.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (cell: string, column: number): string =>
    isNumeric(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  const [heading, ...lines] = grid.map((row) => row.map(pad).join("  ").trimEnd());
  return [hasColor(process.stdout) ? `\x1b[1m${heading}\x1b[0m` : heading, ...lines].join("\n");
}
