import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";
import { answer, limbed, sample } from "./support.js";

const Exact = Decimal.clone({ precision: 1200, rounding: Decimal.ROUND_HALF_EVEN });
const SOURCE = `
@export
def shortest(text: str):
    return str(float(text))

@export
def rounded(text: str, places: int):
    number = float(text)
    return [format(number, f'.{places}f'), format(number, f'.{places}e'), str(round(number, places))]

@export
def ratio(a: int, b: int):
    return [str(a / b), str(float(a))]
`;

const call = deployed(SOURCE);
const run = (name, kwargs) => answer(call(name, kwargs));

const fromBits = (bits) => new Float64Array(new BigUint64Array([bits]).buffer)[0];
const exactly = (float) => new Exact(`0b${float.toString(2)}`);
const twoDigitExponent = (text) => text.replace(/e([-+])(\d)$/, "e$10$2");

/** JavaScript finds the same shortest digits as Python, and lays them out differently. */
function pythonText(float) {
  if (float !== 0 && (float < 1e-4 || float >= 1e16)) return twoDigitExponent(float.toExponential());
  return Number.isInteger(float) ? `${float}.0` : `${float}`;
}

const fractions = fc.oneof(fc.constantFrom(0n, 1n, 2n ** 52n - 1n), fc.bigInt(0n, 2n ** 52n - 1n));
const exponents = fc.oneof(fc.bigInt(0n, 2045n), fc.bigInt(1000n, 1090n));
const patterns = fc.tuple(exponents, fractions).map(([exponent, fraction]) => (exponent << 52n) | fraction);
const everyday = fc.tuple(fc.nat(1e6), fc.constantFrom(1, 8, 64, 100, 1000, 3)).map(([count, parts]) => count / parts);
const floats = fc.oneof(patterns.map(fromBits), everyday);

test("a float's text is the shortest that reads back", () => {
  const powersOfTwo = Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
  for (const float of [...sample(floats, 4000), ...powersOfTwo, Number.MAX_VALUE, 1e23]) {
    expect(run("shortest", { text: float.toExponential(20) })).toBe(pythonText(float));
  }
});

test("text halfway between two floats reads as the even one, and a distant digit tips it", () => {
  for (const bits of sample(patterns, 200)) {
    const [low, high] = [fromBits(bits), fromBits(bits + 1n)];
    const halfway = exactly(low).add(exactly(high)).div(2);
    const nudge = halfway.mul("1e-900").toSignificantDigits(1);
    const found = [halfway.sub(nudge), halfway, halfway.add(nudge)].map((text) => run("shortest", { text: `${text}` }));
    expect(found).toEqual([low, bits % 2n ? high : low, high].map(pythonText));
  }
});

test("formatting and round() round the exact value, half to even", () => {
  for (const [float, places] of sample(fc.tuple(floats, fc.oneof(fc.nat(5), fc.nat(60))), 500)) {
    const exact = exactly(float);
    const fixed = exact.toFixed(places);
    const wanted = [fixed, twoDigitExponent(exact.toExponential(places)), pythonText(Number(fixed))];
    expect(run("rounded", { text: `${float}`, places: BigInt(places) })).toEqual(wanted);
  }
});

test("an int, or a ratio of ints, is rounded once", () => {
  const integers = limbed(2n ** 32n, 6).map((integer) => integer + 1n);
  for (const [a, b] of sample(fc.tuple(integers, integers), 500)) {
    const wanted = [new Exact(`${a}`).div(`${b}`).toNumber(), Number(a)];
    expect(run("ratio", { a, b }), `${a} / ${b}`).toEqual(wanted.map(pythonText));
  }
});
