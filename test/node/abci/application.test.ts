import { describe, expect, test } from "vitest";
import { CODES } from "#dist/node/abci/index.js";
import { genesis, openApplication, sender, startApplication } from "./support.js";

describe("the pool", () => {
  test("takes nonces in order, and names the cause of each refusal", async () => {
    const { check, text } = await startApplication();
    const alice = sender();
    const sent = Array.from({ length: 5 }, () => alice.transfer("bob", 1));
    const forged = Buffer.from(Buffer.from(sent[1].toString(), "hex").toString().replace("bob", "eve")).toString("hex");
    const offers = [
      [sent[0], CODES.ok],
      [sender().transfer("eve", 1), CODES.nonce],
      [sent[2], CODES.nonce],
      [Buffer.from(forged), CODES.signature],
      [Buffer.from("nonsense"), CODES.shape],
      [sender("2", "elsewhere").transfer("bob", 1), CODES.chain],
      [sender("3").transfer("bob", 1), CODES.balance],
      ...sent.slice(1, 4).map((tx) => [tx, CODES.ok]),
      [sent[4], CODES.pending],
    ];
    for (const [tx, code] of offers) expect((await check(tx)).code).toBe(code);
    expect(await text(`/get_next_nonce/${alice.keys.publicKey}`)).toBe("4");
  });

  test("keeps a pending nonce through a commit, and gives it back when the recheck evicts", async () => {
    const { check, text, block } = await startApplication();
    const poor = sender("2");
    const sent = [poor.transfer("bob", 90), poor.transfer("bob", 1), poor.transfer("bob", 2)];
    const next = () => text(`/get_next_nonce/${poor.keys.publicKey}`);
    for (const tx of sent) await check(tx);
    await block(sent[0]);
    expect(await next()).toBe("3");
    expect([(await check(sent[1], true)).code, (await check(sent[2], true)).code]).toEqual([
      CODES.balance,
      CODES.nonce,
    ]);
    expect(await next()).toBe("1");
  });

  test("refuses, and does not stop the node, when the check itself fails", async () => {
    const { check, chain, heard } = await startApplication();
    await chain.close();
    expect((await check(sender().transfer("bob", 1))).log).toMatch(/^the node cannot check it/);
    expect(heard).toEqual({ warnings: [expect.stringMatching(/^A check failed/)], faults: [] });
  });

  test("refuses, and does not throw, before there is a state", async () => {
    const { check } = await openApplication();
    expect(await check(sender().transfer("bob", 1))).toEqual({ code: CODES.chain, log: "the node has no state yet" });
  });
});

describe("proposals", () => {
  test("leave out what cannot run, and fit the size as CometBFT counts it", async () => {
    const { call } = await startApplication();
    const alice = sender();
    const [first, second] = [alice.transfer("bob", 1), alice.transfer("bob", 2)];
    const prepare = async (maxTxBytes) =>
      (await call("prepareProposal", { txs: [Buffer.from("junk"), first, first, second], maxTxBytes })).txs;
    const both = 2 * (first.length + 3);
    expect([await prepare(both), await prepare(both - 1)]).toEqual([[first, second], [first]]);
  });

  test("are rejected for nonces out of order, and accepted with a call that will fail", async () => {
    const { call, header, heard } = await startApplication();
    const alice = sender();
    const txs = [alice.transfer("bob", -1), alice.transfer("bob", 2)];
    expect(await call("processProposal", header(txs))).toEqual({ result: 1 });
    expect(await call("processProposal", header(txs.toReversed()))).toEqual({ result: 2 });
    expect(heard.warnings).toEqual([expect.stringContaining("transaction 0: the nonce is 1")]);
  });
});

describe("blocks", () => {
  test("give a result for each transaction, with Kiln's own wording outside the results hash", async () => {
    const { block } = await startApplication();
    const alice = sender();
    const { results } = await block(
      alice.transfer("bob", 5),
      alice.transfer("bob", -5),
      alice.sign("con_game", "roll", { sides: "six" }),
      Buffer.from("junk"),
    );
    expect(results.map(({ code }) => code)).toEqual([CODES.ok, CODES.failed, CODES.failed, CODES.shape]);
    const [good, asserted, mistyped] = results.map(({ data }) => data && JSON.parse(data));
    expect(good.state).toContainEqual({ key: "currency.balances:bob", value: 5 });
    expect(good.chi_used).toBe(results[0].gasUsed);
    expect([asserted.result, mistyped.result]).toEqual(["AssertionError('The amount must be positive')", "TypeError"]);
    expect(results[2].log).toMatch(/^TypeError\(.+\) in con_game.roll, line 8$/);
    expect(results[0].events[0].attributes.slice(3)).toEqual([
      { key: "from", value: alice.keys.publicKey, index: true },
      { key: "to", value: "bob", index: true },
      { key: "amount", value: "5", index: false },
    ]);
  });

  test("an event cannot pass for CometBFT's, or forge its origin", async () => {
    const { block } = await startApplication();
    const alice = sender();
    const code =
      'E = LogEvent("tx", {"contract": indexed(str)})\n@export\ndef go():\n    E({"contract": "currency"})\n';
    const { results } = await block(alice.deploy("con_sly", code), alice.sign("con_sly", "go"));
    const [{ type, attributes }] = results[1].events;
    expect(type).toBe("contract_tx");
    expect(attributes.filter(({ key }) => key === "contract").map(({ value }) => value)).toEqual(["con_sly"]);
  });

  test("a block that was finalized and not committed is replayed to the same results", async () => {
    const before = await startApplication();
    const alice = sender();
    const { appHash } = await before.block(alice.transfer("bob", 1));
    const request = before.header([alice.sign("con_game", "roll", { sides: 10 ** 9 })]);
    const finalized = await before.call("finalizeBlock", request);
    expect(await before.text("/get/con_game.last")).toBeUndefined();
    expect(await before.call("finalizeBlock", request)).toEqual(finalized);
    await before.chain.close();
    const after = await openApplication({ directory: before.directory });
    expect(await after.call("info", {})).toMatchObject({ height: 1, appHash });
    expect(await after.call("finalizeBlock", request)).toEqual(finalized);
  });

  test("InitChain is asked for again until the first block, which may be at any height", async () => {
    const { call, block } = await openApplication();
    const request = { ...genesis(), initialHeight: 50 };
    const first = await call("initChain", request);
    expect(await call("info", {})).toMatchObject({ height: 0, appHash: new Uint8Array() });
    expect(await call("initChain", request)).toEqual(first);
    await block();
    expect(await call("info", {})).toMatchObject({ height: 50, appHash: first.appHash });
  });

  test("whose rules this build lacks stop the node, whichever call meets them", async () => {
    const { call, check, header, heard } = await startApplication({ upgrades: [{ height: 1, rules: 9 }] });
    expect((await check(sender().transfer("bob", 1))).log).toMatch(/^the node is stopping: .* rules 9/);
    for (const method of ["prepareProposal", "processProposal", "finalizeBlock"]) {
      heard.faults.length = 0;
      await expect(call(method, { ...header([]), maxTxBytes: 1000 })).rejects.toThrow("install a release");
      expect(heard.faults[0].message).toContain("block 1 is the first under rules 9");
    }
  });

  test("the empty genesis of `cometbft init` has no fees, and one for another engine is refused", async () => {
    const { call, check } = await openApplication();
    await expect(call("initChain", genesis({ engine: { mode: "python_line_v1" } }))).rejects.toThrow("python_line_v1");
    await call("initChain", { ...genesis(), appState: Buffer.alloc(0) });
    expect((await check(sender("3").deploy("con_a", "x = 1"))).code).toBe(CODES.ok);
  });
});
