/**
 * A snapshot is a manifest and chunks. The chunks hold the entries of a state in key order, so nodes with the same
 * chunk size make the same snapshot.
 *
 *     chunk = for each entry: key, value; each as its length (4, big-endian) and its UTF-8
 *     file  = "KILNSNAP", then the manifest and each chunk, each behind its length (4, big-endian)
 */
import { z } from "zod";
import { isBlockTime } from "../blocks/genesis.js";
import { asBuffer, type ByteString, decodeText, digest, encodeText, pack, unpack } from "../bytes.js";
import { ChainError } from "../errors.js";
import type { Entry } from "../store/state.js";

export const SNAPSHOT_FORMAT = 1;
export const FILE_MAGIC = "KILNSNAP";
export const DEFAULT_CHUNK_BYTES = 4 << 20;
/** CometBFT carries chunks of up to 16 MB. */
export const MAX_CHUNK_BYTES = 15_000_000;

/** No transaction can write a key near this long, and the index's depth grows with a key's length. */
const MAX_KEY_BYTES = 1 << 20;

export interface Manifest {
  format: number;
  chainId: string;
  height: number;
  /** The time of the block, in ISO 8601. */
  time: string;
  blockHash: string;
  /** In hexadecimal, as are the chunks' SHA-256 hashes. */
  root: string;
  chunks: string[];
}

const HASH = z.string().regex(/^[0-9a-f]{64}$/);
const MANIFEST = z.strictObject({
  format: z.literal(SNAPSHOT_FORMAT),
  chainId: z.string(),
  height: z.int().nonnegative(),
  time: z.iso.datetime().refine((time) => isBlockTime(new Date(time)), "it must be in the years 1 to 9999"),
  blockHash: z.string(),
  root: HASH,
  chunks: z.array(HASH).min(1),
});

export function encodeManifest({ format, chainId, height, time, blockHash, root, chunks }: Manifest): Uint8Array {
  return Buffer.from(JSON.stringify({ format, chainId, height, time, blockHash, root, chunks }));
}

export function decodeManifest(bytes: Uint8Array): Manifest {
  let json: { format?: unknown } | null;
  try {
    json = JSON.parse(asBuffer(bytes).toString());
  } catch {
    throw new ChainError("snapshot", "the snapshot's manifest is not JSON");
  }
  if (typeof json?.format === "number" && json.format !== SNAPSHOT_FORMAT) {
    throw new ChainError("format", `the snapshot has format ${json.format}, and this Kiln reads ${SNAPSHOT_FORMAT}`);
  }
  const { data, error } = MANIFEST.safeParse(json);
  if (data) return data;
  const { path, message } = error.issues[0]!;
  throw new ChainError("snapshot", `the snapshot's manifest is invalid: ${[...path, message].join(": ")}`);
}

export function manifestHash(manifest: Manifest): Uint8Array {
  return Buffer.from(digest(encodeManifest(manifest)), "latin1");
}

/** Each chunk holds as many entries as fit, and at least one. */
export function* encodeChunks(entries: Iterable<Entry>, chunkBytes: number): Generator<Buffer> {
  let fields: ByteString[] = [];
  let size = 0;
  for (const entry of entries) {
    const [key, value] = [encodeText(entry[0]), encodeText(entry[1])];
    const entrySize = 8 + key.length + value.length;
    if (size > 0 && size + entrySize > chunkBytes) {
      yield pack(fields);
      fields = [];
      size = 0;
    }
    fields.push(key, value);
    size += entrySize;
  }
  yield pack(fields);
}

export function* decodeChunk(chunk: Buffer, index: number): Generator<Entry> {
  const fields = unpack(chunk);
  if (!fields || fields.length % 2 !== 0) throw new ChainError("snapshot", `chunk ${index} is not a list of entries`);
  for (let at = 0; at < fields.length; at += 2) {
    if (fields[at]!.length > MAX_KEY_BYTES) {
      throw new ChainError("snapshot", `chunk ${index} has a key of more than ${MAX_KEY_BYTES} bytes`);
    }
    yield [decodeText(fields[at]!), decodeText(fields[at + 1]!)];
  }
}
