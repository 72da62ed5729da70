import { readFileSync } from "node:fs";
import { bn254 } from "@noble/curves/bn254.js";

export const { Fp, Fp2, Fp12, Fr } = bn254.fields;
export const [G1, G2] = [bn254.G1.Point, bn254.G2.Point];

export const REGISTRY = readFileSync("node/contracts/zk_registry.py", "utf8");

export const VERIFIER = `
@export
def check(key: str, proof: str, inputs: list):
    return zk.verify_groth16_bn254(key, proof, inputs)

@export
def check_registered(proof: str, inputs: list):
    return zk.verify_groth16("k", proof, inputs)

@export
def check_all(proof: str, inputs: list, count: int):
    return zk.warm_verified_proofs([{"vk_id": "k", "proof_hex": proof, "public_inputs": inputs}] * count)
`;

class Refusal extends Error {}
const refuse = (reason) => {
  throw new Refusal(reason);
};

/** The point of the twist with this x and the smaller y, whatever its order; or undefined. */
export function twistPoint(x) {
  try {
    const y = Fp2.sqrt(Fp2.add(Fp2.mul(Fp2.sqr(x), x), G2.CURVE().b));
    return G2.fromAffine({ x, y: (y.c1 || y.c0) > Fp.ORDER / 2n ? Fp2.neg(y) : y });
  } catch {
    return undefined;
  }
}

/** By doubling and adding, which is right for any scalar and any point of the twist. */
export const timesAny = (point, scalar) =>
  [...scalar.toString(2)].reduce((sum, bit) => (bit === "1" ? sum.double().add(point) : sum.double()), G2.ZERO);

function reader(hex, subject) {
  let bytes = Buffer.from(hex.slice(2), "hex");
  const invalid = (reason = "the input buffer contained invalid data") => refuse(`invalid ${subject} bytes: ${reason}`);
  const number = (size) => {
    if (bytes.length < size)
      invalid('I/O error: Error { kind: UnexpectedEof, message: "failed to fill whole buffer" }');
    const taken = bytes.subarray(0, size);
    bytes = bytes.subarray(size);
    return BigInt(`0x${taken.reverse().toString("hex")}`);
  };
  const coordinate = (value) => (value < Fp.ORDER ? value : invalid());
  const flagged = () => {
    const value = number(32);
    if (value >> 254n === 3n) invalid("the call expects empty flags");
    return { x: coordinate(BigInt.asUintN(254, value)), isLarger: value >> 254n === 2n, isZero: value >> 254n === 1n };
  };
  return {
    count() {
      const count = number(8);
      return count < 2n ** 31n
        ? count
        : invalid("the last byte does not have enough space to encode the extra info bits");
    },
    g1() {
      const { x, isLarger, isZero } = flagged();
      if (isZero) return G1.ZERO;
      const square = Fp.create(x ** 3n + 3n);
      const y = Fp.pow(square, (Fp.ORDER + 1n) / 4n);
      if (Fp.sqr(y) !== square) invalid();
      return G1.fromAffine({ x, y: y > Fp.ORDER / 2n === isLarger ? y : Fp.neg(y) });
    },
    g2() {
      const c0 = coordinate(number(32));
      const { x: c1, isLarger, isZero } = flagged();
      if (isZero) return G2.ZERO;
      const point = twistPoint({ c0, c1 });
      if (!point?.isTorsionFree()) invalid();
      return isLarger ? point.negate() : point;
    },
  };
}

/** What a verification must give, as `outcome` words it, by @noble/curves alone. */
export function expectedOutcome({ key, proof, inputs }) {
  try {
    const keyBytes = reader(key, "verifying key");
    const [alpha, beta, gamma, delta] = [keyBytes.g1(), keyBytes.g2(), keyBytes.g2(), keyBytes.g2()];
    const points = [];
    for (let left = keyBytes.count(); left > 0n; left--) points.push(keyBytes.g1());
    const proofBytes = reader(proof, "proof");
    const [a, b, c] = [proofBytes.g1(), proofBytes.g2(), proofBytes.g1()];
    const scalars = [1n, ...inputs.map(BigInt)];
    if (scalars.some((scalar) => scalar >= Fr.ORDER)) refuse("public input is not a canonical BN254 field element");
    if (points.length === 0) refuse("invalid verifying key bytes: the key has no points for its inputs");
    const sum = points.reduce((total, point, index) => total.add(point.multiplyUnsafe(scalars[index] ?? 0n)), G1.ZERO);
    const pairs = [
      [a.negate(), b],
      [alpha, beta],
      [sum, gamma],
      [c, delta],
    ]
      .filter((pair) => !pair.some((point) => point.is0()))
      .map(([g1, g2]) => ({ g1, g2 }));
    return String(pairs.length === 0 || Fp12.eql(bn254.pairingBatch(pairs), Fp12.ONE));
  } catch (error) {
    if (error instanceof Refusal) return `AssertionError: ${error.message}`;
    throw error;
  }
}
