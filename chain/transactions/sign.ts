import { createRequire } from "node:module";
import nacl from "tweetnacl";
import { canonicalJson, parseJson } from "../../vm/index.js";
import { toHex } from "../bytes.js";
import { type Transaction, writePayload } from "./wire.js";

export interface KeyPair {
  /** In hexadecimal: the account's name. */
  publicKey: string;
  /** The seed and then the public key, as in libsodium. */
  secretKey: Uint8Array;
}

export type UnsignedTransaction = Pick<Transaction, "chainId" | "nonce" | "contract" | "function" | "chiSupplied"> & {
  /** JSON text. */
  kwargs?: string;
};

interface Sodium {
  crypto_sign_seed_keypair(publicKey: Uint8Array, secretKey: Uint8Array, seed: Uint8Array): void;
  crypto_sign_detached(signature: Uint8Array, message: Uint8Array, secretKey: Uint8Array): void;
}

/** Gives the same bytes as libsodium, hundreds of times more slowly. */
const PORTABLE: Sodium = {
  crypto_sign_seed_keypair(publicKey, secretKey, seed) {
    const pair = nacl.sign.keyPair.fromSeed(seed);
    publicKey.set(pair.publicKey);
    secretKey.set(pair.secretKey);
  },
  crypto_sign_detached: (signature, message, secretKey) => signature.set(nacl.sign.detached(message, secretKey)),
};

let loaded: Sodium | undefined;

function sodium(): Sodium {
  try {
    loaded ??= createRequire(import.meta.url)("sodium-native") as Sodium;
  } catch {
    loaded = PORTABLE;
  }
  return loaded;
}

export function keyPair(seed: Uint8Array): KeyPair {
  if (seed.length !== 32) throw new RangeError(`a seed has 32 bytes, not ${seed.length}`);
  const publicKey = Buffer.alloc(32);
  const secretKey = Buffer.alloc(64);
  sodium().crypto_sign_seed_keypair(publicKey, secretKey, seed);
  return { publicKey: toHex(publicKey), secretKey };
}

/** The bytes of a transaction, as a node takes them. */
export function signTransaction(unsigned: UnsignedTransaction, keys: KeyPair): Uint8Array {
  const kwargs = canonicalJson(parseJson(unsigned.kwargs ?? "{}"));
  const payload = writePayload({ ...unsigned, kwargs, sender: keys.publicKey });
  const signature = Buffer.allocUnsafe(64);
  sodium().crypto_sign_detached(signature, Buffer.from(payload), keys.secretKey);
  const json = `{"metadata":{"signature":"${toHex(signature)}"},"payload":${payload}}`;
  return Buffer.from(toHex(Buffer.from(json)), "latin1");
}
