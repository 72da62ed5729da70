// CometBFT's /check_tx is a first check whose transaction does not enter the pool, and which may come at any moment.
import { expect, test } from "vitest";
import { CODES } from "#dist/node/abci/index.js";
import { LEASE_MS, RECHECK_SILENCE_MS } from "#dist/node/abci/pending.js";
import { genesis, openApplication, sender, startApplication } from "./support.js";

async function start(digit = "1") {
  const node = await startApplication();
  const alice = sender(digit);
  return {
    ...node,
    alice,
    next: async () => Number(await node.text(`/get_next_nonce/${alice.keys.publicKey}`)),
    async codes(txs, recheck = false) {
      const codes = [];
      for (const tx of txs) codes.push((await node.check(tx, recheck)).code);
      return codes;
    },
  };
}

const reordered = (tx) => {
  const { metadata, payload } = JSON.parse(Buffer.from(tx.toString(), "hex").toString());
  return Buffer.from(Buffer.from(JSON.stringify({ payload, metadata })).toString("hex"));
};

test("a transaction that was checked can be sent, and a check of a pending one leaves those behind it", async () => {
  const { alice, codes, next } = await start();
  const [first, second, third] = [1, 2, 3].map((amount) => alice.transfer("bob", amount));
  expect(await codes([first, first, second, first, third])).toEqual([0, 0, 0, 0, 0]);
  expect(await next()).toBe(3);
});

test("no check between a commit and its rechecks evicts a transaction or moves a nonce back", async () => {
  const { alice, codes, block, next } = await start();
  const pool = [1, 2, 3].map((amount) => alice.transfer("bob", amount));
  await codes(pool);
  await block();
  for (const tx of pool) {
    await codes([sender().transfer("eve", 1), sender("2").transfer("eve", 1), reordered(tx), tx, Buffer.from("junk")]);
    expect(await next()).toBe(3);
    expect(await codes([tx], true)).toEqual([0]);
  }
  expect(await codes([alice.transfer("bob", 4)])).toEqual([0]);
});

test("a respelt copy neither joins a transaction in the pool nor keeps it out", async () => {
  const { alice, codes } = await start();
  const [first, second] = [1, 2].map((amount) => alice.transfer("bob", amount));
  expect(await codes([first])).toEqual([0]);
  expect(await codes([reordered(first)])).not.toEqual([0]);
  await codes([reordered(second)]);
  expect(await codes([second])).toEqual([0]);
  const third = alice.transfer("a, b: c", 3);
  const json = JSON.stringify(JSON.parse(Buffer.from(third.toString(), "hex").toString()), null, 1);
  const spaced = Buffer.from(Buffer.from(json.replace(/,\n */g, ", ").replace(/\n */g, "")).toString("hex"));
  expect(await codes([third, spaced])).toEqual([0, 0]);
});

test("a nonce that was only checked is free when its lease ends, however often it was checked", async () => {
  const { alice, codes, clock, next } = await start();
  const [checked, other] = [alice.transfer("bob", 1), sender().transfer("carol", 1)];
  await codes([checked]);
  clock.now += LEASE_MS - 1;
  expect([await codes([checked, other]), await next()]).toEqual([[0, CODES.nonce], 1]);
  clock.now += 1;
  expect([await next(), await codes([other]), await next()]).toEqual([0, [0], 1]);
});

test("a nonce that was only checked is free after a block", async () => {
  const { alice, codes, clock, block, next } = await start();
  await codes([alice.transfer("bob", 1)]);
  await block();
  clock.now += RECHECK_SILENCE_MS;
  expect([await next(), await codes([sender().transfer("carol", 1)])]).toEqual([0, [0]]);
});

test("while no block comes, a rechecked nonce stays taken, and a sender can go on past a lease", async () => {
  const { alice, codes, clock, block, next } = await start();
  const pool = [1, 2, 3].map((amount) => alice.transfer("bob", amount));
  await codes([pool[0]]);
  await block();
  await codes([pool[0]], true);
  await codes([pool[1]]);
  clock.now += 100 * LEASE_MS;
  expect(await codes([sender().transfer("eve", 1), pool[2]])).toEqual([CODES.nonce, 0]);
  expect(await next()).toBe(3);
});

test("a block's refusal frees the nonces at once, though no recheck follows", async () => {
  const { alice, codes, block, next } = await start("2");
  const pool = [90, 1, 1].map((amount) => alice.transfer("bob", amount));
  await codes(pool);
  expect((await block(...pool)).results.map(({ code }) => code)).toEqual([0, CODES.balance, CODES.nonce]);
  expect(await next()).toBe(1);
});

test("a transaction above the genesis's max_gas is refused, and takes no nonce", async () => {
  const [told, restarted] = [await openApplication(), await startApplication({ maxGas: 999 })];
  await told.call("initChain", { ...genesis(), consensus: { block: { maxGas: 999 } } });
  for (const { check } of [told, restarted]) {
    expect(await check(sender().transfer("bob", 1))).toEqual({
      code: CODES.chi,
      log: expect.stringContaining("max_gas"),
    });
    expect((await check(sender().sign("currency", "transfer", { to: "bob", amount: 1 }, 999))).code).toBe(0);
  }
});
