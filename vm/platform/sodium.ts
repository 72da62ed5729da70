import { createRequire } from "node:module";
import { KEY_BYTES, SIGNATURE_BYTES, type Verifier, verifyPortable } from "../ed25519.js";

interface Sodium {
  crypto_sign_verify_detached(signature: Uint8Array, message: Uint8Array, key: Uint8Array): boolean;
}

/** libsodium's own verifier, or undefined where the native module does not load. */
export function loadNativeVerifier(): Verifier | undefined {
  let sodium: Sodium;
  try {
    sodium = createRequire(import.meta.url)("sodium-native");
  } catch {
    return undefined;
  }
  return (key, message, signature) =>
    key.length === KEY_BYTES &&
    signature.length === SIGNATURE_BYTES &&
    sodium.crypto_sign_verify_detached(signature, message, key);
}

let loaded: Verifier | undefined;

/** Loads on first use, since most runs check no signature. Both verifiers give the same answers. */
export const verify: Verifier = (key, message, signature) => {
  loaded ??= loadNativeVerifier() ?? verifyPortable;
  return loaded(key, message, signature);
};
