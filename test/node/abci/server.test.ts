import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";
import protobuf from "protobufjs";
import { expect, onTestFinished, test } from "vitest";
import { createAbciServer } from "#dist/node/abci/index.js";
import { SCHEMA } from "#dist/node/abci/schema.js";
import { MessageReader } from "#dist/node/abci/wire.js";
import { listen } from "#dist/node/address.js";
import { sender, startApplication } from "./support.js";

const { root } = protobuf.parse(SCHEMA, { keepCase: true });
const encode = (request) => root.lookupType("Request").encodeDelimited(request).finish();

async function serve(application) {
  const server = createAbciServer(application, () => {});
  const { address, close } = await listen(server, { host: "127.0.0.1", port: 0 }, "");
  onTestFinished(close);
  return () => {
    const [socket, reader, responses] = [connect(address), new MessageReader(), []];
    socket.on("data", (data) => {
      for (const message of reader.read(data)) responses.push(root.lookupType("Response").decode(message).toJSON());
    });
    return { socket, responses };
  };
}

test("messages are read however the stream is cut", () => {
  const messages = [0, 1, 127, 128, 20_000].map((length) => Buffer.alloc(length, length));
  const stream = Buffer.concat(messages.map((message) => protobuf.Writer.create().bytes(message).finish()));
  for (const size of [1, 2, 129, stream.length]) {
    const [reader, read] = [new MessageReader(), []];
    for (let at = 0; at < stream.length; at += size) read.push(...reader.read(stream.subarray(at, at + size)));
    expect(read.map((message) => message.toString("hex"))).toEqual(messages.map((message) => message.toString("hex")));
  }
});

test("answers keep the order of requests, while a slow query holds up no other query", async () => {
  const finished = [];
  const call = async (_, { path }) => {
    await setTimeout(path === "slow" ? 200 : 0);
    finished.push(path);
    return { log: path };
  };
  const { socket, responses } = (await serve({ call }))();
  socket.write(Buffer.concat([encode({ query: { path: "slow" } }), encode({ query: { path: "quick" } })]));
  await expect
    .poll(() => responses, { timeout: 20_000 })
    .toEqual([{ query: { log: "slow" } }, { query: { log: "quick" } }]);
  expect(finished).toEqual(["quick", "slow"]);
});

test.each([
  ["ffffffff7f", "longer than the limit"],
  ["023a00", "Kiln needs CometBFT 0.38"],
  ["020aff", "not an ABCI request"],
])("the bytes %s end their own connection and no other", async (hex, cause) => {
  const open = await serve({ call: async (_, request) => request });
  const [good, bad] = [open(), open()];
  bad.socket.write(Buffer.from(hex, "hex"));
  await once(bad.socket, "close");
  expect(bad.responses).toEqual([{ exception: { message: expect.stringContaining(cause) } }]);
  good.socket.write(encode({ echo: { message: "still here" } }));
  await expect.poll(() => good.responses, { timeout: 20_000 }).toEqual([{ echo: { message: "still here" } }]);
});

test("pending nonces are forgotten with the connection that brought them", async () => {
  const { application, text } = await startApplication();
  const { socket } = (await serve(application))();
  const alice = sender();
  const next = () => text(`/get_next_nonce/${alice.keys.publicKey}`);
  socket.write(Buffer.concat([1, 2, 3].map((amount) => encode({ checkTx: { tx: alice.transfer("bob", amount) } }))));
  await expect.poll(next, { timeout: 20_000 }).toBe("3");
  socket.destroy();
  await expect.poll(next, { timeout: 20_000 }).toBe("0");
});
