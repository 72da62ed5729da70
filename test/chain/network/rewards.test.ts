import fc from "fast-check";
import { expect, test } from "vitest";
import { creditedBalances } from "#dist/chain/index.js";
import { readBalance } from "#dist/chain/transactions/fees.js";
import { blockResults } from "#dist/node/abci/results.js";
import { ann, balanceKey } from "../support/chains.js";
import { fixed, startNetwork, V1, V2, V3 } from "./support.js";

const shown = ({ rewards }) =>
  rewards.map(({ type, recipientKey, value }) => [type.split("_")[0], recipientKey, value]);
const dataOf = (outcomes) => blockResults(outcomes).map(({ data }) => JSON.parse(String(data)));

test("a fee goes to the foundation, and by power and stake to validators and delegators", async () => {
  const { block, pay, call, get } = await startNetwork({
    "chi_cost.S:value": fixed(0.5),
    [`validators.reward_keys:${V1}`]: "cold",
    [`validators.commission_bps:${V2}`]: 1000,
    [`validators.self_bond:${V2}`]: 100,
    [`validators.delegator_lists:${V2}`]: ["dan", "eve", "gone"],
    [`validators.delegations:dan:${V2}`]: 50,
    [`validators.delegations:eve:${V2}`]: fixed(150),
    [`validators.delegator_reward_keys:eve:${V2}`]: "cold",
  });
  const { outcomes } = await block([pay(), call("con_app.work", { own: -1, lent: 0 })]);
  const fee = 2 * outcomes[0].receipt.chi;
  const part = (share) => String(Math.round(fee * share * 1e6) / 1e6);
  expect(outcomes[0].fee).toBe(String(fee));
  // The developer of `currency` is `sys`, so the validators have 0.7.
  expect(shown(outcomes[0])).toEqual([
    ["foundation", "fund", part(0.2)],
    ["validator", "cold", part(0.175)],
    ["validator", V2, part(0.525 * 0.4)],
    ["delegator", "dan", part(0.525 * 0.15)],
    ["delegator", "cold", part(0.525 * 0.45)],
  ]);
  const cold = fixed(part(0.175 + 0.525 * 0.45));
  expect(get("currency.balances:cold")).toEqual(cold);
  expect(creditedBalances(outcomes[0]).get("currency.balances:cold")).toBe(JSON.stringify(cold));

  const [paid, failed] = dataOf(outcomes);
  expect(paid.state).toContainEqual({ key: "currency.balances:cold", value: cold.__fixed__ });
  expect(paid.rewards).toMatchObject({ developer_reward: {}, foundation_reward: { fund: part(0.2) } });
  expect(paid.reward_records[3]).toEqual({
    ...{ type: "delegator_reward", recipient_key: "dan", source_contract: null },
    ...{ validator_key: V2, delegator_key: "dan", value: part(0.525 * 0.15) },
  });
  expect(failed).toMatchObject({ status: 1, rewards: null, reward_records: null });
  expect(outcomes[1].rewards).toEqual([]);
});

test("developers share by the gas of each contract's own code, the same in Wasm, the interpreter and workers", async () => {
  const calls = [
    { own: 0, lent: 0 },
    { own: 3000, lent: 0 },
    { own: 0, lent: 3000 },
    { own: 0, lent: 3000, calls_back: true },
  ];
  const results = [];
  for (const options of [{}, { engine: {}, workers: 1, speculation: "always" }]) {
    const { block, call } = await startNetwork({}, options);
    results.push(await block(calls.map((kwargs) => call("con_app.work", kwargs))));
  }
  expect(results[1].statistics.accepted).toBe(4);
  expect(results[1].outcomes).toEqual(results[0].outcomes);
  expect(results[1].root).toEqual(results[0].root);
  const [idle, own, lent, both] = results[0].outcomes.map(({ rewards, fee, receipt }) => {
    expect(rewards.slice(-2).map(({ recipientKey, sourceContract }) => [recipientKey, sourceContract])).toEqual([
      ["maker", "con_app"],
      ["lender", "con_lib"],
    ]);
    const [app, lib] = rewards
      .slice(-2)
      .map(({ value }) => Math.round((receipt.gas * Number(value)) / (0.3 * Number(fee))));
    return { app, lib };
  });
  const loop = lent.lib - idle.lib;
  expect(loop).toBeGreaterThan(3000);
  expect(own.lib).toBe(idle.lib);
  for (const added of [own.app - idle.app, both.app - idle.app, both.lib - idle.lib])
    expect(added / loop).toBeCloseTo(1, 0);
  expect((lent.app - idle.app) / loop).toBeCloseTo(0, 1);
});

test("what a transaction pays is exactly what is credited plus what is burnt", async () => {
  const { block, put, call, pay, supply, chain } = await startNetwork();
  const stake = fc.oneof(
    fc.nat(5),
    fc.nat().map((n) => fixed(`${n}.000000000000000000000000000007`)),
  );
  const account = fc.constantFrom("fund", "maker", "dan", ann.publicKey, V1);
  const validator = fc.record({
    power: fc.integer({ min: 1, max: 2 ** 50 }),
    bps: fc.nat(10_000),
    bond: stake,
    to: account,
    delegations: fc.uniqueArray(fc.tuple(account, stake), { selector: ([name]) => name, maxLength: 4 }),
  });
  const scenario = fc.record({
    rate: fc.oneof(fc.integer({ min: 1, max: 1e9 }), fc.constant(fixed("0.73"))),
    cuts: fc.array(fc.nat(1e6), { minLength: 3, maxLength: 3 }),
    validators: fc.array(validator, { minLength: 1, maxLength: 3 }),
    work: fc.array(fc.record({ own: fc.integer({ min: -50, max: 200 }), lent: fc.nat(200) }), { maxLength: 3 }),
  });
  const holds = async ({ rate, cuts, validators, work }) => {
    const edges = [0, ...cuts.sort((a, b) => a - b), 1e6];
    const shares = edges.slice(1).map((edge, index) => edge - edges[index]);
    const keys = [V1, V2, V3].slice(0, validators.length);
    const stakes = validators.flatMap(({ power, bps, bond, to, delegations }, index) =>
      [
        ...Object.entries({ powers: power, commission_bps: bps, self_bond: bond, reward_keys: to }),
        ["delegator_lists", delegations.map(([name]) => name)],
        ...delegations.map(([name, amount]) => [`delegations:${name}`, amount]),
      ].map(([name, value]) => [`validators.${name}:${keys[index]}`, value]),
    );
    const setting = await block([
      put({ "chi_cost.S:value": rate }),
      put({ "rewards.S:value": shares.map((share) => fixed((share / 1e6).toFixed(6))) }),
      put({ "validators.active_validators": keys, ...Object.fromEntries(stakes) }),
    ]);
    expect(setting.notices).toEqual([]);

    const before = supply();
    const { outcomes } = await block([pay("fund"), ...work.map((kwargs) => call("con_app.work", kwargs))]);
    let burnt = 0n;
    for (const { fee, receipt, rewards } of outcomes) {
      const paid = readBalance(fee);
      const left = rewards.reduce((rest, { value }) => rest - readBalance(value), paid);
      // Each of the three other shares may leave a last digit to the fire.
      const due = receipt.status === 0 ? (paid * BigInt(shares[1])) / 1_000_000n : paid;
      expect(left >= due && left <= due + 3n, `${left} is burnt, where ${due} is due`).toBe(true);
      burnt += left;
    }
    expect(before - supply()).toBe(burnt);
    for (const [index, { state }] of dataOf(outcomes).entries()) {
      const { writes, balance } = outcomes[index];
      const left = new Map([...writes, [balanceKey(ann), balance], ...creditedBalances(outcomes[index])]);
      const sorted = [...left.keys()].sort().map((key) => [key, readBalance(left.get(key))]);
      expect(state.map(({ key, value }) => [key, readBalance(String(value))])).toEqual(sorted);
    }
    expect(outcomes.at(-1).balance).toBe(chain.state.get(balanceKey(ann)));
  };
  await fc.assert(fc.asyncProperty(scenario, holds), { seed: 13, numRuns: 40 });
});

test("a credit is burnt rather than written over a balance that is no amount, or that has no room", async () => {
  const balances = { "currency.balances:fund": -5, [`currency.balances:${V1}`]: fixed(`${"9".repeat(61)}.999`) };
  const { block, pay, get } = await startNetwork(balances);
  expect(shown((await block([pay()])).outcomes[0]).map(([, key]) => key)).toEqual([V2]);
  for (const [key, value] of Object.entries(balances)) expect(get(key)).toEqual(value);
});

test("without shares a fee is burnt, and its result is as it was", async () => {
  const { block, pay } = await startNetwork({ "rewards.S:value": null, "chi_cost.S:value": null });
  const { outcomes } = await block([pay()]);
  expect(outcomes[0]).toMatchObject({ fee: String(outcomes[0].receipt.chi / 20), rewards: [] });
  expect(dataOf(outcomes)[0]).not.toHaveProperty("rewards");
});

test("a block's results stop listing rewards before they grow too large", async () => {
  const names = Array.from({ length: 256 }, (_, index) => `d${index}`);
  const stakes = Object.fromEntries(names.map((name) => [`validators.delegations:${name}:${V1}`, 1]));
  const { block, pay } = await startNetwork({ [`validators.delegator_lists:${V1}`]: names, ...stakes });
  const [outcome] = (await block([pay()])).outcomes;
  const results = blockResults(Array(400).fill(outcome));
  expect(JSON.parse(String(results[0].data)).reward_records).toHaveLength(258);
  expect(JSON.parse(String(results[399].data)).reward_records).toBeNull();
});
