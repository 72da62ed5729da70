import { expect, test, vi } from "vitest";
import { creditBallots } from "#dist/node/listeners/evm/credits.js";
import listen from "#dist/node/listeners/evm/deposits.js";
import { idOf } from "#dist/node/listeners/index.js";
import { CONTRACT, mockEvm, TOPIC, word } from "./evm.js";

/** Runs the listener on this thread, until it has read as far as it may. It is ended by an outage. */
function reader(evm, changes = {}) {
  const settings = {
    rpc_url: `http://${evm.host}`,
    chain_id: 5,
    contract: CONTRACT,
    start_block: 0,
    type: "evm_deposit",
  };
  Object.assign(settings, { confirmations: 2, decimals: 0, max_range: 100, poll_ms: 1 }, changes);
  const self = {
    cursor: undefined,
    ballots: [],
    warnings: [],
    amounts: () => self.ballots.map(({ body }) => body.amount),
  };
  const submit = async (ballots, cursor = self.cursor) => {
    self.ballots.push(...ballots);
    self.cursor = structuredClone(cursor);
  };
  self.run = () =>
    listen({ settings, cursor: structuredClone(self.cursor), submit, warn: (text) => self.warnings.push(text) });
  self.catchUp = async () => {
    const running = self.run().catch((error) => error);
    const isThere = () => self.cursor.checkpoints.at(-1)[1] === evm.blocks.at(-3).hash || expect.fail("not yet");
    await vi.waitFor(isThere, { interval: 5, timeout: 20_000 });
    evm.isDown = true;
    expect((await running).message).toContain("HTTP 503");
    evm.isDown = false;
  };
  return self;
}

test("a deposit waits for its confirmations, and one that is reorganised away before then is never handed over", async () => {
  const evm = await mockEvm();
  const listener = reader(evm);
  evm.mine([[1, 0xa, 10]], [[2, 0xb, 20]], []);
  await listener.catchUp();
  const body = { chain: 5, contract: CONTRACT.toLowerCase(), transaction: `0x${word(1)}`, index: 0 };
  expect(listener.ballots).toEqual([
    { type: "evm_deposit", body: { ...body, account: `0x${"a".padStart(40, "0")}`, amount: "10" } },
  ]);
  evm.replaceFrom(2, [], [[3, 0xc, 30]], [], []);
  await listener.catchUp();
  expect([listener.amounts(), listener.warnings]).toEqual([["10", "30"], []]);
});

test("a reorganisation while a range is read drops what was read", async () => {
  const evm = await mockEvm();
  const listener = reader(evm);
  evm.mine([[1, 0xa, 10]], [], []);
  evm.meanwhile = (method) => {
    if (method !== "eth_getLogs") return;
    evm.meanwhile = () => {};
    evm.replaceFrom(1, [[2, 0xa, 20]], [], []);
  };
  await listener.catchUp();
  expect(listener.amounts()).toEqual(["20"]);
});

test("after a reorganisation deeper than the confirmations, a moved deposit has its old id and a new one is found", async () => {
  const evm = await mockEvm();
  const listener = reader(evm, { max_range: 1 });
  evm.mine([], [[1, 0xa, 10]], [], []);
  await listener.catchUp();
  evm.replaceFrom(
    1,
    [[2, 0xb, 20]],
    [],
    [
      [3, 0xb, 30],
      [1, 0xa, 10],
    ],
    [],
    [],
  );
  await listener.catchUp();
  expect(listener.amounts()).toEqual(["10", "20", "30", "10"]);
  expect(new Set(listener.ballots.map(idOf)).size).toBe(3);
  expect(listener.warnings[0]).toContain("raise `confirmations`");
});

test("a provider's limits on ranges and on answers lose nothing", async () => {
  const evm = Object.assign(await mockEvm(), { maxRange: 7, maxLogs: 1000 });
  const listener = reader(evm, { start_block: 2 });
  const crowded = (transaction) => Array(600).fill([transaction, 0xa, 1]);
  evm.mine(
    [[9, 0xa, 9]],
    crowded(1),
    crowded(2),
    ...Array.from({ length: 20 }, (_, index) => [[10 + index, 0xa, 1]]),
    [],
    [],
  );
  await listener.catchUp();
  expect([listener.ballots.length, new Set(listener.ballots.map(idOf)).size]).toEqual([1220, 1220]);
});

test("a provider of another chain, or whose blocks never stay the same, is an error", async () => {
  const evm = await mockEvm();
  evm.meanwhile = () => evm.replaceFrom(1, [[1, 0xa, 10]], [], []);
  await expect(reader(evm).run()).rejects.toThrow("logs of blocks 0 to 1 do not fit its blocks");
  await expect(reader(await mockEvm(), { chain_id: 1 }).run()).rejects.toThrow("serves chain 5, and chain_id is 1");
});

test("a log's arguments may be indexed, and its amount keeps every digit", () => {
  const log = (logIndex, topics, data) => ({
    logIndex,
    blockNumber: 1,
    topics: [TOPIC, ...topics.map((each) => `0x${word(each)}`)],
    data: `0x${data.map(word).join("")}`,
  });
  const logs = [
    log(0, [7], [10n ** 20n]),
    log(1, [7, 1], []),
    log(2, [], [7]),
    log(3, [], [7, 2n ** 256n - 1n]),
    log(4, [7], [0]),
  ];
  const warnings = [];
  const ballots = creditBallots(logs, { type: "t", chain: 1, decimals: 18 }, (text) => warnings.push(text));
  expect(ballots.map(({ body }) => [body.index, body.amount])).toEqual([
    [0, "100"],
    [1, "0.000000000000000001"],
    [3, "115792089237316195423570985008687907853269984665640564039457.584007913129639935"],
  ]);
  expect(warnings).toHaveLength(1);
});
