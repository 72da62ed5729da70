// A development chain's home that the first release made: test/fixtures/release-1/README.md says how.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { startKiln } from "#dist/bench/node/processes.js";
import { CHAIN_ID, SEEDS } from "../fixtures/release-1/blocks.js";
import { ANY_PORTS, decoded, scratch } from "../support/nodes.js";
import { readFixture, unpackHome } from "./fixtures.js";

const { sent } = readFixture("home.json");
const last = sent.at(-1);

async function start(home: string) {
  const node = await startKiln(["--home", home, ...ANY_PORTS]);
  return { node, rpc: new Rpc(node.service) };
}

async function expectReleasedHistory(rpc: Rpc) {
  const { response } = await rpc.call("abci_info");
  expect(response).toMatchObject({ last_block_height: last.height, last_block_app_hash: last.appHash });
  for (const { hash, height, result } of sent) {
    const found = await rpc.call("tx", { hash: Buffer.from(hash, "hex").toString("base64") });
    expect(found).toMatchObject({ height, tx_result: result });
  }
}

test("it starts untouched, under the first rules, and then goes through an upgrade", async () => {
  const home = unpackHome(scratch());
  const first = await start(home);
  await expectReleasedHistory(first.rpc);
  expect(first.node.output).toContain("The chain is under rules 1");
  await first.node.stop();

  const settings = join(home, "config/config.toml");
  const upgrades = `upgrades = [{ height = ${Number(last.height) + 2}, rules = 2 }]`;
  writeFileSync(settings, readFileSync(settings, "utf8").replace("[xian]\n", `[xian]\n${upgrades}\n`));
  const { node, rpc } = await start(home);
  const sender = Object.assign(new Sender(SEEDS[0].toString("hex"), CHAIN_ID), { nonce: sent.length });
  const size = async () =>
    decoded((await rpc.broadcast("commit", sender.sign("con_zoo", "size"))).tx_result.data).result;
  expect([await size(), await size()]).toEqual(["AttributeError", 7]);
  await node.stop();
});

test("without its state, it replays its blocks from its genesis to the same root", async () => {
  const home = unpackHome(scratch());
  rmSync(join(home, "data/kiln"), { recursive: true });
  const { node, rpc } = await start(home);
  await expectReleasedHistory(rpc);
  await node.stop();
});
