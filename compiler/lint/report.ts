import type { Diagnostic } from "../diagnostics.js";
import type { Position } from "../syntax/index.js";

/** Every message says what is wrong and, after a semicolon, what to do about it. */
export type Report = (code: string, position: Position, message: string) => void;

/** Runs some rules, and gives what they report in the order of the source. */
export function collect(rules: (report: Report) => void): Diagnostic[] {
  const found: Diagnostic[] = [];
  rules((code, { line, column }, message) => found.push({ code, line, column, message }));
  return found.sort((left, right) => left.line - right.line || left.column - right.column);
}
