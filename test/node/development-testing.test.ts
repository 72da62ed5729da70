import { expect, test } from "vitest";
import { GAME, simulationPath } from "../support/nodes.js";
import { newHome, start, startForTest } from "./support.js";

const CLOCK = "@export\ndef time():\n    return [str(now), block_num]\n";

test("a test moves the clock and makes empty blocks, and the clock keeps its lead over a restart", async () => {
  const home = newHome();
  const { node, rpc, senders } = await start(home);
  await rpc.broadcast("commit", senders[0].deploy("con_clock", CLOCK));
  const seen = async (client) => JSON.parse(await client.query(simulationPath("con_clock", "time"))).result;

  await rpc.call("dev_set_time", { time: "2090-01-31T12:00:00" });
  expect(await seen(rpc)).toEqual([expect.stringMatching(/^2090-01-31 12:0/), 2]);
  await fetch(`${rpc.url}/dev_increase_time?seconds=86400`);
  expect(await rpc.call("dev_mine", [3])).toMatchObject({
    height: "5",
    time: expect.stringMatching(/^2090-02-01T12:0/),
  });
  expect((await rpc.call("block")).block).toMatchObject({
    header: { time: expect.stringMatching(/^2090-02-01T12:0/) },
    data: { txs: [] },
  });

  const mistakes = [
    ["dev_set_time", { time: "2090-01-01" }, "must be after that of the last block"],
    ["dev_set_time", { time: "2091-02-30" }, "time must be seconds since 1970"],
    ["dev_set_time", {}, "time must be"],
    ["dev_increase_time", { seconds: -1 }, "seconds must be a whole number"],
    ["dev_increase_time", { seconds: 1e14 }, "the clock goes no further than 9999"],
    ["dev_mine", { blocks: 10_001 }, "at most 10000"],
  ];
  for (const [method, params, message] of mistakes) await expect(rpc.call(method, params)).rejects.toThrow(message);
  await node.close();
  const again = await startForTest(home);
  expect((await again.rpc.call("dev_mine")).time).toMatch(/^2090-02-01T12:0/);
});

test("a test returns to a snapshot as often as it likes, however few changesets are kept", async () => {
  const home = newHome({ changesets_to_keep: 0, snapshot_interval: 3 });
  const { node, rpc, senders } = await start(home);
  await rpc.broadcast("commit", senders[0].transfer("bea", 1));
  const [status, { id }] = [await rpc.call("status"), await rpc.call("dev_snapshot")];
  const sent = [
    senders[0].deploy("con_game", GAME),
    senders[0].sign("con_game", "roll", { sides: 6 }),
    senders[0].transfer("bea", 2),
  ];

  for (let round = 0; round < 2; round++) {
    const results = [];
    for (const bytes of sent) results.push(await rpc.broadcast("commit", bytes));
    expect(results.map(({ height, tx_result }) => [height, tx_result.code])).toEqual(
      ["3", "4", "5"].map((height) => [height, 0]),
    );
    const later = await rpc.call("dev_snapshot");
    await rpc.call("dev_increase_time", { seconds: 1e9 });

    const { time } = await rpc.call("dev_revert", { id });
    expect(Date.parse(time)).toBeLessThan(Date.now() + 1000);
    expect(await rpc.call("status")).toEqual(status);
    expect([await rpc.query("/get/currency.balances:bea"), await rpc.query("/contract_source/con_game")]).toEqual([
      "1",
      undefined,
    ]);
    expect(await rpc.query(`/get_next_nonce/${senders[0].keys.publicKey}`)).toBe("1");
    await expect(rpc.call("tx", { hash: Buffer.from(results[2].hash, "hex").toString("base64") })).rejects.toThrow(
      "not found",
    );
    await expect(rpc.call("dev_revert", { id: later.id })).rejects.toThrow(`there is no snapshot ${later.id}`);
  }
  await node.close();
  expect((await (await startForTest(home)).rpc.call("status")).sync_info).toEqual(status.sync_info);
});
