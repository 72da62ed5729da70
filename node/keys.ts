import { createHash, createHmac, randomBytes } from "node:crypto";
import { type KeyPair, keyPair } from "../chain/index.js";

/** An account as Xian's SDKs write it: the private key is the 32-byte seed. */
export interface Account {
  public_key: string;
  private_key: string;
}

const accountOf = (seed: Buffer): Account => ({
  public_key: keyPair(seed).publicKey,
  private_key: seed.toString("hex"),
});

export const newAccount = (): Account => accountOf(randomBytes(32));

export const keysOf = ({ private_key }: Account): KeyPair => keyPair(Buffer.from(private_key, "hex"));

/**
 * The key in a file's text: 64 hexadecimal digits, an account or a list that begins with one, or one of CometBFT's key
 * files. Undefined if it has none, or if its public half belongs to another key.
 */
export function accountIn(text: string): Account | undefined {
  const bytes = secretIn(text.trim());
  if (bytes?.length !== 32 && bytes?.length !== 64) return undefined;
  const account = accountOf(bytes.subarray(0, 32));
  return bytes.length === 32 || bytes.toString("hex", 32) === account.public_key ? account : undefined;
}

function secretIn(text: string): Buffer | undefined {
  if (/^(0x)?([0-9a-f]{64}){1,2}$/i.test(text)) return Buffer.from(text.replace(/^0x/i, ""), "hex");
  try {
    const [{ priv_key, private_key }] = [JSON.parse(text)].flat();
    if (priv_key) return /Ed25519$/.test(priv_key.type) ? Buffer.from(priv_key.value, "base64") : undefined;
    return secretIn(private_key);
  } catch {
    return undefined;
  }
}

/** A node's id is the address of its node key, in lower case. */
export interface CometIdentity {
  address: string;
  pub_key: { type: string; value: string };
}

export interface CometKey extends CometIdentity {
  priv_key: { type: string; value: string };
}

export function identityOf(publicKey: Buffer): CometIdentity {
  return {
    address: createHash("sha256").update(publicKey).digest("hex").slice(0, 40).toUpperCase(),
    pub_key: { type: "tendermint/PubKeyEd25519", value: publicKey.toString("base64") },
  };
}

/** A key in the form of CometBFT's key files. */
export function cometKeyOf({ public_key, private_key }: Account): CometKey {
  const value = Buffer.from(private_key + public_key, "hex").toString("base64");
  return { ...identityOf(Buffer.from(public_key, "hex")), priv_key: { type: "tendermint/PrivKeyEd25519", value } };
}

/**
 * The key by which a node is known to its peers. It follows from the operator's key, one way, so that operators can tell
 * each other their nodes' ids together with their public keys, before there is a genesis.
 */
export function nodeKeyOf({ private_key }: Account): CometKey {
  return cometKeyOf(accountOf(createHmac("sha256", Buffer.from(private_key, "hex")).update("kiln node key").digest()));
}

export const nodeIdOf = (account: Account): string => nodeKeyOf(account).address.toLowerCase();
