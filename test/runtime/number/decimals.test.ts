import { Decimal as DecimalJs } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";
import { answer, corrections, limbed, nearMultiples, sample, signed, total } from "./support.js";

const Exact = DecimalJs.clone({ precision: 400, rounding: DecimalJs.ROUND_DOWN, modulo: DecimalJs.ROUND_DOWN });
const BASE = 10n ** 9n;
const BOUND = 10n ** 91n;

const cut = (number) => number.toDecimalPlaces(30);
const overflows = (number) => number.abs().gte("1e61");
const power = (base, exponent) => {
  let [result, square] = [new Exact(1), base];
  for (let rest = exponent; rest > 0 && !overflows(result); rest >>= 1) {
    if (overflows(square)) return square;
    if (rest & 1) result = cut(result.mul(square));
    square = cut(square.mul(square));
  }
  return result;
};

const OPERATIONS = {
  sum: ["a + b", (a, b) => a.add(b)],
  difference: ["a - b", (a, b) => a.sub(b)],
  product: ["a * b", (a, b) => a.mul(b)],
  quotient: ["a / b", (a, b) => a.div(b)],
  whole_quotient: ["a // b", (a, b) => a.divToInt(b)],
  remainder: ["a % b", (a, b) => a.mod(b)],
  order: ["decimal(int(a > b) - int(a < b))", (a, b) => new Exact(a.cmp(b))],
  whole_part: ["decimal(int(a))", (a) => a.trunc()],
  nearest: ["decimal(round(a))", (a) => a.toDecimalPlaces(0, Exact.ROUND_HALF_EVEN)],
  rounded: ["round(a, 9)", (a) => a.toDecimalPlaces(9, Exact.ROUND_HALF_EVEN)],
  root: ["abs(a) ** 0.5", (a) => a.abs().sqrt()],
  eleventh_power: ["a ** 11", (a) => power(a, 11)],
  through_float: ["decimal(float(a / 10))", (a) => new Exact(cut(a.div(10)).toNumber())],
};

const functions = Object.entries(OPERATIONS).map(
  ([name, [expression]]) =>
    `@export\ndef ${name}(x: str, y: str):\n    a, b = decimal(x), decimal(y)\n    return ${expression}\n`,
);
const call = deployed(functions.join("\n"));

/** The operands are in units of the last place. */
function expectOperation(name, operands) {
  const [a, b] = operands.map((units) => new Exact(`${units}e-30`));
  const exact = cut(OPERATIONS[name][1](a, b));
  const wanted = !exact.isFinite() ? "DivisionByZero" : overflows(exact) ? "DecimalOverflowError" : exact.toFixed();
  const found = answer(call(name, { x: a.toFixed(), y: b.toFixed() }));
  expect(found.__fixed__ ? new Exact(found.__fixed__).toFixed() : found, `${a} and ${b}`).toBe(wanted);
}

/** The lowest limb holds three places. */
const magnitudes = (most) => limbed(BASE, most).map((limbs) => (limbs / 10n ** 6n) % BOUND);
const short = fc.tuple(fc.bigInt(0n, 9999n), fc.bigInt(20n, 40n)).map(([digits, zeros]) => digits * 10n ** zeros);
const decimals = signed(fc.oneof(magnitudes(6), magnitudes(11), short, fc.constant(BOUND - 1n)));

test.each(Object.keys(OPERATIONS))("%s agrees with decimal.js, cut toward zero", (name) => {
  for (const operands of sample(fc.tuple(decimals, decimals), name === "root" ? 150 : 600))
    expectOperation(name, operands);
});

test("long division corrects an estimate that is one too high, or too wide for a limb", () => {
  const pairs = sample(nearMultiples(magnitudes(7), limbed(BASE, 3)), 1000).filter(([a, b]) => a > 0n && b > 0n);
  const counts = pairs.map(([a, b]) => corrections(a * 10n ** 6n, b * 10n ** 6n, BASE));
  expect(total(counts, "addBack")).toBeGreaterThan(50);
  expect(total(counts, "overflow")).toBeGreaterThan(10);
  for (const pair of pairs) for (const name of ["quotient", "whole_quotient", "remainder"]) expectOperation(name, pair);
});
