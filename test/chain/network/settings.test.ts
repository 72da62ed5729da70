import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Chain } from "#dist/chain/index.js";
import { DEFAULT_SETTINGS, readSettings } from "#dist/chain/network/settings.js";
import { closedAfter, scratch } from "../support/directories.js";
import { addressOf, drive, entriesWith, fixed, INTERPRETED, startNetwork, V1, V2, V3 } from "./support.js";

const stateWith = (changes) => new Map(entriesWith(changes));
const seat = (key, power) => ({ key, power });

describe("the last good setting stands, and the reason names the key", () => {
  const staked = { [`validators.delegator_lists:${V1}`]: ["dan"], [`validators.delegations:dan:${V1}`]: 5 };
  const good = readSettings(stateWith(staked), DEFAULT_SETTINGS, []);
  const many = (count, name) => Array.from({ length: count }, (_, index) => name(index));
  const BAD = {
    "chi_cost.S:value": [0, -1, "20", true, [20], fixed("1e-30"), { __big_int__: "9".repeat(300) }],
    "rewards.S:value": [[0.5, 0.5, 0.5, 0.5], [1.5, -0.5, 0, 0], [1, 0, 0], [0.4, 0.1, 0.2, "0.3"], { a: 1 }, 1],
    "foundation.owner": [7, "", "a:b", "x".repeat(100_000)],
    "validators.active_validators": [
      ...[[], [V1, "bob"], [V1, V1], [V1.toUpperCase()], [V1, null], V1],
      many(201, (index) => index.toString(16).padStart(64, "0")),
    ],
    [`validators.powers:${V1}`]: [-1, 2.5, "10", 2 ** 63, 2 ** 53 - 1, { __big_int__: "1".repeat(40) }],
    [`validators.commission_bps:${V1}`]: [10_001, -1, "x"],
    [`validators.reward_keys:${V1}`]: [5, "a.b"],
    [`validators.delegations:dan:${V1}`]: [-5, "5"],
    [`validators.delegator_lists:${V1}`]: [["dan", "dan"], [1], "dan", many(257, String), many(100_000, String)],
  };
  test.each(Object.entries(BAD))("%s", (key, values) => {
    for (const value of values) {
      const problems = [];
      expect(readSettings(stateWith({ ...staked, [key]: value }), good, problems)).toEqual(good);
      expect(problems).toEqual([expect.stringContaining(key.split(":")[0])]);
      expect(problems[0].length).toBeLessThan(500);
    }
  });
});

test("a rate counts from the next transaction, and the last good one outlives a restart and a snapshot", async () => {
  const directory = scratch();
  const { block, put, pay, chain } = await startNetwork({}, {}, {}, directory);
  const rateOf = ({ receipt, fee }) => Math.round(receipt.chi / Number(fee));
  const first = await block([put({ "chi_cost.S:value": 50 }), pay(), put({ "chi_cost.S:value": 0 }), pay()]);
  expect(first.outcomes.map(rateOf)).toEqual([20, 50, 50, 50]);
  expect(first.notices).toEqual([
    expect.stringContaining('chi_cost.S:value must be a number from 0.000001 to 10^18, but it holds "0"'),
  ]);

  const file = join(scratch(), "snapshot");
  await chain.snapshots.take();
  await chain.snapshots.save(1, file);
  await chain.close();
  const [reopened, restored] = [directory, scratch()].map((each) => Chain.open(each, { workers: 0, ...INTERPRETED }));
  await closedAfter(await restored).restoreFile(file);
  const results = [];
  for (const node of [closedAfter(await reopened), await restored].map(drive))
    results.push(await node.block([node.pay()]));
  expect(results.map(({ outcomes }) => rateOf(outcomes[0]))).toEqual([50, 50]);
  expect(results[0].root).toEqual(results[1].root);
});

test("the pool asks for the price at the state's rate", async () => {
  const { chain, pay } = await startNetwork({ "chi_cost.S:value": fixed("0.001") });
  expect(chain.check(pay())).toMatchObject({ code: "balance", message: expect.stringContaining("cost 5000000,") });
});

describe("validator updates", () => {
  const list = "validators.active_validators";

  test("are the difference from the last good set, and never empty it", async () => {
    const { block, put } = await startNetwork();
    const updates = async (values) => (await block([put(values)])).validatorUpdates;
    expect(await updates({ [list]: [] })).toEqual([]);
    expect(await updates({ [list]: [V1, V3], [`validators.powers:${V3}`]: -1 })).toEqual([]);
    expect(await updates({ [`validators.powers:${V3}`]: null })).toEqual([seat(V3, 10), seat(V2, 0)]);
    expect(await updates({ [list]: [V3, V1] })).toEqual([]);
    expect(await updates({ [`validators.powers:${V1}`]: fixed(7) })).toEqual([seat(V1, 7)]);
  });

  test("start from the genesis's validators, where the state lists others", async () => {
    const { block, put } = await startNetwork({}, {}, { validators: [seat(V1, 10), seat(V3, 5)] });
    expect(await block()).toMatchObject({
      validatorUpdates: [],
      notices: [expect.stringContaining("other validators")],
    });
    expect((await block([put({ [list]: [V1] })])).validatorUpdates).toEqual([seat(V3, 0)]);
  });

  test("and the other settings begin with the first block under rules 2", async () => {
    const options = { upgrades: [{ height: 2, rules: 2 }], genesisValidators: [seat(V1, 10), seat(V2, 30)] };
    const { block, put, pay, get } = await startNetwork({ "chi_cost.S:value": 100 }, options, { rules: 1 });
    const before = await block([put({ [list]: [V1, V3] })]);
    expect(before).toMatchObject({ validatorUpdates: [], steps: [], outcomes: [{ rewards: [] }] });
    expect([before.outcomes[0].fee, get("__network__")]).toEqual([String(before.outcomes[0].receipt.chi / 20), null]);
    const { validatorUpdates, outcomes } = await block([pay()]);
    expect(validatorUpdates).toEqual([seat(V3, 10), seat(V2, 0)]);
    expect(outcomes[0].fee).toBe(String(outcomes[0].receipt.chi / 100));
    expect(outcomes[0].rewards.map(({ recipientKey }) => recipientKey)).toEqual(["fund", V1, V3]);
  });
});

test("evidence reaches the contract with Xian's id, also for a validator that has left", async () => {
  const { block, put, get } = await startNetwork();
  await block([put({ "validators.active_validators": [V1] })]);
  const against = (key) => ({
    type: "DUPLICATE_VOTE",
    address: addressOf(key),
    height: 1,
    seconds: 2,
    nanos: 3,
    totalPower: 40,
  });
  const { steps, notices } = await block([], [against(V3), against(V2)]);
  const text = ["DUPLICATE_VOTE", V2, addressOf(V2), 1, 2, 3, 40].join(":");
  const id = Buffer.from(await crypto.subtle.digest("SHA-256", Buffer.from(text))).toString("hex");
  expect(get(`validators.seen:evidence:${V2}`)).toEqual(["__evidence_penalty_driver__", "DUPLICATE_VOTE", id, 1]);
  expect(steps.map(({ origin }) => origin)).toEqual(["evidence"]);
  expect(notices).toEqual([expect.stringContaining(`${addressOf(V3)} at height 1 is dropped`)]);
});

test("an epoch whose call fails is tried again, and one that never ends waits for the next epoch", async () => {
  const config = { selection_mode: "auto_top_n", rebalance_interval: 4, trouble: "fail" };
  const state = Object.fromEntries(Object.entries(config).map(([name, value]) => [`validators.config:${name}`, value]));
  const { block, put, get } = await startNetwork(state, { engine: {} });
  const notices = async (values) => (await block(values ? [put(values)] : [])).notices.join();
  expect(await notices()).toContain('validators.rebalance failed with AssertionError: "no quorum"');
  expect(await notices({ "validators.config:trouble": "loop" })).toContain("ChiExceededError");
  expect(await notices({ "validators.config:trouble": null })).toBe("");
  expect([await notices(), await notices()]).toEqual(["", ""]);
  expect([1, 2, 3, 4, 5].filter((height) => get(`validators.seen:rebalance:${height}`))).toEqual([4]);
  expect(await notices({ "validators.config:rebalance_interval": 0 })).toContain("No epoch begins");
});

test("a voted upgrade joins the schedule, and a build without its rules stops before the block", async () => {
  const { block, put, chain } = await startNetwork();
  await block([put({ "governance.upgrade": { height: 1, rules: 99 } })]);
  const { notices } = await block([put({ "governance.upgrade": { height: 4, rules: 99 } })]);
  expect(notices).toEqual([expect.stringContaining("governance.upgrade must be a dict of a coming height")]);
  expect([chain.comingUpgrades, chain.obstacle]).toEqual([[{ height: 4, rules: 99 }], undefined]);
  await block();
  await expect(block()).rejects.toThrow(/block 4 is the first under rules 99.*install a release/);
});
