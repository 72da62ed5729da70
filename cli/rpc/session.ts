import { type CallResult, type ContractCall, keysOf, NodeClient, type Sending } from "../../node/index.js";
import { ExitCode } from "../errors.js";
import { urlOf } from "../fork.js";
import { printable } from "../receipts.js";
import { readKeyFile } from "./keys.js";
import type { SigningOptions } from "./options.js";

/** The transaction may still run, so a script must not take this for a failure and send it again. */
export const UNSEEN_EXIT_CODE = 3;

export const EXIT_CODES = {
  done: ExitCode.success,
  failed: ExitCode.failure,
  refused: ExitCode.failure,
  unseen: UNSEEN_EXIT_CODE,
};

export const connect = (address: string): NodeClient => new NodeClient(urlOf(address, "--rpc"));

/** Sends a call, prints what became of it and sets the exit code. `describe` words a success. */
export async function transact(
  call: ContractCall,
  { rpc, key, chi, wait, json }: SigningOptions,
  describe: (data: CallResult) => string,
): Promise<void> {
  const sending = await connect(rpc).send(call, keysOf(readKeyFile(key)), { chi, waitMs: wait * 1000 });
  process.exitCode = EXIT_CODES[sending.outcome];
  if (json) console.log(JSON.stringify(reportOf(sending)));
  else (sending.outcome === "done" ? console.log : console.error)(printable(wordsFor(sending, describe)));
}

export function reportOf(sending: Sending): object {
  if (!("data" in sending)) return sending;
  const { outcome, hash, height, reason, data } = sending;
  const ending = outcome === "done" ? { result: data.result } : { reason };
  return { outcome, hash, height, chi_used: data.chi_used, ...ending };
}

export function wordsFor(sending: Sending, describe: (data: CallResult) => string): string {
  if (sending.outcome === "refused") return `Refused, at no cost: ${sending.reason}`;
  if (sending.outcome === "unseen") {
    return `Sent, but not yet seen: ${sending.reason}. It may still run: look for ${sending.hash} before you send it again`;
  }
  const place = `Transaction ${sending.hash}, block ${sending.height}, ${sending.data.chi_used} chi`;
  return `${sending.outcome === "done" ? describe(sending.data) : `Failed: ${sending.reason}`}\n${place}`;
}

/** The values of a Hash that are dicts, each with its key. */
export async function dictsOf<Value>(client: NodeClient, hash: string): Promise<[key: string, value: Value][]> {
  const found: [string, Value][] = [];
  for await (const key of client.keys(hash)) {
    const text = await client.query(`/get/${hash}:${key}`);
    if (text?.startsWith("{")) found.push([key, JSON.parse(text)]);
  }
  return found;
}

/** A contract's datetime, as a query shows it. */
export const timeOf = (shown: string): Date => new Date(`${shown.replace(" ", "T")}Z`);

/** Rows in columns under a heading. */
export function table(heading: string[], rows: (string | number)[][]): string {
  const cells = [heading, ...rows.map((row) => row.map((cell) => printable(String(cell)).replaceAll("\n", " ")))];
  const widths = heading.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return cells.map((row) => line(row).trimEnd()).join("\n");
}
