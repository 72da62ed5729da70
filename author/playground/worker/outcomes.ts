import { type EncodedReceipt, type Failure, type JsonObject, readValue } from "../../../vm/index.js";
import { lineOf, printable } from "../../traceback.js";
import type { Contract, Transaction } from "../work.js";
import { pythonText, shown, spell } from "./python-text.js";
import type { Step, Unsent } from "./steps.js";

const MOST_ROWS = 500;

/** The first rows of a table of keys and values, and how many it has in all. */
export interface Rows {
  readonly rows: readonly (readonly [key: string, value: string])[];
  readonly count: number;
}

/** A receipt in the words that the page shows. */
export interface Outcome {
  readonly title: string;
  readonly succeeded: boolean;
  /** The result, or the error and its message. */
  readonly summary: string;
  readonly cost?: { readonly gas: number; readonly chi: number };
  readonly traceback: readonly (Failure["traceback"][number] & { readonly text: string })[];
  readonly writes: Rows;
  readonly events: Rows;
}

export const rowsOf = <Item>(items: readonly Item[], row: (item: Item) => [string, string]): Rows => ({
  rows: items.slice(0, MOST_ROWS).map(row),
  count: items.length,
});

/** The keys in which a contract's source and owner are kept are left out. */
export const isData = (key: string): boolean => !/^\w+\.__\w+__$/.test(key);

function eventRow(encoded: string): [string, string] {
  const event = readValue(encoded) as JsonObject;
  const fields = ["data_indexed", "data"].flatMap((part) => [...(event.get(part) as JsonObject)]);
  const text = fields.map(([name, value]) => `${name}=${spell(value)}`).join(", ");
  return [shown(`${event.get("contract")}.${event.get("event")}`), shown(text)];
}

export function titleOf({ contract, function: called, args }: Transaction, step?: Step): string {
  const given = step?.args.map(([name, value]) => [name, pythonText(value)]) ?? args;
  const list = given.map(([name, text]) => `${name}=${text.length > 40 ? `${text.slice(0, 32)}…` : text}`).join(", ");
  return shown(called === undefined ? `Deploy ${contract}${list && `(${list})`}` : `${contract}.${called}(${list})`);
}

const NO_ROWS: Rows = { rows: [], count: 0 };

export function unsent(sent: Transaction, { reason }: Unsent): Outcome {
  const summary = shown(`Not sent: ${reason}`);
  return { title: titleOf(sent), succeeded: false, summary, traceback: [], writes: NO_ROWS, events: NO_ROWS };
}

export function outcomeOf(title: string, receipt: EncodedReceipt, contracts: readonly Contract[]): Outcome {
  const sourceOf = (contract: string): string | undefined => contracts.find(({ name }) => name === contract)?.source;
  // The frame of `submission` is in every deployment, and says nothing about this one.
  const frames = receipt.status === 0 ? [] : receipt.traceback.filter(({ contract }) => contract !== "submission");
  return {
    title,
    succeeded: receipt.status === 0,
    summary:
      receipt.status === 0
        ? pythonText(receipt.result)
        : `${receipt.error}${receipt.message && ": "}${receipt.message.split("\n", 60).map(shown).join("\n")}`,
    cost: { gas: receipt.gas, chi: receipt.chi },
    traceback: frames.map((frame) => ({ ...frame, text: printable(lineOf(sourceOf(frame.contract), frame.line)) })),
    writes: rowsOf(
      Object.entries(receipt.writes).filter(([key]) => isData(key)),
      ([key, text]) => [shown(key), text === null ? "(deleted)" : pythonText(text)],
    ),
    events: rowsOf(receipt.events, eventRow),
  };
}
