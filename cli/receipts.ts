import type { EncodedReceipt, Failure } from "../vm/index.js";

/** Where a contract's source can be shown from. */
export type SourceOf = (contract: string) => { readonly path: string; readonly source: string } | undefined;

/** A contract chooses its messages and keys, so what would steer a terminal is spelt out. */
export const printable = (text: string): string =>
  text.replace(
    /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export function formatFailure({ error, message, traceback }: Failure, sourceOf: SourceOf): string {
  const lines = traceback.length > 0 ? ["Traceback (most recent call last):"] : [];
  for (const entry of traceback) {
    const file = sourceOf(entry.contract);
    lines.push(`  File "${file?.path ?? entry.contract}", line ${entry.line}, in ${entry.function}`);
    const text = file?.source.split(/\r\n?|\n/)[entry.line - 1]?.trim();
    if (text) lines.push(`    ${text.slice(0, 200)}`);
  }
  return printable([...lines, message ? `${error}: ${message}` : error].join("\n"));
}

export function formatSuccess(receipt: Extract<EncodedReceipt, { status: 0 }>): string {
  const writes = Object.entries(receipt.writes).map(([key, text]) =>
    key.endsWith(".__source__") ? `${key} = (the source)` : `${key} = ${text ?? "(deleted)"}`,
  );
  const section = (title: string, lines: readonly string[]): string =>
    `${title.padEnd(8)}${lines.join(`\n${" ".repeat(8)}`) || "none"}`;
  const sections = [
    section("result", [receipt.result]),
    section("writes", writes),
    section("events", receipt.events),
    section("chi", [`${receipt.chi} (${receipt.gas} gas)`]),
  ];
  return printable(sections.join("\n"));
}

/** Prints a receipt for a person or a program, and sets the exit code by it. */
export function reportReceipt(text: string, json: boolean | undefined, sourceOf: SourceOf): void {
  const receipt: EncodedReceipt = JSON.parse(text);
  process.exitCode = receipt.status;
  if (json) console.log(text);
  else if (receipt.status === 0) console.log(formatSuccess(receipt));
  else console.error(`${formatFailure(receipt, sourceOf)}\nchi     ${receipt.chi} (${receipt.gas} gas)`);
}
