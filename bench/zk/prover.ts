// Keys made from a known trapdoor, with which any statement can be proved. They serve only tests and measurements.
import { createHash } from "node:crypto";
import { bn254 } from "@noble/curves/bn254.js";

const { Fr, Fp } = bn254.fields;
export type G1 = typeof bn254.G1.Point.BASE;
export type G2 = typeof bn254.G2.Point.BASE;

const LARGER = 0x80n << 248n;
const INFINITY = 0x40n << 248n;

const digitsOf = (number: bigint): string => number.toString(16).padStart(64, "0");
const littleEndian = (number: bigint): string => Buffer.from(digitsOf(number), "hex").reverse().toString("hex");
const signOf = (y: bigint): bigint => (y > Fp.ORDER / 2n ? LARGER : 0n);

export const elementOf = (number: bigint): string => `0x${digitsOf(number)}`;

/** A scalar that follows from its name. */
export const scalarNamed = (name: string): bigint =>
  Fr.create(BigInt(`0x${createHash("sha256").update(name).digest("hex")}`));

/** These two give a point's compressed form, in hex without a prefix. */
export function compressG1(point: G1): string {
  const { x, y } = point.toAffine();
  return littleEndian(point.is0() ? INFINITY : x | signOf(y));
}

export function compressG2(point: G2): string {
  const { x, y } = point.toAffine();
  return littleEndian(x.c0) + littleEndian(point.is0() ? INFINITY : x.c1 | signOf(y.c1 || y.c0));
}

const inG1 = (scalar: bigint): string => compressG1(bn254.G1.Point.BASE.multiplyUnsafe(scalar));
const inG2 = (scalar: bigint): string => compressG2(bn254.G2.Point.BASE.multiplyUnsafe(scalar));

/** The logarithm of each point of a key. */
export interface Trapdoor {
  readonly alpha: bigint;
  readonly beta: bigint;
  readonly gamma: bigint;
  readonly delta: bigint;
  readonly points: readonly bigint[];
}

export function trapdoorNamed(name: string, inputCount: number): Trapdoor {
  const [alpha, beta, gamma, delta, ...points] = Array.from({ length: inputCount + 5 }, (_, index) =>
    scalarNamed(`${name} ${index}`),
  );
  return { alpha, beta, gamma, delta, points };
}

export function keyOf({ alpha, beta, gamma, delta, points }: Trapdoor): string {
  const count = littleEndian(BigInt(points.length)).slice(0, 16);
  return ["0x", inG1(alpha), ...[beta, gamma, delta].map(inG2), count, ...points.map(inG1)].join("");
}

/** A valid proof whose first two points have the logarithms `a` and `b`. The key's δ must not be infinity. */
export function proofOf(
  trapdoor: Trapdoor,
  inputs: readonly bigint[],
  a = scalarNamed("a"),
  b = scalarNamed("b"),
): string {
  const { alpha, beta, gamma, delta, points } = trapdoor;
  const sum = points.reduce((total, point, index) => total + point * (index ? (inputs[index - 1] ?? 0n) : 1n), 0n);
  return `0x${inG1(a)}${inG2(b)}${inG1(Fr.div(Fr.create(a * b - alpha * beta - sum * gamma), delta))}`;
}

export interface Statement {
  readonly key: string;
  readonly proof: string;
  readonly inputs: readonly string[];
}

/** A key, a proof that holds, and its inputs, all of full size. */
export function statementNamed(name: string, inputCount: number): Statement {
  const trapdoor = trapdoorNamed(name, inputCount);
  const inputs = Array.from({ length: inputCount }, (_, index) => scalarNamed(`${name} input ${index}`));
  return { key: keyOf(trapdoor), proof: proofOf(trapdoor, inputs), inputs: inputs.map(elementOf) };
}
