// A patch file, in Xian's format. Its hash is of its content with every default filled in, as sorted compact ASCII JSON,
// so neither the layout of the file nor the order of its changes matters.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText, EncodingError } from "../../compiler/source/index.js";
import {
  canonicalJson,
  compareKeys,
  type Json,
  JsonError,
  JsonNumber,
  naturalOf,
  parseJson,
  toAscii,
  withPoint,
} from "../../vm/index.js";
import { hexDigest } from "../bytes.js";
import { ChainError, messageOf, quote } from "../errors.js";

export interface PatchChange {
  key: string;
  /** Encoded, as it is stored. Null deletes. */
  value: string | null;
  comment: string;
}

export interface Patch {
  id: string;
  /** What governance votes on. */
  hash: string;
  activationHeight: number;
  governanceContract: string;
  chainId: string | null;
  summary: string;
  uri: string;
  /** In the order of their keys. */
  changes: PatchChange[];
  /** The text that is hashed. */
  content: string;
}

export const PATCH_LIMITS = { bytes: 16 << 20, files: 1000, keyCharacters: 2048 };
const MEMBERS = "version patch_id activation_height governance_contract chain_id summary uri changes".split(" ");

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new ChainError("input", problem);
}

function textOf(object: Map<string, Json>, name: string, fallback?: string): string {
  const value = object.get(name) ?? fallback;
  demand(typeof value === "string", `"${name}" must be a string`);
  return value;
}

function objectOf(value: Json, what: string, members: readonly string[]): Map<string, Json> {
  demand(value instanceof Map, `${what} must be a JSON object`);
  const stray = [...value.keys()].find((name) => !members.includes(name));
  demand(stray === undefined, `${what} has no member ${quote(stray ?? "")}: its members are ${members.join(", ")}`);
  return value;
}

const isFloat = (value: Json): value is JsonNumber => value instanceof JsonNumber && /[.eE]/.test(value.text);

/** Xian hashes a number with a point or an exponent as Python prints the nearest float. */
function withPythonFloats(value: Json): Json {
  if (Array.isArray(value)) return value.map(withPythonFloats);
  if (value instanceof Map) return new Map([...value].map(([name, item]) => [name, withPythonFloats(item)]));
  if (!isFloat(value)) return value;
  const number = Math.abs(Number(value.text));
  demand(number < 1e61, `the number ${quote(value.text)} is too large for a decimal`);
  const [mantissa, power] = number.toExponential().split("e");
  const [sign, exponent] = [value.text.startsWith("-") ? "-" : "", Number(power)];
  if (exponent < -4 || exponent >= 16) return new JsonNumber(`${sign}${mantissa}e${power.replace(/\b\d$/, "0$&")}`);
  const text = withPoint(mantissa.replace(".", ""), exponent + 1);
  return new JsonNumber(sign + (text.includes(".") ? text : `${text}.0`));
}

function changeOf(given: Json, index: number): { key: string; value: Json; comment: string } {
  const change = objectOf(given, `change ${index + 1}`, ["key", "value", "comment"]);
  const key = change.get("key");
  const most = PATCH_LIMITS.keyCharacters;
  demand(
    typeof key === "string" && key && key.length <= most,
    `change ${index + 1} needs a "key" of 1 to ${most} characters`,
  );
  demand(change.has("value"), `the change of ${quote(key)} has no "value": null deletes the key`);
  return { key, value: withPythonFloats(change.get("value")!), comment: textOf(change, "comment", "") };
}

/** A contract's write of a float stores a decimal, and so does a patch's. */
const storedText = (value: Json): string | null =>
  value === null ? null : isFloat(value) ? `{"__fixed__":"${value.text}"}` : toAscii(canonicalJson(value));

function patchOf(document: Json): Patch {
  const file = objectOf(document, "a patch", MEMBERS);
  demand(naturalOf(file.get("version")) === 1, '"version" must be 1');
  const id = textOf(file, "patch_id");
  const activationHeight = naturalOf(file.get("activation_height"));
  demand(activationHeight, '"activation_height" must be a whole number above 0');
  const listed = file.get("changes");
  demand(Array.isArray(listed), '"changes" must be a list');
  const changes = listed.map(changeOf).sort((first, second) => compareKeys(first.key, second.key));
  const filled = {
    governance_contract: textOf(file, "governance_contract", "governance"),
    chain_id: (file.get("chain_id") ?? null) === null ? null : textOf(file, "chain_id"),
    summary: textOf(file, "summary", ""),
    uri: textOf(file, "uri", ""),
    changes: changes.map((change) => new Map<string, Json>(Object.entries(change))),
  };
  const content = toAscii(canonicalJson(new Map([...file, ...Object.entries(filled)])));
  const { governance_contract: governanceContract, chain_id: chainId, summary, uri } = filled;
  const stored = changes.map((change) => ({ ...change, value: storedText(change.value) }));
  const hash = hexDigest(content);
  return { id, hash, activationHeight, governanceContract, chainId, summary, uri, changes: stored, content };
}

/** Throws a `ChainError` that names the file. */
export function readPatch(file: string): Patch {
  let text = "";
  try {
    const stats = statSync(file);
    demand(stats.isFile(), "it is not a file");
    demand(stats.size <= PATCH_LIMITS.bytes, `it has ${stats.size} bytes; the limit is ${PATCH_LIMITS.bytes}`);
    text = decodeText(readFileSync(file));
    return patchOf(parseJson(text));
  } catch (error) {
    if (error instanceof JsonError) {
      throw new ChainError(
        "input",
        `${file}:${text.slice(0, error.offset).split("\n").length}: not JSON: ${error.reason}`,
      );
    }
    if (!(error instanceof ChainError || error instanceof EncodingError || "syscall" in Object(error))) throw error;
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new ChainError("input", `${file}: ${isAbsent ? "there is no such file" : messageOf(error)}`);
  }
}

export type PatchFile = { file: string } & ({ patch: Patch; error?: undefined } | { patch?: undefined; error: string });

/** The `.json` files of a directory, which may be absent. A file is read again only when it has changed. */
export class PatchFiles {
  private known = new Map<string, { stamp: string; found: PatchFile }>();

  constructor(readonly directory: string | undefined) {}

  list(): PatchFile[] {
    const earlier = this.known;
    this.known = new Map();
    for (const file of this.paths()) {
      const stamp = stampOf(file);
      this.known.set(file, earlier.get(file)?.stamp === stamp ? earlier.get(file)! : { stamp, found: load(file) });
    }
    return Array.from(this.known.values(), ({ found }) => found);
  }

  private paths(): string[] {
    const { directory } = this;
    try {
      const names = directory === undefined ? [] : readdirSync(directory).filter((name) => /\.json$/i.test(name));
      return names
        .sort()
        .slice(0, PATCH_LIMITS.files)
        .map((name) => join(directory!, name));
    } catch {
      // A patch that is needed is then reported as missing from this directory.
      return [];
    }
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(file, { bigint: true });
    return `${ino} ${size} ${ctimeNs}`;
  } catch {
    return "";
  }
}

function load(file: string): PatchFile {
  try {
    return { file, patch: readPatch(file) };
  } catch (error) {
    if (error instanceof ChainError) return { file, error: error.message };
    throw error;
  }
}
