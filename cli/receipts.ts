import { formatFailure, printable, printableLine, type SourceOf } from "../author/index.js";
import type { EncodedReceipt } from "../vm/index.js";

export { formatFailure, printable, type SourceOf };

/** A node's report of a transaction has no gas. */
const costOf = ({ chi, gas }: { chi: number; gas?: number }): string =>
  gas === undefined ? String(chi) : `${chi} (${gas} gas)`;

export function formatSuccess(receipt: Extract<EncodedReceipt, { status: 0 }>): string {
  const writes = Object.entries(receipt.writes).map(([key, text]) =>
    key.endsWith(".__source__") ? `${key} = (the source)` : `${key} = ${text ?? "(deleted)"}`,
  );
  const section = (title: string, lines: readonly string[]): string =>
    `${title.padEnd(8)}${lines.map(printableLine).join(`\n${" ".repeat(8)}`) || "none"}`;
  const sections = [
    section("result", [receipt.result]),
    section("writes", writes),
    section("events", receipt.events),
    section("chi", [costOf(receipt)]),
  ];
  return sections.join("\n");
}

/** Prints a receipt for a person or a program, and sets the exit code by it. */
export function reportReceipt(text: string, json: boolean | undefined, sourceOf: SourceOf): void {
  const receipt: EncodedReceipt = JSON.parse(text);
  process.exitCode = receipt.status;
  if (json) console.log(text);
  else if (receipt.status === 0) console.log(formatSuccess(receipt));
  else console.error(`${formatFailure(receipt, sourceOf)}\nchi     ${costOf(receipt)}`);
}
