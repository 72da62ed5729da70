import { rmSync } from "node:fs";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { expect, test } from "vitest";
import { newHome, startForTest } from "./support.js";

const text = (bytes) => Buffer.from(bytes).toString();

test("CosmJS connects to the development chain, and reads its status, blocks, results and transactions", async () => {
  const home = newHome();
  const { rpc, senders } = await startForTest(home);
  const client = await connectComet(rpc.url);
  const tx = senders[0].transfer("bob", 7);
  const { hash, height, txResult } = await client.broadcastTxCommit({ tx });
  expect([height, txResult.code, txResult.events[0].type]).toEqual([2, 0, "Transfer"]);

  const { nodeInfo, syncInfo, validatorInfo } = await client.status();
  const [validator] = (await client.genesis()).validators;
  expect([nodeInfo.network, nodeInfo.id.length, syncInfo.latestBlockHeight]).toEqual(["kiln-local", 20, 2]);
  expect(validatorInfo).toMatchObject(validator);

  const [first, second] = [await client.block(1), await client.block()];
  expect([first.block.lastCommit, first.block.txs, second.block.txs.map(text)]).toEqual([null, [], [text(tx)]]);
  expect(second.block.header).toMatchObject({ lastBlockId: first.blockId, proposerAddress: validator.address });
  expect(second.blockId.hash).toEqual(syncInfo.latestBlockHash);
  expect([(await client.blockResults(1)).results, (await client.blockResults(2)).results]).toEqual([[], [txResult]]);
  expect(await client.tx({ hash })).toMatchObject({ height, index: 0, result: txResult });

  const answer = await client.abciQuery({ path: "/get/currency.balances:bob", data: new Uint8Array(), prove: true });
  expect([text(answer.value), answer.proof.ops.length, (await client.abciInfo()).lastBlockHeight]).toEqual(["7", 1, 2]);
  expect((await client.broadcastTxSync({ tx: Buffer.from("junk") })).code).toBe(3);
});

test("CosmJS connects to a home that has no keys and no name", async () => {
  const home = newHome({ moniker: "" });
  for (const name of ["nodeKey", "validatorKey"]) rmSync(home.path(name));
  const client = await connectComet((await startForTest(home)).rpc.url);
  expect((await client.block()).block.header.proposerAddress).toEqual((await client.status()).validatorInfo.address);
});
