import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeTransaction, PendingNonces } from "#dist/chain/index.js";
import { ReadingBatch } from "#dist/chain/parallel/reading.js";
import { readTransaction } from "#dist/chain/transactions/wire.js";
import { transactionResult } from "#dist/node/abci/results.js";
import { accounts, addBlock, ann, bea, fromWire, sign, startChain, toWire } from "./support/chains.js";

const pay = (keys, nonce, chiSupplied = 100) =>
  sign(keys, nonce, "currency.transfer", { amount: 1, to: "cy" }, { chiSupplied });
const COPIES = {
  capitals: (bytes) => Buffer.from(Buffer.from(bytes).toString().toUpperCase()),
  "one space": (bytes) => toWire(`${fromWire(bytes)} `),
  escapes: (bytes) => toWire(fromWire(bytes).replace('"cy"', '"\\u0063y"')),
  padding: (bytes) => toWire(fromWire(bytes) + " ".repeat(4000)),
};

describe.each([1, 2])("under rules %i", (rules) => {
  it.each(Object.entries(COPIES))("a copy with %s enters neither the pool nor a proposal", async (name, copyOf) => {
    const chain = await startChain({}, { rules });
    const [original, pending] = [pay(ann, 0), new PendingNonces()];
    const copy = copyOf(original);
    expect(chain.check(copy, pending).message).toMatch(/send it as compact JSON/);
    expect(chain.check(original, pending)).toEqual(decodeTransaction(original));
    expect(await chain.select([copy, original])).toEqual([original]);
    // Another proposer's block is held to the rules alone.
    const code = name === "padding" && rules === 2 ? "size" : undefined;
    expect((await chain.validate([copy]))?.code).toBe(code);
    expect((await addBlock(chain, [copy])).outcomes[0].refusal?.code).toBe(code);
  });

  it("a large transaction with too little chi for its size is not admitted", async () => {
    const chain = await startChain({}, { rules });
    const large = sign(ann, 0, "con_board.see", { a: "x".repeat(100_000) }, { chiSupplied: 100 });
    expect(chain.check(large).message).toMatch(/of this size needs at least/);
    expect(await chain.select([large])).toEqual([]);
  });

  describe("reserved chi", () => {
    const caps = { rules, maxTransactionChi: 10_000, maxBlockChi: 10_000 };

    it.each([10_000, 500, 50])("in lots of %i does not keep another sender out", async (lot) => {
      const chain = await startChain({}, caps);
      const hogs = Array.from({ length: 220 }, (_, nonce) => pay(bea, nonce, lot));
      const honest = pay(ann, 0, 1000);
      const chosen = await chain.select([...hogs, honest]);
      expect(chosen.at(-1)).toBe(honest);
      expect(await chain.validate(chosen)).toBeUndefined();
    });

    it("that is large still gets its turn among small ones", async () => {
      const chain = await startChain({}, caps);
      const pool = [pay(ann, 0, 10_000), ...accounts.slice(1).map((keys) => pay(keys, 0))];
      while (!(await chain.select(pool)).includes(pool[0]) && chain.head.height < 20) await addBlock(chain, []);
      expect(chain.head.height).toBe(7);
    });
  });
});

describe("under rules 2, a transaction", () => {
  it("pays a least chi that grows with its size, which an ordinary call exceeds anyway", async () => {
    const block = () => [
      sign(ann, 0, "con_none.f"),
      sign(ann, 1, "con_none.f", { a: "x".repeat(40_239) }, { chiSupplied: 2000 }),
      pay(ann, 2),
    ];
    const [old, now] = await Promise.all(
      [1, 2].map(async (rules) => (await addBlock(await startChain({}, { rules }), block())).outcomes),
    );
    expect(now.map(({ receipt }) => receipt.gas)).toEqual(old.map(({ receipt }) => receipt.gas));
    expect(now.map(({ receipt }) => receipt.chi)).toEqual([12, 1012, old[2].receipt.chi]);
    expect(now[0].fee).toBe("0.6");
  });

  it("is simulated at its least chi, so that the estimate is enough to send", async () => {
    const chain = await startChain();
    const kwargs = JSON.stringify({ a: "é".repeat(3000) });
    const { chi } = chain.simulate({ sender: ann.publicKey, contract: "con_none", function: "f", kwargs });
    const sent = sign(ann, 0, "con_none.f", kwargs, { chiSupplied: chi });
    expect([chi > 400, chain.check(sent).nonce]).toEqual([true, 0]);
  });

  it("shows only the start of a long message in the block's results", async () => {
    const contracts = [{ name: "con_loud", code: '@export\ndef f():\n    assert False, "a" * 100000\n' }];
    const results = await Promise.all(
      [1, 2].map(async (rules) => {
        const chain = await startChain({}, { rules, contracts });
        return transactionResult(
          (await addBlock(chain, [sign(ann, 0, "con_loud.f", {}, { chiSupplied: 5000 })])).outcomes[0],
        );
      }),
    );
    const shown = results.map(({ data }) => JSON.parse(data).result);
    expect(shown).toEqual([`AssertionError('${"a".repeat(100_000)}')`, `AssertionError('${"a".repeat(1000)}…')`]);
    for (const { log } of results) expect(log).toBe(`AssertionError('${"a".repeat(500)}…') in con_loud.f, line 3`);
  });
});

it("a batch in shared memory reads every transaction as one thread does", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom('","function":"', ',"nonce":', ',"chi_supplied":', "\ud800"),
  );
  const kwargs = fc.dictionary(fc.constantFrom("nonce", "a", "sender"), fc.oneof(text, fc.dictionary(text, text)));
  const ascii = (json) => json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const changes = [
    ...Object.values(COPIES),
    (bytes) => bytes,
    (bytes) => toWire(ascii(fromWire(bytes))),
    (bytes) => toWire(fromWire(bytes).replace("con_a", "con_b")),
    (bytes) => bytes.subarray(2),
  ];
  fc.assert(
    fc.property(text, kwargs, fc.nat(), (chainId, named, nonce) => {
      const bytes = sign(ann, nonce, "con_a.f", named, { chainId });
      const all = changes.map((change) => change(bytes));
      const batch = ReadingBatch.of(all);
      expect(all.map((_, index) => batch.reading(index))).toEqual(all.map(readTransaction));
    }),
    { seed: 1, numRuns: 150 },
  );
});
