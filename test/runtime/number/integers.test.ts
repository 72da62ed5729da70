import fc from "fast-check";
import { expect, test } from "vitest";
import { deployed } from "../../support/contracts.js";
import { answer, corrections, limbed, magnitude, nearMultiples, sample, signed, total } from "./support.js";

const BASE = 2n ** 32n;
const SOURCE = `
@export
def arithmetic(a: int, b: int):
    return str([a + b, a - b, a * b, a & b, a | b, a ^ b, ~a, -a, abs(a), int(a < b), int(a == b)])

@export
def divide(a: int, b: int):
    return str([a // b, a % b] + list(divmod(a, b)))

@export
def remainders(dividends: list, moduli: list):
    return str([a % m for a in dividends for m in moduli])

@export
def square(a: int):
    return str(a * a)

@export
def shift(a: int, n: int):
    return str([a << n, a >> n, a.bit_length(), a.bit_count()])

@export
def shift_right(a: Any, n: int):
    return a >> n

@export
def power(a: int, n: int, e: int, m: int):
    return str([a ** n, pow(a, e, m)])

@export
def numerals(a: int, base: int, text: str):
    stored = a.to_bytes(80, 'little', signed=True)
    return [hex(a), oct(a), bin(a), str(int(text, base)), stored.hex(), str(int.from_bytes(stored, 'little', signed=True))]
`;

const call = deployed(SOURCE);
const run = (name, kwargs) => answer(call(name, kwargs));
const list = (...items) => `[${items.join(", ")}]`;

const nearSmallLimit = fc.tuple(fc.constantFrom(31n, 32n, 53n, 61n, 62n, 63n, 64n), fc.bigInt(-2n, 2n));
const integers = signed(
  fc.oneof(
    limbed(BASE, 2),
    limbed(BASE, 16),
    nearSmallLimit.map(([bits, offset]) => 2n ** bits + offset),
  ),
);
const modulo = (a, b) => ((a % b) + b) % b;

function expectDivision(a, b) {
  const [quotient, remainder] = [(a - modulo(a, b)) / b, modulo(a, b)];
  expect(run("divide", { a, b }), `${a} by ${b}`).toBe(list(quotient, remainder, quotient, remainder));
}

test("sums, products, bitwise operators and order agree with BigInt", () => {
  for (const [a, b] of sample(fc.tuple(integers, integers), 2000)) {
    const wanted = [a + b, a - b, a * b, a & b, a | b, a ^ b, ~a, -a, magnitude(a), Number(a < b), Number(a === b)];
    expect(run("arithmetic", { a, b }), `${a} and ${b}`).toBe(list(...wanted));
  }
});

test("division rounds toward minus infinity", () => {
  for (const [a, b] of sample(fc.tuple(integers, integers), 2000)) {
    if (b === 0n) expect(run("divide", { a, b })).toBe("ZeroDivisionError");
    else expectDivision(a, b);
  }
});

test("long division corrects an estimate that is one too high, or too wide for a limb", () => {
  const pairs = sample(nearMultiples(limbed(BASE, 8), limbed(BASE, 4)), 1500).filter(([a, b]) => a > 0n && b > 0n);
  const counts = pairs.map(([a, b]) => corrections(a, b, BASE));
  expect(total(counts, "addBack")).toBeGreaterThan(100);
  expect(total(counts, "overflow")).toBeGreaterThan(20);
  for (const [a, b] of pairs) for (const dividend of [a, -a]) expectDivision(dividend, b);
});

const LENGTHS = Array.from({ length: 10 }, (_, index) => BigInt(index + 1));
const greatestOf = (limbs) => BASE ** limbs - 1n;

test("products of every pair of lengths carry all the way", () => {
  for (const a of [...LENGTHS.map(greatestOf), ...sample(integers, 500)]) expect(run("square", { a })).toBe(`${a * a}`);
  for (const a of LENGTHS.map(greatestOf)) {
    for (const b of LENGTHS.map(greatestOf)) expect(run("arithmetic", { a, b }).split(", ")[2]).toBe(`${a * b}`);
  }
});

test("a modulus that comes again and again gives the same remainders, whichever others come between", () => {
  for (const limbs of LENGTHS) {
    const least = BASE ** (limbs - 1n);
    const sized = limbed(BASE, Number(limbs)).map((low) => (low < least ? low + least : low));
    // These two differ only in a limb by which their place in the cache is not chosen.
    const alike = [greatestOf(limbs), greatestOf(limbs) - (limbs > 2n ? BASE : 0n)];
    const groups = [alike, ...[least, least + 1n, ...alike, ...sample(signed(sized), 8)].map((m) => [m])];
    for (const moduli of [...groups, sample(sized, 6)]) {
      const [m] = moduli;
      const edges = [
        greatestOf(2n * limbs),
        greatestOf(2n * limbs + 1n),
        m * m,
        m * m - 1n,
        m * least,
        BASE * least * least,
      ];
      const dividends = [...edges, ...sample(signed(limbed(BASE, 2 * Number(limbs))), 30), ...edges];
      const wanted = dividends.flatMap((a) => moduli.map((each) => modulo(a, each)));
      expect(run("remainders", { dividends, moduli })).toBe(list(...wanted));
    }
  }
});

test("a divisor of one limb divides ints of every length", () => {
  for (const b of [1n, 2n, 3n, 58n, 2n ** 31n, 2n ** 31n + 1n, BASE - 1n]) {
    for (const a of [...LENGTHS.map(greatestOf), ...sample(integers, 40)])
      for (const sign of [1n, -1n]) expectDivision(a, sign * b);
  }
});

test("shifts see endless two's complement", () => {
  for (const [a, n] of sample(fc.tuple(integers, fc.bigInt(0n, 200n)), 1500)) {
    const bits = a === 0n ? "" : magnitude(a).toString(2);
    expect(run("shift", { a, n }), `${a} by ${n}`).toBe(list(a << n, a >> n, bits.length, bits.split("1").length - 1));
  }
});

test("a right shift checks its count before its operand's type", () => {
  const outcomes = [-1n, 2n ** 21n, 1n].map((n) => run("shift_right", { a: "text", n }));
  expect(outcomes).toEqual(["ValueError", "AssertionError", "TypeError"]);
});

test("powers agree with BigInt, with and without a modulus", () => {
  const moduli = integers.filter((m) => m !== 0n);
  for (const [a, n, e, m] of sample(fc.tuple(integers, fc.bigInt(0n, 12n), limbed(BASE, 4), moduli), 300)) {
    const modular = [...e.toString(2)].reduce((result, bit) => modulo(result * result * a ** BigInt(bit), m), 1n);
    expect(run("power", { a, n, e, m }), `${[a, n, e, m]}`).toBe(list(a ** n, modular));
  }
});

test("an int converts to and from every base, and bytes", () => {
  for (const [a, base] of sample(fc.tuple(integers, fc.integer({ min: 2, max: 36 })), 1000)) {
    const prefixed = (prefix, radix) => a.toString(radix).replace(/\b/, prefix);
    const bytes = Buffer.from(BigInt.asUintN(640, a).toString(16).padStart(160, "0"), "hex").reverse();
    const wanted = [prefixed("0x", 16), prefixed("0o", 8), prefixed("0b", 2), `${a}`, bytes.toString("hex"), `${a}`];
    expect(run("numerals", { a, base: BigInt(base), text: a.toString(base) })).toEqual(wanted);
  }
});
