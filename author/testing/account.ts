import { createHash } from "node:crypto";
import nacl from "tweetnacl";

export interface TestAccount {
  /** The Ed25519 public key, in hex. */
  readonly address: string;
  /** A signature in hex, which a contract's `crypto.verify` accepts. */
  sign(message: string): string;
}

/** The same name always gives the same key, so anyone can sign for it: use it only in tests. */
export function testAccount(name: string): TestAccount {
  const { publicKey, secretKey } = nacl.sign.keyPair.fromSeed(createHash("sha256").update(name).digest());
  return {
    address: Buffer.from(publicKey).toString("hex"),
    sign: (message) => Buffer.from(nacl.sign.detached(Buffer.from(message), secretKey)).toString("hex"),
  };
}
