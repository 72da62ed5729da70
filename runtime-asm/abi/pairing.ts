import { Address } from "./layout.js";

/** The size of the pairing library's memory, which never grows. */
export const PAIRING_PAGES = (Address.modules - Address.pairing) / 65_536;

/**
 * What the runtime can ask of mcl, the library for the BN254 curve, by position in this list. The host answers the
 * first two, and the rest are exports of the library. Those take addresses in its own memory, the result's first.
 */
// biome-ignore format: grouped by what they give
export const PAIRING_CALLS = [
  // Loads the library unless it is loaded. Gives 1 if it was not, and its memory is therefore new.
  "open",
  // Copies bytes from the runtime's memory to the library's: the target, the source and the size.
  "send",
  "malloc",
  // These give 0 on success.
  "mclBn_init", "mclBnFp_squareRoot", "mclBnFp2_squareRoot",
  // These read a little-endian number, and give 0 unless it is below the modulus.
  "mclBnFr_deserialize", "mclBnFp_deserialize",
  // These give 1 or 0. A number is negative if it is the larger of x and -x.
  "mclBnFp_isZero", "mclBnFp_isNegative", "mclBnG1_isZero", "mclBnG2_isZero", "mclBnG2_isEqual", "mclBnGT_isOne",
  // These give nothing.
  "mclBnFp_setInt32", "mclBnFp_neg", "mclBnFp_add", "mclBnFp_mul", "mclBnFp2_add", "mclBnFp2_mul",
  "mclBnG1_clear", "mclBnG1_neg", "mclBnG1_normalize", "mclBnG1_add", "mclBnG1_mulVec",
  "mclBnG2_clear", "mclBnG2_neg", "mclBnG2_normalize", "mclBnG2_add", "mclBnG2_dbl",
  "mclBnGT_setInt32", "mclBnGT_mul", "mclBn_millerLoopVec", "mclBn_finalExp",
] as const;
