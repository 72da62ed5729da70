import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Sender } from "#dist/bench/node/client.js";
import { type NetworkNode, planNetwork } from "#dist/bench/node/network.js";
import { configure, installCometBft } from "#dist/bench/node/processes.js";
import { decoded, GAME, scratch } from "../../support/nodes.js";

/** `size` names both a store and an export, so it fails under the first rules and works under the second. */
const TWINS = "size = Variable(default_value=7)\n@export\ndef size():\n    return size.get()\n";
const UPGRADE_HEIGHT = 14;
const LAST_HEIGHT = UPGRADE_HEIGHT + 6;

async function plan(): Promise<NetworkNode[]> {
  const nodes = await planNetwork(scratch(), { validators: 4, rules: 1 });
  for (const [index, { home }] of nodes.entries()) {
    configure(home, { timeout_propose: "2s", parallel_execution_enabled: index % 2 === 0 });
    const settings = join(home, "config/config.toml");
    const upgrades = `upgrades = [{ height = ${UPGRADE_HEIGHT}, rules = 2 }]`;
    writeFileSync(settings, readFileSync(settings, "utf8").replace("[xian]\n", `[xian]\n${upgrades}\n`));
  }
  return nodes;
}

/** Sends good transactions, failing ones and ones that run out of chi until the last height, and gives them. */
async function load(sender: Sender, { rpc }: NetworkNode): Promise<string[]> {
  const sent = [];
  for (let turn = 0; (await rpc.height()) < LAST_HEIGHT; turn++) {
    const batch = [
      sender.sign("con_twins", "size"),
      sender.transfer(`account${turn % 7}`, 1 + turn),
      sender.sign("con_game", "roll", { sides: turn % 3 }),
      sender.sign("con_game", "spin", { turns: 10 ** (turn % 2 ? 4 : 9) }, 500),
    ];
    for (const transaction of batch) {
      expect(await rpc.broadcast("sync", transaction)).toMatchObject({ code: 0, log: "" });
      sent.push(Buffer.from(transaction).toString("base64"));
    }
    await setTimeout(50);
  }
  return sent;
}

/** The transactions of a block and their results, once every node is seen to have the same. */
async function agreedBlock(nodes: NetworkNode[], height: number) {
  const at = { height: String(height) };
  const [first, ...others] = await Promise.all(nodes.map(({ rpc }) => rpc.call("block_results", at)));
  expect(Buffer.from(first.app_hash, "base64")).toHaveLength(32);
  for (const other of others) expect(other).toEqual(first);
  const { txs } = (await nodes[0].rpc.call("block", at)).block.data;
  return txs.map((tx, index) => ({ tx, height, result: first.txs_results[index] }));
}

const contractOf = (tx: string) => JSON.parse(Buffer.from(atob(tx), "hex").toString()).payload.contract;

test("four validators start on the first rules, and upgrade under load", async () => {
  await installCometBft();
  const nodes = await plan();
  await Promise.all(nodes.map((node) => node.start()));
  await Promise.all(nodes.map((node) => node.reach(1)));
  const senders = Sender.fundedIn(nodes[0].home);
  const deployments = [senders[4].deploy("con_game", GAME), senders[4].deploy("con_twins", TWINS)];
  for (const transaction of deployments) await nodes[0].rpc.broadcast("sync", transaction);
  await nodes[0].comet.until("the contracts", () =>
    nodes[0].rpc.query("/contract_source/con_twins").catch(() => false),
  );

  // One validator is down across the upgrade, and meets it while catching up.
  const absence = async () => {
    await nodes[3].reach(UPGRADE_HEIGHT - 3);
    await nodes[3].stop();
    await nodes[0].reach(UPGRADE_HEIGHT + 1);
    await nodes[3].start();
  };
  const [, ...batches] = await Promise.all([
    absence(),
    ...[0, 1, 2].map((index) => load(senders[index], nodes[index])),
  ]);
  for (const { comet, rpc } of nodes) {
    await comet.until("an empty pool", async () => (await rpc.call("num_unconfirmed_txs")).total === "0");
  }
  const last = Math.max(...(await Promise.all(nodes.map(({ rpc }) => rpc.height()))));
  await Promise.all(nodes.map((node) => node.reach(last)));

  const executed = [];
  for (let height = 1; height <= last; height++) executed.push(...(await agreedBlock(nodes, height)));
  const traffic = executed.slice(deployments.length);
  expect(traffic.map(({ tx }) => tx).sort()).toEqual(batches.flat().sort());
  expect(new Set(traffic.map(({ result }) => result.log.split("(")[0]))).toEqual(
    new Set(["", "AssertionError", "AttributeError", "ChiExceededError"]),
  );

  const sizes = traffic.filter(({ tx }) => contractOf(tx) === "con_twins");
  for (const { height, result } of sizes) {
    expect(decoded(result.data).result, `height ${height}`).toBe(height < UPGRADE_HEIGHT ? "AttributeError" : 7);
  }
  expect(sizes.map(({ height }) => height)).toEqual(expect.arrayContaining([UPGRADE_HEIGHT - 1, UPGRADE_HEIGHT]));
  for (const { rpc, kiln } of nodes) {
    expect(JSON.parse(await rpc.query("/get/__chain__")).upgrades).toEqual([{ height: UPGRADE_HEIGHT, rules: 2 }]);
    expect(kiln.output).toContain("The chain is under rules 2");
  }
});
