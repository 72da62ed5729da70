import { describe, expect, it } from "vitest";
import {
  Chain,
  importState,
  openReplayState,
  openView,
  parseGenesis,
  parseSimulation,
  Simulator,
  verifyProof,
} from "#dist/chain/index.js";
import { addBlock, ann, bea, genesisWith, nextBlock, sign, sourceOf, startChain } from "./support/chains.js";
import { closedAfter, hex, scratch } from "./support/directories.js";

const put = (nonce, key, value) => sign(ann, nonce, "con_board.put", { key, value });

describe("a block", () => {
  it("shows contracts its header", async () => {
    const [{ receipt }] = (await addBlock(await startChain(), [sign(ann, 0, "con_board.see")])).outcomes;
    expect(JSON.parse(receipt.result)).toEqual([ann.publicKey, "test", 1, "HASH1", "2030-01-02 03:04:01.678000"]);
  });

  it("is invisible until committed, and gives the same result after a restart before the commit", async () => {
    const directory = scratch();
    const first = await startChain({}, {}, directory);
    const { head } = first;
    const block = nextBlock(first, [put(0, "a", 1)]);
    const result = await first.execute(block);
    expect([first.head, first.state.get("con_board.cells:a")]).toEqual([head, undefined]);
    await first.close();

    const second = closedAfter(await Chain.open(directory, { workers: 0 }));
    expect(second.head).toEqual(head);
    await second.execute({ ...block, transactions: [put(0, "dropped", 2)] });
    expect((await second.execute(block)).outcomes).toEqual(result.outcomes);
    expect(await second.commit()).toEqual({ height: 1, root: result.root, time: block.time, blockHash: "HASH1" });
    expect(second.state.keys("con_board.cells:")).toEqual(["con_board.cells:a"]);
    const nonceKey = `__n.${ann.publicKey}`;
    expect(verifyProof(result.root, nonceKey, "0", second.state.prove(nonceKey))).toBe(true);
  });

  it("that is empty moves the height and leaves the root", async () => {
    const chain = await startChain();
    const { root } = chain.head;
    await addBlock(chain, []);
    expect(chain.head).toMatchObject({ height: 1, root });
  });

  it("must come in its turn", async () => {
    const chain = closedAfter(await Chain.open(scratch()));
    const block = { height: 1, time: new Date(0), hash: "", transactions: [] };
    await expect(chain.execute(block)).rejects.toThrow("the chain has had no genesis");
    await chain.initialize({ chainId: "test", height: 9 });
    await expect(chain.execute(block)).rejects.toThrow("the next height is 10, not 1");
    await expect(chain.execute({ ...block, height: 10, time: new Date(Number.NaN) })).rejects.toThrow(/time must be/);
    await expect(chain.commit()).rejects.toThrow(/no block has been executed/);
  });

  it("gives a call's writes beside its receipt, whatever they hold", async () => {
    const value = ',"writes":{},"events":[';
    const [{ receipt, writes }] = (await addBlock(await startChain(), [put(0, "a", value)])).outcomes;
    expect(receipt).toEqual({
      status: 0,
      result: "null",
      events: [],
      gas: expect.any(Number),
      chi: expect.any(Number),
    });
    expect(writes).toEqual(new Map([["con_board.cells:a", JSON.stringify(value)]]));
  });

  it("can deploy a contract and call it", async () => {
    const deploy = sign(
      ann,
      0,
      "submission.submit_contract",
      { name: "con_new", code: sourceOf("con_board") },
      { chiSupplied: 500_000 },
    );
    const { outcomes } = await addBlock(await startChain(), [deploy, sign(bea, 0, "con_new.bump", { key: "a" })]);
    expect(outcomes.map(({ receipt }) => receipt.result)).toEqual(["null", "1"]);
  });

  it("fails a transaction whose arguments cannot be decoded, and goes on", async () => {
    const values = ['{"__fixed__":"x"}', '{"__time__":[1]}', '{"__bytes__":5}', '{"__set__":[{}]}', "9".repeat(20_000)];
    const transactions = values.map((value, nonce) =>
      sign(ann, nonce, "con_board.put", `{"key":"a","value":${value}}`),
    );
    const chain = await startChain();
    const { outcomes } = await addBlock(chain, [...transactions, put(values.length, "b", 1)]);
    expect(outcomes.map(({ receipt }) => receipt.status)).toEqual([...values.map(() => 1), 0]);
  });
});

describe("genesis", () => {
  it("is read from a file, and its rules are recorded under the root", async () => {
    const code =
      "v = Variable()\n@construct\ndef seed(x: Any):\n    v.set([x, ctx.signer])\n@export\ndef f():\n    pass";
    const text = `{"chain_id": "c", "fees": false, "max_block_chi": 900, "engine": {"authority": "native"},
      "genesis": [{"key": "a.b", "value": 1.0}], "contracts": [{"name": "seeded", "code": ${JSON.stringify(code)}, "args": {"x": 7}}]}`;
    const chain = closedAfter(await Chain.open(scratch()));
    const { root } = await chain.initialize(parseGenesis(text));
    expect([chain.state.get("a.b"), chain.state.get("seeded.v")]).toEqual(["1.0", '[7,"sys"]']);
    const engine = { authority: "native", bytecode_version: "kiln-bc-2", gas_schedule: "kiln-gas-2" };
    expect(chain.parameters).toEqual({ chainId: "c", fees: false, maxTransactionChi: 900, maxBlockChi: 900, engine });
    expect(hex((await chain.initialize({ ...parseGenesis(text), maxBlockChi: 901 })).root)).not.toBe(hex(root));
    expect(hex((await chain.initialize(parseGenesis(text))).root)).toBe(hex(root));
  });

  it.each([
    ["{}", /it has no chain id/],
    ['{"chain_id": "c",\n"fee": false}', /line 2: there is no setting "fee"/],
    ['{"chain_id": "c", "fees": "no"}', /fees must be true or false/],
    ['{"chain_id": "c", "max_transaction_chi": 5, "max_block_chi": 4}', /exceeds the block's/],
    ['{"chain_id": "c", "engine": {"gas_schedule": "other"}}', /gas_schedule "other", but this Kiln has "kiln-gas-1"/],
    ['{"chain_id": "c", "contracts": [{"name": "a"}]}', /a contract must be an object with a "name" and "code"/],
  ])("%s is refused", (text, message) => {
    expect(() => parseGenesis(text)).toThrow(message);
  });

  it("leaves nothing behind when a deployment fails", async () => {
    const chain = closedAfter(await Chain.open(scratch()));
    const broken = genesisWith({ contracts: [{ name: "broken", code: "def" }] });
    await expect(chain.initialize(broken)).rejects.toThrow(/genesis failed in deploying broken/);
    expect([chain.head, chain.state.keys("")]).toEqual([undefined, []]);
  });

  it("never replaces blocks or an imported state, and nothing but blocks changes a chain", async () => {
    const [directory, imported] = [scratch(), scratch()];
    const chain = await startChain({}, {}, directory);
    await addBlock(chain, []);
    await expect(chain.initialize(genesisWith())).rejects.toThrow(/holds a chain at height 1/);
    await chain.close();
    expect(() => openReplayState(directory)).toThrow(/is the state of chain "test", which only blocks change/);
    await importState(imported, [["a.b", "1"]]);
    await expect(startChain({}, {}, imported)).rejects.toThrow(/holds a state that is not a chain's/);
  });
});

describe("hooks", () => {
  const code = `
heights = Hash()
Recorded = LogEvent("Recorded", {"height": {"type": int}})
@export
def record(hash: str):
    assert block_num != 2, "Not this one"
    heights[block_num] = hash
    Recorded({"height": block_num})
`;

  it("deploy and call a contract that only the network may call", async () => {
    const statuses = [];
    const hooks = {
      genesis: (network) => network.deploy({ name: "blocks", code, owner: "sys" }),
      endBlock: (network, { hash }) =>
        statuses.push(network.call({ contract: "blocks", function: "record", kwargs: { hash } }).status),
    };
    const chain = await startChain({ hooks });
    const first = await addBlock(chain, [sign(ann, 0, "blocks.record", { hash: "forged" })]);
    await addBlock(chain, []);
    await addBlock(chain, []);
    expect([first.outcomes[0].receipt.status, statuses]).toEqual([1, [0, 1, 0]]);
    expect(first.events.map((event) => JSON.parse(event).event)).toEqual(["Recorded"]);
    expect(chain.state.keys("blocks.heights:").map((key) => chain.state.get(key))).toEqual(['"HASH1"', '"HASH3"']);
  });

  it("that throw or are asynchronous leave no block to commit", async () => {
    const chain = await startChain({ hooks: { endBlock: async () => {} } });
    await expect(addBlock(chain, [put(0, "a", 1)])).rejects.toThrow(/must not be asynchronous/);
    await expect(chain.commit()).rejects.toThrow(/no block has been executed/);
  });
});

describe("simulation", () => {
  const bump = { sender: "anyone", contract: "con_board", function: "bump", kwargs: '{"key":"a"}' };

  it("sees the last commit, not the pending block, and disturbs neither", async () => {
    const directory = scratch();
    const chain = await startChain({}, {}, directory);
    const elsewhere = new Simulator(closedAfter(openView(directory)));
    const { root } = await chain.execute(nextBlock(chain, [put(0, "a", 10)]));
    expect(chain.simulate(bump)).toMatchObject({ result: "1", writes: { "con_board.cells:a": "1" } });
    expect(elsewhere.simulate(bump).result).toBe("1");
    expect((await chain.commit()).root).toEqual(root);
    expect([chain.simulate(bump).result, elsewhere.simulate(bump).result]).toEqual(["11", "11"]);
    expect(chain.state.get("con_board.cells:a")).toBe("10");
  });

  it("has a cap of its own", async () => {
    const spin = parseSimulation(
      '{"sender":"a","contract":"con_board","function":"spin","kwargs":{"key":"a","rounds":100000}}',
    );
    const chain = await startChain();
    expect(chain.simulate({ ...spin, chi: 1e9 }, { maxChi: 50 })).toMatchObject({ error: "ChiExceededError", chi: 50 });
    expect(chain.simulate(spin).status).toBe(0);
  });

  it("takes only an object for arguments", async () => {
    const chain = await startChain();
    expect(() => chain.simulate({ ...bump, kwargs: '{},"chi":1' })).toThrow(/kwargs is not JSON/);
    expect(() => parseSimulation('{"sender":"a"}')).toThrow(/needs a contract/);
  });
});
