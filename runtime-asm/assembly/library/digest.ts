import { Builder, Value } from "../core";
import { writeHex } from "../text/hex";

export const DIGEST_BYTES = 32;

/** A digest as a str of lower-case hex. */
export function digestHex(digest: usize): Value {
  const out = Builder.begin(2 * DIGEST_BYTES);
  writeHex(out, digest, DIGEST_BYTES);
  return out.finish();
}
