import type { Receipt } from "../../vm/index.js";
import { formatFailure, printable, type SourceOf, summaryOf } from "../traceback.js";

/** A transaction that failed. Its message is Python's last line, such as `AssertionError: Not allowed`. */
export class ContractError extends Error {
  override readonly name = "ContractError";
  /** The failure as Python would print it. */
  readonly traceback: string;

  constructor(
    readonly receipt: Extract<Receipt, { status: 1 }>,
    sourceOf: SourceOf,
  ) {
    super(summaryOf(receipt));
    this.traceback = formatFailure(receipt, sourceOf);
    // The contracts' frames go on top of the test's, where a test runner links to their files.
    const frames = receipt.traceback.toReversed().flatMap(({ contract, function: name, line }) => {
      const path = sourceOf(contract)?.path;
      return path ? [`    at ${contract}.${name} (${printable(path)}:${line}:1)`] : [];
    });
    const own = this.stack?.split("\n").slice(this.message.split("\n").length) ?? [];
    this.stack = [`${this.name}: ${printable(this.message)}`, ...frames, ...own].join("\n");
  }
}
