import { once } from "node:events";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { matches, parseQuery } from "#dist/node/development/event-query.js";
import { SLOW_READER } from "#dist/node/development/websocket.js";
import { GAME } from "../support/nodes.js";
import { edit, newHome, start } from "./support.js";

describe("a query of events", () => {
  const tags = new Map(
    Object.entries({
      "T.to": ["ann", "b AND c"],
      "T.amount": [`1${"0".repeat(30)}.50 coins`],
      "T.day": ["2030-01-02"],
    }),
  );

  test.each([
    ["T.to='ann'", true],
    [" T.to = 'b AND c' AND T.to CONTAINS 'nn' AND T.day EXISTS ", true],
    ["T.to = 'an'", false],
    ["T.from EXISTS", false],
    [`T.amount = 01${"0".repeat(30)}.5`, true],
    [`T.amount < 1${"0".repeat(30)}.500000000000000000001`, true],
    [`T.amount > ${"9".repeat(30)} AND T.amount <= 2${"0".repeat(30)}`, true],
    ["T.to >= 0", false],
    ["T.day > DATE 2030-01-01 AND T.day < TIME 2030-01-02T00:00:01Z", true],
  ])("%s is %s", (query, expected) => expect(matches(parseQuery(query), tags)).toBe(expected));

  test.each([
    "",
    "T.to",
    "T.to = ann",
    "T.to < 'a'",
    "T.to = 'a' OR T.to = 'b'",
    "T.to = 'a' AND ",
    "a CONTAINS 1",
    "a".repeat(513),
  ])("%j is refused", (query) => expect(() => parseQuery(query)).toThrow("failed to parse query"));
});

describe("a running chain", () => {
  let [node, rpc, senders, url] = [];

  beforeAll(async () => {
    const home = newHome();
    edit(home.path("settings"), (text) => text.replace("[rpc]\n", "[rpc]\nmax_subscription_clients = 2\n"));
    ({ node, rpc, senders } = await start(home));
    url = rpc.url.replace("http", "ws");
    await rpc.broadcast("commit", senders[0].deploy("con_game", GAME));
  });
  afterAll(() => node.close());

  async function connect() {
    const socket = new WebSocket(`${url}/websocket`);
    const messages = [];
    socket.on("message", (data) => messages.push(JSON.parse(data)));
    onTestFinished(async () => {
      socket.terminate();
      if (socket.readyState !== socket.CLOSED) await once(socket, "close");
    });
    await once(socket, "open");
    const call = async (method, query, id = method) => {
      socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params: { query } }));
      const [answer] = await once(socket, "message");
      return messages.pop() && JSON.parse(answer);
    };
    return { socket, messages, call };
  }

  test("tells CosmJS of blocks, headers and the transactions that it asks for", async () => {
    const client = await connectComet(url);
    onTestFinished(() => client.disconnect());
    const seen = { blocks: [], headers: [], transactions: [] };
    const streams = [
      client.subscribeNewBlock(),
      client.subscribeNewBlockHeader(),
      client.subscribeTx("Transfer.to = 'bea'"),
    ];
    for (const [index, list] of Object.values(seen).entries())
      streams[index].addListener({ next: (item) => list.push(item), error() {} });
    await client.status();
    await client.broadcastTxCommit({ tx: senders[0].transfer("cy", 1) });
    const { hash, height, txResult } = await client.broadcastTxCommit({ tx: senders[0].transfer("bea", 2) });
    await expect.poll(() => seen.transactions).toMatchObject([{ hash, height, result: txResult }]);
    const { block } = await client.block(height);
    expect([seen.blocks.at(-1), seen.headers.at(-1), seen.blocks.length]).toEqual([block, block.header, 2]);
  });

  test("limits subscriptions, and ends them when asked", async () => {
    const [first, second, third] = [await connect(), await connect(), await connect()];
    const subscribe = async ({ call }, height) =>
      (await call("subscribe", `tx.height > ${height}`, height)).error?.data;
    for (const height of [1, 2, 3, 4]) expect(await subscribe(first, height)).toBeUndefined();
    expect(await subscribe(first, 4)).toBe("already subscribed");
    expect([await subscribe(first, 9999), await subscribe(first, 6)]).toEqual([
      undefined,
      "max_subscriptions_per_client 5 reached",
    ]);
    expect([await subscribe(second, 1), await subscribe(third, 1)]).toEqual([
      undefined,
      "max_subscription_clients 2 reached",
    ]);
    expect((await first.call("unsubscribe", "tx.height > 2")).result).toEqual({});
    expect((await second.call("unsubscribe_all")).result).toEqual({});
    expect((await second.call("unsubscribe_all")).error.data).toBe("subscription not found");
    const { hash } = await rpc.broadcast("commit", senders[0].transfer("dee", 1));
    await expect
      .poll(() => first.messages.map(({ id, result }) => [id, result.events["tx.hash"][0]]))
      .toEqual([1, 3, 4].map((id) => [id, hash]));
    expect(second.messages).toEqual([]);
    await expect(rpc.call("subscribe", { query: "tx.height > 1" })).rejects.toThrow("serves only");
  });

  test("drops a reader that takes nothing, and goes on making blocks for the others", async () => {
    const { milliseconds } = SLOW_READER;
    SLOW_READER.milliseconds = 200;
    onTestFinished(() => (SLOW_READER.milliseconds = milliseconds));
    const [slow, quick] = [await connect(), await connect()];
    for (const height of [1, 2, 3, 4, 5]) await slow.call("subscribe", `tx.height >= ${height}`);
    await quick.call("subscribe", "tm.event = 'NewBlockHeader'");
    slow.socket.pause();
    for (let count = 0; count < 4; count++) {
      await rpc.broadcast("commit", senders[1].sign("con_game", "none", { text: "x".repeat(400_000) }, 100_000));
    }
    await expect.poll(() => quick.messages.length).toBe(4);
    // Its place among the subscribers is free once it has been dropped.
    const next = await connect();
    await expect
      .poll(async () => (await next.call("subscribe", "tx.height = 0")).result, { timeout: 20_000 })
      .toEqual({});
  });

  test("searches transactions by their indexed attributes, a page at a time", async () => {
    const batch = (from) =>
      Array.from({ length: 10 }, (_, index) => ({
        tx: senders[2].transfer((from + index) % 2 ? "odd" : "even", 1).toString("base64"),
      }));
    const hashes = [];
    for (let from = 0; from < 140; from += 10)
      hashes.push(...(await rpc.batch("broadcast_tx_sync", batch(from))).map(({ hash }) => hash));
    const last = await rpc.broadcast("commit", senders[2].sign("con_game", "roll", { sides: 6 }));
    const search = async (query, more = {}) => {
      const { txs, total_count } = await rpc.call("tx_search", { query, ...more });
      return [Number(total_count), txs.map(({ hash }) => hash)];
    };
    const odd = hashes.filter((_, index) => index % 2);
    expect(await search("Transfer.to = 'odd'")).toEqual([70, odd.slice(0, 30)]);
    expect(await search("Transfer.to = 'odd'", { page: "2", per_page: "4", order_by: "desc" })).toEqual([
      70,
      odd.toReversed().slice(4, 8),
    ]);
    expect(await search(`tx.hash = '${hashes[3].toLowerCase()}'`)).toEqual([1, [hashes[3]]]);
    expect(await search(`tx.height >= ${last.height} AND Rolled.player EXISTS`)).toEqual([1, [last.hash]]);
    expect([await search(`tx.height > ${last.height}`), await search("Rolled.value > 0")]).toEqual([
      [0, []],
      [0, []],
    ]);
    await expect(search("Transfer.to = 'odd'", { page: "4" })).rejects.toThrow("page should be within [1, 3] range");
    const { txs } = await (await connectComet(rpc.url)).txSearchAll({
      query: `Transfer.from = '${senders[2].keys.publicKey}'`,
    });
    expect(txs).toHaveLength(140);
  });

  test("finds a block by its hash", async () => {
    const found = await rpc.call("block", { height: "2" });
    const byHash = async (hash) => (await (await fetch(`${rpc.url}/block_by_hash?hash=0x${hash}`)).json()).result;
    expect(await byHash(found.block_id.hash)).toEqual(found);
    expect([(await byHash("00".repeat(32))).block, (await byHash("00")).block]).toEqual([null, null]);
  });
});
