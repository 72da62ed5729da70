import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Rpc, Sender } from "#dist/bench/node/client.js";
import { startKiln } from "#dist/bench/node/processes.js";
import { ANY_PORTS, kilnNode, scratch } from "../support/nodes.js";

test("`kiln node` starts a funded chain in an empty folder, which outlives a kill and moves by a snapshot", async () => {
  const folder = scratch();
  const [home, file, key] = [".kiln", "state.snapshot", "key"].map((name) => join(folder, name));
  const first = await startKiln(ANY_PORTS, folder);
  const [alice] = Sender.fundedIn(home);
  await new Rpc(first.service).broadcast("commit", alice.transfer("bob", 5));
  await first.stop("SIGKILL");

  writeFileSync(key, `${alice.privateKey}\r\n`);
  expect((await kilnNode("snapshot", file, "--home", home, "--sign", key)).stdout).toMatch(/^[0-9a-f]{64}\n$/);
  const trust = ["--snapshot", file, "--manifest", `${file}.json`, "--trust", alice.keys.publicKey];
  const second = await startKiln([...ANY_PORTS, ...trust], scratch());
  const rpc = new Rpc(second.service);
  await rpc.broadcast("commit", alice.transfer("bob", 1));
  expect(await rpc.query("/get/currency.balances:bob")).toBe("6");
  expect(await second.stop()).toBe(0);
});

test("`--abci` needs no home, and is not healthy until CometBFT is there", async () => {
  const socket = `unix://${join(scratch(), "abci.sock")}`;
  const node = await startKiln(["--home", scratch(), "--abci", socket, "--metrics", "0"]);
  expect(node.service).toBe(socket);
  expect((await fetch(`${node.metrics}/health`)).status).toBe(503);
  expect(await node.stop("SIGINT")).toBe(0);
});

test("a mistake is found at its line in settings that were saved as UTF-16 with CRLF", async () => {
  const home = scratch();
  expect((await kilnNode("init", "--home", home, "--validators", "2")).stdout).toContain("cometbft start --home");
  const file = join(home, "node1/config/config.toml");
  const lines = readFileSync(file, "utf8").replace("kiln_vm_v1", "xian_vm_v1").split("\n");
  writeFileSync(file, `\ufeff${lines.join("\r\n")}`, "utf16le");
  const line = lines.indexOf('mode = "xian_vm_v1"') + 1;
  expect(await kilnNode("--home", join(home, "node1"), "--abci", "0")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`${file}:${line}: xian.execution.engine.mode must be "kiln_vm_v1"`),
  });
});

test.each([
  [["--abci", "nowhere"], "--abci takes an address"],
  [["init", "--abci"], "not of `kiln node init`"],
  [["snapshot", "file"], "holds no block"],
  [["int"], "too many arguments"],
])("kiln node %j is a usage error", async (words, cause) => {
  expect(await kilnNode(...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});
