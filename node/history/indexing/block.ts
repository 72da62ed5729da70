import {
  balanceKey,
  type Changeset,
  type RewardEntry,
  type SystemEntry,
  splitPayload,
  type TransactionEntry,
} from "../../../chain/changes/index.js";
import { KeyMap, NONCE_PREFIX } from "../../../chain/store/index.js";
import { compareKeys, JsonParser } from "../../../vm/index.js";
import { errorText } from "../../abci/index.js";
import type { Sql } from "../database/index.js";
import { escapeText, labelAndWhole, labelOf, storableJson } from "../text.js";
import { Batch } from "./batch.js";
import { addChanges, addTransactions, SOURCE_KEY, updateContracts } from "./summaries.js";
import { addBlock, type IndexedBlock, identityOf } from "./tip.js";

/** As in a block's results. */
const MOST_MESSAGE_CHARACTERS = 1000;

const PLACE = { block_height: "bigint", tx_index: "integer" };
const texts = (...names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, "text"]));

/** In the order of each table's columns. */
const COLUMNS = {
  transactions: {
    ...{ ...PLACE, ...texts("hash", "sender"), nonce: "bigint", ...texts("contract", "function") },
    ...{ success: "boolean", chi_used: "bigint", fee: "numeric", ...texts("result", "payload", "signature") },
  },
  events: {
    ...{ id: "bigint", ...PLACE, event_index: "integer" },
    ...texts("tx_hash", "contract", "event", "whole_event", "signer", "caller", "data_indexed", "data"),
  },
  state_changes: {
    id: "bigint",
    ...PLACE,
    write_index: "integer",
    ...texts("tx_hash", "origin", "key", "whole_key", "value"),
  },
  rewards: {
    ...{ ...PLACE, reward_index: "integer", ...texts("type", "recipient_key", "source_contract") },
    ...{ value: "numeric", ...texts("validator_key", "delegator_key") },
  },
  state_patches: { ...PLACE, ...texts("hash", "content") },
};
type Table = keyof typeof COLUMNS;

/** A sender's nonce is in each of its transactions already. */
export const isIndexedKey = (key: string): boolean => !key.startsWith(NONCE_PREFIX);

/** Adds the block that follows `previous`. Call it inside a transaction, and roll that back if it throws. */
export async function indexBlock(
  sql: Sql,
  previous: IndexedBlock,
  { header, entries }: Changeset,
): Promise<IndexedBlock> {
  const rows = new BlockRows(sql, { ...previous, ...identityOf(header.block), tx_count: 0 });
  const unexplained: SystemEntry["writes"] = [];
  for (const entry of entries) {
    if (entry.kind === "transaction") rows.addTransaction(entry);
    else if (entry.kind === "system") rows.addSystemStep(entry);
    else if (entry.kind === "split") rows.splits.push(entry.rewards);
    else if (entry.kind === "refusal") rows.skip();
    else if (isIndexedKey(entry.key) && rows.written.get(entry.key) !== entry.new)
      unexplained.push([entry.key, entry.new]);
    for (const batch of rows.batches) if (batch.isFull) await batch.send();
  }
  // The chain also writes outside any step, as when it takes up new rules.
  rows.addSystemStep({ kind: "system", origin: "system", events: [], writes: unexplained });
  for (const batch of rows.batches) await batch.send();
  await updateContracts(sql, rows.sources);
  await addBlock(sql, rows.block);
  return rows.block;
}

/** The rows of one block. The steps that the chain takes itself are numbered on from its transactions. */
class BlockRows {
  /** The last value that a step gave each key. */
  readonly written = new KeyMap<string | null>();
  readonly sources = new Set<string>();
  readonly splits: RewardEntry[][] = [];
  readonly batches: Batch[];
  private readonly tables: Record<Table, Batch>;
  private step = 0;

  constructor(
    sql: Sql,
    readonly block: IndexedBlock,
  ) {
    const batchOf = (table: Table, add = (rows: string): string => `INSERT INTO ${table} ${rows}`): Batch =>
      new Batch(sql, COLUMNS[table], (rows) => add(`SELECT * FROM ${rows}`));
    this.tables = {
      transactions: batchOf("transactions", addTransactions),
      events: batchOf("events"),
      state_changes: batchOf("state_changes", addChanges),
      rewards: batchOf("rewards"),
      state_patches: batchOf("state_patches"),
    };
    this.batches = Object.values(this.tables);
  }

  addTransaction(entry: TransactionEntry): void {
    const { block, step, tables } = this;
    const { hash, payload, signature, error } = entry;
    const { sender, nonce, contract, function: name } = splitPayload(payload, signature);
    const result = error
      ? JSON.stringify(errorText({ error: error.name, message: error.message }, MOST_MESSAGE_CHARACTERS))
      : entry.result!;
    tables.transactions.add(
      ...[block.height, step, labelOf(hash), sender, nonce, labelOf(contract), labelOf(name), !error, entry.chi],
      ...[entry.fee, storableJson(result), storableJson(payload), signature],
    );
    const writes = new KeyMap<string | null>();
    for (const [key, value] of entry.writes) writes.set(key, value);
    for (const [index, reward] of (entry.split === undefined ? [] : this.splits[entry.split]).entries()) {
      writes.set(balanceKey(reward.recipient_key), entry.credited![index]);
      const [recipient, source, validator, delegator] = [
        ...[reward.recipient_key, reward.source_contract, reward.validator_key, reward.delegator_key],
      ].map((text) => (typeof text === "string" ? labelOf(text) : null));
      tables.rewards.add(block.height, step, index, reward.type, recipient, source, reward.value, validator, delegator);
    }
    block.tx_count!++;
    block.total_transactions++;
    this.addEffects({ events: entry.events, writes: [...writes] }, "transaction", labelOf(hash));
  }

  addSystemStep(entry: SystemEntry): void {
    const { patch, origin } = entry;
    if (patch) this.tables.state_patches.add(this.block.height, this.step, patch.hash, storableJson(patch.content));
    this.addEffects(entry, patch ? "state_patch" : origin, patch?.hash ?? null);
  }

  skip(): void {
    this.step++;
  }

  private addEffects(
    { events, writes }: Pick<SystemEntry, "events" | "writes">,
    origin: string,
    hash: string | null,
  ): void {
    const { block, tables } = this;
    const place = [block.height, this.step++];
    for (const [index, text] of events.entries()) {
      const event = membersOf(text);
      const [contract, name, signer, caller] = ["contract", "event", "signer", "caller"].map((member) =>
        String(JSON.parse(event[member])),
      );
      tables.events.add(
        ...[++block.last_event_id, ...place, index, hash, labelOf(contract), ...labelAndWhole(name)],
        ...[escapeText(signer), escapeText(caller), storableJson(event.data_indexed), storableJson(event.data)],
      );
    }
    // The order in which an engine reports writes is no part of a receipt, so it must not show here.
    for (const [index, [key, value]] of writes.sort(([first], [second]) => compareKeys(first, second)).entries()) {
      if (!isIndexedKey(key)) continue;
      const [label, whole] = labelAndWhole(key);
      tables.state_changes.add(
        ++block.last_change_id,
        ...place,
        index,
        hash,
        origin,
        label,
        whole,
        value && storableJson(value),
      );
      this.written.set(key, value);
      if (SOURCE_KEY.test(label)) this.sources.add(label);
    }
  }
}

/** The exact text of each member of an event. Written out anew, a dict that imitates a tag would lose its escape. */
function membersOf(text: string): Record<string, string> {
  const parser = new JsonParser(text, { stored: true });
  const members: Record<string, string> = {};
  parser.expect("{");
  do {
    const name = parser.string();
    parser.expect(":");
    const start = parser.offset;
    parser.value();
    members[name] = text.slice(start, parser.offset);
  } while (parser.accept(","));
  return members;
}
