import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** keccak256("Credit(address,uint256)") */
export const TOPIC = "0x1bbf55d483639f8103dc4e035af71a4fbdb16c80be740fa3eef81198acefa094";
export const CONTRACT = `0x${"C0".repeat(20)}`;
export const word = (value) => BigInt(value).toString(16).padStart(64, "0");
const quantity = (number) => `0x${number.toString(16)}`;

/** A small EVM node on loopback. A block is a list of credits, each `[transaction, account, units]`. */
export async function mockEvm() {
  let serial = 0;
  const evm = {
    blocks: [],
    chainId: 5,
    maxRange: Infinity,
    /** An answer is cut to this many logs, in silence. */
    maxLogs: Infinity,
    isDown: false,
    /** Runs once an answer is worked out, before it is sent. */
    meanwhile: (_method) => {},
    requests: [],
    mine(...blocks) {
      for (const credits of blocks) evm.blocks.push({ hash: `0x${word(++serial)}`, credits });
    },
    replaceFrom(number, ...blocks) {
      evm.blocks.length = number;
      evm.mine(...blocks);
    },
  };
  const logsOf = ({ hash, credits }, number) =>
    credits.map(([transaction, account, units], index) => ({
      ...{ address: CONTRACT, topics: [TOPIC], data: `0x${word(account)}${word(units)}`, removed: false },
      ...{ blockNumber: quantity(number), blockHash: hash, logIndex: quantity(index) },
      transactionHash: `0x${word(transaction)}`,
    }));
  const methods = {
    eth_chainId: () => ({ result: quantity(evm.chainId) }),
    eth_blockNumber: () => ({ result: quantity(evm.blocks.length - 1) }),
    eth_getBlockByNumber: (number) => ({ result: evm.blocks[Number(number)] ?? null }),
    eth_getLogs({ fromBlock, toBlock }) {
      const [from, to] = [Number(fromBlock), Number(toBlock)];
      if (to - from >= evm.maxRange) return { error: { code: -32005, message: "range too wide" } };
      const logs = evm.blocks.slice(from, to + 1).flatMap((block, index) => logsOf(block, from + index));
      return { result: logs.slice(0, evm.maxLogs) };
    },
  };
  const server = createServer(async (request, response) => {
    const { method, params } = await json(request);
    evm.requests.push({ method, authorization: request.headers.authorization });
    if (evm.isDown) return void response.writeHead(503).end("<html>");
    const answer = JSON.stringify(methods[method](...params));
    evm.meanwhile(method);
    response.end(answer);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  evm.mine([]);
  return Object.assign(evm, { host: `127.0.0.1:${server.address().port}` });
}
