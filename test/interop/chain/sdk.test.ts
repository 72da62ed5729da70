import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { decodeValue } from "#dist/index.js";
import { addBlock, startChain } from "../../chain/support/chains.js";
import { installSdk } from "../node/sdk.js";

const SEND = fileURLToPath(new URL("send.py", import.meta.url));
const COUNT = 300;

/** Stands where a node would, and keeps the bytes of what it is sent. */
async function startListener() {
  const transactions = [];
  const server = createServer(async (request, response) => {
    const sent = decodeURIComponent(request.url + (await text(request)));
    transactions.push(Buffer.from(/[0-9a-f]{200,}/.exec(sent)[0]));
    response.setHeader("content-type", "application/json").end('{"result":{"code":0,"hash":"00"}}');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, transactions };
}

it("runs whatever Xian's Python SDK signs, with the arguments that it was given", async () => {
  const [python, { url, transactions }] = await Promise.all([installSdk(), startListener()]);
  const { stdout } = await promisify(execFile)(python, [SEND, url, `${COUNT}`], { timeout: 200_000 });
  const chain = await startChain({ workers: 1 }, { fees: false });
  const { outcomes } = await addBlock(chain, transactions);
  expect(outcomes.map(({ refusal, receipt }) => refusal ?? receipt.message ?? "ran")).toEqual(Array(COUNT).fill("ran"));
  const given = stdout.trimEnd().split("\n");
  expect(given.map((_, index) => decodeValue(chain.state.get(`con_board.cells:k${index}`)))).toEqual(
    given.map((line) => decodeValue(JSON.parse(line))),
  );
});
