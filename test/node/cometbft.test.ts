import { once } from "node:events";
import { connect } from "node:net";
import protobuf from "protobufjs";
import { expect, test } from "vitest";
import { Sender } from "#dist/bench/node/client.js";
import { SCHEMA } from "#dist/node/abci/schema.js";
import { parseAddress } from "#dist/node/index.js";
import { editGenesis, health, newHome, schedule, startForTest } from "./support.js";

const { root } = protobuf.parse(SCHEMA, { keepCase: true });

async function connectTo(node) {
  const socket = connect(parseAddress(node.addresses.service));
  await once(socket, "connect");
  const call = async (request) => {
    socket.write(root.lookupType("Request").encodeDelimited(request).finish());
    const [answer] = await once(socket, "data");
    return root.lookupType("Response").decodeDelimited(answer).toJSON();
  };
  return { socket, call };
}

test("behind CometBFT, /health is 200 only while the node can follow the chain", async () => {
  const home = newHome();
  schedule(home, 3, 9);
  const { node } = await startForTest(home, { role: "abci" });
  const report = async () => {
    const { http, status } = await health(node);
    return `${http} ${status}`;
  };
  const first = await connectTo(node);
  expect(await report()).toBe("503 waiting");
  await first.call({ initChain: home.genesis().request });
  expect(await report()).toBe("200 ok");

  const { call } = await connectTo(node);
  first.socket.destroy();
  await expect.poll(report, { timeout: 20_000 }).toBe("503 waiting");
  await call({ offerSnapshot: { snapshot: { format: 1 } } });
  expect(await report()).toBe("503 syncing");

  for (const [height, expected] of [
    [1, "200 ok"],
    [2, "503 stopping"],
  ]) {
    await call({ finalizeBlock: { height, time: { seconds: 2e9 } } });
    expect(await call({ commit: {} })).toHaveProperty("commit");
    expect(await report()).toBe(expected);
  }
  expect((await node.failed).message).toBe((await health(node)).reason);
});

test("behind CometBFT, the genesis file gives what InitChain does not: Xian's state, and max_gas after a restart", async () => {
  const home = newHome();
  const [alice] = Sender.fundedIn(home.directory);
  const abci_genesis = { genesis: [{ key: `currency.balances:${alice.keys.publicKey}`, value: 5000 }] };
  const consensus_params = { block: { max_gas: "1500" } };
  editGenesis(home, (genesis) => ({ ...genesis, app_state: undefined, abci_genesis, consensus_params }));
  const { call } = await connectTo((await startForTest(home, { role: "abci" })).node);
  await call({ initChain: { chainId: "kiln-local" } });
  expect((await call({ checkTx: { tx: alice.transfer("bob", 1) } })).checkTx.gasWanted).toBe("1000");
  expect((await call({ checkTx: { tx: alice.sign("a", "b", {}, 1501) } })).checkTx.log).toContain("max_gas");
});
