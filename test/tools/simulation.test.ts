import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { simulate } from "#dist/tools/simulation/simulate.js";
import { scratch } from "../support/nodes.js";

const SHORT = { seed: 1, round: 0, seconds: 0, blocks: 8 };

test("a short history has kills, a restore and an upgrade, and no fault", async () => {
  const directory = scratch();
  const { counts, fault } = await simulate(SHORT, directory);
  expect(fault).toBeUndefined();
  const events = ["kills", "restores", "chains that upgraded", "evictions", "queries", "transactions done"];
  expect([...counts.keys()]).toEqual(expect.arrayContaining(events));
  expect(readdirSync(directory)).toEqual([]);
});

/** The fault that /check_tx once had: a first check after a commit takes the nonce from the pool's own transaction. */
const evicting = (call) => {
  const checked = new Set();
  return async (method, request) => {
    if (method === "commit") checked.clear();
    if (method !== "checkTx") return call(method, request);
    if (request.recheck && checked.has(String(request.tx))) return { code: 6, log: "planted" };
    checked.add(String(request.tx));
    return call(method, request);
  };
};

const overcharging = (call, name) => async (method, request) => {
  const response = await call(method, request);
  if (method === "finalizeBlock" && name === "node1" && response.results[0]) response.results[0].gasUsed++;
  return response;
};

const forgetful = (call, name) => (method, request) =>
  call(method, method === "finalizeBlock" && name === "node1" ? { ...request, txs: request.txs.slice(1) } : request);

test.each([
  ["an eviction", evicting, /^node\d evicted the payable transaction \d+ of \w+: planted$/],
  ["another result", overcharging, /^node\d has other results at height \d+$/],
  ["another root", forgetful, /^node\d has another root at height \d+$/],
])("%s that is planted is found, with a command that repeats it", async (_, tamper, report) => {
  expect((await simulate(SHORT, scratch(), tamper)).fault).toEqual({
    report: expect.stringMatching(report),
    command: "npm run simulate -- --seed 1 --round 0 --blocks 8",
  });
});
