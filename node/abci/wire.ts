import protobuf from "protobufjs";
import type { Method, Request } from "./messages.js";
import { SCHEMA } from "./schema.js";

/** Room for CometBFT's largest block, 100 MiB, and what travels with it. */
export const MAX_MESSAGE_BYTES = 128 * 1024 * 1024;
const MAX_PREFIX_BYTES = 5;

const { root } = protobuf.parse(SCHEMA, { keepCase: true });
const requestType = root.lookupType("Request");
const responseType = root.lookupType("Response");

/** The peer does not speak ABCI. */
export class ProtocolError extends Error {}

export function decodeRequest(bytes: Uint8Array): { method: Method; request: Request<Method> } {
  let message: Record<string, unknown>;
  try {
    message = requestType.toObject(requestType.decode(bytes), { longs: Number, defaults: true, oneofs: true });
  } catch (error) {
    throw new ProtocolError(`the message is not an ABCI request: ${(error as Error).message}`);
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

  *read(data: Buffer): Generator<Buffer> {
    this.parts.push(data);
    this.buffered += data.length;
    if (this.buffered < this.needed) return;
    let rest = this.parts.length === 1 ? data : Buffer.concat(this.parts);
    for (;;) {
      const prefix = readPrefix(rest);
      this.needed = prefix ? prefix.size + prefix.length : rest.length + 1;
      if (!prefix || rest.length < this.needed) break;
      yield rest.subarray(prefix.size, this.needed);
      rest = rest.subarray(this.needed);
    }
    this.parts = rest.length > 0 ? [rest] : [];
    this.buffered = rest.length;
  }
}

function readPrefix(bytes: Buffer): { size: number; length: number } | undefined {
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    length += (bytes[index] & 0x7f) * 128 ** index;
    if (length > MAX_MESSAGE_BYTES || index === MAX_PREFIX_BYTES) {
      throw new ProtocolError(`the message is longer than the limit of ${MAX_MESSAGE_BYTES} bytes`);
    }
    if (bytes[index] < 0x80) return { size: index + 1, length };
  }
  return undefined;
}
