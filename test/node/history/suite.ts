// What an index must do, whichever database holds it.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reindex } from "#dist/node/index.js";
import { edit, editGenesis, newHome, start } from "../support.js";
import { everything, historyClient, NOTEBOOK } from "./support.js";

const QUIET = { starting() {}, indexed() {}, warn() {} };
const LONG_NAME = `O\0dd/\ud800${"\u20ac".repeat(1000)}`;

export function testHistory(settingsOf) {
  let [home, running, ask, send, ann, sent] = [];

  async function open() {
    running = await start(home);
    ann ??= running.senders[0];
    ({ ask, send } = historyClient(running.rpc, ann));
  }

  beforeAll(async () => {
    home = newHome({}, {}, await settingsOf());
    editGenesis(home, (genesis) => {
      const entries = [{ key: "con_old.half:\ud800", value: "\udc00" }];
      return { ...genesis, app_state: { ...genesis.app_state, genesis: entries } };
    });
    await open();
    const token = readFileSync("node/contracts/currency.py", "utf8");
    const constructor_args = { holdings: { bea: { __fixed__: "1.50" }, cy: 0 }, operator: "bea" };
    sent = {
      deploy: await send(ann.deploy("con_notes", NOTEBOOK)),
      token: await send("submission", "submit_contract", { name: "con_token", code: token, constructor_args }),
      transfer: await send("currency", "transfer", { to: "bea", amount: { __fixed__: "2.5" } }),
      first: await send("con_notes", "note", { key: "a", value: { price: { __fixed__: "1.5" } } }),
      failure: await send("con_notes", "fail"),
      second: await send("con_notes", "note", { key: "a", value: "text" }),
      removal: await send("con_notes", "note", { key: "a", value: null }),
    };
  });
  afterAll(() => running.node.close());

  test("blocks are listed newest first, down to genesis, and found by height or hash", async () => {
    const { block, block_id } = await running.rpc.call("block", { height: String(sent.first.height) });
    const next = await running.rpc.call("block", { height: String(sent.first.height + 1) });
    const row = await ask(`/block/${sent.first.height}`);
    expect(row).toMatchObject({
      block_hash: block_id.hash.toLowerCase(),
      tx_count: 1,
      app_hash: next.block.header.app_hash,
    });
    expect(await running.rpc.query(`/block/${row.height}`)).toContain(
      `"block_time":${Date.parse(block.header.time)}000000,`,
    );
    expect(Date.parse(row.created_at)).toBe(Date.parse(block.header.time));
    expect(await ask(`/block_by_hash/${block_id.hash}`)).toEqual(row);
    const blocks = await ask("/blocks");
    expect(blocks.map(({ height }) => height)).toEqual([8, 7, 6, 5, 4, 3, 2, 1, 0]);
    expect(blocks.at(-1).block_hash).toBe("GENESIS");
    expect(await ask("/blocks/limit=2/offset=3")).toEqual(blocks.slice(3, 5));
    expect([await ask("/block/99"), await ask(`/tx/${"0".repeat(64)}`)]).toEqual([undefined, undefined]);
  });

  test("transactions are found by hash, block, sender and contract", async () => {
    const { hash, height, result } = sent.first;
    const row = await ask(`/tx/${hash.toLowerCase()}`);
    const call = { sender: ann.keys.publicKey, nonce: 3, contract: "con_notes", function: "note" };
    expect(row).toMatchObject({
      ...call,
      tx_hash: hash,
      block_height: height,
      tx_index: 0,
      success: true,
      status_code: 0,
    });
    expect([row.chi_used, JSON.parse(row.result)]).toEqual([result.chi_used, { price: { __fixed__: "1.5" } }]);
    const { tx } = await running.rpc.call("tx", { hash: Buffer.from(hash, "hex").toString("base64") });
    const envelope = JSON.parse(Buffer.from(Buffer.from(tx, "base64").toString(), "hex").toString());
    expect([JSON.parse(row.envelope), JSON.parse(row.payload)]).toEqual([envelope, envelope.payload]);
    const failure = await ask(`/tx/${sent.failure.hash}`);
    expect(failure).toMatchObject({
      success: false,
      status_code: 1,
      result: JSON.stringify(sent.failure.result.result),
    });

    expect([await ask(`/txs_for_block/${height}`), await ask(`/txs_for_block/${row.block_hash}`)]).toEqual([
      [row],
      [row],
    ]);
    const hashes = async (path) => (await ask(path)).map(({ tx_hash }) => tx_hash);
    const newestFirst = Object.values(sent)
      .map((each) => each.hash)
      .reverse();
    expect(await hashes(`/txs_by_sender/${call.sender}`)).toEqual(newestFirst);
    expect(await hashes("/txs_by_contract/con_notes/limit=2/offset=1")).toEqual(newestFirst.slice(1, 3));
    const activity = { tx_count: 7, first_block_height: 2, last_block_height: 8, last_tx_hash: sent.removal.hash };
    expect((await ask("/addresses")).items).toMatchObject([{ address: call.sender, ...activity }]);
  });

  test("event ids rise across contracts, and a cursor reads on from one", async () => {
    const { items } = await ask("/recent_events");
    const names = ["6 Noted", "5 Noted", "4 Noted", "3 Transfer", "2 ContractDeployed", "1 ContractDeployed"];
    expect(items.map(({ id, event }) => `${id} ${event}`)).toEqual(names);
    const origin = { contract: "currency", signer: ann.keys.publicKey, caller: ann.keys.publicKey };
    expect(items[3]).toMatchObject({ ...origin, tx_hash: sent.transfer.hash, block_height: 4, event_index: 0 });
    expect(JSON.parse(items[3].data)).toEqual({ amount: { __fixed__: "2.5" } });
    expect(JSON.parse(items[3].data_indexed)).toEqual({ from: ann.keys.publicKey, to: "bea" });
    expect(await ask(`/events_for_tx/${sent.transfer.hash}`)).toEqual([items[3]]);
    expect(await ask("/events/con_notes/Noted")).toEqual(items.slice(0, 3));
    expect(await ask("/events/con_notes/Noted/limit=1/after_id=4")).toEqual([items[1]]);
    expect(await ask("/events/con_notes/Noted/after_id=6")).toEqual([]);
  });

  test("each change to a key is kept, from genesis on", async () => {
    const rows = await ask("/state_history/con_notes.notes:a");
    expect(rows.map(({ value }) => JSON.parse(value))).toEqual([null, "text", { price: { __fixed__: "1.5" } }]);
    expect(rows.map(({ previous_tx_hash }) => previous_tx_hash)).toEqual([sent.second.hash, sent.first.hash, null]);
    expect(await ask("/state_history/con_notes.notes:a/limit=1/offset=1")).toEqual([rows[1]]);
    const previous = {
      current_value: "null",
      previous_value: '"text"',
      previous_change_id: rows[0].previous_change_id,
    };
    expect(await ask("/state_previous/con_notes.notes:a")).toMatchObject({ ...previous, previous_block_height: 7 });
    expect(await ask("/state/con_notes.notes")).toEqual([]);

    const balances = await ask(`/state_history/currency.balances:${ann.keys.publicKey}`);
    expect(balances).toHaveLength(8);
    expect(balances.at(-1)).toMatchObject({ origin_type: "genesis", tx_hash: "GENESIS", block_height: 0 });
    const keys = (rows) => rows.map(({ key }) => key);
    expect(keys(await ask(`/state_for_tx/${sent.transfer.hash}`))).toEqual(keys(sent.transfer.result.state));
    expect(keys(await ask("/state_for_block/4"))).toEqual(keys(sent.transfer.result.state));
  });

  test("tokens are the contracts with the standard's functions", async () => {
    const tokens = await ask("/token_contracts");
    expect(tokens).toMatchObject({
      available: true,
      total: 2,
      items: [{ contract: "con_token" }, { contract: "currency" }],
    });
    expect(tokens.items[0]).toMatchObject({
      symbol: '"KILN"',
      logo_url: null,
      submitted_at_block: 3,
      last_tx_hash: sent.token.hash,
    });
    const balances = async (path) =>
      (await ask(`/token_balances/${path}`)).items.map(({ contract, balance }) => [contract, balance]);
    expect(await balances("bea")).toEqual([
      ["con_token", "1.5"],
      ["currency", "2.5"],
    ]);
    expect([await balances("cy"), await balances("cy/include_zero=true")]).toEqual([[], [["con_token", "0"]]]);
    expect(await ask("/token_balances/bea/limit=1/offset=1")).toMatchObject({
      address: "bea",
      total: 2,
      items: [{ balance: "2.5" }],
    });
    const summary = {
      name: "con_notes",
      creator: ann.keys.publicKey,
      xsc001: false,
      tx_count: 4,
      submitted_at_block: 2,
    };
    expect(await ask("/contract_summary/con_notes")).toMatchObject(summary);
  });

  test("the feeds that Kiln lacks say so", async () => {
    for (const path of ["dex_candles/1/interval=5m", "shielded_output_tags/t/kind=x", "shielded_wallet_history/t"]) {
      expect(await ask(`/${path}/limit=5`)).toMatchObject({ available: false, items: [], limit: 5 });
    }
  });

  test("a mistake in a query is named", async () => {
    const mistakes = {
      "/blocks/limit=0": "limit must be a whole number of at least 1",
      "/blocks/limit=ten": 'not "ten"',
      "/txs_by_sender/a/offset=-1": "offset must be a whole number from 0 to 1000000",
      "/blocks/offset=99999999999999999999": "offset must be",
      "/blocks/limt=5": 'does not take "limt=5"',
      "/txs_by_contract/c/after_id=5": 'does not take "after_id=5"',
      "/events/c/E/after_id=1;--": "after_id must be",
      "/events/c": "needs a contract and an event",
      "/tx/ABC": "64 hexadecimal digits",
      "/block/1e3": "A height must be a whole number",
      "/state_for_block/latest": "by its height or by 64 hexadecimal digits",
      "/state_history/": "needs a key",
      "/token_balances/a/include_zero=1": "true or false",
      [`/state/${"x".repeat(300_000)}`]: "the limit is 262144",
    };
    for (const [path, message] of Object.entries(mistakes)) await expect(ask(path)).rejects.toThrow(message);
    expect(await ask("/recent_events/limit=5000")).toMatchObject({ limit: 1000 });
    expect(await ask("/state_history/'; DROP TABLE blocks; --\0")).toEqual([]);
  });

  test("whatever a contract can write is indexed, and comes back as it was", async () => {
    const { hash, result } = await send("con_notes", "odd", { name: LONG_NAME });
    expect(result.status).toBe(0);
    const notes = await ask("/state/con_notes.notes:");
    const written = result.state.map(({ key }) => key).filter((key) => key.startsWith("con_notes"));
    expect(notes.map(({ key }) => key).sort()).toEqual(written);
    for (const { key, value } of notes) {
      expect(value).toContain("\\ud800");
      expect(value).toContain(`1${"0".repeat(400)}`);
      expect(value).toContain('{"\\u005f_fixed__":"1"}');
      expect(`con_notes.notes:${JSON.parse(value)[0]}`).toBe(key);
      expect(await ask(`/state_history/${key}/limit=9`)).toMatchObject([{ key, value, tx_hash: hash }]);
    }
    const count = async (prefix) => (await ask(`/state/con_notes.notes:${prefix}`)).length;
    const prefixes = ["%", "50%", "_", "back\\", "k".repeat(999), `${"k".repeat(1000)}2`, "nul\0"];
    expect(await Promise.all(prefixes.map(count))).toEqual([0, 1, 0, 1, 2, 1, 1]);
    const [event] = await ask(`/events/con_notes/${LONG_NAME}`);
    expect([event.event, JSON.parse(event.data).text]).toEqual([LONG_NAME, "\0'); DROP TABLE blocks; --"]);

    expect(await ask("/state/con_old.")).toMatchObject([{ key: "con_old.half:\ud800", value: '"\\udc00"' }]);

    const name = "n".repeat(5000);
    await send(name, name);
    expect(await ask(`/txs_by_contract/${name}`)).toMatchObject([{ contract: name, function: name, success: false }]);
  });

  test("a return to a snapshot takes the index back too", async () => {
    const [before, nonce] = [await everything(ask), ann.nonce];
    const { id } = await running.rpc.call("dev_snapshot");
    await send(ann.deploy("con_more", NOTEBOOK));
    await send("con_notes", "note", { key: "50%_", value: null });
    await send(running.senders[1].transfer("bea", 1));
    expect(await ask("/contract_summary/con_more")).toBeDefined();
    await running.rpc.call("dev_revert", { id });
    ann.nonce = nonce;
    expect(await everything(ask)).toEqual(before);
    expect(await ask("/contract_summary/con_more")).toBeUndefined();
    await send("con_notes", "note", { key: "b", value: 1 });
    expect((await ask("/recent_events/limit=1")).items[0].id).toBe(before["/recent_events/limit=1000"].items[0].id + 1);
  });

  test("a rebuilt index is the same, and one whose changesets are gone starts later with the same event ids", async () => {
    const before = await everything(ask);
    await expect(reindex(home, QUIET)).rejects.toThrow("is in use by a running node");
    await running.node.close();
    expect(await reindex(home, QUIET)).toMatchObject({ first: 0, tip: { height: before.blocks[0].height } });
    edit(home.path("settings"), (text) => text.replace(/^changesets_to_keep = .*/m, "changesets_to_keep = 3"));
    await open();
    expect(await everything(ask)).toEqual(before);
    const last = await send("con_notes", "note", { key: "b", value: 2 });
    const [events, state] = [await ask("/recent_events/limit=2"), await ask("/state/con_notes.")];
    await running.node.close();

    const warnings = [];
    expect(await reindex(home, { ...QUIET, warn: (text) => warnings.push(text) })).toMatchObject({
      first: last.height - 3,
    });
    expect(warnings).toEqual([expect.stringContaining(`kept in the schema kiln_until_${last.height}_`)]);
    await open();
    expect(await ask("/recent_events")).toMatchObject({ items: events.items });
    const values = (rows) => rows.map(({ key, value }) => [key, value]);
    expect(values(await ask("/state/con_notes."))).toEqual(values(state));
    const origins = (await ask(`/state_history/currency.balances:${ann.keys.publicKey}`)).map((row) => row.origin_type);
    expect(origins).toEqual(["transaction", "transaction", "transaction", "snapshot"]);
    const indexed = { first_height: last.height - 3, indexed_height: last.height, indexed_tx_count: 3 };
    expect(await ask("/bds_status")).toMatchObject({ db_status: "ok", height_lag: 0, alerts: [], indexed });
    const metrics = await (await fetch(`${running.node.addresses.metrics}/metrics`)).text();
    expect(metrics).toContain("kiln_history_lag_blocks 0\n");
    expect(metrics).toContain(`kiln_history_height ${last.height}\n`);
  });
}
