// A chain that the first release made: test/fixtures/release-1/README.md says how.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import {
  Chain,
  exportState,
  importState,
  keyPair,
  openView,
  parseGenesis,
  readStateFile,
  signTransaction,
} from "#dist/chain/index.js";
import { addBlock } from "../chain/support/chains.js";
import { closedAfter, scratch } from "../chain/support/directories.js";
import { CHAIN_ID, SEEDS } from "../fixtures/release-1/blocks.js";
import { openApplication } from "../node/abci/support.js";
import { readFixture, unpackFixture } from "./fixtures.js";
import { abciRecord, executionRecord, hex, initChainRequest } from "./record.js";

const { genesis, root, snapshotHeight, blocks } = readFixture("chain.json");
const rootAt = (height: number) => blocks[height - 1].execution.root;

const open = async (directory: string, options = {}) =>
  closedAfter(await Chain.open(directory, { workers: 0, ...options }));

/** An upgrade in the second block after a height. */
const upgradeAfter = (height: number) => ({ upgrades: [{ height: height + 2, rules: 2 }] });

async function replay(chain, recorded) {
  for (const block of recorded) {
    expect(await executionRecord(chain, block), `block ${block.height}`).toEqual(block.execution);
    await chain.commit();
  }
}

/** `size` names both a store and an export, so it fails under the first rules and works under the second. */
async function expectUpgrade(chain) {
  const keys = keyPair(SEEDS[0]);
  const observed = [];
  for (let count = 0; count < 2; count++) {
    const call = { chainId: CHAIN_ID, contract: "con_zoo", function: "size", chiSupplied: 1000 };
    const transaction = signTransaction({ ...call, nonce: chain.state.nextNonce(keys.publicKey) }, keys);
    const { rules, outcomes } = await addBlock(chain, [transaction]);
    observed.push([rules, outcomes[0].receipt.error ?? outcomes[0].receipt.result]);
  }
  expect(observed).toEqual([
    [1, "AttributeError"],
    [2, "7"],
  ]);
}

test("its blocks give the same receipts, refusals, ABCI results and roots from genesis", async () => {
  const { application, chain } = await openApplication({ genesis: { rules: () => 1 } });
  expect(hex((await application.call("initChain", initChainRequest(genesis))).appHash)).toBe(root);
  for (const block of blocks) {
    expect(await executionRecord(chain, block), `block ${block.height}`).toEqual(block.execution);
    expect(await abciRecord(application, block), `block ${block.height}`).toEqual(block.abci);
    await application.call("commit", {});
  }
  expect(chain.head.height).toBe(8);
});

test("its state directory opens, and goes on through an upgrade", async () => {
  const directory = dirname(unpackFixture("state.mdb", "data.mdb"));
  const chain = await open(directory, upgradeAfter(blocks.length));
  expect([chain.rules, chain.head.height, hex(chain.head.root)]).toEqual([1, blocks.length, rootAt(blocks.length)]);
  await expectUpgrade(chain);
  await chain.close();
  expect((await open(directory)).rules).toBe(2);
});

test("its snapshot restores, gives the later blocks on workers, and goes on through an upgrade", async () => {
  const chain = await open(scratch(), { workers: 1, speculation: "always", ...upgradeAfter(blocks.length) });
  const file = unpackFixture("state.snapshot");
  expect(hex((await chain.restoreFile(file)).root)).toBe(rootAt(snapshotHeight));

  const again = join(scratch(), "again");
  await chain.snapshots.save((await chain.snapshots.take()).height, again);
  expect(readFileSync(again).equals(readFileSync(file))).toBe(true);

  await replay(chain, blocks.slice(snapshotHeight));
  await expectUpgrade(chain);
});

test("its export imports to the same root and rules, and is written again alike", async () => {
  const [file, directory, again] = [unpackFixture("export.json"), scratch(), join(scratch(), "again")];
  expect(hex((await importState(directory, readStateFile(file))).root)).toBe(rootAt(snapshotHeight));
  const view = closedAfter(openView(directory));
  exportState(view, again);
  expect([view.rules(), readFileSync(again, "utf8")]).toEqual([1, readFileSync(file, "utf8")]);
});

test("its export is the genesis of a chain under the same rules, which goes on through an upgrade", async () => {
  const chain = await open(scratch(), upgradeAfter(0));
  await chain.initialize(parseGenesis(readFileSync(unpackFixture("export.json"), "utf8"), { chainId: CHAIN_ID }));
  await expectUpgrade(chain);
});
