// The decoders of `zk`, on the keys, proofs and inputs of the conformance cases with a few bytes damaged; and calls of
// each of its functions with values of any type.
import { natives } from "../../../runtime-asm/abi/index.js";
import { type Random, times } from "../random.js";
import { callStep, conformanceScripts, deployStep, type Script } from "../script.js";
import { nativeTrial } from "./natives.js";
import { trialScript } from "./trials.js";

const VERIFICATIONS = 30;
const CHI = 100_000;
const CODE = "@export\ndef check(a: list):\n    return zk.verify_groth16_bn254(a[0], a[1], a[2])\n";
const FUNCTIONS = natives.filter(({ feature }) => feature === "zk");

/** The modulus of the coordinates and that of the scalars. */
const MODULI = [
  0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n,
  0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n,
];
/** Where a key has its count, after which its numbers lie eight bytes later. */
const COUNT_AT = 224;

type Statement = readonly [key: string, proof: string, inputs: readonly string[]];
let statements: Statement[] | undefined;

function validStatements(): Statement[] {
  const lines = conformanceScripts()
    .flat()
    .filter((line) => line.includes("verify_groth16_bn254"));
  return lines
    .map((line) => JSON.parse(line))
    .filter((step) => step.function === "verify_groth16_bn254" && step.expect.result === "true")
    .map((step) => step.kwargs.a);
}

/** A number at an edge of one of the fields, in big-endian bytes. */
function edge(random: Random): Buffer {
  const number = BigInt.asUintN(256, random.pick([0n, ...MODULI]) + BigInt(random.below(5) - 2));
  return Buffer.from(number.toString(16).padStart(64, "0"), "hex");
}

/** Each changes the bytes, or gives others. `at` is the start of one of their numbers. */
const DAMAGES: readonly ((bytes: Buffer, at: number, random: Random) => unknown)[] = [
  (bytes, at, random) => (bytes[at + random.below(32)] ^= 1 << random.below(8)),
  (bytes, at, random) => (bytes[at + 31] ^= random.pick([0x40, 0x80, 0x80, 0xc0])),
  (bytes, at, random) => edge(random).reverse().copy(bytes, at),
  (bytes, at, random) => edge(random).copy(bytes, at),
  (bytes, at, random) => bytes.copy(bytes, at, 32 * random.below(bytes.length >> 5)),
  (bytes, _, random) => (bytes[COUNT_AT + random.pick([0, 0, 0, 1, 3, 7])] = random.pick([0, 1, 2, 34, 127, 128])),
  (bytes, at, random) => bytes.subarray(0, at + random.pick([0, 1, 7, 31])),
  (bytes) => Buffer.concat([bytes, bytes]),
];

function damaged(hex: string, random: Random): string {
  const bytes = Buffer.from(hex.slice(2), "hex");
  const at = 32 * random.below(Math.max(bytes.length >> 5, 1));
  const result = random.pick(DAMAGES)(bytes, at + (at >= COUNT_AT && at + 8 < bytes.length ? 8 : 0), random);
  return `0x${(Buffer.isBuffer(result) ? result : bytes).toString("hex")}`;
}

export function damagedStatement(random: Random): Statement {
  statements ??= validStatements();
  const [key, proof, inputs] = random.pick(statements);
  const parts = [key, proof, ...inputs];
  for (let count = random.pick([0, 1, 1, 1, 2, 3]); count > 0; count--) {
    const index = random.below(random.oneIn(5) ? parts.length : 2);
    parts[index] = damaged(parts[index], random);
  }
  return [parts[0], parts[1], parts.slice(2)];
}

export const zkScript = (random: Random): Script => [
  ...trialScript(random, () => nativeTrial(random.pick(FUNCTIONS), random)),
  deployStep("con_zk", CODE),
  ...times(VERIFICATIONS, () => callStep("con_zk", "check", JSON.stringify({ a: damagedStatement(random) }), CHI)),
];
