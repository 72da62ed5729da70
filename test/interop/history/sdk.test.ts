import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { promisify } from "node:util";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { WebSocket } from "ws";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { planNetwork } from "#dist/bench/node/network.js";
import { configure, installCometBft, startKiln } from "#dist/bench/node/processes.js";
import { edit } from "../../node/support.js";
import { ANY_PORTS, scratch } from "../../support/nodes.js";
import { installSdk } from "../node/sdk.js";
import { usePostgres, withDeveloperShare } from "./support.js";

const postgres = usePostgres();
let python: string;

beforeAll(async () => {
  [python] = await Promise.all([installSdk(), installCometBft()]);
});
afterEach(() => vi.unstubAllEnvs());

async function planValidator() {
  const [node] = await planNetwork(scratch(), {});
  configure(node.home, { create_empty_blocks_interval: "1s" });
  return node;
}

test.each([
  ["the development chain", "embedded"],
  ["CometBFT", "postgresql"],
])("each method of Xian's SDK gives the right values on %s, with the %s index", async (role, database) => {
  const node = await planValidator();
  edit(`${node.home}/config/genesis.json`, (text) => JSON.stringify(withDeveloperShare(JSON.parse(text))));
  if (database === "postgresql") vi.stubEnv("KILN_HISTORY_URL", await postgres().newDatabase());
  if (role === "CometBFT") await node.start().then(() => node.reach(1));
  else node.kiln = await startKiln(["--home", node.home, ...ANY_PORTS]);
  const url = role === "CometBFT" ? node.rpc.url : node.kiln.service;

  const words = [`${import.meta.dirname}/sdk_history.py`, url, Sender.fundedIn(node.home)[0].privateKey];
  const { passed, failed, uncalled } = JSON.parse((await promisify(execFile)(python, words)).stdout);
  expect({ failed, uncalled }).toEqual({
    failed: { get_contract_ir: expect.stringContaining("Kiln has no IR") },
    uncalled: [],
  });
  expect(passed).toContain("EventProjector");
  console.log(`${passed.length - 1} methods of the SDK, and its EventProjector, pass on ${role}`);
  expect(JSON.parse(await new Rpc(url).query("/bds_status"))).toMatchObject({ database });
  await (role === "CometBFT" ? node.stop() : node.kiln.stop());
});

test("the development chain searches and notifies as CometBFT does, which has no routes for tests and no index", async () => {
  const [node, home] = [await planValidator(), scratch()];
  cpSync(node.home, home, { recursive: true });
  const [development] = await Promise.all([startKiln(["--home", home, ...ANY_PORTS]), node.start()]);
  await node.reach(1);
  const pair =
    'Sent = LogEvent("Sent", {"to": indexed(str), "n": indexed(int), "note": str})\n@export\ndef f(n: int):\n';
  const code = `${pair}    Sent({"to": "ann", "n": n, "note": "x"})\n    Sent({"to": "bea", "n": n * 10, "note": "x"})\n`;
  const queries = [
    ...[
      "Sent.to = 'ann' AND Sent.n = 2",
      "Sent.to = 'ann' AND Sent.n = 20",
      "Sent.n > 10",
      "Sent.n <= 2.5",
      "Sent.note = 'x'",
    ],
    ...[
      "Sent.to CONTAINS 'ea' AND tx.height > 0",
      "Sent.n EXISTS",
      "tm.event = 'Tx'",
      "tx.height > 999999",
      "Sent.n = ",
    ],
  ];

  async function observe(rpc) {
    const socket = new WebSocket(`${rpc.url.replace("http", "ws")}/websocket`);
    const messages = [];
    await once(
      socket.on("message", (data) => messages.push(JSON.parse(data))),
      "open",
    );
    for (const [id, query] of queries.slice(0, 5).entries()) {
      socket.send(JSON.stringify({ jsonrpc: "2.0", id, method: "subscribe", params: { query } }));
      await once(socket, "message");
    }
    const [sender] = Sender.fundedIn(home);
    const sent = [];
    for (const bytes of [
      sender.deploy("con_pair", code),
      ...[1, 2, 3].map((n) => sender.sign("con_pair", "f", { n })),
    ]) {
      sent.push(await rpc.broadcast("commit", bytes));
    }
    const search = (query, more) =>
      rpc.call("tx_search", { query, ...more }).then(
        ({ txs, total_count }) => [total_count, txs.map((found) => ({ ...found, height: "" }))],
        () => "refused",
      );
    await expect.poll(async () => (await search("Sent.n = 3"))[0], { timeout: 20_000 }).toBe("1");
    await expect.poll(() => messages.length, { timeout: 20_000 }).toBe(14);
    socket.terminate();
    const notices = messages.map(({ id, result: { query, data, events } }) => {
      const { tx, result } = data?.value.TxResult ?? {};
      return JSON.stringify([
        id,
        query,
        data?.type,
        tx,
        result?.data,
        Object.entries({ ...events, "tx.height": 0 }).sort(),
      ]);
    });
    const block = await rpc.call("block", { height: sent[1].height });
    const byHash = (hash) => rpc.call("block_by_hash", { hash: Buffer.from(hash, "hex").toString("base64") });
    expect(await byHash(block.block_id.hash)).toEqual(block);
    return {
      notices: notices.sort(),
      found: await Promise.all([...queries, `tx.hash = '${sent[2].hash}'`].map((query) => search(query))),
      pages: await Promise.all(
        ["2", "3"].map((page) => search("Sent.n > 0", { page, per_page: "2", order_by: "desc" })),
      ),
      absent: await byHash("00".repeat(32)),
    };
  }
  expect(await observe(new Rpc(development.service))).toEqual(await observe(node.rpc));
  await expect(node.rpc.call("dev_mine")).rejects.toThrow("Method not found");
  await expect(node.rpc.query("/blocks")).rejects.toThrow(/^Unknown query path: blocks.*set history_enabled = true/);
  await Promise.all([node.stop(), development.stop()]);
});
