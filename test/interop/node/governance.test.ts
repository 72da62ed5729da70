import { execFile } from "node:child_process";
import { appendFileSync, copyFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { NetworkNode } from "#dist/bench/node/network.js";
import { configure, freePorts, installCometBft, KILN } from "#dist/bench/node/processes.js";
import { CONTRACT } from "../../node/listeners/evm.js";
import { scratch } from "../../support/nodes.js";
import { startAnvil } from "./anvil.js";

const [ALICE, BOB] = ["a1", "b0"].map((byte) => `0x${byte.repeat(20)}`);
const CONFIRMATIONS = 3;

/** Runs the command as an operator would, and gives its exit code and output. */
const kiln = (...words) =>
  new Promise((resolve) =>
    execFile(process.execPath, [KILN, ...words.map(String)], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

async function json(...words) {
  const { code, stdout, stderr } = await kiln(...words, "--json");
  expect(code, stdout + stderr).toBe(0);
  return JSON.parse(stdout);
}

/** One operator's host: a directory that no other reads. */
async function newOperator(port) {
  const directory = scratch();
  const key = join(directory, "key.json");
  const { public_key, node_id, address } = await json("key", "new", key);
  const node = new NetworkNode(join(directory, "home"), port);
  const signed = (...words) => json(...words, "--key", key, "--rpc", node.rpc.url);
  return Object.assign(node, { key, port, public_key, address, signed, peer: `${node_id}@127.0.0.1:${port}` });
}

const sees = (node, key, text) =>
  node.comet.until(`${key} = ${text}`, async () => (await node.rpc.query(`/get/${key}`)) === text);
const healthOf = async (node) => (await fetch(`${node.kiln.metrics}/health`)).json();
const validatorsOf = async (node) =>
  (await node.rpc.call("validators")).validators.map(({ address }) => address).sort();

test("independent operators start a network, grow it, govern it, bring in deposits, and shrink it", async () => {
  const [anvil, base] = await Promise.all([startAnvil(), freePorts(30), installCometBft()]);
  const nodes = await Promise.all([0, 10, 20].map((offset) => newOperator(base + offset)));
  const [ann, bea, cal] = nodes;
  expect(statSync(ann.key).mode & 0o777).toBe(0o600);

  // Two validators start from their public keys.
  const genesis = join(scratch(), "genesis.json");
  const members = [ann, bea].flatMap(({ public_key }) => ["--validator", public_key]);
  const made = await kiln(
    "node",
    "genesis",
    genesis,
    "--chain-id",
    "shared-1",
    ...members,
    "--fund",
    `${cal.public_key}=1000`,
  );
  expect(made).toMatchObject({ code: 0, stderr: "" });
  async function joinAndStart(node, peers) {
    const place = ["--home", node.home, "--base-port", node.port, "--metrics-port", node.port + 8];
    const joined = await json(
      "node",
      "join",
      "--genesis",
      genesis,
      "--key",
      node.key,
      ...place,
      ...peers.flatMap(({ peer }) => ["--peer", peer]),
    );
    expect(joined).toMatchObject({ peer: node.peer, validator: node !== cal });
    configure(node.home, { create_empty_blocks_interval: "300ms", timeout_propose: "1s" });
    const table = `rpc_url = "${anvil.url}"\nchain_id = ${anvil.chainId}\ncontract = "${CONTRACT}"`;
    const settings = `\n[xian.listeners.evm_deposits]\n${table}\nconfirmations = ${CONFIRMATIONS}\npoll_ms = 200\n`;
    appendFileSync(join(node.home, "config/config.toml"), settings);
    await node.start();
  }
  await Promise.all([joinAndStart(ann, [bea]), joinAndStart(bea, [ann])]);
  await ann.reach(3);

  // A third syncs, asks, is approved, and signs blocks.
  await joinAndStart(cal, [ann, bea]);
  await cal.comet.until("the end of syncing", async () => !(await cal.rpc.call("status")).sync_info.catching_up);
  await cal.signed("validators", "join", "--power", 5);
  await ann.reach(await cal.rpc.height());
  expect(await ann.signed("validators", "approve", cal.public_key)).toMatchObject({ outcome: "done", result: false });
  const { requests } = await json("validators", "list", "--rpc", ann.rpc.url);
  expect(requests).toMatchObject([{ account: cal.public_key, power: 5, votes: 10, needed: 14 }]);
  expect(await bea.signed("validators", "approve", cal.public_key)).toMatchObject({ result: true });
  await ann.comet.until("the newcomer's signature", async () => {
    const { signatures } = (await ann.rpc.call("block")).block.last_commit;
    return signatures.some(({ validator_address, signature }) => validator_address === cal.address && signature);
  });

  // A vote changes the rate.
  const proposed = await cal.signed("governance", "propose", "rate", 50, "--summary", "cheaper");
  await Promise.all(nodes.map((node) => node.reach(proposed.height)));
  expect((await ann.signed("governance", "vote", 1)).result).toEqual({ proposal_id: 1, status: "open" });
  const decided = await bea.signed("governance", "vote", 1);
  await Promise.all(nodes.map((node) => node.reach(decided.height)));
  const listed = await json("governance", "list", "--all", "--rpc", cal.rpc.url);
  expect(listed).toMatchObject({ rate: "50", proposals: [{ id: 1, status: "approved", summary: "cheaper" }] });
  const late = await kiln("governance", "vote", 1, "--key", cal.key, "--rpc", cal.rpc.url);
  expect(late).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Refused, at no cost.*approved already/) });

  // A patch applies on all. One node is warned that it lacks the file, and is then given it.
  const patch = join(scratch(), "rename.json");
  const height = (await ann.rpc.height()) + 45;
  const changes = [{ key: "currency.metadata:token_name", value: "Mended" }];
  writeFileSync(patch, JSON.stringify({ version: 1, patch_id: "rename", activation_height: height, changes }));
  const give = ({ home }) => copyFileSync(patch, join(home, "config/state-patches/rename.json"));
  for (const node of [ann, bea]) give(node);
  const { hash, chi_used, height: proposedAt } = await ann.signed("governance", "propose", "patch", patch);
  const { data } = (await ann.rpc.call("tx", { hash: Buffer.from(hash, "hex").toString("base64") })).tx_result;
  const paid = JSON.parse(atob(data)).reward_records.reduce((sum, { value }) => sum + Number(value), 0);
  expect(paid).toBeCloseTo((0.7 * chi_used) / 50, 9);
  await bea.reach(proposedAt);
  await bea.signed("governance", "vote", 2);
  await cal.kiln.says(/will stop unless it is given a file.*rename\.json/);
  expect((await healthOf(cal)).patches).toMatchObject([{ patch_id: "rename", height, available: false }]);
  give(cal);
  await Promise.all(nodes.map((node) => sees(node, "currency.metadata:token_name", "Mended")));

  // A deposit that is reorganised away is not credited, and another is credited once although a validator is down.
  const fork = await anvil.call("evm_snapshot");
  expect((await anvil.deposit(BOB, 7n * 10n ** 18n)).logs).toHaveLength(1);
  await anvil.mine(CONFIRMATIONS - 1);
  await setTimeout(1000);
  await cal.stop();
  expect(await anvil.call("evm_revert", fork)).toBe(true);
  await anvil.deposit(ALICE, 25n * 10n ** 17n);
  await anvil.mine(CONFIRMATIONS + 2);
  await sees(ann, `currency.balances:${ALICE}`, "2.5");
  await cal.start();
  await anvil.deposit(ALICE, 10n ** 18n);
  await anvil.mine(CONFIRMATIONS);
  for (const node of nodes) {
    await sees(node, `currency.balances:${ALICE}`, "3.5");
    await node.kiln.until("an empty outbox", async () => (await healthOf(node)).listeners.evm_deposits.pending === 0);
  }

  // A validator leaves, and the others go on without it.
  const left = await bea.signed("validators", "leave");
  await ann.reach(left.height + 2);
  expect(await validatorsOf(ann)).toEqual([ann.address, cal.address].sort());
  await bea.stop();
  const last = (await ann.rpc.height()) + 3;
  await Promise.all([ann.reach(last), cal.reach(last)]);
  const [first, second] = await Promise.all(
    [ann, cal].map(({ rpc }) => rpc.call("block_results", { height: `${last}` })),
  );
  expect(second.app_hash).toBe(first.app_hash);
  const balances = await Promise.all([ALICE, BOB].map((account) => cal.rpc.query(`/get/currency.balances:${account}`)));
  expect(balances).toEqual(["3.5", undefined]);
});
