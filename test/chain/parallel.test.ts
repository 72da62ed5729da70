import { describe, expect, it, vi } from "vitest";
import { Chain } from "#dist/chain/index.js";
import { accounts, addBlock, ann, bea, fromWire, sign, startChain, toWire } from "./support/chains.js";
import { closedAfter, hex, randomBelow, scratch } from "./support/directories.js";

const LATE_CONTRACT = "import con_board\n@export\ndef relay(key: str):\n    return con_board.bump(key=key)";

/** Blocks that fight over a few keys, scan them, deploy, fail, and hold transactions that are refused. */
function* randomBlocks(seed) {
  const random = randomBelow(seed);
  const nonces = accounts.map(() => 0);
  const key = () => `k${random(12)}`;
  const calls = [
    () => ["currency.transfer", { amount: 1 + random(40_000), to: accounts[random(accounts.length)].publicKey }],
    () => ["con_board.put", { key: key(), value: random(2) ? random(9) : null }],
    () => ["con_board.bump", { key: key() }],
    () => ["con_board.total", { into: key() }],
    () => ["con_board.draw", { key: key() }],
    () => ["con_board.spin", { key: key(), rounds: random(40_000) }],
    () => ["con_late.relay", { key: key() }],
    () =>
      random(6) ? ["con_board.see", {}] : ["submission.submit_contract", { name: "con_late", code: LATE_CONTRACT }],
  ];
  for (;;) {
    yield Array.from({ length: 1 + random(40) }, () => {
      const sender = random(accounts.length);
      const [target, kwargs] = calls[random(calls.length)]();
      const bytes = sign(accounts[sender], nonces[sender], target, kwargs, { chiSupplied: random(8) ? 30_000 : 15 });
      if (random(15) === 0) return toWire(fromWire(bytes).replace('"test"', '"tost"'));
      if (random(30) !== 0) nonces[sender]++;
      else return sign(accounts[sender], nonces[sender] + 1000, target, kwargs);
      return bytes;
    });
  }
}

const comparable = ({ root, outcomes }) => ({ root: hex(root), outcomes });

describe("parallel execution", () => {
  it("gives random conflicting blocks the receipts and roots of serial execution, also after a restore", async () => {
    const serial = await startChain();
    const eager = await startChain({ workers: 2, speculation: "always" });
    const chains = [eager, await startChain({ workers: 1 })];
    const blocks = randomBlocks(6);
    const totals = { speculated: 0, accepted: 0 };
    const kinds = new Set();
    for (let height = 1; height <= 24; height++) {
      const transactions = blocks.next().value;
      const expected = await addBlock(serial, transactions);
      for (const { refusal, receipt } of expected.outcomes) kinds.add(refusal?.code ?? receipt.error ?? "success");
      for (const chain of chains) {
        const result = await addBlock(chain, transactions);
        expect(comparable(result)).toEqual(comparable(expected));
        if (chain === eager) for (const name in totals) totals[name] += result.statistics[name];
      }
      if (height === 12) {
        const manifest = await eager.snapshots.take();
        const restored = closedAfter(await Chain.open(scratch(), { workers: 0 }));
        const restore = restored.restore(manifest, { root: expected.root });
        for (const index of manifest.chunks.keys()) restore.add(index, eager.snapshots.chunk(height, index));
        await restore.finish();
        chains.push(restored);
      }
    }
    expect([...kinds]).toEqual(
      expect.arrayContaining(["success", "AssertionError", "ChiExceededError", "signature", "nonce"]),
    );
    expect(totals.accepted).toBeGreaterThan(100);
    expect(totals.speculated - totals.accepted).toBeGreaterThan(100);
  });

  it("executes a scan again when the block has put a key into its range, or taken one out", async () => {
    const chain = await startChain({ workers: 1, speculation: "always" });
    const scanAfter = async (nonce, value) => {
      const put = sign(ann, nonce, "con_board.put", { key: "new", value });
      const { outcomes, statistics } = await addBlock(chain, [
        put,
        sign(bea, nonce, "con_board.total", { into: "sum" }),
      ]);
      return [outcomes[1].receipt.result, statistics.speculated, statistics.accepted];
    };
    expect(await scanAfter(0, 7)).toEqual(["2", 2, 1]);
    expect(await scanAfter(1, null)).toEqual(["1", 2, 1]);
  });

  it("speculates on heavy independent calls, and leaves light ones alone", async () => {
    const chain = await startChain({ workers: 1 });
    let nonce = 0;
    const spins = (rounds) =>
      Array.from({ length: 60 }, (_, index) =>
        sign(ann, nonce++, "con_board.spin", { key: `k${index}`, rounds }, { chiSupplied: 30_000 }),
      );
    // How soon the worker is ready depends on the machine, so blocks go on until it has taken part.
    let statistics = { speculated: 0, accepted: 0 };
    do ({ statistics } = await addBlock(chain, spins(100_000)));
    while (statistics.speculated === 0);
    expect(statistics.accepted).toBe(statistics.speculated);
    expect((await addBlock(chain, spins(1))).statistics.speculated).toBe(0);
  });

  it("shares the root's work with a worker, as the state grows, changes and shrinks", async () => {
    const hooks = {
      endBlock(network, { height }) {
        const random = randomBelow(height);
        for (let count = 0; count < 2500; count++) {
          network.set(`c.h:${random(3000)}`, random(4) < height % 4 ? null : "x".repeat(random(120)));
        }
      },
    };
    const [serial, parallel] = [await startChain({ hooks }), await startChain({ hooks, workers: 1 })];
    // How much the worker gets depends on the machine, so blocks go on until it has done its part.
    const collect = vi.spyOn(parallel.pool, "collect");
    const fromWorker = () => collect.mock.calls.filter(([, subtrees]) => subtrees.size > 0).length;
    do expect((await addBlock(parallel, [])).root).toEqual((await addBlock(serial, [])).root);
    while (serial.head.height < 5 || fromWorker() < 12);
    expect([...parallel.state.entries()]).toEqual([...serial.state.entries()]);
  });

  it("verifies many signatures between the threads, in time or ahead of it", async () => {
    const chain = await startChain({ workers: 1 }, { fees: false });
    const good = Array.from({ length: 600 }, (_, nonce) => sign(ann, nonce, "con_board.see"));
    const forged = good.map((bytes) => toWire(fromWire(bytes).replace('"see"', '"sea"')));
    const transactions = good.flatMap((bytes, index) => (index % 7 ? [bytes] : [forged[index], bytes]));
    chain.anticipate(transactions.slice(300));
    const { outcomes } = await addBlock(chain, transactions);
    expect(outcomes.map(({ refusal }) => refusal?.code)).toEqual(
      transactions.map((bytes) => (good.includes(bytes) ? undefined : "signature")),
    );
  });
});
