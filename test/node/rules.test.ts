import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Sender } from "#dist/bench/node/client.js";
import { openFaults, rulesOf } from "#dist/gas/index.js";
import { simulationPath } from "../support/nodes.js";
import { edit, editGenesis, health, newHome, schedule, start, startForTest, warningsIn } from "./support.js";

const forgetSettings = (home) =>
  edit(home.path("settings"), (text) => text.replace(/^(bytecode_version|gas_schedule) = .*\n/gm, ""));
const renameGenesis = (home, names = {}) =>
  editGenesis(home, (genesis) => ({ ...genesis, app_state: { ...genesis.app_state, engine: undefined, ...names } }));

test("a chain on rules 1 says what is open, upgrades at its height, and replays through the upgrade", async () => {
  const home = newHome({ simulation_timeout_ms: 60_000 }, { rules: 1 });
  schedule(home, 3, 2);
  const { node, rpc, log, senders } = await start(home);
  const semicolons = { name: "con_a", code: "@export\ndef f():\n    a = 1; return a\n" };
  const simulated = async () =>
    JSON.parse(await rpc.query(simulationPath("submission", "submit_contract", semicolons)));
  for (const fault of openFaults(rulesOf(1))) expect(warningsIn(log).join()).toContain(fault);
  expect(log.join("")).toContain("rules=1 upgrade_height=3 upgrade_rules=2\n");
  expect(await health(node)).toMatchObject({ rules: 1, upgrade: { height: 3, rules: 2, supported: true } });
  const metrics = await (await fetch(`${node.addresses.metrics}/metrics`)).text();
  expect(metrics.match(/^kiln_(rules|upgrade).*/gm)).toEqual([
    "kiln_rules 1",
    "kiln_upgrade_height 3",
    "kiln_upgrade_rules 2",
  ]);
  expect((await simulated()).status).toBe(1);

  for (const amount of [1, 2]) await rpc.broadcast("commit", senders[0].transfer("bob", amount));
  const upgraded = await health(node);
  expect([upgraded.height, upgraded.rules, upgraded.upgrade]).toEqual([3, 2, undefined]);
  expect(log.join("")).toContain("The chain is under rules 2");
  expect((await simulated()).status).toBe(0);
  expect(JSON.parse(await rpc.query("/get/__chain__")).upgrades).toEqual([{ height: 3, rules: 2 }]);
  await node.close();

  const restarted = await start(home);
  expect(warningsIn(restarted.log)).toEqual([]);
  await restarted.node.close();
  rmSync(home.path("state"), { recursive: true });
  expect(await health((await startForTest(home)).node)).toEqual(upgraded);
});

describe("a genesis gets", () => {
  const exported = { genesis: [{ key: "__chain__", value: { engine: { bytecode_version: "kiln-bc-1" } } }] };

  test.each([[{ rules: 1 }], [{ engine: { gas_schedule: "kiln-gas-1" } }], [exported]])(
    "the rules that %j names, whatever the settings say",
    async (names) => {
      const home = newHome();
      renameGenesis(home, names);
      const { rpc, log } = await startForTest(home);
      expect(JSON.parse(await rpc.query("/get/__chain__")).engine).toEqual({
        authority: "native",
        bytecode_version: "kiln-bc-1",
        gas_schedule: "kiln-gas-1",
        mode: "kiln_vm_v1",
      });
      expect(warningsIn(log)[0]).toContain("The genesis names rules 1");
    },
  );

  test("the settings' rules if it names none", async () => {
    const home = newHome({}, { rules: 1 });
    renameGenesis(home);
    expect((await health((await startForTest(home)).node)).rules).toBe(1);
  });

  test("the rules of the genesis state that is there, if the settings name none either", async () => {
    const home = newHome({}, { rules: 1 });
    schedule(home, 1, 9);
    await expect(start(home)).rejects.toThrow("block 1 is the first under rules 9");
    edit(home.path("settings"), (text) => text.split("[[xian.upgrades]]")[0]);
    renameGenesis(home);
    forgetSettings(home);
    expect(await health((await startForTest(home)).node)).toMatchObject({ rules: 1, height: 1 });
  });

  test.each(["development", "abci"])("the newest otherwise, with a warning at start-up (%s)", async (role) => {
    const home = newHome();
    renameGenesis(home);
    forgetSettings(home);
    const { node, log } = await startForTest(home, { role });
    expect((await health(node)).rules).toBe(2);
    expect(warningsIn(log)).toEqual([expect.stringContaining('set bytecode_version = "kiln-bc-1"')]);
  });
});

test("a node warns of rules that it lacks, answers for the last block before them, and stops", async () => {
  const home = newHome();
  schedule(home, 3, 9);
  const { node, rpc, log, senders } = await start(home);
  expect(warningsIn(log)).toEqual([expect.stringMatching(/stop before block 3: install .* rules 9/)]);
  expect((await health(node)).upgrade).toEqual({ height: 3, rules: 9, supported: false });
  expect((await rpc.broadcast("commit", senders[0].transfer("bob", 1))).height).toBe("2");
  expect((await node.failed).message).toMatch(/^block 3 is the first under rules 9.*install a release/);
  await node.close();
  await expect(start(home)).rejects.toThrow("install a release of kilnvm that has rules 9");
});

describe("a genesis in Xian's form", () => {
  const alice = new Sender("1".repeat(64));
  const source = "v = Hash()\n@export\ndef f():\n    return [v['big'] + 1, v['tagged'] + 1, v['exact'] * 2]\n";
  const entries = `[
    {"key": "currency.balances:${alice.keys.publicKey}", "value": {"__fixed__": "1000.5"}},
    {"key": "con_a.__source__", "value": ${JSON.stringify(source)}},
    {"key": "con_a.v:big", "value": 123456789012345678901234567890},
    {"key": "con_a.v:tagged", "value": {"__big_int__": "98765432109876543210987654321"}},
    {"key": "con_a.v:exact", "value": {"__fixed__": "0.123456789012345678901234567891"}}]`;

  function xianHome(state, changes = {}) {
    const home = newHome();
    editGenesis(home, (genesis) => ({ ...genesis, app_state: undefined, initial_height: "0", ...changes }));
    edit(home.path("genesis"), (text) => `${text.slice(0, -1)},"abci_genesis":${state}}`);
    return home;
  }

  test("loads with every digit, and charges fees, whoever its validators are", async () => {
    const state = `{"hash": "00", "number": "0", "origin": {"sender": ""}, "genesis": ${entries}}`;
    const { rpc } = await startForTest(xianHome(state, { validators: [{ address: "AA" }, { address: "BB" }] }));
    const { tx_result } = await rpc.broadcast("commit", alice.sign("con_a", "f"));
    expect(Buffer.from(tx_result.data, "base64").toString()).toContain(
      '[123456789012345678901234567891,98765432109876543210987654322,"0.246913578024691357802469135782"]',
    );
    expect(Number(await rpc.query(`/get/currency.balances:${alice.keys.publicKey}`))).toBeLessThan(1000.5);
  });

  test("takes its settings from app_state, and yields to a state there with a warning", async () => {
    const state = `{"genesis": ${entries}}`;
    const merged = await startForTest(xianHome(state, { app_state: { fees: false } }));
    expect(await merged.rpc.query("/get/con_a.v:big")).toBe("123456789012345678901234567890");
    expect(JSON.parse(await merged.rpc.query("/get/__chain__")).fees).toBe(false);
    const both = await startForTest(xianHome(state, { app_state: { genesis: [{ key: "a.b", value: 1 }] } }));
    expect([await both.rpc.query("/get/a.b"), await both.rpc.query("/get/con_a.v:big")]).toEqual(["1", undefined]);
    expect(warningsIn(both.log)).toEqual([expect.stringContaining("abci_genesis is not loaded")]);
  });

  test.each([
    ['{"genesis": [{"key": "a.b"}]}', 'genesis.json: abci_genesis: the entry for "a.b" has no "value"'],
    ['"state"', "genesis.json: abci_genesis: expected a list"],
  ])("is refused for %s", async (state, cause) => {
    await expect(start(xianHome(state), { role: "abci" })).rejects.toThrow(cause);
  });
});
