// History starts with the whole state as it was before the oldest changeset that is kept. Only the present state is
// stored, and blocks go on changing it while it is read, so the earlier one is worked out:
//
//     a key that some changeset has changed      had the old value of the first such change
//     any other key                              had the value that it has now
//
// Each page of keys is read from one commit, and is taken in after the changesets up to that commit. The first value
// that arrives for a key is therefore the right one, and no reader has to hold the state still.
import { type ChangeLog, isSamePoint, type Point } from "../../../chain/changes/index.js";
import type { Entry, StateView } from "../../../chain/store/index.js";
import type { Sql } from "../database/index.js";
import { labelAndWhole, storableJson } from "../text.js";
import { Batch } from "./batch.js";
import { isIndexedKey } from "./block.js";
import { addChanges, SOURCE_KEY, updateContracts } from "./summaries.js";
import { addBlock, GENESIS, type IndexedBlock, identityOf } from "./tip.js";

const PAGE = { keys: 1000, characters: 2 << 20 };

/** Fills an empty index with its first block. `progress` hears how many keys have been read. */
export async function startHistory(
  sql: Sql,
  view: StateView,
  log: ChangeLog,
  progress: (keys: number) => void,
): Promise<IndexedBlock> {
  const { first, firstEvent } = log.extent()!;
  const start = log.point(first - 1)!;
  await sql.script(
    'CREATE TEMPORARY TABLE start (key text COLLATE "C" PRIMARY KEY, whole_key text, value text) ON COMMIT DROP',
  );
  await gatherState(sql, view, log, start, progress);

  const numbered = "SELECT row_number() OVER (ORDER BY key) AS id, * FROM start WHERE value IS NOT NULL";
  await sql.query(
    addChanges(
      `SELECT id, $1::bigint, 0, id - 1, $2::text, $3::text, key, whole_key, value FROM (${numbered}) AS keys`,
    ),
    [start.height, ...(start.genesis ? [GENESIS, "genesis"] : [null, "snapshot"])],
  );
  const sources = await sql.query<{ key: string }>("SELECT key FROM state WHERE key ~ $1", [SOURCE_KEY.source]);
  await updateContracts(
    sql,
    sources.map(({ key }) => key),
  );
  const [{ count }] = await sql.query<{ count: number }>("SELECT count(*) FROM state");
  const counts = { total_transactions: 0, last_event_id: firstEvent - 1, last_change_id: count };
  const block = { ...identityOf(start), tx_count: start.genesis ? 0 : null, ...counts };
  await addBlock(sql, block);
  return block;
}

async function gatherState(
  sql: Sql,
  view: StateView,
  log: ChangeLog,
  start: Point,
  progress: (keys: number) => void,
): Promise<void> {
  const columns = { key: "text", whole_key: "text", value: "text" };
  const batch = new Batch(sql, columns, (rows) => `INSERT INTO start SELECT * FROM ${rows} ON CONFLICT DO NOTHING`);
  const add = (key: string, value: string | null): void => {
    if (isIndexedKey(key)) batch.add(...labelAndWhole(key), value && storableJson(value));
  };
  let [reached, count] = [start, 0];
  let page: Entry[] = [];
  do {
    const commit = view.pinned();
    const { height, blockHash } = commit.head()!;
    page = pageAfter(commit, page.at(-1)?.[0]);
    while (reached.height < height) {
      const { header, entries } = log.read(reached.height + 1);
      if (!isSamePoint(header.previous, reached)) break;
      for (const entry of entries) {
        if (entry.kind === "change") add(entry.key, entry.old);
        if (batch.isFull) await batch.send();
      }
      reached = header.block;
    }
    if (reached.height !== height || reached.hash !== blockHash)
      throw new Error("the chain went back while its state was read");
    for (const entry of page) add(...entry);
    await batch.send();
    count += page.length;
    progress(count);
  } while (page.length > 0);
}

function pageAfter(view: StateView, after: string | undefined): Entry[] {
  const page: Entry[] = [];
  let characters = 0;
  for (const key of view.keys("", { after, limit: PAGE.keys })) {
    const value = view.get(key)!;
    page.push([key, value]);
    characters += key.length + value.length;
    if (characters > PAGE.characters) break;
  }
  return page;
}
