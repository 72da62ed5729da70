import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  compressG2,
  elementOf,
  keyOf,
  proofOf,
  scalarNamed,
  statementNamed,
  trapdoorNamed,
} from "#dist/bench/zk/prover.js";
import { createEngine } from "#dist/index.js";
import { Random } from "#dist/tools/fuzz/random.js";
import { damagedStatement } from "#dist/tools/fuzz/targets/zk.js";
import { deployed, outcome } from "../../support/contracts.js";
import { expectedOutcome, Fp, Fr, G2, timesAny, twistPoint, VERIFIER } from "./support.js";

const call = deployed(VERIFIER, { engine: createEngine() });
const check = (statement) => outcome(call("check", statement));
const statement = statementNamed("test", 2);
const INVALID_PROOF = "AssertionError: invalid proof bytes: the input buffer contained invalid data";

function register(engine, key) {
  const record = { vk_hex: key, scheme: "groth16", curve: "bn254", vk_hash: "the same", active: true };
  for (const [field, value] of Object.entries(record)) engine.set(`zk_registry.verifying_keys:k:${field}`, value);
}

test("a proof holds when an independent pairing says so, also among equal, opposite and infinite points", () => {
  const few = [0n, 1n, 2n, Fr.ORDER - 1n, Fr.ORDER - 2n];
  const scalar = fc.oneof(
    fc.constantFrom(...few),
    fc.nat().map((seed) => scalarNamed(String(seed))),
  );
  const trapdoors = fc.record({
    ...{ alpha: scalar, beta: scalar, gamma: scalar, delta: scalar.filter(Boolean) },
    points: fc.array(scalar, { minLength: 1, maxLength: 5 }),
  });
  const verdicts = new Set();
  const property = fc.property(
    trapdoors,
    fc.array(scalar, { maxLength: 5 }),
    scalar,
    scalar,
    (trapdoor, inputs, a, b) => {
      const valid = { key: keyOf(trapdoor), proof: proofOf(trapdoor, inputs, a, b), inputs: inputs.map(elementOf) };
      expect(check(valid)).toBe("true");
      const altered = { ...valid, inputs: [elementOf(7n), ...valid.inputs.slice(1)] };
      verdicts.add(check(altered));
      expect(check(altered)).toBe(expectedOutcome(altered));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 12 });
  expect(verdicts).toEqual(new Set(["true", "false"]));
});

test("damaged keys, proofs and inputs give the outcome of an independent decoder and pairing", () => {
  const random = new Random("damage");
  const outcomes = new Set();
  for (let round = 0; round < 40; ) {
    const [key, proof, inputs] = damagedStatement(random);
    const found = check({ key, proof, inputs });
    // The recorded cases hold the checks that come before any decoding.
    if (found.endsWith("!")) continue;
    expect(found, JSON.stringify([key, proof, inputs])).toBe(expectedOutcome({ key, proof, inputs }));
    outcomes.add(found);
    round++;
  }
  expect(outcomes.size).toBeGreaterThan(6);
});

// The twist's order is r times four primes. The check is a homomorphism, so one point of each prime order settles it.
test("a point of the twist with any part outside the subgroup is refused", () => {
  const primes = [10069n, 5864401n, 1875725156269n, 197620364512881247228717050342013327560683201906968909n];
  const cofactor = 2n * Fp.ORDER - Fr.ORDER;
  expect(primes.reduce((product, prime) => product * prime)).toBe(cofactor);
  const withB = (point) => ({
    ...statement,
    proof: statement.proof.slice(0, 66) + compressG2(point) + statement.proof.slice(194),
  });
  const any = twistPoint({ c0: 1n, c1: 0n });
  for (const prime of primes) {
    const part = timesAny(any, (cofactor / prime) * Fr.ORDER);
    expect([part.is0(), timesAny(part, prime).is0()]).toEqual([false, true]);
    expect([check(withB(part)), check(withB(part.add(G2.BASE)))]).toEqual([INVALID_PROOF, INVALID_PROOF]);
  }
  expect(check(withB(timesAny(any, cofactor)))).toBe("false");
});

test("a key without points is refused, where Xian panics", () => {
  const key = keyOf({ ...trapdoorNamed("test", 2), points: [] });
  expect(check({ ...statement, key })).toBe(
    "AssertionError: invalid verifying key bytes: the key has no points for its inputs",
  );
});

test("no receipt shows what the cache of keys holds", () => {
  const engine = createEngine();
  const run = deployed(VERIFIER, { engine });
  const other = statementNamed("other", 2);
  const refused = { ...statement, key: other.key.slice(0, -2) };
  const receipts = () =>
    [statement, refused, statement, other, { ...other, key: statement.key }].map((each) => run("check", each));
  const cold = receipts();
  expect(cold.map(({ result }) => result)).toEqual(["true", undefined, "true", "true", "false"]);
  expect(cold[2]).toEqual(cold[0]);
  // More keys than the cache holds. Each is decoded and kept before its proof is refused.
  for (let serial = 1000; serial < 1065; serial++) {
    expect(run("check", { key: other.key + serial, proof: "0x00", inputs: [] }).message).toMatch(/^invalid proof/);
    if (serial === 1061) expect(receipts()).toEqual(cold);
  }
  expect(receipts()).toEqual(cold);
});

test("a registered key that is replaced under the same vk_hash no longer takes the old proofs", () => {
  const engine = createEngine();
  const run = deployed(VERIFIER, { engine });
  const { key, ...claim } = statement;
  const verdicts = [key, statementNamed("other", 2).key, key].map((each) => {
    register(engine, each);
    return run("check_registered", claim).result;
  });
  expect(verdicts).toEqual(["true", "false", "true"]);
});

test("warm_verified_proofs pays for every request as verify_groth16 does", () => {
  const engine = createEngine();
  const run = deployed(VERIFIER, { engine });
  const { key, ...claim } = statement;
  register(engine, key);
  const one = run("check_registered", claim).gas;
  const three = run("check_all", { ...claim, count: 3 });
  expect([three.result, Math.round(three.gas / one)]).toEqual(["[true,true,true]", 3]);
  expect(run("check_all", { ...claim, count: 1000 }, { chi: 20_000 }).error).toBe("ChiExceededError");
});

test("the library loads at the first proof, and a failure to load is thrown and leaves the engine usable", () => {
  const memories = vi.spyOn(WebAssembly, "Memory").mockImplementationOnce(function refuse() {
    throw new RangeError("no memory left");
  });
  onTestFinished(() => memories.mockRestore());
  const run = deployed(VERIFIER, { engine: createEngine() });
  expect(run("check", { ...statement, proof: "" }).error).toBe("AssertionError");
  expect(memories).not.toHaveBeenCalled();
  expect(() => run("check", statement)).toThrow("Cannot load mcl-wasm, which verifies zk proofs: no memory left");
  memories.mockRestore();
  expect(run("check", statement)).toEqual(call("check", statement));
});

test("after a fault, the cache of keys starts again with the library", () => {
  const engine = createEngine();
  const run = deployed(VERIFIER, { engine });
  const before = run("check", statement);
  const { store } = engine;
  engine.store = {
    get() {
      throw new Error("the disk is gone");
    },
  };
  expect(() => run("check", statement)).toThrow("the disk is gone");
  engine.store = store;
  expect(run("check", statement)).toEqual(before);
});
