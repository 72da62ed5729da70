import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Rpc, Sender } from "#dist/bench/node/client.js";
import { configure } from "#dist/bench/node/processes.js";
import { Chain } from "#dist/chain/index.js";
import { type Node, saveSnapshot, signManifest } from "#dist/node/index.js";
import { decoded, GAME, scratch, simulationPath } from "../support/nodes.js";
import { newHome, start, startForTest } from "./support.js";

const PATIENTLY = { timeout: 20_000 };

describe("a running chain", () => {
  let node: Node, log: string[], rpc: Rpc, senders: Sender[];
  const http = async (path, init) => {
    const response = await fetch(`${rpc.url}/${path}`, init);
    return { status: response.status, ...(await response.json()) };
  };

  beforeAll(async () => {
    const limits = {
      size: 5,
      max_body_bytes: 20_000,
      max_tx_bytes: 5000,
      cors_allowed_origins: ["http://localhost:*"],
    };
    const simulation = {
      simulation_max_concurrency: 1,
      simulation_timeout_ms: 1000,
      simulation_max_chi: 2_000_000_000,
    };
    ({ node, log, rpc, senders } = await start(newHome({ ...limits, ...simulation, transaction_trace_logging: true })));
    await rpc.broadcast("commit", senders[0].deploy("con_game", GAME));
  });
  afterAll(() => node.close());

  test("makes one block of a batch, and finds its transactions", async () => {
    const batch = [1, 2, -3].map((amount) => ({ tx: senders[0].transfer("bob", amount).toString("base64") }));
    const hashes = (await rpc.batch("broadcast_tx_sync", batch)).map(({ hash }) => hash);
    await expect.poll(() => rpc.query("/get/currency.balances:bob"), PATIENTLY).toBe("3");
    const sent = await Promise.all(hashes.map(async (hash) => (await http(`tx?hash=0x${hash}`)).result));
    expect(sent.map(({ height, tx_result }) => [height, tx_result.code])).toEqual(
      [0, 0, 1].map((code) => [sent[0].height, code]),
    );
    expect((await rpc.call("block", [sent[0].height])).block.data.txs).toEqual(batch.map(({ tx }) => tx));
    const { result } = await http(`tx?hash=0x${sent[2].hash}`);
    expect([result.index, decoded(result.tx_result.data).status]).toEqual([2, 1]);
    expect(log.join("")).toContain(`hash=${sent[2].hash} outcome=failed`);
  });

  test("runs the calls of a batch one after another", async () => {
    const tx = senders[3].transfer("erin", 7).toString("base64");
    const calls = [
      ["broadcast_tx_commit", { tx }],
      ["abci_query", { path: "/get/currency.balances:erin" }],
    ];
    const body = JSON.stringify(calls.map(([method, params], id) => ({ id, method, params })));
    expect(decoded((await http("", { method: "POST", body }))[1].result.response.value)).toBe(7);
  });

  test("answers a path that is not UTF-8 as it does behind CometBFT", async () => {
    const { response } = (await http("abci_query?path=0x2f6765742fff")).result;
    expect(response).toMatchObject({ code: 1, log: expect.stringContaining("not UTF-8") });
  });

  test("bounds the pool, a transaction, a body and a batch", async () => {
    const batch = Array.from({ length: 6 }, () => ({ tx: senders[1].transfer("carol", 1).toString("base64") }));
    await expect(rpc.batch("broadcast_tx_sync", batch)).rejects.toThrow("mempool is full");
    await expect.poll(() => rpc.query("/get/currency.balances:carol"), PATIENTLY).toBe("5");
    await expect(rpc.broadcast("sync", Buffer.alloc(5001))).rejects.toThrow("Tx too large");
    await expect(rpc.broadcast("sync", Buffer.alloc(20_000))).rejects.toThrow("the limit is 20000 bytes");
    await expect(rpc.batch("health", Array(11).fill({}))).rejects.toThrow("at most 10 calls");
  });

  test.each([
    ["abci_query?path=/get/a.b", undefined, -32_602, "double quotes"],
    ["block?height=x", undefined, -32_602, "whole number"],
    ["block?height=999", undefined, -32_603, "not available"],
    ["tx?hash=0x", undefined, -32_603, "not found"],
    ["toString", undefined, -32_601, "serves only"],
    ["", "{", -32_700, "JSON"],
    ["", "null", -32_600, "with a method"],
    ["", '{"method":"broadcast_tx_sync","params":{"tx":"!"}}', -32_602, "base64"],
  ])("names what is wrong with /%s %s", async (path, body, code, cause) => {
    expect((await http(path, { method: "POST", body })).error).toMatchObject({
      code,
      data: expect.stringContaining(cause),
    });
  });

  test("lets only the listed origins read it from a browser", async () => {
    const allowed = async (origin) =>
      (await fetch(`${rpc.url}/health`, { headers: { origin } })).headers.get("access-control-allow-origin");
    expect([await allowed("http://localhost:5173"), await allowed("https://a.example")]).toEqual([
      "http://localhost:5173",
      null,
    ]);
  });

  test("caps simulations in number and time, while blocks go on", async () => {
    const simulate = async (...call) => JSON.parse(await rpc.query(simulationPath(...call))).result;
    expect(await simulate("currency", "balance_of", { address: "dan" })).toBe(0);
    const endless = [1, 2].map(() => simulate("con_game", "spin", { turns: 10 ** 15 }));
    expect(await Promise.race(endless)).toMatch(/^Simulation capacity exceeded/);
    expect((await rpc.broadcast("commit", senders[2].transfer("dan", 4))).tx_result.code).toBe(0);
    expect(await Promise.all(endless)).toContain("Simulation timed out on this node after 1000 ms");
    expect(await simulate("currency", "balance_of", { address: "dan" })).toBe(4);
  });

  test("reports its health and metrics", async () => {
    const height = await rpc.height();
    expect(await (await fetch(`${node.addresses.metrics}/health`)).json()).toMatchObject({ status: "ok", height });
    const metrics = await (await fetch(`${node.addresses.metrics}/metrics`)).text();
    expect(metrics).toContain(`\nkiln_height ${height}\n`);
    expect(metrics).toMatch(/^kiln_transactions_total\{outcome="ok"\} [1-9]/m);
  });
});

test("a simulation stops at the node's cap on chi, and sees each new block", async () => {
  const { rpc, senders } = await startForTest(newHome({ simulation_max_chi: 500, simulation_timeout_ms: 60_000 }));
  const spin = async () => JSON.parse(await rpc.query(simulationPath("con_game", "spin", { turns: 10 ** 15 })));
  expect((await spin()).chi_used).toBeLessThan(500);
  await rpc.broadcast("commit", senders[0].deploy("con_game", GAME));
  expect(await spin()).toMatchObject({ status: 1, chi_used: 500 });
});

test("a simulation sees the present, though no block has been made", async () => {
  const { rpc, senders } = await startForTest(newHome({ simulation_timeout_ms: 60_000 }));
  const code =
    "made = Variable()\n@construct\ndef seed():\n    made.set(now)\n@export\ndef moved():\n    return now > made.get()\n";
  const { height } = await rpc.broadcast("commit", senders[0].deploy("con_clock", code));
  await expect
    .poll(async () => JSON.parse(await rpc.query(simulationPath("con_clock", "moved"))).result, PATIENTLY)
    .toBe(true);
  expect(await rpc.height()).toBe(Number(height));
});

test("a transaction that its block refused gives its nonce back, can be sent again, and is found after pruning", async () => {
  const [poor, rich] = ["1", "2"].map((digit) => new Sender(digit.repeat(64)));
  const funds = [
    [poor.keys.publicKey, "1000"],
    [rich.keys.publicKey, "1000"],
  ];
  const { rpc } = await startForTest(newHome({ pruning_enabled: true, blocks_to_keep: 3 }, { funds }));
  const payments = [970, 1].map((amount) => poor.transfer("bob", amount));
  await rpc.batch(
    "broadcast_tx_sync",
    payments.map((tx) => ({ tx: tx.toString("base64") })),
  );
  await expect.poll(() => rpc.query("/get/currency.balances:bob"), PATIENTLY).toBe("970");
  expect(await rpc.query(`/get_next_nonce/${poor.keys.publicKey}`)).toBe("1");
  await rpc.broadcast("commit", rich.transfer(poor.keys.publicKey, 100));
  const { hash, height, tx_result } = await rpc.broadcast("commit", payments[1]);
  expect(tx_result.code).toBe(0);
  await rpc.broadcast("commit", rich.transfer("carol", 1));
  expect((await rpc.call("tx", { hash: Buffer.from(hash, "hex").toString("base64") })).height).toBe(height);
  await expect(rpc.broadcast("sync", payments[1])).rejects.toThrow("already exists in cache");
});

test("the RPC is served at each address of a list", async () => {
  const home = newHome();
  const socketPath = join(scratch(), "rpc.sock");
  configure(home.directory, { laddr: `tcp://127.0.0.1:0, unix://${socketPath}` });
  const { rpc } = await startForTest(home, { address: undefined });
  const [response] = await once(get({ socketPath, path: "/health" }), "response");
  expect([await rpc.height(), response.resume().statusCode]).toEqual([1, 200]);
});

test("what the pool took survives a stop, and stored blocks rebuild a state that is behind", async () => {
  const home = newHome();
  const first = await start(home);
  const { hash } = await first.rpc.broadcast("sync", first.senders[0].transfer("bob", 9));
  await first.node.close();
  rmSync(home.path("state"), { recursive: true });
  const { rpc } = await startForTest(home);
  expect((await rpc.call("tx", { hash: Buffer.from(hash, "hex").toString("base64") })).height).toBe("2");
  expect(await rpc.query("/get/currency.balances:bob")).toBe("9");
});

test("pruning keeps the latest blocks, and simulation can be switched off", async () => {
  const { rpc, senders } = await startForTest(
    newHome({ pruning_enabled: true, blocks_to_keep: 2, simulation_enabled: false }),
  );
  for (const amount of [1, 2, 3]) await rpc.broadcast("commit", senders[0].transfer("bob", amount));
  expect((await rpc.call("status")).sync_info).toMatchObject({ earliest_block_height: "3", latest_block_height: "4" });
  for (const kwargs of [{}, { long: "x".repeat(5000) }]) {
    expect(JSON.parse(await rpc.query(simulationPath("a", "b", kwargs)))).toMatchObject({
      payload: { kwargs },
      result: "Simulation is disabled on this node",
    });
  }
});

test("a file that CometBFT could not read is pointed out", async () => {
  const home = newHome();
  writeFileSync(home.path("genesis"), `\ufeff${home.genesis().text}`);
  const { log } = await startForTest(home, { role: "abci" });
  expect(log.filter((line) => line.includes("WARNING"))).toEqual([
    expect.stringMatching(/genesis.json: save it as UTF-8/),
  ]);
});

describe("a node refuses to start", () => {
  test("on a state of another engine", async () => {
    const home = newHome();
    const chain = await Chain.open(home.path("state"), { workers: 0 });
    await chain.initialize({ chainId: "kiln-local", engine: { authority: "python" } });
    await chain.close();
    await expect(start(home)).rejects.toThrow('authority = "python", but this node runs "native"');
  });

  test.each([
    ['"fees": true', '"fees": "yes"', "genesis.json: app_state: fees must be true or false"],
    ['"chain_id":', '"chain_id"', "genesis.json:3: not JSON"],
  ])("on a genesis with %s changed to %s", async (good, bad, cause) => {
    const home = newHome();
    writeFileSync(home.path("genesis"), home.genesis().text.replace(good, bad));
    await expect(start(home)).rejects.toThrow(cause);
  });

  test("on a home in use, in the other role, or with another chain's genesis", async () => {
    const home = newHome();
    const { node } = await start(home);
    await expect(start(home)).rejects.toThrow(/in use/);
    await node.close();
    await expect(start(home, { role: "abci" })).rejects.toThrow("holds a development chain");
    writeFileSync(home.path("genesis"), home.genesis().text.replace("kiln-local", "other"));
    await expect(start(home)).rejects.toThrow('is of chain "kiln-local"');
    await expect(start(newHome({}, { validators: 2 }))).rejects.toThrow("add --abci");
  });
});

describe("a snapshot file", () => {
  const file = join(scratch(), "state.snapshot");
  let sha256: string, signed: ReturnType<typeof signManifest>;
  const manifestOf = (changes = {}) => ({ file: "manifest.json", text: JSON.stringify({ ...signed, ...changes }) });

  beforeAll(async () => {
    const home = newHome();
    const { node, rpc, senders } = await start(home);
    await rpc.broadcast("commit", senders[0].transfer("bob", 6));
    await node.close();
    ({ sha256 } = await saveSnapshot(home, file));
    signed = signManifest(file, sha256, Buffer.alloc(32, 7));
  });

  test("starts a node by a trusted key's manifest, and is not restored a second time", async () => {
    const home = newHome({ snapshot_trusted_keys: [signed.public_key] });
    const options = { snapshot: { file, manifest: manifestOf() } };
    await (await start(home, options)).node.close();
    const { rpc, log } = await startForTest(home, options);
    expect([await rpc.query("/get/currency.balances:bob"), await rpc.height()]).toEqual(["6", 3]);
    expect(log[0]).toContain("has reached the snapshot's height already");
  });

  test("is refused without a good reason to trust it", async () => {
    const trustedKeys = [signed.public_key];
    const refusals = [
      [{}, "needs its SHA-256"],
      [{ sha256: "0".repeat(64) }, `is ${sha256}, not`],
      [{ manifest: manifestOf() }, "not in snapshot_trusted_keys"],
      [{ manifest: manifestOf({ sha256: "0".repeat(64) }), trustedKeys }, "signature of manifest.json is wrong"],
      [{ manifest: manifestOf({ height: "2" }), trustedKeys }, "not a signed snapshot manifest: height"],
      [{ manifest: manifestOf(), trustedKeys }, 'is for chain "kiln-local"', "other"],
      [{ sha256 }, 'is for chain "kiln-local"', "other"],
    ];
    for (const [trust, cause, chainId] of refusals) {
      await expect(start(newHome({}, { chainId }), { snapshot: { file, ...trust } })).rejects.toThrow(cause);
    }
  });
});
