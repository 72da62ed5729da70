import fc from "fast-check";

export const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 2026, numRuns });

/** The decoded result, or the name of the error. */
export const answer = (receipt) => (receipt.status === 0 ? JSON.parse(receipt.result) : receipt.error);

export const magnitude = (integer) => (integer < 0n ? -integer : integer);

/** Magnitudes whose limbs are mostly at the edges of their range. */
export function limbed(base, most) {
  const edges = fc.constantFrom(0n, 1n, base / 2n - 1n, base / 2n, base - 2n, base - 1n);
  const limb = fc.oneof(edges, fc.bigInt(0n, base - 1n));
  return fc
    .array(limb, { minLength: 1, maxLength: most, size: "max" })
    .map((limbs) => limbs.reduce((sum, next) => sum * base + next));
}

export const signed = (magnitudes) => fc.tuple(magnitudes, fc.boolean()).map(([size, minus]) => (minus ? -size : size));

/** Dividends at and just beside a multiple of the divisor, where an estimated quotient goes wrong. */
export const nearMultiples = (divisors, quotients) =>
  fc
    .tuple(divisors, quotients, fc.constantFrom(-1n, -1n, 0n, 1n))
    .map(([divisor, quotient, offset]) => [divisor * quotient + offset, divisor]);

/**
 * Which corrections a long division must make. The runtime estimates each limb of the quotient from three leading
 * limbs, never too low. So it must add back wherever those limbs alone give too much, and its estimate no longer fits
 * a limb wherever they give the base.
 */
export function corrections(dividend, divisor, base) {
  const found = { addBack: 0, overflow: 0 };
  let ignored = 1n;
  while (divisor / ignored >= base ** 3n) ignored *= base;
  for (let place = 1n; divisor >= base && divisor * place <= dividend; place *= base) {
    const window = (dividend / place) % (divisor * base);
    const estimate = window / ignored / (divisor / ignored);
    if (estimate >= base) found.overflow++;
    else if (estimate > window / divisor) found.addBack++;
  }
  return found;
}

export const total = (counts, name) => counts.reduce((sum, count) => sum + count[name], 0);
