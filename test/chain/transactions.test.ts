import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  decodeTransaction,
  keyPair,
  MAX_TRANSACTION_BYTES,
  PendingNonces,
  signTransaction,
} from "#dist/chain/index.js";
import { formatAmount, readBalance, writeBalance } from "#dist/chain/transactions/fees.js";
import { addBlock, ann, balanceKey, bea, fromWire, sign, startChain, stranger, toWire } from "./support/chains.js";
import { hex } from "./support/directories.js";

const recorded = readFileSync(new URL("support/sdk-transactions.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const transfer = (nonce, changes = {}, amount = 5) =>
  sign(ann, nonce, "currency.transfer", { amount, to: bea.publicKey }, changes);
const edited = (from, to) => toWire(fromWire(transfer(0)).replace(from, to));

describe("transactions from Xian's SDKs", () => {
  it("are all accepted, and none once a value is changed", async () => {
    const chain = await startChain({}, { chainId: "c", fees: false, contracts: [] });
    expect(new Set(recorded.map(({ sdk }) => sdk)).size).toBe(3);
    for (const { json } of recorded) {
      expect(chain.check(toWire(json))).toMatchObject({ contract: "currency", chiSupplied: 100 });
      expect(chain.check(toWire(json.replace('"transfer"', '"transfar"')))).toMatchObject({ code: "signature" });
    }
  });

  it("are made byte for byte by signTransaction", () => {
    const { json } = recorded.find(({ sdk, json }) => sdk.endsWith("0.5.2") && json.includes("nested"));
    const kwargs = JSON.stringify({ text: "é😀\x7f\n", nested: { z: 1, a: [{ y: 1, x: 2 }, [{ y: 1, x: 2 }]] } });
    const unsigned = { chainId: "c", nonce: 0, contract: "currency", function: "transfer", chiSupplied: 100, kwargs };
    expect(fromWire(signTransaction(unsigned, keyPair(Buffer.alloc(32, 0x11))))).toBe(json);
  });
});

describe("a transaction", () => {
  it("keeps every digit and the order of its arguments, and runs as signed however it is respelled", async () => {
    const chain = await startChain();
    const value = '{"10":[1.0,123456789012345678901234567890],"2":"é"}';
    const original = sign(ann, 0, "con_board.put", `{"key":"a","value":${value}}`);
    const respelled = fromWire(original).replace(
      value,
      '{ "2": "\\u00e9", "10": [1.0, 123456789012345678901234567890] }',
    );
    const [outcome] = (await addBlock(chain, [toWire(respelled)])).outcomes;
    expect(outcome.transaction).toEqual(decodeTransaction(original));
    expect(chain.state.get("con_board.cells:a")).toMatch(
      /^\{"10":\[1\.0,.*123456789012345678901234567890.*"2":"\\u00e9"\}$/,
    );
  });

  it("is refused with the cause, in the pool and in a block, and changes nothing", async () => {
    const chain = await startChain({}, { maxTransactionChi: 5_000_000 });
    const cases = [
      [Buffer.alloc(MAX_TRANSACTION_BYTES + 2, "0"), "size", /the limit is 1048576/],
      [Buffer.from(fromWire(transfer(0))), "shape", /hexadecimal form/],
      [Buffer.alloc(0), "shape", /not JSON/],
      [Buffer.from("ff"), "shape", /not UTF-8/],
      [toWire("[]"), "shape", /the transaction must be an object/],
      [edited('"nonce":0,', ""), "shape", /the payload has no nonce/],
      [edited('"nonce":0', '"nonce":0,"memo":1'), "shape", /unknown member, "memo"/],
      [edited('"nonce":0', '"nonce":0,"nonce":1'), "shape", /two members of one name/],
      [edited('"nonce":0', '"nonce":0.0'), "shape", /nonce must be a whole number/],
      [edited('"nonce":0', '"nonce":9007199254740993'), "shape", /nonce must be a whole number/],
      [edited('"amount":5', `"amount":${"[".repeat(70)}${"]".repeat(70)}`), "shape", /nested more than 64/],
      [edited('"amount"', '"__fixed__"'), "shape", /the argument "__fixed__" must be a name/],
      [edited('"currency"', '"a.b"'), "shape", /contract must be a name/],
      [edited(ann.publicKey, ann.publicKey.toUpperCase()), "shape", /sender must be 64 lower-case/],
      [transfer(0, { chiSupplied: 0 }), "shape", /chi_supplied must be a whole number from 1/],
      [edited('"amount":5', '"amount":5.0'), "signature", /not the sender's signature/],
      [edited(ann.publicKey, bea.publicKey), "signature", /not the sender's signature/],
      [transfer(0, { chainId: "other" }), "chain", /for chain "other", not "test"/],
      [transfer(1), "nonce", /the nonce is 1, but the sender's next is 0/],
      [transfer(0, { chiSupplied: 5_000_001 }), "chi", /at most 5000000/],
      [transfer(0, { chiSupplied: 2_000_001 }), "balance", /cost 100000.05, but the sender's balance is 100000/],
      [sign(stranger, 0, "con_board.see"), "balance", /balance is 0/],
    ];
    const expected = cases.map(([, code, message]) => ({ code, message: expect.stringMatching(message) }));
    expect(cases.map(([bytes]) => chain.check(bytes))).toEqual(expected);
    const before = hex(chain.head.root);
    const result = await addBlock(
      chain,
      cases.map(([bytes]) => bytes),
    );
    expect(result.outcomes.map(({ refusal }) => refusal)).toEqual(expected);
    expect(hex(result.root)).toBe(before);
  });

  it("runs once", async () => {
    const chain = await startChain();
    const { outcomes } = await addBlock(chain, [transfer(0), transfer(0), transfer(1)]);
    expect(outcomes.map(({ refusal }) => refusal?.code)).toEqual([undefined, "nonce", undefined]);
    expect([chain.check(transfer(1)).code, chain.state.nextNonce(ann.publicKey)]).toEqual(["nonce", 2]);
  });

  it("follows the sender's pending ones into the pool", async () => {
    const chain = await startChain();
    const pending = new PendingNonces();
    const codes = [0, 1, 1, 3, 2].map((nonce) => chain.check(transfer(nonce), pending).code);
    expect(codes).toEqual([undefined, undefined, "nonce", "nonce", undefined]);
    await addBlock(chain, [transfer(0)]);
    pending.clear();
    const rechecked = [0, 1, 2].map((nonce) => chain.check(transfer(nonce), pending, { recheck: true }).code);
    expect([rechecked, pending.next(ann.publicKey)]).toEqual([["nonce", undefined, undefined], 3]);
  });

  it("has a hash whose function and text form are options", async () => {
    const bytes = transfer(0);
    const digestWith = (name) => (data) => createHash(name).update(data).digest();
    expect((await startChain()).hashOf(bytes)).toBe(hex(digestWith("sha256")(bytes)).toUpperCase());
    const chain = await startChain({
      transactionHash: { digest: digestWith("sha3-256"), format: (hash) => `0x${hex(hash)}` },
    });
    expect((await addBlock(chain, [bytes])).outcomes[0].hash).toBe(`0x${hex(digestWith("sha3-256")(bytes))}`);
  });
});

describe("fees", () => {
  const balanceOf = (chain, keys) => formatAmount(readBalance(chain.state.get(balanceKey(keys))));

  it("are paid at 20 chi a unit, by failed transactions too", async () => {
    const chain = await startChain();
    const endless = sign(ann, 2, "con_board.spin", { key: "a", rounds: 100_000 }, { chiSupplied: 21 });
    const { outcomes } = await addBlock(chain, [transfer(0), transfer(1, {}, -1), endless]);
    expect(outcomes.map(({ receipt }) => receipt.error)).toEqual([undefined, "AssertionError", "ChiExceededError"]);
    expect(outcomes.map(({ fee }) => Number(fee))).toEqual(outcomes.map(({ receipt }) => receipt.chi / 20));
    expect(outcomes[2].fee).toBe("1.05");
    const chi = outcomes.reduce((sum, { receipt }) => sum + receipt.chi, 0);
    expect([balanceOf(chain, ann), balanceOf(chain, bea)]).toEqual([String((99_995 * 20 - chi) / 20), "100005"]);
    expect([outcomes[2].balance, chain.state.nextNonce(ann.publicKey)]).toEqual([chain.state.get(balanceKey(ann)), 3]);
  });

  it("cannot be escaped by emptying the account", async () => {
    const chain = await startChain();
    const [{ receipt }] = (await addBlock(chain, [transfer(0, {}, 100_000)])).outcomes;
    expect(receipt).toMatchObject({
      status: 1,
      message: expect.stringMatching(/leaves a balance of 0, less than its fee/),
    });
    expect([balanceOf(chain, ann), balanceOf(chain, bea)]).toEqual([String((2_000_000 - receipt.chi) / 20), "100000"]);
  });

  it("leave a balance in the very text that a contract would store", async () => {
    const chain = await startChain();
    const amounts = [
      "0",
      "1",
      "100",
      "1200",
      "12.05",
      "0.05",
      "0.000001",
      "0.00000012",
      "1E-30",
      `${"9".repeat(61)}.95`,
    ];
    for (const amount of amounts) {
      const kwargs = `{"amount":{"__fixed__":"${amount}"}}`;
      const { writes } = chain.simulate({ sender: "sys", contract: "currency", function: "hold", kwargs });
      expect(writeBalance(readBalance(`{"__fixed__":"${amount}"}`))).toBe(writes["currency.balances:held"]);
    }
  });

  it("are paid from any number, and from nothing else", () => {
    const texts = [
      "7",
      "2.5",
      '{"__fixed__":"1.2E+3"}',
      '{"__big_int__":"18446744073709551616"}',
      "-3",
      '"9"',
      "true",
      "[1]",
    ];
    const amounts = ["7", "2.5", "1200", "18446744073709551616", "0", "0", "0", "0"];
    expect(texts.map((text) => formatAmount(readBalance(text)))).toEqual(amounts);
  });

  it("can give way to caps on a transaction and a block", async () => {
    const chain = await startChain({}, { fees: false, maxTransactionChi: 1000, maxBlockChi: 2500 });
    const see = (nonce, chiSupplied) => sign(stranger, nonce, "con_board.see", {}, { chiSupplied });
    const offered = [see(0, 1001), see(0, 1000), see(1, 1000), see(2, 1000), see(2, 500)];
    const fitting = [offered[1], offered[2], offered[4]];
    expect(await chain.select(offered)).toEqual(fitting);
    expect(await chain.select(offered, { maxBytes: offered[1].length + 10 })).toEqual([offered[1]]);
    expect(await chain.validate(fitting)).toBeUndefined();
    expect(await chain.validate(offered.slice(1))).toMatchObject({ index: 2, code: "block-chi" });
    const { outcomes } = await addBlock(chain, offered);
    expect(outcomes.map(({ refusal, fee }) => refusal?.code ?? fee)).toEqual(["chi", "0", "0", "block-chi", "0"]);
    expect(chain.state.get(balanceKey(stranger))).toBeUndefined();
  });
});
