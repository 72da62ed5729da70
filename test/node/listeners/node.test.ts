import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parseSettings } from "#dist/node/settings-file.js";
import { health, newHome, start, startForTest } from "../support.js";
import { CONTRACT, mockEvm } from "./evm.js";

const eventually = (check) => vi.waitFor(check, { interval: 25, timeout: 60_000 });
const BALANCE = `/get/currency.balances:0x${"a".padStart(40, "0")}`;

test("a node credits deposits once through an outage and a restart, and shows a listener that fails", async () => {
  const evm = await mockEvm();
  const home = newHome();
  const tables = `
[xian.listeners.evm_deposits]
rpc_url = "http://ann:hunter2@${evm.host}/key-123"
chain_id = 5
contract = "${CONTRACT}"
confirmations = 0
decimals = 1
poll_ms = 20
[xian.listeners.counter]
module = "counter.mjs"
last = 2
`;
  appendFileSync(home.path("settings"), tables);
  const counter = `export default async ({ settings, cursor = 0, submit }) => {
    if (cursor === settings.last) return;
    await submit([], cursor + 1);
    throw new Error("no answer from https://ann:hunter2@example.invalid/key-123");
  };`;
  writeFileSync(join(home.directory, "counter.mjs"), counter);

  // These take more than one vote.
  evm.mine(Array(60).fill([1, 0xa, 5]));
  const first = await start(home);
  try {
    await eventually(async () => expect(await first.rpc.query(BALANCE)).toBe("30"));
    evm.isDown = true;
    const failing = { status: "failing", pending: 0, error: expect.stringContaining("HTTP 503") };
    const listeners = { evm_deposits: failing, counter: { status: "finished", restarts: 2 } };
    await eventually(async () => expect(await health(first.node)).toMatchObject({ http: 200, listeners }));
    const metrics = await (await fetch(`${first.node.addresses.metrics}/metrics`)).text();
    expect(metrics).toContain('kiln_listener_up{listener="evm_deposits"} 0');
    expect(metrics).toContain('kiln_listener_restarts_total{listener="counter"} 2');
  } finally {
    await first.node.close();
  }
  expect(first.log.join("")).toContain("no answer from https://example.invalid");
  expect(first.log.join("")).not.toMatch(/hunter2|key-123|Cannot vote/);
  expect(evm.requests[0].authorization).toBe(`Basic ${btoa("ann:hunter2")}`);

  evm.mine([[2, 0xa, 15]]);
  evm.isDown = false;
  const { node, rpc, log } = await startForTest(home);
  await eventually(async () => expect(await rpc.query(BALANCE)).toBe("31.5"));
  const listeners = { evm_deposits: { status: "running", pending: 0 }, counter: { status: "finished", restarts: 0 } };
  await eventually(async () => expect(await health(node)).toMatchObject({ listeners }));
  expect(log.filter((line) => line.includes("Voted"))).toEqual([expect.stringContaining("ballots=1 ")]);
});

test("a mistake in a listener's table is named by its line, without the URL", () => {
  const mistakes = (table) => () => parseSettings(table, "config.toml");
  const evm = `[xian.listeners.evm_deposits]\nrpc_url = "ann:hunter2@host"\nchain_id = 1\ncontract = "0x1"\nconfirmation = 1\n`;
  expect(mistakes(evm)).toThrow(
    [
      "config.toml:2: xian.listeners.evm_deposits.rpc_url must be an http:// or https:// URL",
      'config.toml:4: xian.listeners.evm_deposits.contract must be a string of "0x" and 40 hexadecimal digits, not "0x1"',
      "config.toml:5: xian.listeners.evm_deposits.confirmation is not a setting",
    ].join("\n"),
  );
  expect(mistakes("[xian.listeners.mine]\nurl = 1\n")).toThrow("config.toml:1: xian.listeners.mine needs module");
  expect(mistakes('[xian.listeners."../a"]\nmodule = "a.js"\n')).toThrow("must be named by lower-case letters");
  expect(mistakes("[xian.listeners.a]\nurl = https://ann:hunter2@host/key\n")).toThrow(
    /"url = https:\/\/host" is not TOML/,
  );
});
