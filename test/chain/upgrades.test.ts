import { describe, expect, it } from "vitest";
import { Chain, openView, parseGenesis, Simulator } from "#dist/chain/index.js";
import { accounts, addBlock, ann, genesisWith, nextBlock, sign, startChain } from "./support/chains.js";
import { closedAfter, hex, scratch } from "./support/directories.js";

const AT_THREE = [{ height: 3, rules: 2 }];
/** What it stores tells the versions apart. */
const PROBE = { name: "con_probe", code: 'h = Hash()\n@export\ndef f():\n    h[ctx.caller] = {"__set__": 1}\n' };
const OLD = { rules: 1, contracts: [...genesisWith().contracts, PROBE] };

const versionOf = (writes) => ([...writes][0][1].includes("u005f") ? 2 : 1);
const simulated = (simulator) =>
  versionOf(Object.entries(simulator.simulate({ sender: "x", contract: "con_probe", function: "f" }).writes));

async function advance(chain, blocks) {
  const results = [];
  while (results.length < blocks) {
    const { height } = chain.head;
    // Each block has new senders, so that every transaction writes.
    const senders = accounts.slice(2 * height, 2 * height + 2);
    results.push(
      await addBlock(
        chain,
        senders.map((keys) => sign(keys, 0, "con_probe.f")),
      ),
    );
  }
  return results;
}

const summary = (results) => results.map(({ root, outcomes }) => [hex(root), outcomes]);
const open = async (directory, options = {}) => closedAfter(await Chain.open(directory, { workers: 0, ...options }));

describe("a chain's rules", () => {
  it("are the newest unless the genesis names others, by number, by either name, or in an export's entries", async () => {
    const exported = [...(await startChain({}, OLD)).state.entries("__chain__")];
    const forms = [
      {},
      { rules: 1 },
      { engine: { gas_schedule: "kiln-gas-1" } },
      { entries: exported },
      { entries: exported, rules: 2 },
    ];
    const chains = await Promise.all(forms.map((form) => startChain({}, { ...form, contracts: [] })));
    expect(chains.map(({ rules }) => rules)).toEqual([2, 1, 1, 1, 2]);
  });

  it.each([
    ['"rules": 9', /no rules 9: install/],
    ['"rules": 2, "engine": {"gas_schedule": "kiln-gas-1"}', /its engine names rules 1/],
    ['"engine": {"bytecode_version": "kiln-bc-1", "gas_schedule": "kiln-gas-2"}', /install a release/],
  ])("cannot be %s", (members, message) => {
    expect(() => parseGenesis(`{"chain_id": "c", ${members}}`)).toThrow(message);
  });
});

describe("an upgrade", () => {
  it("starts with its block, on the workers too, and a replay from genesis gives the same roots", async () => {
    const chain = await startChain({ upgrades: AT_THREE }, OLD);
    const results = await advance(chain, 4);
    expect(results.map(({ rules, outcomes }) => [rules, versionOf(outcomes[0].writes)])).toEqual([
      [1, 1],
      [1, 1],
      [2, 2],
      [2, 2],
    ]);
    expect(chain.parameters).toMatchObject({ engine: { bytecode_version: "kiln-bc-2" }, upgrades: AT_THREE });

    const parallel = await advance(await startChain({ upgrades: AT_THREE, workers: 1, speculation: "always" }, OLD), 4);
    expect(parallel.map(({ statistics }) => statistics.accepted)).toEqual([2, 2, 2, 2]);
    expect(summary(parallel)).toEqual(summary(results));
    expect(summary(await advance(await startChain({}, OLD), 2))).toEqual(summary(results.slice(0, 2)));
  });

  it("is remembered by the state, its snapshots and its simulators, without the option", async () => {
    const directory = scratch();
    const first = await startChain({ upgrades: AT_THREE }, OLD, directory);
    const simulator = new Simulator(closedAfter(openView(directory)));
    await advance(first, 2);
    await first.execute(nextBlock(first, []));
    expect([first.rules, simulated(simulator), simulated(first)]).toEqual([1, 1, 1]);
    await advance(first, 1);
    expect([first.rules, simulated(simulator), simulated(first)]).toEqual([2, 2, 2]);

    const file = `${scratch()}/file`;
    await first.snapshots.save((await first.snapshots.take()).height, file);
    const restored = await open(scratch());
    await restored.restoreFile(file);
    const expected = summary(await advance(first, 1));
    expect(summary(await advance(restored, 1))).toEqual(expected);
    expect(versionOf(expected[0][1][0].writes)).toBe(2);
  });

  it("holds the pool and proposals to the rules of the block to come", async () => {
    const chain = await startChain({ upgrades: [{ height: 2, rules: 2 }] }, OLD);
    const cheap = sign(ann, 0, "con_probe.f", {}, { chiSupplied: 1 });
    const verdicts = async () => [
      chain.check(cheap).code,
      (await chain.validate([cheap]))?.code,
      (await chain.select([cheap])).length,
    ];
    expect(await verdicts()).toEqual([undefined, undefined, 1]);
    await addBlock(chain, []);
    expect(await verdicts()).toEqual(["chi", "chi", 0]);
  });

  it("to rules that this build lacks stops the chain before that block, with its state whole", async () => {
    const chain = await startChain({ upgrades: [{ height: 2, rules: 9 }] }, OLD);
    expect(chain.obstacle).toBeUndefined();
    await advance(chain, 1);
    const message = /block 2 is the first under rules 9.*install a release/;
    await expect(chain.execute(nextBlock(chain, []))).rejects.toThrow(message);
    await expect(chain.select([])).rejects.toThrow(message);
    expect([chain.head.height, chain.check(sign(ann, 1, "con_probe.f")).nonce]).toEqual([1, 1]);
  });

  it("is refused where the state has gone another way", async () => {
    const [missed, made] = [scratch(), scratch()];
    for (const [directory, upgrades] of [
      [missed, []],
      [made, AT_THREE],
    ]) {
      const chain = await startChain({ upgrades }, OLD, directory);
      await advance(chain, 3);
      await chain.close();
    }
    await expect(open(missed, { upgrades: AT_THREE })).rejects.toThrow(/has reached height 3 under rules 1/);
    await expect(open(made, { upgrades: [{ height: 9, rules: 2 }] })).rejects.toThrow(/made it at height 3/);
    await expect(open(made, { upgrades: [{ height: 9, rules: 1 }] })).rejects.toThrow(/cannot go back/);
    expect((await open(made, { upgrades: AT_THREE })).rules).toBe(2);
  });

  it.each([
    [{}, /must be a list/],
    [[{ height: 0, rules: 2 }], /upgrades\[0\] needs a height/],
    [[{ height: 5, rules: "2" }], /upgrades\[0\] needs/],
    [
      [
        { height: 5, rules: 3 },
        { height: 6, rules: 2 },
      ],
      /each must be later and newer/,
    ],
  ])("cannot be given as %j", async (upgrades, message) => {
    await expect(open(scratch(), { upgrades })).rejects.toThrow(message);
  });
});
