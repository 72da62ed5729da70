import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { initializeHomes, parseAddress } from "#dist/node/index.js";
import { createLog } from "#dist/node/log.js";
import { parseSettings } from "#dist/node/settings-file.js";
import { scratch } from "../support/nodes.js";

const read = (home, name) => readFileSync(join(home, "config", name), "utf8");

test.each([
  ['[xian]\n\nmetrics_port = "9108"', '3: xian.metrics_port must be a whole number from 0 to 65535, not "9108"'],
  ["[xian]\nsimulation_enable = true", "2: xian.simulation_enable is not a setting: did you mean simulation_enabled?"],
  ["metrics_port = 1", "1: metrics_port belongs in [xian]"],
  ["[xain]\nmetrics_port = 1", "1: xain is not a setting: did you mean xian?"],
  [
    '[xian]\nsnapshot_trusted_keys = [\n"abc",\n]',
    "2: xian.snapshot_trusted_keys must be a list of Ed25519 public keys",
  ],
  ['[xian.execution.engine]\nmode = "python_line_v1"', '2: xian.execution.engine.mode must be "kiln_vm_v1"'],
  [
    '[xian.execution.engine]\nbytecode_version = "xvm-1"',
    '2: xian.execution.engine.bytecode_version must be "kiln-bc-1" or "kiln-bc-2"',
  ],
  [
    '[xian.execution.engine]\ngas_schedule = ""',
    '2: xian.execution.engine.gas_schedule must be "kiln-gas-1" or "kiln-gas-2"',
  ],
  ['[xian.execution.engine]\nauthority = "python"', '2: xian.execution.engine.authority must be "native"'],
  [
    '[xian.execution.engine]\nbytecode_version = "kiln-bc-1"\ngas_schedule = "kiln-gas-2"',
    "3: xian.execution.engine.gas_schedule must be of the same rules as bytecode_version",
  ],
  ["[xian]\nupgrades = 100", "2: xian.upgrades must be a list such as [{ height = 100, rules = 2 }], not 100"],
  ["[xian]\nupgrades = [100]", "2: xian.upgrades must be a table such as"],
  ["[xian]\nupgrades = [{ height = 5 }]", "2: xian.upgrades[0] needs rules"],
  ["[[xian.upgrades]]\nrules = 2\nheight = 0", "3: xian.upgrades[0].height must be a whole number, at least 1, not 0"],
  ["[[xian.upgrades]]\nrules = 2\nheight = 1\nname = 1", "4: xian.upgrades[0].name is not a setting"],
  [
    "[xian]\nupgrades = [{ height = 5, rules = 3 }, { height = 9, rules = 2 }]",
    "2: xian.upgrades must be a list in which each later height has newer rules",
  ],
  ["upgrades = []", "1: upgrades belongs in [xian]"],
  ["[mempool]\nrecheck = false", "2: mempool.recheck must be true"],
  ["[xian]\napp_log_json = True", '2: "app_log_json = True" is not TOML'],
])("%j is a mistake with a line", (text, message) => {
  expect(() => parseSettings(text, "config.toml")).toThrow(`config.toml:${message}`);
});

test("every mistake is named at once", () => {
  expect(() => parseSettings("[xian]\nblocks_to_keep = 0\nnonsense = 1", "f")).toThrow(/^f:2: .*\nf:3: .*$/);
});

test("a new home has the default settings, all on loopback, and keys for its owner alone", () => {
  const [home] = initializeHomes(scratch()).homes;
  const text = read(home, "config.toml");
  const named = '[xian.execution.engine]\nbytecode_version = "kiln-bc-2"\ngas_schedule = "kiln-gas-2"';
  expect(parseSettings(text, "")).toEqual({ ...parseSettings(named, ""), moniker: "node0" });
  expect(new Set(text.match(/\d+\.\d+\.\d+\.\d+/g))).toEqual(new Set(["127.0.0.1"]));
  for (const name of ["development_keys.json", "priv_validator_key.json", "node_key.json"]) {
    expect(statSync(join(home, "config", name)).mode & 0o777).toBe(0o600);
  }
  expect(() => initializeHomes(home)).toThrow("may hold a node's keys");
});

test("the homes of four hosts share a genesis, and open only the port for peers", () => {
  const hosts = ["a.example", "b.example", "192.0.2.3", "2001:db8::4"];
  const { homes, accounts } = initializeHomes(scratch(), { hosts, funds: [["ab".repeat(32), "2.5"]] });
  expect(accounts).toEqual([]);
  expect(new Set(homes.map((home) => read(home, "genesis.json"))).size).toBe(1);
  expect(JSON.parse(read(homes[0], "genesis.json")).validators).toHaveLength(4);
  const text = read(homes[1], "config.toml");
  expect(text.match(/@[^,"]+/g)).toEqual(["@a.example:26656", "@192.0.2.3:26656", "@[2001:db8::4]:26656"]);
  expect(text.match(/.*0\.0\.0\.0.*/g)).toEqual(['laddr = "tcp://0.0.0.0:26656"']);
});

test.each([
  [{ validators: 0 }, "at least one validator"],
  [{ validators: 3, hosts: ["a", "b"] }, "3 nodes, but 2 hosts"],
  [{ hosts: ['a"\nb'] }, "not a host name"],
  [{ rules: 3 }, "no rules 3; its versions are 1, 2"],
  [{ chainId: "two words" }, "no spaces"],
  [{ basePort: 65_535 }, "do not fit"],
  [{ funds: [["alice", "1"]] }, "not a public key"],
  [{ funds: [["ab".repeat(32), "1,000"]] }, "not an amount"],
])("a network of %j is refused", (options, cause) => {
  expect(() => initializeHomes(scratch(), options)).toThrow(cause);
});

test.each([
  ["26658", { host: "127.0.0.1", port: 26_658 }],
  [":1", { host: "127.0.0.1", port: 1 }],
  ["tcp://[::1]:2", { host: "::1", port: 2 }],
  ["unix:///run/kiln.sock", { path: "/run/kiln.sock" }],
  ["localhost", undefined],
  ["localhost:65536", undefined],
])("the address %s", (text, address) => {
  expect(parseAddress(text)).toEqual(address);
});

test.each([false, true])("a user's text stays on its line of the log (JSON: %s)", (json) => {
  const lines = [];
  const log = createLog("INFO", json, (line) => lines.push(line));
  log("DEBUG", "unseen");
  log("INFO", "one\ntwo", { reason: "\u001b[2J\nthree" });
  expect(lines).toEqual([expect.stringMatching(/^[ -~]*three[ -~]*\n$/)]);
});
