// One file, so that CometBFT is built once.
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { type NetworkNode, planNetwork } from "#dist/bench/node/network.js";
import { configure, installCometBft, Program, startKiln } from "#dist/bench/node/processes.js";
import { verifyProof } from "#dist/chain/index.js";
import { ANY_PORTS, decoded, GAME, kilnNode, scratch } from "../../support/nodes.js";
import { killDuring } from "./crash.js";
import { installSdk, sdkSession } from "./sdk.js";

let python: string;

beforeAll(async () => {
  [python] = await Promise.all([installSdk(), installCometBft()]);
});

describe("one validator and the development chain", () => {
  const chains = {};
  let validator: NetworkNode;
  let follower: NetworkNode;

  beforeAll(async () => {
    [validator, follower] = await planNetwork(scratch(), { validators: 1, followers: 1 });
    // The SDK estimates chi by simulating, which runs at a low priority and so is slow on a busy machine.
    configure(validator.home, { create_empty_blocks_interval: "1s", simulation_timeout_ms: 60_000 });
    const home = scratch();
    cpSync(validator.home, home, { recursive: true });
    const [development] = await Promise.all([startKiln(["--home", home, ...ANY_PORTS]), validator.start()]);
    await validator.reach(1);
    Object.assign(chains, { CometBFT: validator.rpc, "the development chain": new Rpc(development.service) });
  });
  afterAll(() => Program.killAll());

  test.each(["the development chain", "CometBFT"])(
    "Xian's SDK deploys, simulates, sends and reads on %s",
    async (name) => {
      expect(await sdkSession(python, chains[name].url, Sender.fundedIn(validator.home)[0].privateKey)).toEqual({
        chain: "kiln-local",
        deployed: { finalized: true, success: true },
        simulated: { status: 0, result: 42, state: [{ key: "con_counter.count", value: 42 }] },
        after_simulation: 40,
        receipt: { success: true, result: 42 },
        events: ["Bumped"],
        estimate_was_exact: true,
        count: 42,
        failed: { finalized: true, success: false, message: "AssertionError('Too small')" },
        changed_in_state: {},
        changed_in_calls: {},
        absent: null,
        modes: [true, true, true],
        balance: "3.75",
        source_is_kept: true,
        node: "kiln-local",
      });
    },
  );

  test("the development chain answers as CometBFT does", async () => {
    const shape = (value) =>
      value && typeof value === "object"
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shape(item)]))
        : typeof value;
    const observe = async ({ url }) => {
      const get = async (path) => {
        const response = await fetch(`${url}/${path}`);
        return { status: response.status, ...(await response.json()) };
      };
      const sender = Sender.fundedIn(validator.home)[1];
      const tx = `0x${Buffer.from(sender.transfer("bob", 7)).toString("hex")}`;
      const { height, ...committed } = (await get(`broadcast_tx_commit?tx=${tx}`)).result;
      await expect.poll(() => get(`tx?hash=0x${committed.hash}`), { timeout: 20_000 }).toHaveProperty("result");
      const query = async (path) => ({ ...(await get(`abci_query?path="${path}"`)).result.response, height: "" });
      const [status, { block, block_id }] = [
        (await get("status")).result,
        (await get(`block?height=${height}`)).result,
      ];
      return {
        committed,
        found: { ...(await get(`tx?hash=0x${committed.hash}`)).result, height: "" },
        missing: await get(`tx?hash=0x${"AB".repeat(32)}`),
        again: await get(`broadcast_tx_sync?tx=${tx}`),
        refused: await get('broadcast_tx_sync?tx="nonsense"'),
        queries: [await query("/get/currency.balances:bob"), await query("/get/no.such"), await query("/unknown")],
        results: (await get(`block_results?height=${height}`)).result.txs_results,
        transactions: block.data,
        appState: (await get("genesis")).result.genesis.app_state,
        shapes: shape([block_id, block.header, status.node_info, status.sync_info, await get("abci_info")]),
      };
    };
    expect(await observe(chains["the development chain"])).toEqual(await observe(chains.CometBFT));
  });

  test("CometBFT finds a transaction by its event", async () => {
    const { txs } = await validator.rpc.call("tx_search", {
      query: "Transfer.to='bob' AND Transfer.contract='currency'",
    });
    expect(txs.map(({ tx_result }) => decoded(tx_result.data).events[0].data)).toEqual([{ amount: 7 }]);
  });

  test("a proof fits the app hash in the next header", async () => {
    const key = "currency.balances:bob";
    const { response } = await validator.rpc.call("abci_query", { path: `/get/${key}`, prove: true });
    const height = Number(response.height) + 1;
    await validator.reach(height);
    const { block } = await validator.rpc.call("block", { height: String(height) });
    const fits = (value) =>
      verifyProof(Buffer.from(block.header.app_hash, "hex"), key, value, decoded(response.proofOps.ops[0].data));
    expect([fits(Buffer.from(response.value, "base64").toString()), fits("8")]).toEqual([true, false]);
  });

  test("a node starts from a snapshot file beside a copy of CometBFT's blocks", async () => {
    await validator.stop();
    const file = join(scratch(), "state.snapshot");
    const sha256 = (await kilnNode("snapshot", file, "--home", validator.home)).stdout.trim();
    for (const name of ["data/blockstore.db", "data/state.db"]) {
      cpSync(join(validator.home, name), join(follower.home, name), { recursive: true });
    }
    await Promise.all([validator.start(), follower.start("--snapshot", file, "--sha256", sha256)]);
    const sent = await validator.rpc.broadcast("commit", Sender.fundedIn(validator.home)[2].transfer("bob", 1));
    await follower.reach(Number(sent.height));
    expect(follower.kiln.output).toContain("Restored a snapshot");
    expect(await follower.rpc.query("/get/currency.balances:bob")).toBe("8");
  });

  test("CometBFT rebuilds a lost state from its blocks", async () => {
    const height = await validator.rpc.height();
    await validator.stop();
    rmSync(join(validator.home, "data/kiln"), { recursive: true });
    await validator.start();
    await validator.reach(height);
    expect(await validator.rpc.query("/get/currency.balances:bob")).toBe("8");
  });
});

describe("one validator with a genesis in Xian's form", () => {
  let node: NetworkNode;
  let alice: Sender;

  beforeAll(async () => {
    [node] = await planNetwork(scratch(), {});
    [alice] = Sender.fundedIn(node.home);
    const file = join(node.home, "config/genesis.json");
    const genesis = [
      { key: `currency.balances:${alice.keys.publicKey}`, value: { __fixed__: "100000.5" } },
      { key: "con_a.big", value: "BIG" },
      { key: "con_game.__source__", value: GAME },
    ];
    const xian = { app_state: undefined, initial_height: "0", app_hash: "AB", abci_genesis: { number: "0", genesis } };
    const text = JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), ...xian });
    writeFileSync(file, text.replace('"BIG"', "123456789012345678901234567890"));
    await node.start();
    await node.reach(1);
  });
  afterAll(() => Program.killAll());

  test("has that state, and commits a transaction that was checked first", async () => {
    expect(await node.rpc.query("/get/con_a.big")).toBe("123456789012345678901234567890");
    const tx = alice.sign("con_game", "roll", { sides: 6 });
    expect((await node.rpc.call("check_tx", { tx: tx.toString("base64") })).code).toBe(0);
    expect((await node.rpc.broadcast("commit", tx)).tx_result.code).toBe(0);
  });

  test.each([
    "path=0xff",
    "path=0x2f6765742feda080",
    'path="/get/a"&height=-1',
    'path="/get/a"&height=9223372036854775807',
  ])("answers abci_query?%s with an error, and goes on", async (parameters) => {
    const { result } = await (await fetch(`${node.rpc.url}/abci_query?${parameters}`)).json();
    expect([result.response.code, await node.rpc.query("/health")]).toEqual([1, "OK"]);
  });

  test("stops before rules that it lacks with a failure, though CometBFT's status is 0", async () => {
    const height = (await node.rpc.height()) + 10;
    await node.stop();
    configure(node.home, { create_empty_blocks: true, create_empty_blocks_interval: "0s" });
    appendFileSync(join(node.home, "config/config.toml"), `[[xian.upgrades]]\nheight = ${height}\nrules = 99\n`);
    await node.start().catch(() => {});
    expect([await node.kiln.ended, await node.comet.ended]).toEqual([1, 0]);
    expect(node.kiln.output).toContain(`The node has stopped: block ${height} is the first under rules 99`);
  });
});

describe("four validators", () => {
  let nodes: NetworkNode[];
  let traffic: Promise<unknown>;
  let sending = true;

  /** Good transactions, failing ones and ones that run out of chi, each sender through a node that stays up. */
  async function send(sender, { rpc }) {
    for (let turn = 0; sending; turn++) {
      const batch = [
        sender.transfer(`account${turn % 7}`, 1 + turn),
        sender.sign("con_game", "roll", { sides: 1000 }),
        sender.sign("con_game", "roll", { sides: 1 }),
        sender.sign("con_game", "spin", { turns: 20_000 }, 100_000),
        sender.sign("con_game", "spin", { turns: 10 ** 9 }, 200),
        sender.transfer("nobody", 10 ** 12),
      ];
      for (const transaction of batch) expect((await rpc.broadcast("sync", transaction)).log).toBe("");
      await setTimeout(1000);
    }
  }

  const resultsAt = (height, among) =>
    Promise.all(among.map(({ rpc }) => rpc.call("block_results", { height: String(height) })));

  beforeAll(async () => {
    nodes = await planNetwork(scratch(), { validators: 4, followers: 1 });
    for (const [index, { home }] of nodes.entries()) {
      configure(home, {
        timeout_propose: "1s",
        snapshot_interval: 10,
        snapshot_keep_recent: 20,
        parallel_execution_enabled: index % 2 === 0,
      });
    }
    await Promise.all(nodes.slice(0, 4).map((node) => node.start()));
    await Promise.all(nodes.slice(0, 4).map((node) => node.reach(1)));
    const senders = Sender.fundedIn(nodes[0].home);
    const { hash } = await nodes[0].rpc.broadcast("sync", senders[3].deploy("con_game", GAME));
    await nodes[0].comet.until(hash, () => nodes[0].rpc.query("/contract_source/con_game").catch(() => false));
    traffic = Promise.all(nodes.slice(0, 3).map((node, index) => send(senders[index], node)));
    traffic.catch(() => {});
  });
  afterAll(() => {
    sending = false;
  });

  test.each(["finalizeBlock", "commit"])("one is killed at %s, restarts and catches up", async (method) => {
    const height = await killDuring(nodes[3], method);
    await nodes[0].reach(height + 2);
    await nodes[3].start();
    expect(nodes[3].kiln.output).toMatch(new RegExp(`Listening .* height=${height - 1}\n`));
    await nodes[3].reach((await nodes[0].rpc.height()) + 1);
    expect(nodes[3].kiln.output).toContain(`Committed a block height=${height} `);
  });

  test("a fifth node joins by state sync", async () => {
    await nodes[0].reach(13);
    const { block_id } = await nodes[0].rpc.call("block", { height: "2" });
    const rpc_servers = `${nodes[0].rpc.url},${nodes[1].rpc.url}`;
    configure(nodes[4].home, { enable: true, rpc_servers, trust_height: 2, trust_hash: block_id.hash });
    await nodes[4].start();
    const early = await nodes[4].rpc.broadcast("sync", Buffer.from("too early"));
    expect(early.log).toBe("the node has no state yet");
    const [, restored] = await nodes[4].kiln.says(/Restored a snapshot height=(\d+) /);
    await nodes[4].reach((await nodes[0].rpc.height()) + 1);
    expect((await nodes[4].rpc.call("status")).sync_info.earliest_block_height).toBe(String(Number(restored) + 1));
  });

  test("all agree on every app hash and result", async () => {
    sending = false;
    await traffic;
    const last = await nodes[0].rpc.height();
    await Promise.all(nodes.map((node) => node.reach(last)));
    const joined = Number((await nodes[4].rpc.call("status")).sync_info.earliest_block_height);
    const outcomes = new Set();
    for (let height = 1; height <= last; height++) {
      const [first, ...others] = await resultsAt(height, nodes.slice(0, height < joined ? 4 : 5));
      expect(Buffer.from(first.app_hash, "base64")).toHaveLength(32);
      for (const other of others) expect(other).toEqual(first);
      for (const { log } of first.txs_results ?? []) outcomes.add(log.split("(")[0]);
    }
    expect([...outcomes].sort()).toEqual(["", "AssertionError", "ChiExceededError"]);
  });
});
