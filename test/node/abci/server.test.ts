import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";
import protobuf from "protobufjs";
import { expect, onTestFinished, test } from "vitest";
import { createAbciServer } from "#dist/node/abci/index.js";
import { SCHEMA } from "#dist/node/abci/schema.js";
import { decodeRequest, MessageReader } from "#dist/node/abci/wire.js";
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

test.each([
  ["0532031201ff", { query: { code: 1, log: "The query is malformed: its text is not UTF-8" } }],
  ["0732051203eda080", { query: { code: 1, log: "The query is malformed: its text is not UTF-8" } }],
  ["0432021205", { query: { code: 1, log: expect.stringContaining("malformed") } }],
  ["0d320b18ffffffffffffffffff01", { query: { code: 1, log: expect.stringContaining("Unknown") } }],
  ["0442020a05", { checkTx: { code: 3, log: expect.stringContaining("malformed") } }],
  ["057a031a01ff", { applySnapshotChunk: { result: 5 } }],
])("the request %s, which a stranger can cause, gets an ordinary answer", async (hex, answer) => {
  const { socket, responses } = (await serve((await startApplication()).application))();
  socket.write(Buffer.concat([Buffer.from(hex, "hex"), encode({ echo: { message: "still here" } })]));
  await expect.poll(() => responses.length, { timeout: 20_000 }).toBe(2);
  expect(responses).toMatchObject([answer, { echo: { message: "still here" } }]);
});

test("a pool beyond the limit of a message is cut to its first transactions, and no other message is", () => {
  const txs = Array.from({ length: 40 }, (_, index) => Buffer.alloc(100, index));
  const stream = Buffer.concat([
    encode({ prepareProposal: { maxTxBytes: 500, txs } }),
    encode({ echo: { message: "a" } }),
  ]);
  for (const size of [1, 3, 700, stream.length]) {
    const [reader, read] = [new MessageReader(1000), []];
    for (let at = 0; at < stream.length; at += size) {
      for (const message of reader.read(Buffer.from(stream.subarray(at, at + size))))
        read.push(decodeRequest(message).request);
    }
    expect(read).toEqual([{ maxTxBytes: 500, txs: txs.slice(0, 9) }, { message: "a" }]);
  }
  expect(() => [...new MessageReader(1000).read(encode({ finalizeBlock: { txs } }))]).toThrow("limit of 1000 bytes");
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
