import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { configure } from "#dist/bench/node/processes.js";
import { readText } from "#dist/cli/source.js";
import { Home, initializeHomes, Node } from "#dist/node/index.js";
import { scratch } from "../support/nodes.js";

const ANY_PORT = { host: "127.0.0.1", port: 0 };

/** `added` has settings of [xian] that a new file leaves out. An index takes seconds to make, so by default it has none. */
export function newHome(settings = {}, options = {}, added = { history_enabled: false }) {
  const [directory] = initializeHomes(scratch(), options).homes;
  configure(directory, settings);
  const lines = Object.entries(added).map(([name, value]) => `${name} = ${JSON.stringify(value)}\n`);
  edit(`${directory}/config/config.toml`, (text) => text.replace("[xian]\n", () => `[xian]\n${lines.join("")}`));
  return new Home(directory, readText);
}

export async function start(home, options = {}) {
  const log = [];
  const fixed = { home, role: "development", address: ANY_PORT, metrics: ANY_PORT, version: "1" };
  const node = await Node.start({ ...fixed, writeLog: (line) => log.push(line), ...options });
  return {
    node,
    log,
    rpc: new Rpc(node.addresses.service),
    senders: home.has("accounts") ? Sender.fundedIn(home.directory) : [],
  };
}

export async function startForTest(home, options = {}) {
  const started = await start(home, options);
  onTestFinished(() => started.node.close());
  return started;
}

export const edit = (file, change) => writeFileSync(file, change(readFileSync(file, "utf8")));

export const editGenesis = (home, change) =>
  edit(home.path("genesis"), (text) => JSON.stringify(change(JSON.parse(text))));

export const schedule = (home, height, rules) =>
  appendFileSync(home.path("settings"), `\n[[xian.upgrades]]\nheight = ${height}\nrules = ${rules}\n`);

export const warningsIn = (log) => log.filter((line) => line.includes(" WARNING "));

export async function health(node) {
  const response = await fetch(`${node.addresses.metrics}/health`);
  return { http: response.status, ...(await response.json()) };
}
