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

export interface CometKey {
  address: string;
  pub_key: { type: string; value: string };
  priv_key: { type: string; value: string };
}

/** A key in the form of CometBFT's key files. A node's id is the address of its node key, in lower case. */
export function newCometKey(): CometKey {
  const { public_key, private_key } = newAccount();
  const base64 = (hex: string): string => Buffer.from(hex, "hex").toString("base64");
  return {
    address: createHash("sha256").update(public_key, "hex").digest("hex").slice(0, 40).toUpperCase(),
    pub_key: { type: "tendermint/PubKeyEd25519", value: base64(public_key) },
    priv_key: { type: "tendermint/PrivKeyEd25519", value: base64(private_key + public_key) },
  };
}
