import { connect, createServer } from "node:net";
import { decodeRequest, MessageReader } from "#dist/node/abci/wire.js";
import { listen, parseAddress } from "#dist/node/address.js";

/**
 * Restarts a node with a relay between its two programs, and kills both in a block that has transactions: once Kiln
 * has been sent FinalizeBlock, or when CometBFT has saved the results and asks for Commit. Gives that block's height.
 */
export async function killDuring(node, method) {
  await node.stop();
  const { promise, resolve } = withResolvers();
  let height = 0;
  const relay = createServer((comet) => {
    const kiln = connect(parseAddress(node.kiln.service));
    const reader = new MessageReader();
    for (const socket of [comet, kiln]) socket.on("error", () => {});
    kiln.pipe(comet);
    comet.on("data", (data) => {
      const calls = [...reader.read(data)].map(decodeRequest);
      const block = calls.find((call) => call.method === "finalizeBlock")?.request;
      if (block?.txs.length > 0) height = block.height;
      const fatal = height > 0 && calls.some((call) => call.method === method);
      if (fatal) kiln.unpipe(comet);
      if (!fatal || method !== "commit") kiln.write(data, () => fatal && resolve());
      else resolve();
    });
  });
  const listener = await listen(relay, parseAddress(node.kiln.service), "another run");
  const starting = node.start("0");
  await promise;
  await Promise.all([node.kiln.stop("SIGKILL"), node.comet.stop("SIGKILL"), starting.catch(() => {})]);
  await listener.close();
  return height;
}

function withResolvers() {
  const deferred = {};
  deferred.promise = new Promise((resolve) => (deferred.resolve = resolve));
  return deferred;
}
