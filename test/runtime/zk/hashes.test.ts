import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { elementOf } from "#dist/bench/zk/prover.js";
import { CONSTANTS_FILE, renderConstants } from "#dist/tools/zk/constants.js";
import { EMPTY_SUBTREES, Fr, MATRIX, permute, poseidon, ROUND_CONSTANTS, treeNode } from "#dist/tools/zk/poseidon.js";
import { deployed } from "../../support/contracts.js";

const call = deployed(`
@export
def tag(a: list):
    return zk.shielded_command_execution_tag(a[0], a[1])

@export
def reduced(root: str):
    return zk.shielded_deposit_public_inputs("c", root, 0, [root], [root])[1]

@export
def append(count: int, frontier: list, leaves: list):
    return zk.shielded_note_append_commitments(count, frontier, leaves)

@export
def payloads(count: int):
    return len(zk.shielded_output_payload_hashes(["0x" + "ab" * 1000] * count))
`);
const result = (name, kwargs) => JSON.parse(call(name, kwargs).result);

/** Numbers of 256 bits, often at the edge of a multiple of r or of a limb. */
const numbers = fc
  .oneof(
    fc.bigInt(0n, 2n ** 256n - 1n),
    fc.tuple(fc.bigInt(0n, 5n), fc.bigInt(-1n, 1n)).map(([times, offset]) => times * Fr.ORDER + offset),
    fc.tuple(fc.bigInt(0n, 8n), fc.bigInt(-1n, 1n)).map(([limbs, offset]) => 2n ** (29n * limbs) + offset),
  )
  .map((number) => BigInt.asUintN(256, number));

test("the generator gives the published constants, and the runtime's file is current", () => {
  const lastEmpty = EMPTY_SUBTREES.at(-1);
  expect([ROUND_CONSTANTS[0][0], MATRIX[0][0], permute([0n, 1n, 2n])[0], treeNode(lastEmpty, lastEmpty)]).toEqual([
    0x0ee9a592ba9a9518d05986d656f40c2114c4993c11bb29938d21d47304cd8e6en,
    0x109b7f411ba0e4c9b2b70caf5c36a7b194be7c11ad24378bfedb68592ba8118bn,
    0x115cc0f5e7d690413df64c6b9662e9cf2a3617f2743245519e19607a4417189an,
    0x07e386c6e879e13430a36d358575a23613dc51042100357418cab642fd0f6eb5n,
  ]);
  expect(readFileSync(CONSTANTS_FILE, "utf8").replaceAll("\r\n", "\n")).toBe(renderConstants());
});

test("reducing and hashing agree with BigInt", () => {
  const property = fc.property(numbers, numbers, (first, second) => {
    expect(result("reduced", { root: elementOf(first) })).toBe(elementOf(first % Fr.ORDER));
    expect(result("tag", { a: [first, second].map(elementOf) })).toBe(elementOf(poseidon(7n, first, second)));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("appending several commitments at once gives the tree of hashing each up to the root", () => {
  const counts = fc
    .tuple(fc.integer({ min: 3, max: 20 }), fc.integer({ min: 5, max: 8 }))
    .map(([bits, less]) => 2 ** bits - less + (bits < 20 ? 3 : 0));
  const leaves = fc.array(
    numbers.filter((leaf) => leaf % Fr.ORDER !== 0n),
    { minLength: 2, maxLength: 5 },
  );
  const property = fc.property(
    counts,
    fc.array(numbers, { minLength: 20, maxLength: 20 }),
    leaves,
    (count, given, added) => {
      const frontier = given.map((node) => node % Fr.ORDER);
      const roots = added.map((leaf, index) =>
        EMPTY_SUBTREES.reduce((node, empty, level) => {
          if (((count + index) >> level) & 1) return treeNode(frontier[level], node);
          frontier[level] = node;
          return treeNode(node, empty);
        }, leaf % Fr.ORDER),
      );
      expect(result("append", { count, frontier: given.map(elementOf), leaves: added.map(elementOf) })).toEqual({
        root: elementOf(roots.at(-1)),
        note_count: count + added.length,
        filled_subtrees: frontier.map(elementOf),
      });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test("payload hashes are paid for by the item", () => {
  const [none, ten, twenty] = [0, 10, 20].map((count) => call("payloads", { count }).gas);
  expect(ten - none).toBeGreaterThan(10 * 2000);
  expect((twenty - none) / (ten - none)).toBeCloseTo(2, 1);
});
