import { balanceKey, type Outcome, type Refusal } from "../../chain/index.js";
import { type Rules, rulesOf } from "../../gas/index.js";
import { type EncodedReceipt, type Failure, type Json, readValue, writeJson } from "../../vm/index.js";
import type { AbciEvent, TransactionResult } from "./messages.js";
import { entryOpening, type RewardsForm, rewardsForm, UNREWARDED, UNSHARED } from "./rewards.js";
import { plain, plainJson, quote, textOf } from "./values.js";

/** These are hashed into block headers: a number never changes its meaning. */
export const CODES = {
  ok: 0,
  failed: 1,
  size: 2,
  shape: 3,
  signature: 4,
  chain: 5,
  nonce: 6,
  balance: 7,
  chi: 8,
  "block-chi": 9,
  pending: 10,
} as const satisfies Record<Refusal["code"] | "ok" | "failed" | "pending", number>;

/**
 * The errors that a contract raises itself. Their message is part of the result. Kiln words the others, and a
 * release must be free to reword them without changing the results hash, so their message goes only into the log.
 */
const CONTRACT_ERRORS = new Set(["AssertionError", "Exception"]);

/** How much of an error's message, or of a name, a block's results and their logs show. A simulation shows it all. */
const MOST_CHARACTERS = { result: 1000, log: 500, name: 128 };

function cut(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function refusalResult({ code, message }: { code: keyof typeof CODES; message: string }): TransactionResult {
  return { code: CODES[code], log: message };
}

/** With many delegators, rewards would make a full block's results too large for CometBFT. Later ones are not listed. */
const MOST_LISTED_REWARDS = 100_000;

export function blockResults(outcomes: readonly Outcome[]): TransactionResult[] {
  let listed = 0;
  return outcomes.map((outcome) => {
    listed += outcome.refusal ? 0 : outcome.rewards.length;
    return transactionResult(outcome, listed <= MOST_LISTED_REWARDS);
  });
}

export function transactionResult(outcome: Outcome, listsRewards = true): TransactionResult {
  if (outcome.refusal) return refusalResult(outcome.refusal);
  const { hash, transaction, receipt, balance } = outcome;
  const writes = new Map(outcome.writes);
  if (balance !== undefined) writes.set(balanceKey(transaction.sender), balance);
  const isRewarding = receipt.status === 0 && listsRewards;
  const form = !outcome.sharesFees ? UNSHARED : isRewarding ? rewardsForm(outcome.rewards) : UNREWARDED;
  const state = stateJson(writes, form.balances, outcome.rewardBalances);
  const events = receipt.events.map(readValue);
  const result =
    receipt.status === 0 ? plainJson(receipt.result) : JSON.stringify(failureText(receipt, rulesOf(outcome.rules)));
  const data =
    `{"hash":${JSON.stringify(hash)},"status":${receipt.status},"result":${result},` +
    `"state":${state},"events":${writeJson(plain(events))},"chi_used":${receipt.chi}`;
  return {
    code: receipt.status === 0 ? CODES.ok : CODES.failed,
    data: joined(data, form.ending),
    log: receipt.status === 0 ? "" : errorText(receipt, MOST_CHARACTERS.log) + place(receipt),
    gasWanted: transaction.chiSupplied,
    gasUsed: receipt.chi,
    events: events.map(abciEvent),
  };
}

/** `outcome` is a receipt, or the reason why the node did not run the call. */
export function simulationJson(payload: Json, outcome: EncodedReceipt | string): string {
  const start = `{"payload":${writeJson(payload)}`;
  if (typeof outcome === "string" || outcome.status === 1) {
    const [result, chi] = typeof outcome === "string" ? [outcome, 0] : [errorText(outcome), outcome.chi];
    return `${start},"status":1,"result":${JSON.stringify(result)},"state":[],"events":[],"chi_used":${chi}}`;
  }
  return (
    `${start},"status":0,"result":${plainJson(outcome.result)},"state":${stateJson(new Map(Object.entries(outcome.writes)))},` +
    `"events":[${outcome.events.map(plainJson).join(",")}],"chi_used":${outcome.chi}}`
  );
}

function joined(text: string, ending: Buffer): Buffer {
  const size = Buffer.byteLength(text);
  const bytes = Buffer.allocUnsafe(size + ending.length);
  bytes.write(text);
  bytes.set(ending, size);
  return bytes;
}

/** The writes, merged with the balances that rewards have left, which come later and so take their place. */
function stateJson(
  writes: ReadonlyMap<string, string | null>,
  credited: RewardsForm["balances"] = [],
  balances: readonly string[] = [],
): string {
  // Sorted, because the order in which an engine reports writes is no part of the receipt.
  const keys = [...writes.keys()].sort();
  const entries: string[] = [];
  const writeEntry = (key: string): unknown => entries.push(`${entryOpening(key)}${plainJson(writes.get(key)!)}}`);
  let next = 0;
  for (const { key, opening, index } of credited) {
    for (; next < keys.length && keys[next] <= key; next++) if (keys[next] !== key) writeEntry(keys[next]);
    entries.push(`${opening}${plainJson(balances[index])}}`);
  }
  keys.slice(next).forEach(writeEntry);
  return `[${entries.join(",")}]`;
}

function failureText(failure: Failure, rules: Rules): string {
  if (!CONTRACT_ERRORS.has(failure.error)) return failure.error;
  return errorText(failure, rules.has("paidOutput") ? MOST_CHARACTERS.result : undefined);
}

export function errorText(
  { error, message }: Pick<Failure, "error" | "message">,
  most = Number.POSITIVE_INFINITY,
): string {
  return `${error}(${message === "" ? "" : quote(cut(message, most))})`;
}

function place({ traceback }: Failure): string {
  const frame = traceback.at(-1);
  return frame ? ` in ${frame.contract}.${cut(frame.function, MOST_CHARACTERS.name)}, line ${frame.line}` : "";
}

/** CometBFT owns these event types. One `tx.hash` from a contract would stop it from indexing the whole block. */
const RESERVED_TYPES = new Set(["", "tx", "tm", "block"]);
const ORIGIN = ["contract", "signer", "caller"];

export function abciEvent(encoded: Json): AbciEvent {
  const event = encoded as Map<string, Json>;
  const attributes = ORIGIN.map((key) => ({ key, value: textOf(event.get(key) ?? null), index: true }));
  for (const [group, index] of [
    ["data_indexed", true],
    ["data", false],
  ] as const) {
    for (const [field, value] of event.get(group) as Map<string, Json>) {
      // A field must not pass for the origin, by which clients decide whether to believe an event.
      const key = searchable(field);
      attributes.push({ key: ORIGIN.includes(key) ? `data_${key}` : key, value: textOf(plain(value)), index });
    }
  }
  const type = searchable(textOf(event.get("event") ?? null));
  return { type: RESERVED_TYPES.has(type) ? `contract_${type}` : type, attributes };
}

/** CometBFT's index and its query language give a meaning to dots, slashes and spaces. */
function searchable(name: string): string {
  return name.replace(/[^\w-]/g, "_");
}
