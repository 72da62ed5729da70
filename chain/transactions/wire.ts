import { isUtf8 } from "node:buffer";
import {
  canonicalJson,
  type Json,
  JsonError,
  type JsonObject,
  naturalOf,
  parseJson,
  toAscii,
  writeJson,
} from "../../vm/index.js";
import { verify } from "../../vm/platform/index.js";
import { asBuffer } from "../bytes.js";
import { quote } from "../errors.js";

export interface Transaction {
  chainId: string;
  sender: string;
  nonce: number;
  contract: string;
  function: string;
  /** JSON text, as it was signed. */
  kwargs: string;
  chiSupplied: number;
  /** The JSON text that was signed. */
  payload: string;
  signature: string;
}

/** Why a transaction may not run. It changes nothing. */
export interface Refusal {
  code: "size" | "shape" | "signature" | "chain" | "nonce" | "balance" | "chi" | "block-chi";
  message: string;
}

export const MAX_TRANSACTION_BYTES = 1 << 20;
const LIMITS = { maxNesting: 64 };
const PAYLOAD_MEMBERS = ["chain_id", "chi_supplied", "contract", "function", "kwargs", "nonce", "sender"];
const NAME = /^[a-zA-Z][a-zA-Z0-9_]*$/;
const HEXADECIMAL = /^[0-9a-f]*$/;
const UNESCAPED = /[\x7f-\uffff]/;

export function isRefusal<T extends object>(value: T | Refusal): value is Refusal {
  return "code" in value;
}

class ShapeError extends Error {}

/**
 * Anyone can send a copy of a transaction in other bytes, since the signature covers the payload and not its spelling.
 * `plain` is what SDKs send: lower-case hexadecimal, and JSON that is compact or has Python's space after each comma
 * and colon. `padded` has more than twice the bytes that it needs, and `odd` is all that lies between.
 */
export const SPELLINGS = ["plain", "odd", "padded"] as const;

export interface Reading {
  transaction: Transaction;
  spelling: (typeof SPELLINGS)[number];
}

export const BAD_SIGNATURE: Refusal = {
  code: "signature",
  message: "the signature is not the sender's signature of this payload",
};

/**
 * Reads a transaction without judging its signature.
 *
 * Xian's SDKs agree that the signed text is compact with the payload's and the arguments' names sorted. They differ
 * on escaping characters beyond ASCII and on the order inside nested objects, but each sends what it signed. So
 * `payload` follows the wire on those two points.
 */
export function decodeTransaction(bytes: Uint8Array): Transaction | Refusal {
  const reading = decode(bytes);
  return isRefusal(reading) ? reading : reading.transaction;
}

/** Reads a transaction and verifies it. A signature that does not fit the payload as sent may fit the canonical one. */
export function readTransaction(bytes: Uint8Array): Reading | Refusal {
  const decoded = decode(bytes);
  if (isRefusal(decoded)) return decoded;
  const { transaction: sent, spelling, named } = decoded;
  if (isSigned(sent)) return { transaction: sent, spelling };
  const strict = { ...sent, kwargs: canonicalJson(named) };
  strict.payload = writePayload(strict);
  return strict.payload !== sent.payload && isSigned(strict) ? { transaction: strict, spelling } : BAD_SIGNATURE;
}

function isSigned({ sender, payload, signature }: Transaction): boolean {
  return verify(Buffer.from(sender, "hex"), Buffer.from(payload), Buffer.from(signature, "hex"));
}

export function writePayload(fields: Omit<Transaction, "payload" | "signature">): string {
  const { chainId, chiSupplied, contract, function: name, kwargs, nonce, sender } = fields;
  const call = `"contract":${JSON.stringify(contract)},"function":${JSON.stringify(name)},"kwargs":${kwargs}`;
  return `{"chain_id":${JSON.stringify(chainId)},"chi_supplied":${chiSupplied},${call},"nonce":${nonce},"sender":"${sender}"}`;
}

/** Undoes `writePayload`. Every quotation mark inside a string is escaped, so the names cannot be mistaken. */
export function splitPayload(payload: string, signature: string): Transaction {
  let start = 0;
  const field = (before: string, end: number): string => {
    const text = payload.slice(start + before.length, end);
    start = end;
    return text;
  };
  const chainId = JSON.parse(field('{"chain_id":', payload.indexOf(',"chi_supplied":')));
  const chiSupplied = Number(field(',"chi_supplied":', payload.indexOf(",", start + 1)));
  const contract = field(',"contract":"', payload.indexOf('",', start));
  const name = field('","function":"', payload.indexOf('",', start + 1));
  const kwargs = field('","kwargs":', payload.lastIndexOf(',"nonce":'));
  const nonce = Number(field(',"nonce":', payload.indexOf(",", start + 1)));
  const sender = field(',"sender":"', payload.length - '"}'.length);
  return { chainId, sender, nonce, contract, function: name, kwargs, chiSupplied, payload, signature };
}

/** The characters and the separators of a compact transaction, beside those of its payload. */
const ENVELOPE = { length: '{"metadata":{"signature":""},"payload":}'.length + 128, separators: 4 };
const ALL_BUT_SEPARATORS = /"[^"\\]*(?:\\.[^"\\]*)*"|[^",:]+/g;

function spellingOf(hex: string, text: string, payload: string): Reading["spelling"] {
  const needed = ENVELOPE.length + payload.length;
  const excess = text.length - needed;
  if (excess > needed) return "padded";
  const isPlain = excess === 0 || excess === ENVELOPE.separators + payload.replace(ALL_BUT_SEPARATORS, "").length;
  return isPlain && !/[A-F]/.test(hex) ? "plain" : "odd";
}

function decode(bytes: Uint8Array): (Reading & { named: JsonObject }) | Refusal {
  if (bytes.length > MAX_TRANSACTION_BYTES) {
    return {
      code: "size",
      message: `the transaction has ${bytes.length} bytes; the limit is ${MAX_TRANSACTION_BYTES}`,
    };
  }
  try {
    const hex = asBuffer(bytes).toString("latin1");
    const text = unwrap(hex);
    const whole = objectWith(parseJson(text, LIMITS), "the transaction", ["metadata", "payload"]);
    const metadata = objectWith(whole.get("metadata"), "metadata", ["signature"]);
    const payload = objectWith(whole.get("payload"), "the payload", PAYLOAD_MEMBERS);
    const chainId = payload.get("chain_id");
    if (typeof chainId !== "string") throw new ShapeError("chain_id must be a string");
    const named = argumentsOf(payload.get("kwargs"));
    const kwargs = writeJson(named, 1);
    const transaction: Transaction = {
      chainId,
      sender: hexadecimal(payload, "sender", 64),
      nonce: natural(payload, "nonce", 0),
      contract: name(payload.get("contract"), "contract"),
      function: name(payload.get("function"), "function"),
      kwargs,
      chiSupplied: natural(payload, "chi_supplied", 1),
      payload: "",
      signature: hexadecimal(metadata, "signature", 128),
    };
    transaction.payload = writePayload(transaction);
    if (text.includes("\\u") && !UNESCAPED.test(text)) {
      transaction.kwargs = toAscii(kwargs);
      transaction.payload = toAscii(transaction.payload);
    }
    return { transaction, spelling: spellingOf(hex, text, transaction.payload), named };
  } catch (error) {
    if (error instanceof JsonError) return { code: "shape", message: `the transaction is not JSON: ${error.message}` };
    if (error instanceof ShapeError) return { code: "shape", message: error.message };
    throw error;
  }
}

function unwrap(hex: string): string {
  const json = Buffer.from(hex, "hex");
  if (2 * json.length !== hex.length) throw new ShapeError("a transaction must be the hexadecimal form of its JSON");
  if (!isUtf8(json)) throw new ShapeError("the transaction is not UTF-8 text");
  return json.toString();
}

function objectWith(value: Json | undefined, what: string, members: readonly string[]): JsonObject {
  if (!(value instanceof Map)) throw new ShapeError(`${what} must be an object`);
  for (const member of members) if (!value.has(member)) throw new ShapeError(`${what} has no ${member}`);
  if (value.size === members.length) return value;
  const extra = [...value.keys()].find((member) => !members.includes(member))!;
  throw new ShapeError(`${what} has an unknown member, ${quote(extra)}`);
}

function argumentsOf(value: Json | undefined): JsonObject {
  if (!(value instanceof Map)) throw new ShapeError("kwargs must be an object");
  for (const key of value.keys()) if (!NAME.test(key)) name(key, `the argument ${quote(key)}`);
  return value;
}

function name(value: Json | undefined, what: string): string {
  if (typeof value === "string" && NAME.test(value)) return value;
  throw new ShapeError(`${what} must be a name: a letter, then letters, digits and underscores`);
}

function hexadecimal(object: JsonObject, member: string, digits: number): string {
  const value = object.get(member);
  if (typeof value === "string" && value.length === digits && HEXADECIMAL.test(value)) return value;
  throw new ShapeError(`${member} must be ${digits} lower-case hexadecimal digits`);
}

function natural(object: JsonObject, member: string, least: number): number {
  const value = naturalOf(object.get(member));
  if (value !== undefined && value >= least) return value;
  throw new ShapeError(`${member} must be a whole number from ${least} to 2^53 - 1`);
}
