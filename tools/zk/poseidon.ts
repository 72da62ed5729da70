// Poseidon over BN254's scalars in plain BigInt, with its constants derived as the Poseidon paper's appendix says.
import { bn254 } from "@noble/curves/bn254.js";

export const { Fr } = bn254.fields;

const FIELD_BITS = 254;
const WIDTH = 3;
const FULL_ROUNDS = 8;
const PARTIAL_ROUNDS = 57;
const TREE_DEPTH = 20;

/** The Grain shift register, seeded with the parameters. Each call gives its next number of `FIELD_BITS` bits. */
function grain(): () => bigint {
  // A prime field, a power as the S-box, the sizes, and 30 ones, each with its number of bits.
  const seed = [
    [1, 2],
    [0, 4],
    [FIELD_BITS, 12],
    [WIDTH, 12],
    [FULL_ROUNDS, 10],
    [PARTIAL_ROUNDS, 10],
    [2 ** 30 - 1, 30],
  ];
  const bits = seed.flatMap(([value, size]) => Array.from(value.toString(2).padStart(size, "0"), Number));
  const step = (): number => {
    bits.push(bits[62] ^ bits[51] ^ bits[38] ^ bits[23] ^ bits[13] ^ bits[0]);
    bits.shift();
    return bits.at(-1)!;
  };
  for (let count = 0; count < 160; count++) step();
  return () => {
    let digits = "";
    while (digits.length < FIELD_BITS) {
      // Bits come in pairs, and the first says whether the second counts.
      const [counts, bit] = [step(), step()];
      if (counts) digits += bit;
    }
    return BigInt(`0b${digits}`);
  };
}

const draw = grain();
const row = (make: () => bigint): bigint[] => Array.from({ length: WIDTH }, make);

function drawBelowModulus(): bigint {
  for (;;) {
    const number = draw();
    if (number < Fr.ORDER) return number;
  }
}

export const ROUND_CONSTANTS: bigint[][] = Array.from({ length: FULL_ROUNDS + PARTIAL_ROUNDS }, () =>
  row(drawBelowModulus),
);
const [xs, ys] = [row(draw), row(draw)];
export const MATRIX: bigint[][] = xs.map((x) => ys.map((y) => Fr.inv(Fr.create(x + y))));

export function permute(state: readonly bigint[]): readonly bigint[] {
  return ROUND_CONSTANTS.reduce((cells: readonly bigint[], constants, round) => {
    const isFull = round < FULL_ROUNDS / 2 || round >= FULL_ROUNDS / 2 + PARTIAL_ROUNDS;
    const raised = cells.map((cell, at) => Fr.create((cell + constants[at]) ** (isFull || at === 0 ? 5n : 1n)));
    return MATRIX.map((factors) => Fr.create(factors.reduce((sum, factor, at) => sum + factor * raised[at], 0n)));
  }, state);
}

/** Xian's sponge. The first input is the domain's tag. */
export function poseidon(...inputs: bigint[]): bigint {
  let state: readonly bigint[] = [0n, 0n, 0n];
  for (let at = 0; at < inputs.length; at += 2) {
    state = permute([state[0], state[1] + inputs[at], state[2] + (inputs[at + 1] ?? 0n)]);
  }
  return state[1];
}

export const treeNode = (left: bigint, right: bigint): bigint => poseidon(4n, left, right);

/** The root of an empty subtree of each height below the tree's own. */
export const EMPTY_SUBTREES: bigint[] = [0n];
while (EMPTY_SUBTREES.length < TREE_DEPTH)
  EMPTY_SUBTREES.push(treeNode(EMPTY_SUBTREES.at(-1)!, EMPTY_SUBTREES.at(-1)!));
