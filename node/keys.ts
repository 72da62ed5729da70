import { createHash, randomBytes } from "node:crypto";
import { keyPair } from "../chain/index.js";

/** An account as Xian's SDKs write it: the private key is the 32-byte seed. */
export interface Account {
  public_key: string;
  private_key: string;
}

export function newAccount(): Account {
  const seed = randomBytes(32);
  return { public_key: keyPair(seed).publicKey, private_key: seed.toString("hex") };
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
export function newCometKey(): CometKey {
  const { public_key, private_key } = newAccount();
  const value = Buffer.from(private_key + public_key, "hex").toString("base64");
  return { ...identityOf(Buffer.from(public_key, "hex")), priv_key: { type: "tendermint/PrivKeyEd25519", value } };
}
