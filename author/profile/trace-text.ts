import type { EncodedReceipt } from "../../vm/index.js";
import { printableLine, summaryOf } from "../traceback.js";
import type { TracedCall, TraceEntry } from "./tracer.js";
import { clipped } from "./values.js";

/** Deeper calls are indented no further, and say their depth. */
const MOST_INDENTS = 24;

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

const counted = (count: number, one: string, many: string): string[] =>
  count === 0 ? [] : [`${grouped(count)} more ${count === 1 ? one : many}`];

const listed = (fields: Readonly<Record<string, string>>): string =>
  Array.from(Object.entries(fields), ([name, value]) => `${name}${name === "…" ? " " : "="}${value}`).join(", ");

function wordsFor(entry: TraceEntry): string {
  switch (entry.kind) {
    case "call": {
      const name = entry.contract ? `${entry.contract}.${entry.function}` : entry.function;
      if (entry.function.startsWith("<")) return name;
      return `${name}(${listed(entry.arguments)})${entry.result === undefined ? "" : ` → ${entry.result}`}`;
    }
    case "read":
      return `read  ${entry.key} = ${entry.value ?? "(absent)"}`;
    case "write":
      return `write ${entry.key} = ${entry.value ?? "(deleted)"}`;
    case "event":
      return `event ${entry.name}(${listed(entry.fields)})`;
    case "omitted": {
      const calls = counted(entry.calls, "call", "calls");
      const accesses = counted(entry.accesses, "read, write or event", "reads, writes and events");
      return `… ${[...calls, ...accesses].join(", and ")}`;
    }
  }
}

/** A trace as a table whose last column is the tree. The failure, if there is one, stands in the call that raised it. */
export function formatTrace(root: TracedCall, receipt: EncodedReceipt): string {
  const rows = [["gas", "own", "line", "call"]];
  const failure = receipt.status === 1 ? `✗ ${clipped(summaryOf(receipt))}` : undefined;
  const visit = (entry: TraceEntry, lead: string, indent: string, depth: number): void => {
    const gas = "gas" in entry && entry.gas > 0 ? grouped(entry.gas) : "";
    const line = "line" in entry && entry.line > 0 ? String(entry.line) : "";
    rows.push([gas, entry.kind === "call" ? grouped(entry.ownGas) : "", line, lead + printableLine(wordsFor(entry))]);
    if (entry.kind !== "call") return;
    const hasFailed = (other: TraceEntry | undefined): boolean => other?.kind === "call" && "failedAt" in other;
    const raises = failure && (entry === root || hasFailed(entry)) && !hasFailed(entry.entries.at(-1));
    const isDeep = depth >= MOST_INDENTS;
    const branch = (isLast: boolean): string => `${indent}${isLast ? "└─" : "├─"} ${isDeep ? `[${depth + 1}] ` : ""}`;
    entry.entries.forEach((inner, index) => {
      const isLast = !raises && index === entry.entries.length - 1;
      visit(inner, branch(isLast), isDeep ? indent : indent + (isLast ? "   " : "│  "), depth + 1);
    });
    if (raises) rows.push(["", "", String(entry.failedAt ?? ""), branch(true) + printableLine(failure)]);
  };
  visit(root, "", "", 0);
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  ")).join("\n");
}
