import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { Chain, importState } from "#dist/chain/index.js";
import { closedAfter, hex, randomBelow, scratch } from "./support/directories.js";
import { blockAt, GENESIS, hooks, sender } from "./support/workload.js";

const WRITER = fileURLToPath(new URL("support/writer.js", import.meta.url));

const lastAcknowledged = (output) => Number([...output.matchAll(/committed (\d+)\n/g)].at(-1)[1]);

/** A chain that is never disturbed, to say what the root at a height should be. */
async function undisturbed() {
  const chain = closedAfter(await Chain.open(scratch(), { workers: 0, hooks }));
  await chain.initialize(GENESIS);
  return async (height) => {
    while (chain.head.height < height) {
      await chain.execute(blockAt(chain.head.height + 1));
      await chain.commit();
    }
    return hex(chain.head.root);
  };
}

/** Reopens a directory, and checks that its height, nonces, keys and root are all those of one block. */
async function heightOfWhole(directory, rootAt) {
  const chain = await Chain.open(directory);
  const { height, root } = chain.head;
  const entries = chain.state.keys("", { limit: 1e6 }).map((key) => [key, chain.state.get(key)]);
  expect([chain.state.get("log.height"), chain.state.nextNonce(sender.publicKey)]).toEqual([`${height}`, height]);
  await chain.close();
  expect(hex(root)).toBe(await rootAt(height));
  expect((await importState(scratch(), entries)).root).toEqual(root);
  return height;
}

describe("a chain's state", () => {
  it("reopens at a block boundary, with every acknowledged commit, after being killed at random points", async () => {
    const [directory, rootAt, random] = [scratch(), await undisturbed(), randomBelow(6)];
    for (let round = 0; round < 6; round++) {
      const writer = spawn(process.execPath, [WRITER, directory], { stdio: ["ignore", "pipe", "inherit"] });
      const closed = once(writer, "close");
      let output = "";
      writer.stdout.on("data", (data) => (output += data));
      try {
        await Promise.race([once(writer.stdout, "data"), closed]);
        await expect(Chain.open(directory)).rejects.toThrow(/in use by another writer/);
        await setTimeout(random(40));
      } finally {
        writer.kill("SIGKILL");
      }
      await closed;
      expect([0, 1]).toContain((await heightOfWhole(directory, rootAt)) - lastAcknowledged(output));
    }
  });

  it("loses nothing acknowledged when its file can grow no more, and goes on when it can", async () => {
    const [directory, rootAt] = [scratch(), await undisturbed()];
    let previous = 0;
    // In units of 512 bytes. The second limit falls in the middle of a page.
    for (const limit of [2048, 4101]) {
      const script = `ulimit -f ${limit} && exec "$@"`;
      const { stdout, status } = spawnSync("sh", ["-c", script, "sh", process.execPath, WRITER, directory], {
        encoding: "utf8",
      });
      const acknowledged = lastAcknowledged(stdout);
      expect([status, stdout.split("\n").at(-2)]).toEqual([0, `failed write write at ${acknowledged} ${acknowledged}`]);
      expect(await heightOfWhole(directory, rootAt)).toBe(acknowledged);
      expect(acknowledged).toBeGreaterThan(previous);
      previous = acknowledged;
    }
  });
});
