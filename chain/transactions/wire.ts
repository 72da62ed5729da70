import { isUtf8 } from "node:buffer";
import { verify } from "../../vm/platform/index.js";
import { asBuffer } from "../bytes.js";
import { quote } from "../errors.js";
import { type Json, JsonError, type JsonObject, naturalOf, parseJson } from "../json/parse.js";
import { canonicalJson, toAscii, writeJson } from "../json/write.js";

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
 * Reads a transaction without judging its signature.
 *
 * Xian's SDKs agree that the signed text is compact with the payload's and the arguments' names sorted. They differ
 * on escaping characters beyond ASCII and on the order inside nested objects, but each sends what it signed. So
 * `payload` follows the wire on those two points.
 */
export function decodeTransaction(bytes: Uint8Array): Transaction | Refusal {
  return decode(bytes, "as sent");
}

/** What to run, given whether the signature fits the payload as sent. If not, it may fit the strictly canonical one. */
export function authenticate(bytes: Uint8Array, sent: Transaction, fits = isSigned(sent)): Transaction | Refusal {
  if (fits) return sent;
  const strict = decode(bytes, "canonical");
  if (!isRefusal(strict) && strict.payload !== sent.payload && isSigned(strict)) return strict;
  return { code: "signature", message: "the signature is not the sender's signature of this payload" };
}

function isSigned({ sender, payload, signature }: Transaction): boolean {
  return verify(Buffer.from(sender, "hex"), Buffer.from(payload), Buffer.from(signature, "hex"));
}

export function writePayload(fields: Omit<Transaction, "payload" | "signature">): string {
  const { chainId, chiSupplied, contract, function: name, kwargs, nonce, sender } = fields;
  const call = `"contract":${JSON.stringify(contract)},"function":${JSON.stringify(name)},"kwargs":${kwargs}`;
  return `{"chain_id":${JSON.stringify(chainId)},"chi_supplied":${chiSupplied},${call},"nonce":${nonce},"sender":"${sender}"}`;
}

function decode(bytes: Uint8Array, spelling: "as sent" | "canonical"): Transaction | Refusal {
  if (bytes.length > MAX_TRANSACTION_BYTES) {
    return {
      code: "size",
      message: `the transaction has ${bytes.length} bytes; the limit is ${MAX_TRANSACTION_BYTES}`,
    };
  }
  try {
    const text = unwrap(bytes);
    const whole = objectWith(parseJson(text, LIMITS), "the transaction", ["metadata", "payload"]);
    const metadata = objectWith(whole.get("metadata"), "metadata", ["signature"]);
    const payload = objectWith(whole.get("payload"), "the payload", PAYLOAD_MEMBERS);
    const chainId = payload.get("chain_id");
    if (typeof chainId !== "string") throw new ShapeError("chain_id must be a string");
    const named = argumentsOf(payload.get("kwargs"));
    const kwargs = spelling === "canonical" ? canonicalJson(named) : writeJson(named, 1);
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
    if (spelling === "canonical" || !text.includes("\\u") || UNESCAPED.test(text)) return transaction;
    return { ...transaction, kwargs: toAscii(kwargs), payload: toAscii(transaction.payload) };
  } catch (error) {
    if (error instanceof JsonError) return { code: "shape", message: `the transaction is not JSON: ${error.message}` };
    if (error instanceof ShapeError) return { code: "shape", message: error.message };
    throw error;
  }
}

function unwrap(bytes: Uint8Array): string {
  const json = Buffer.from(asBuffer(bytes).toString("latin1"), "hex");
  if (2 * json.length !== bytes.length) throw new ShapeError("a transaction must be the hexadecimal form of its JSON");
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
