import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { accountIn, cometKeyOf, keysOf, NodeClient, newAccount } from "#dist/node/index.js";

const account = newAccount();
const call = { contract: "currency", function: "transfer" };
const base64 = (value) => btoa(JSON.stringify(value));
const found = (code, log = "") => ({
  result: {
    height: "7",
    tx_result: { code, log, data: code < 2 ? base64({ status: code, result: 1, chi_used: 9 }) : null },
  },
});

/** Sends one call to a node that gives these answers. An answer of null cuts the connection. */
async function sendTo(answers) {
  const methods = [];
  const server = createServer(async (request, response) => {
    const { method, params } = await json(request);
    methods.push(method);
    const sync_info = { latest_block_height: "6", latest_block_time: "", catching_up: false };
    const value = params.path?.startsWith("/simulate")
      ? (answers.simulation ?? { status: 0, result: 1, chi_used: 9 })
      : 0;
    const answer = {
      status: { result: { node_info: { network: "test" }, sync_info } },
      abci_query: { result: { response: { value: base64(value) } } },
      broadcast_tx_sync: { result: { code: 0 } },
      tx: { error: { data: "tx not found" } },
      ...answers,
    }[method];
    if (answer) response.end(JSON.stringify(answer));
    else response.destroy();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const sending = await new NodeClient(`http://127.0.0.1:${server.address().port}`).send(call, keysOf(account), {
    waitMs: 1,
  });
  return { ...sending, sent: methods.filter((method) => method.startsWith("broadcast")).length };
}

test.each([
  [{ tx: found(0) }, { outcome: "done", height: 7, sent: 1 }],
  [{ tx: found(1, "no") }, { outcome: "failed", reason: "no", sent: 1 }],
  [{ tx: found(7, "poor") }, { outcome: "refused", reason: "poor", sent: 1 }],
  [{ simulation: { status: 1, result: "no", chi_used: 1 } }, { outcome: "refused", sent: 0 }],
  [{ broadcast_tx_sync: { result: { code: 6, log: "nonce" } } }, { outcome: "refused", reason: "nonce" }],
  [{ broadcast_tx_sync: { error: { data: "mempool is full" } } }, { outcome: "refused", reason: "mempool is full" }],
  [{}, { outcome: "unseen", sent: 1 }],
  [{ broadcast_tx_sync: null }, { outcome: "unseen", sent: 1 }],
  [
    { broadcast_tx_sync: null, tx: found(0) },
    { outcome: "done", sent: 1 },
  ],
])("a transaction is sent at most once, and its outcome is told apart: %#", async (answers, expected) => {
  expect(await sendTo(answers)).toMatchObject(expected);
});

test("a key file may be in any of the usual forms, and its halves must fit", () => {
  const { private_key, public_key } = account;
  const texts = [
    `${private_key.toUpperCase()}\n`,
    private_key + public_key,
    ...[account, [account], cometKeyOf(account)].map((each) => JSON.stringify(each)),
  ];
  for (const text of texts) expect(accountIn(text)).toEqual(account);
  for (const text of [
    "",
    "null",
    "[]",
    "{}",
    private_key.slice(1),
    private_key + private_key,
    JSON.stringify({ public_key }),
  ]) {
    expect(accountIn(text)).toBeUndefined();
  }
});
