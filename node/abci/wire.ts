import protobuf from "protobufjs";
import { Chunk, type Method, Offer, type Request, type Response } from "./messages.js";
import { refusalResult } from "./results.js";
import { SCHEMA } from "./schema.js";

/** Room for CometBFT's largest block, 100 MiB, and what travels with it. */
export const MAX_MESSAGE_BYTES = 128 * 1024 * 1024;
const MAX_PREFIX_BYTES = 5;
/** The tag of PrepareProposal. If the genesis's `max_bytes` is -1, that request carries the whole pool, of any size. */
const DRAFT_TAG = Buffer.of(0x82, 0x01);
const MAX_DRAFT_BYTES = 2 ** 32 - 1;

const { root } = protobuf.parse(SCHEMA, { keepCase: true });
const requestType = root.lookupType("Request");
const responseType = root.lookupType("Response");

/** The peer does not speak ABCI. */
export class ProtocolError extends Error {}

/** CometBFT passes on what strangers put into these, and exits if the answer is an exception. */
const REFUSALS: { [M in Method]?: (reason: string) => Response<M> } = {
  query: (reason) => ({ code: 1, log: `The query is malformed: ${reason}` }),
  checkTx: (reason) => refusalResult({ code: "shape", message: `the request is malformed: ${reason}` }),
  offerSnapshot: () => ({ result: Offer.reject }),
  loadSnapshotChunk: () => ({}),
  applySnapshotChunk: () => ({ result: Chunk.rejectSnapshot }),
};

/** A request, or the answer to one that cannot be read. */
export type Decoded = { method: Method } & ({ request: Request<Method> } | { refusal: Response<Method> });

export function decodeRequest(bytes: Uint8Array): Decoded {
  let message: Record<string, unknown>;
  try {
    message = requestType.toObject(requestType.decode(bytes), { longs: Number, defaults: true, oneofs: true });
  } catch (error) {
    const { code, message: cause } = error as NodeJS.ErrnoException;
    const reason = code === "ERR_ENCODING_INVALID_ENCODED_DATA" ? "its text is not UTF-8" : cause;
    const method = requestType.fieldsById[bytes[0] >> 3]?.name as Method;
    const refuse = bytes[0] < 0x80 ? REFUSALS[method] : undefined;
    if (refuse) return { method, refusal: refuse(reason) };
    throw new ProtocolError(`the message is not an ABCI request: ${reason}`);
  }
  const method = message.method as Method | undefined;
  if (!method) throw new ProtocolError("the request is not one of ABCI 2.0: Kiln needs CometBFT 0.38");
  return { method, request: message[method] as Request<Method> };
}

export function encodeResponse(method: Method | "exception", response: object): Uint8Array {
  return responseType.encodeDelimited({ [method]: response }).finish();
}

/** Cuts a stream into messages, each of which follows its length as an unsigned varint. */
export class MessageReader {
  private parts: Buffer[] = [];
  private buffered = 0;
  /** Parts are joined only once this many bytes are there, so a large message is copied once. */
  private needed = 1;
  /** What is still to come of a draft that was cut short. */
  private surplus = 0;

  constructor(private readonly limit = MAX_MESSAGE_BYTES) {}

  *read(arrived: Buffer): Generator<Buffer> {
    const data = this.withoutSurplus(arrived);
    if (data.length === 0) return;
    this.parts.push(data);
    this.buffered += data.length;
    if (this.buffered < this.needed) return;
    let rest = this.parts.length === 1 ? data : Buffer.concat(this.parts);
    for (;;) {
      const prefix = this.readPrefix(rest);
      const kept = Math.min(prefix?.length ?? 0, this.limit);
      this.needed = prefix ? prefix.size + kept : rest.length + 1;
      if (!prefix || rest.length < this.needed) break;
      const message = rest.subarray(prefix.size, this.needed);
      this.surplus = prefix.length - kept;
      yield this.surplus > 0 ? closeDraft(message) : message;
      rest = this.withoutSurplus(rest.subarray(this.needed));
    }
    this.parts = rest.length > 0 ? [rest] : [];
    this.buffered = rest.length;
  }

  private withoutSurplus(data: Buffer): Buffer {
    const dropped = Math.min(this.surplus, data.length);
    this.surplus -= dropped;
    return data.subarray(dropped);
  }

  /** Undefined until enough has come to tell whether the message is within its limit. */
  private readPrefix(bytes: Buffer): Varint | undefined {
    const prefix = readVarint(bytes, 0);
    if (!prefix || prefix.length <= this.limit) return prefix;
    const tag = bytes.subarray(prefix.size, prefix.size + DRAFT_TAG.length);
    if (prefix.length > MAX_DRAFT_BYTES || !tag.equals(DRAFT_TAG.subarray(0, tag.length))) {
      throw new ProtocolError(`the message is longer than the limit of ${this.limit} bytes`);
    }
    return tag.length === DRAFT_TAG.length ? prefix : undefined;
  }
}

interface Varint {
  size: number;
  length: number;
}

function readVarint(bytes: Buffer, start: number): Varint | undefined {
  let length = 0;
  for (let size = 1; start + size <= bytes.length; size++) {
    const byte = bytes[start + size - 1];
    length += (byte & 0x7f) * 128 ** (size - 1);
    if (byte < 0x80) return { size, length };
    if (size === MAX_PREFIX_BYTES) return { size, length: Infinity };
  }
  return undefined;
}

/** Makes a whole request of a draft's beginning. Its transactions come first, and more of them than a block can hold. */
function closeDraft(beginning: Buffer): Buffer {
  const reader = protobuf.Reader.create(beginning);
  const tag = reader.uint32();
  reader.uint32();
  const start = reader.pos;
  let end = start;
  try {
    for (; reader.pos < reader.len; end = reader.pos) reader.skipType(reader.uint32() & 7);
  } catch {
    // This field is the one that was cut.
  }
  const head = protobuf.Writer.create()
    .uint32(tag)
    .uint32(end - start)
    .finish();
  beginning.set(head, start - head.length);
  return beginning.subarray(start - head.length, end);
}
