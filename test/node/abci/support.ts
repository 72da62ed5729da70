import { afterAll } from "vitest";
import { Sender } from "#dist/bench/node/client.js";
import { Chain, Simulator } from "#dist/chain/index.js";
import { answerQuery, createApplication } from "#dist/node/abci/index.js";
import { systemContract } from "#dist/node/system-contracts.js";
import { GAME, scratch } from "../../support/nodes.js";

const opened = [];
afterAll(() => Promise.all(opened.map((chain) => chain.close())));

export const sender = (digit = "1", chainId = undefined) => new Sender(digit.repeat(64), chainId);

const holdings = { [sender("1").keys.publicKey]: 1_000_000, [sender("2").keys.publicKey]: 100 };
const contracts = [
  { name: "currency", code: systemContract("currency"), args: { holdings, operator: "nobody" } },
  { name: "con_game", code: GAME },
];

export const genesis = (appState = { contracts }) => ({
  chainId: "kiln-local",
  time: { seconds: 1_800_000_000, nanos: 0 },
  initialHeight: 1,
  appState: Buffer.from(JSON.stringify(appState)),
});

/** An application that has had no call yet, and shorthands for driving it as CometBFT would. */
export async function openApplication({
  directory = scratch(),
  snapshots = undefined,
  upgrades = [],
  ...options
} = {}) {
  const chain = await Chain.open(directory, { workers: 0, snapshots, upgrades });
  opened.push(chain);
  const heard = { warnings: [], faults: [] };
  const ignore = () => {};
  const observer = {
    ...{ called: ignore, checked: ignore, committed: ignore, restored: ignore, ruled: ignore },
    warn: (message) => heard.warnings.push(message),
    failed: (error) => heard.faults.push(error),
  };
  const [simulator, elsewhere, clock] = [new Simulator(chain.state), [], { now: 0 }];
  const answerElsewhere = async (query) => {
    elsewhere.push(query.path);
    return answerQuery(query, { state: chain.state, simulator });
  };
  const application = createApplication(chain, {
    version: "1",
    genesis: { rules: (named) => named ?? 2 },
    answerElsewhere,
    clock: () => clock.now,
    maxPendingPerSender: 4,
    observer,
    ...options,
  });
  const { call } = application;
  const header = (txs) => {
    const height = chain.head.height + 1;
    return { txs, height, time: { seconds: 1_800_000_000 + height, nanos: 0 }, hash: Buffer.alloc(32, height) };
  };
  const ask = (path, more = {}) => call("query", { path, height: 0, prove: false, ...more });
  return {
    ...{ application, chain, directory, heard, call, header, ask, elsewhere, clock },
    check: (tx, recheck = false) => call("checkTx", { tx, recheck }),
    text: async (path) => (await ask(path)).value?.toString(),
    async block(...txs) {
      const finalized = await call("finalizeBlock", header(txs));
      return { ...finalized, ...(await call("commit", {})) };
    },
  };
}

export async function startApplication(options = {}) {
  const node = await openApplication(options);
  await node.call("initChain", genesis());
  return node;
}
