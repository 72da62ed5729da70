import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { Program, startKiln } from "#dist/bench/node/processes.js";
import { randomBelow } from "../../chain/support/directories.js";
import { kiln } from "../../cli/chain/kiln.js";
import { CHAIN_ID, SEEDS } from "../../fixtures/release-1/blocks.js";
import { eventually, everything, historyClient, NOTEBOOK } from "../../node/history/support.js";
import { newHome, startForTest } from "../../node/support.js";
import { unpackHome } from "../../release/fixtures.js";
import { ANY_PORTS, kilnNode, scratch } from "../../support/nodes.js";
import { usePostgres } from "./support.js";

const postgres = usePostgres();

async function run(home) {
  const program = await startKiln(["--home", home.directory, ...ANY_PORTS]);
  const rpc = new Rpc(program.service);
  return { program, rpc, ...historyClient(rpc) };
}

const indexProcessOf = ({ child }) => Number(execFileSync("pgrep", ["-P", `${child.pid}`, "-f", "history/process.js"]));

test.each(["embedded", "postgresql"])(
  "an %s index that is killed at any point ends as a rebuilt one does",
  async (database) => {
    const home = newHome({}, {}, database === "embedded" ? {} : { history_url: await postgres().newDatabase() });
    const [sender] = Sender.fundedIn(home.directory);
    const below = randomBelow(7);
    let node = await run(home);
    await node.send(sender.deploy("con_notes", NOTEBOOK));
    for (let round = 0; round < 6; round++) {
      await eventually(() => node.ask("/blocks/limit=1").catch(() => undefined));
      const index = indexProcessOf(node.program);
      const note = () => sender.sign("con_notes", "note", { key: `k${below(9)}`, value: below(3) || null });
      for (let batch = 0; batch < 8; batch++) {
        await node.rpc.batch(
          "broadcast_tx_sync",
          Array.from({ length: 10 }, () => ({ tx: note().toString("base64") })),
        );
      }
      await setTimeout(below(20));
      if (round % 3 !== 0) process.kill(index, "SIGKILL");
      if (round % 3 === 1) continue;
      await node.program.stop("SIGKILL");
      node = await run(home);
      sender.nonce = Number(await node.rpc.query(`/get_next_nonce/${sender.keys.publicKey}`));
    }
    const survived = await eventually(() => everything(node.ask).catch(() => undefined));
    expect(survived["/addresses"].items[0].tx_count).toBe(sender.nonce);
    expect(node.program.output).not.toContain("damaged");
    await node.program.stop();

    const { code, stdout, stderr } = await kilnNode("reindex", "--home", home.directory);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`${sender.nonce} transactions`)]);
    expect(stderr).toMatch(/^Read \d+ keys/);
    node = await run(home);
    expect(await everything(node.ask)).toEqual(survived);
    await node.program.stop();
    if (database !== "embedded") return;

    writeFileSync(join(home.path("history"), "database/global/pg_control"), "torn by a power cut");
    node = await run(home);
    expect(await everything(node.ask)).toEqual(survived);
    expect(node.program.output).toContain("database.damaged");
    await node.program.stop();
  },
);

test("a home of the first release starts its history at its present state", async () => {
  const home = { directory: unpackHome(scratch()) };
  const node = await run(home);
  const [height, sender] = [await node.rpc.height(), new Sender(SEEDS[0].toString("hex"), CHAIN_ID)];
  sender.nonce = Number(await node.rpc.query(`/get_next_nonce/${sender.keys.publicKey}`));
  await node.send(sender.transfer("bea", 1));
  const changes = await node.ask(`/state_history/currency.balances:${sender.keys.publicKey}`);
  expect(changes.map((row) => [row.block_height, row.origin_type])).toEqual([
    [height + 1, "transaction"],
    [height, "snapshot"],
  ]);
  await node.program.says(new RegExp(`The history index is running database=embedded from=${height} `));
  const { block_id } = await node.rpc.call("block", { height: "1" });
  expect(await node.rpc.call("block_by_hash", [Buffer.from(block_id.hash, "hex").toString("base64")])).toMatchObject({
    block_id,
  });
  await node.program.stop();
});

test("the commands take a running node's changes to a copy of its state", async () => {
  const [home, copy] = [newHome(), scratch()];
  const { rpc, senders } = await startForTest(home);
  cpSync(home.path("state"), copy, { recursive: true });
  for (const amount of [1, 2, 3]) await rpc.broadcast("commit", senders[0].transfer("bea", amount));
  const changes = async (...range) =>
    (await kiln(["state", "changes", "--state", home.path("state"), ...range])).stdout;
  const apply = async (input) => kiln(["state", "apply", "-", "--state", copy], { input });
  expect(await apply(await changes("--from", "3"))).toMatchObject({
    status: 2,
    stderr: "standard input: block 2 must come next, not block 3\n",
  });
  expect((await apply(await changes("--to", "3"))).stdout).toMatch(/^blocks {2}2\nheight {2}3\n/);
  expect((await kiln(["get", "currency.balances:bea", "--state", copy])).stdout).toBe("3\n");
});

test("the registry example ends with the same projection, however often it is killed", async () => {
  const { rpc, senders } = await startForTest(newHome({}, {}, { history_url: await postgres().newDatabase() }));
  const { send } = historyClient(rpc, senders[0]);
  const [ann, bea] = senders.map(({ keys }) => keys.publicKey);
  const deploy = (name, constructor_args) =>
    send("submission", "submit_contract", {
      name: `con_${name}`,
      code: readFileSync(`examples/${name}.py`, "utf8"),
      constructor_args,
    });
  await deploy("records", {});
  await deploy("approval", { signers: [ann, bea], threshold: 2 });
  const approve = (proposal_id) => send(senders[1].sign("con_approval", "approve", { proposal_id }));
  for (let number = 1; number <= 120; number++) {
    await send("con_approval", "propose_put", { record_id: `v/${number % 3}`, value: `Value ${number}` });
    if (number <= 118) await approve(number);
  }
  await send("con_approval", "propose_revoke", { record_id: "v/0" });
  await approve(121);

  expect(await rpc.query("/get/con_approval.proposal_count")).toBe("121");

  async function serve(data) {
    const program = new Program(process.execPath, [
      "dist/examples/registry/main.js",
      "--rpc",
      rpc.url,
      "--data",
      data,
      "--port",
      "0",
    ]);
    const [url] = await program.says(/http:\S+/);
    const get = async (path) => (await fetch(url + path)).json();
    const reach = (mark) =>
      eventually(async () => {
        const { cursor, error } = await get("/health");
        expect(error).toBeNull();
        return cursor >= mark && cursor;
      });
    return { program, get, reach };
  }
  const newest = JSON.parse(await rpc.query("/recent_events/limit=1")).items[0].id;
  const paths = [
    "/records",
    "/proposals/pending",
    "/proposals?limit=1000",
    "/activity/recent?limit=1000",
    "/records/v%2F0/activity?limit=2",
  ];
  async function finished({ get, reach }) {
    await reach(newest);
    return Promise.all(paths.map(get));
  }

  const [data, cursors] = [scratch(), new Set()];
  for (const mark of [5, 90, 200, 300]) {
    const { program, reach } = await serve(data);
    cursors.add(await reach(mark));
    await program.stop("SIGKILL");
  }
  expect(Math.min(...cursors)).toBeLessThan(newest);
  const undisturbed = await serve(scratch());
  const views = await finished(undisturbed);
  expect(await finished(await serve(data))).toEqual(views);

  const [records, pending, proposals, activity, ofRecord] = views;
  expect(records).toMatchObject([
    { record_id: "v/1", value: "Value 118", active: true, version: 40 },
    { record_id: "v/2", value: "Value 116", active: true, version: 39 },
    { record_id: "v/0", value: "Value 117", active: false, version: 40 },
  ]);
  expect(pending).toMatchObject([119, 120].map((proposal_id) => ({ proposal_id, approvals: [ann], executed: false })));
  expect([proposals.length, activity.length]).toEqual([121, 121 * 2 + 119 * 3]);
  expect(ofRecord).toMatchObject([{ event: "Executed", signer: bea, proposal_id: 121 }, { event: "RecordChanged" }]);
  expect([await undisturbed.get("/records/none"), await undisturbed.get("/records?limit=x")]).toEqual([
    { error: "Not found" },
    { error: "limit must be a whole number up to 1000" },
  ]);
});
