import nacl from "tweetnacl";
import { z } from "zod";
import { Chain, type Head, keyPair, readSnapshotManifest } from "../chain/index.js";
import { verify } from "../vm/platform/index.js";
import { NodeError } from "./errors.js";
import type { Home } from "./home.js";
import { isKey } from "./settings.js";

const hex = (digits: number): z.ZodString =>
  z.string().regex(new RegExp(`^[0-9a-f]{${digits}}$`), `expected ${digits} lower-case hexadecimal digits`);

const SIGNED_MANIFEST = z.object({
  format: z.literal(1),
  chain_id: z.string(),
  height: z.int().nonnegative(),
  app_hash: hex(64),
  sha256: hex(64),
  public_key: hex(64),
  signature: hex(128),
});

/** One key's word that the file with this SHA-256 is the state of a chain at a height. */
export type SignedManifest = z.infer<typeof SIGNED_MANIFEST>;
type Claim = Omit<SignedManifest, "public_key" | "signature">;

/** A snapshot file, and the reason to believe it. */
export interface SnapshotSource {
  file: string;
  sha256?: string;
  manifest?: { file: string; text: string };
  /** Keys to trust besides `snapshot_trusted_keys`. */
  trustedKeys?: string[];
}

/** No transaction's payload is an array, so a key may sign both without one passing for the other. */
function signedBytes({ format, chain_id, height, app_hash, sha256 }: Claim): Buffer {
  return Buffer.from(JSON.stringify(["kiln snapshot", format, chain_id, height, app_hash, sha256]));
}

/** Writes the last committed state of a node that is not running. */
export async function saveSnapshot(home: Home, file: string): Promise<{ height: number; sha256: string }> {
  const nothing = new NodeError(`${home.directory} holds no block to take a snapshot of`);
  if (!home.has("state")) throw nothing;
  const snapshots = { interval: 0, keep: home.settings().xian.snapshot_keep_recent };
  const chain = await Chain.open(home.path("state"), { workers: 0, snapshots });
  try {
    if (!chain.state.hasBlock()) throw nothing;
    const { height } = await chain.snapshots.take();
    return { height, sha256: await chain.snapshots.save(height, file) };
  } finally {
    await chain.close();
  }
}

export function signManifest(file: string, sha256: string, seed: Uint8Array): SignedManifest {
  const { chainId, height, root } = readSnapshotManifest(file);
  const claim: Claim = { format: 1, chain_id: chainId, height, app_hash: root, sha256 };
  const { publicKey, secretKey } = keyPair(seed);
  const signature = Buffer.from(nacl.sign.detached(signedBytes(claim), secretKey));
  return { ...claim, public_key: publicKey, signature: signature.toString("hex") };
}

/**
 * Checks what can be checked without reading the whole file, and gives the SHA-256 that the file must have.
 * `chainId` is undefined for a node that has no genesis, and so takes the snapshot's chain.
 */
export function vouchedHash(source: SnapshotSource, chainId: string | undefined, trustedKeys: string[]): string {
  const { file, sha256, manifest } = source;
  if (sha256 !== undefined && !isKey(sha256))
    throw new NodeError(`a SHA-256 is 64 hexadecimal digits, not ${JSON.stringify(sha256)}`);
  if (!manifest && !sha256) throw new NodeError(`${file} needs its SHA-256 or a signed manifest to be trusted`);
  const found = readSnapshotManifest(file);
  const wrongChain = (name: string, id: string): NodeError =>
    new NodeError(`${name} is for chain ${JSON.stringify(id)}, but this node's is ${JSON.stringify(chainId)}`);
  if (!manifest) {
    if (chainId !== undefined && found.chainId !== chainId) throw wrongChain(file, found.chainId);
    return sha256!;
  }
  const signed = readSigned(manifest.text, manifest.file);
  if (![...trustedKeys, ...(source.trustedKeys ?? [])].some((key) => key.toLowerCase() === signed.public_key)) {
    throw new NodeError(`${manifest.file} is signed by ${signed.public_key}, which is not in snapshot_trusted_keys`);
  }
  if (!verify(Buffer.from(signed.public_key, "hex"), signedBytes(signed), Buffer.from(signed.signature, "hex"))) {
    throw new NodeError(`the signature of ${manifest.file} is wrong`);
  }
  if (chainId !== undefined && signed.chain_id !== chainId) throw wrongChain(manifest.file, signed.chain_id);
  const matches = signed.chain_id === found.chainId && signed.height === found.height && signed.app_hash === found.root;
  if (!matches || (sha256 && sha256.toLowerCase() !== signed.sha256)) {
    throw new NodeError(`${manifest.file} describes another snapshot than ${file}`);
  }
  return signed.sha256;
}

/** Gives undefined, and changes nothing, if the state has got that far already: the same command can start it again. */
export async function restoreSnapshot(chain: Chain, file: string, sha256: string): Promise<Head | undefined> {
  const { height, root, chainId } = readSnapshotManifest(file);
  const { head, parameters } = chain;
  if (chain.state.hasBlock() && parameters?.chainId !== chainId) {
    throw new NodeError(`${file} is for chain ${JSON.stringify(chainId)}, but the node's state is of another`);
  }
  if (head && head.height > height) return undefined;
  if (head?.height === height && Buffer.from(head.root).toString("hex") === root) return undefined;
  if (head?.height === height) throw new NodeError(`${file} differs from the node's own state at height ${height}`);
  return chain.restoreFile(file, { sha256 });
}

function readSigned(text: string, file: string): SignedManifest {
  try {
    return SIGNED_MANIFEST.parse(JSON.parse(text));
  } catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
    const reason = issue ? `${issue.path.join(".")}: ${issue.message}` : (error as Error).message;
    throw new NodeError(`${file} is not a signed snapshot manifest: ${reason}`);
  }
}
