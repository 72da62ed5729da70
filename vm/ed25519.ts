import { loadNacl } from "#libraries";

/** Checks an Ed25519 signature by libsodium's rules. A key or a signature of the wrong size is invalid. */
export type Verifier = (key: Uint8Array, message: Uint8Array, signature: Uint8Array) => boolean;

export const KEY_BYTES = 32;
export const SIGNATURE_BYTES = 64;

const FIELD_PRIME = 2n ** 255n - 19n;
const GROUP_ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const ORDER_EIGHT_Y = 2707385501144840649318225287225658788936804267575313519463743609750303402022n;

/** The y coordinates of the eight points whose order divides 8. */
const SMALL_ORDER = [0n, 1n, FIELD_PRIME - 1n, ORDER_EIGHT_Y, FIELD_PRIME - ORDER_EIGHT_Y];

const littleEndian = (bytes: Uint8Array): bigint => bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);

/** Canonically encoded, and not of small order. */
function isSoundPoint(encoded: Uint8Array): boolean {
  const y = BigInt.asUintN(255, littleEndian(encoded));
  return y < FIELD_PRIME && !SMALL_ORDER.includes(y);
}

/** tweetnacl checks the same equation as libsodium, but on its own it takes any scalar and any point. */
export const verifyPortable: Verifier = (key, message, signature) =>
  key.length === KEY_BYTES &&
  signature.length === SIGNATURE_BYTES &&
  littleEndian(signature.subarray(KEY_BYTES)) < GROUP_ORDER &&
  isSoundPoint(signature.subarray(0, KEY_BYTES)) &&
  isSoundPoint(key) &&
  loadNacl().sign.detached.verify(message, signature, key);
