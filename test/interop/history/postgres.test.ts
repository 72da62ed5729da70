import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { Sender } from "#dist/bench/node/client.js";
import { query } from "#dist/bench/node/postgres.js";
import { readPatch } from "#dist/chain/index.js";
import { MIGRATIONS, migrate } from "#dist/node/history/database/schema.js";
import { openDatabase } from "#dist/node/history/index.js";
import { saveSnapshot } from "#dist/node/index.js";
import { testHistory } from "../../node/history/suite.js";
import { eventually, historyClient, NOTEBOOK } from "../../node/history/support.js";
import { editGenesis, newHome, startForTest } from "../../node/support.js";
import { scratch } from "../../support/nodes.js";
import { usePostgres, withDeveloperShare } from "./support.js";

const postgres = usePostgres();
const newSettings = async () => ({ history_url: await postgres().newDatabase() });

describe("an index on PostgreSQL", () => testHistory(newSettings));

async function open(home, options) {
  const running = await startForTest(home, options);
  const client = historyClient(running.rpc, running.senders[0]);
  const statusWhen = (holds) => eventually(async () => [await client.ask("/bds_status")].find(holds));
  return { ...running, ...client, statusWhen };
}

test("blocks go on while the database is down, the lag shows, and the index catches up", async () => {
  const { node, log, rpc, ask, send, statusWhen } = await open(
    newHome({ changesets_to_keep: 0 }, {}, await newSettings()),
  );
  await send("currency", "transfer", { to: "bea", amount: 1 });
  await ask("/blocks");
  await postgres().stop();
  await statusWhen(({ db_status }) => db_status === "error");
  const hashes = [];
  for (let count = 0; count < 12; count++)
    hashes.unshift((await send("currency", "transfer", { to: "bea", amount: 1 })).hash);

  const status = await ask("/bds_status");
  expect(status).toMatchObject({
    height_lag: 12,
    catching_up: true,
    alerts: [{ level: "error" }, { level: "warning" }],
  });
  expect((await ask("/bds_spool")).map(({ block_height }) => block_height)).toEqual(
    hashes.map((_, index) => index + 3),
  );
  const metrics = await (await fetch(`${node.addresses.metrics}/metrics`)).text();
  expect(metrics).toMatch(/kiln_history_lag_blocks 12\n.*kiln_history_up 0\n/s);
  await expect(ask("/blocks")).rejects.toThrow("The history index is not available");
  await eventually(() => log.some((line) => /The history index is behind lag=12/.test(line)));

  await postgres().start();
  await statusWhen(({ db_status, height_lag }) => db_status === "ok" && height_lag === 0);
  expect((await ask("/txs_by_contract/currency/limit=12")).map(({ tx_hash }) => tx_hash)).toEqual(hashes);
  expect(JSON.stringify([status, metrics, log, await rpc.call("status")])).not.toContain(postgres().password);
});

test("blocks go on while a query and the index wait for a lock, and an emptied database fills again", async () => {
  const settings = await newSettings();
  const { ask, send } = await open(newHome({}, {}, settings));
  await ask("/blocks");
  const other = new pg.Client(settings.history_url);
  await other.connect();
  await other.query("BEGIN; LOCK kiln.events");
  const slow = expect(ask("/recent_events")).rejects.toThrow("statement timeout");
  await eventually(async () => (await other.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount);
  const { hash } = await send("currency", "transfer", { to: "bea", amount: 1 });
  await slow;
  await other.query("DROP SCHEMA kiln CASCADE; COMMIT").catch(() => other.query("ROLLBACK; DROP SCHEMA kiln CASCADE"));
  await other.end();
  expect(await eventually(() => ask(`/events_for_tx/${hash}`).catch(() => undefined))).toMatchObject([{ id: 1 }]);
});

test("a wrong password, a second node and another chain are each named, and harm nothing", async () => {
  const settings = await newSettings();
  const errorOf = async (home) => {
    const { node, log, statusWhen } = await open(home);
    const { db_error } = await statusWhen((status) => status.db_error);
    await node.close();
    expect(log.join("")).toContain(db_error);
    expect(log.join("")).not.toContain("secret-");
    return db_error;
  };
  const first = await open(newHome({}, {}, settings));
  const blocks = await first.ask("/blocks");
  const wrong = { history_url: settings.history_url.replace("secret-", "secret-x") };
  expect(await errorOf(newHome({}, {}, wrong))).toContain("password authentication failed");
  expect(await errorOf(newHome({}, {}, settings))).toContain("another node writes to this database");
  await first.node.close();
  expect(await errorOf(newHome({}, { chainId: "other" }, settings))).toContain(
    'the index is of chain "kiln-local", not "other"',
  );
  expect(await query(settings.history_url, "SELECT hash FROM kiln.blocks ORDER BY height DESC")).toEqual(
    blocks.map(({ block_hash }) => ({ hash: block_hash })),
  );
});

test("migrations keep the rows, a failed one changes nothing, and a newer schema is refused", async () => {
  const database = await openDatabase({ directory: scratch(), url: await postgres().newDatabase() }, () => {});
  onTestFinished(() => database.close());
  const upTo = (...more) => database.write((sql) => migrate(sql, "test", [...MIGRATIONS, ...more]));
  const rows = () => database.read((sql) => sql.query("SELECT *, (SELECT version FROM meta) FROM contracts"));
  await upTo();
  await database.write((sql) => sql.script("INSERT INTO contracts VALUES ('con_a', true)"));
  const next = "ALTER TABLE contracts ADD size integer DEFAULT 7";
  await expect(upTo(next, "NONSENSE")).rejects.toThrow("syntax error");
  expect(await rows()).toEqual([{ name: "con_a", xsc001: true, version: MIGRATIONS.length }]);
  await upTo(next);
  await upTo(next);
  expect(await rows()).toEqual([{ name: "con_a", xsc001: true, size: 7, version: MIGRATIONS.length + 1 }]);
  await expect(upTo()).rejects.toThrow("a newer Kiln wrote the index");
});

test("a chain that is restored from a snapshot starts its history there, and its earlier history is kept aside", async () => {
  const settings = await newSettings();
  const [source, file] = [newHome(), join(scratch(), "snapshot")];
  const made = await open(source);
  for (const amount of [1, 2, 3]) await made.send("currency", "transfer", { to: "bea", amount });
  await made.node.close();
  const { sha256 } = await saveSnapshot(source, file);

  const home = newHome({}, {}, settings);
  const before = await open(home);
  await before.ask("/blocks");
  await before.node.close();
  const { ask, statusWhen } = await open(home, { snapshot: { file, sha256 } });
  expect(await ask("/state_history/currency.balances:bea")).toMatchObject([
    { value: "6", block_height: 4, origin_type: "snapshot" },
  ]);
  expect((await ask("/blocks")).map(({ height, tx_count }) => [height, tx_count])).toEqual([
    [5, 0],
    [4, null],
  ]);
  await statusWhen(({ indexed }) => indexed.first_height === 4);
  expect(
    await query(settings.history_url, "SELECT FROM pg_namespace WHERE nspname LIKE 'kiln_until_1_%'"),
  ).toHaveLength(1);
});

test("rewards and patches are indexed", async () => {
  const home = newHome({}, {}, await newSettings());
  editGenesis(home, withDeveloperShare);
  const { rpc, ask, send, senders } = await open(home);
  const developer = senders[0].keys.publicKey;
  const calls = [
    await send(senders[0].deploy("con_notes", NOTEBOOK)),
    await send("con_notes", "note", { key: "a", value: 1 }),
    await send("con_notes", "note", { key: "b", value: 2 }),
  ];
  const earned = calls.map(({ result }) => Number(result.rewards.developer_reward[developer]));
  const summary = await ask(`/developer_rewards/${developer}`);
  expect(summary).toMatchObject({
    reward_count: 3,
    tx_count: 3,
    contract_count: 1,
    first_block_height: 2,
    last_block_height: 4,
  });
  expect(Number(summary.total_rewards)).toBeCloseTo(earned[0] + earned[1] + earned[2], 9);
  expect(await ask("/contract_summary/con_notes")).toMatchObject({ total_rewards: summary.total_rewards, tx_count: 2 });

  const changes = [{ key: "con_notes.notes:a", value: 7, comment: "Mended" }];
  const text = JSON.stringify({ version: 1, patch_id: "mend", activation_height: 12, changes });
  mkdirSync(home.path("patches"), { recursive: true });
  writeFileSync(join(home.path("patches"), "mend.json"), text);
  const { hash } = readPatch(join(home.path("patches"), "mend.json"));
  const pair = Buffer.from(JSON.parse(home.readText(home.path("validatorKey"))).priv_key.value, "base64");
  const terms = { patch_id: "mend", bundle_hash: hash, activation_height: 12 };
  await send(new Sender(pair.toString("hex", 0, 32)).sign("governance", "propose", { kind: "patch", terms }));
  await rpc.call("dev_mine", [8]);

  const [row] = await ask("/state_patches");
  expect(row).toMatchObject({ hash, block_height: 12, patch_count: 1 });
  expect(JSON.parse(row.patches)).toMatchObject([{ patch_id: "mend", bundle_hash: hash, changes }]);
  expect([await ask(`/state_patch/${hash}`), await ask("/state_patches_for_block/12")]).toEqual([row, [row]]);
  const [change] = await ask("/state_history/con_notes.notes:a");
  expect(change).toMatchObject({
    value: "7",
    origin_type: "state_patch",
    tx_hash: hash,
    previous_tx_hash: calls[1].hash,
  });
  expect((await ask(`/state_changes_for_patch/${hash}`))[0]).toMatchObject({ key: change.key, value: "7" });
});

test("an answer that is too large is refused, but a cursor gets as much as fits", async () => {
  const { ask, send, senders } = await open(newHome({}, {}, await newSettings()));
  const code = `v = Variable()
@export
def write():
    v.set(str(now) + "x" * 100000)
@export
def emit():
    fields = ["f" + str(number) for number in range(40)]
    for turn in range(3):
        LogEvent("E", {field: str for field in fields})({field: "x" * 1000 for field in fields})
`;
  await send(senders[0].deploy("con_large", code));
  for (let count = 0; count < 45; count++) for (const name of ["write", "emit"]) await send("con_large", name);
  await expect(ask("/state_history/con_large.v")).rejects.toThrow("ask for fewer rows");
  expect(await ask("/state_history/con_large.v/limit=30/offset=10")).toHaveLength(30);
  await expect(ask("/events/con_large/E/limit=1000")).rejects.toThrow("ask for fewer rows");
  const first = await ask("/events/con_large/E/limit=1000/after_id=0");
  const rest = await ask(`/events/con_large/E/limit=1000/after_id=${first.at(-1).id}`);
  expect(rest.length).toBeGreaterThan(0);
  expect([...first, ...rest].map(({ id }) => id)).toEqual(Array.from({ length: 135 }, (_, index) => index + 2));
});
