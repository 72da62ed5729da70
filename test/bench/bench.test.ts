import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { disagreement } from "#dist/bench/engines/agreement.js";
import { LOCAL_PEERS, PeerName } from "#dist/bench/engines/peers.js";
import { WORKLOADS, workloadScript } from "#dist/bench/workloads/index.js";

const folder = mkdtempSync(join(tmpdir(), "kiln bench "));
afterAll(() => rmSync(folder, { recursive: true }));

const javascript = LOCAL_PEERS.find(({ name }) => name === PeerName.javascript);
const bench = (...args) =>
  spawnSync(process.execPath, ["dist/bench/main.js", ...args, "-o", folder], {
    encoding: "utf8",
    env: { ...process.env, KILN_PYTHON: "" },
  });

test.each(Object.keys(WORKLOADS))("Kiln and plain JavaScript agree on %s", (name) => {
  const script = workloadScript(name, 2, 0.005);
  expect(disagreement(script, javascript.receipts(script))).toBeUndefined();
});

test("a peer that gives a wrong receipt is caught", () => {
  const script = workloadScript("transfer", 1, 0.0001);
  const receipts = javascript.receipts(script);
  receipts[3] = receipts[3].replace(/(__fixed__\\":\\")/, "$19");
  expect(disagreement(script, receipts)).toMatch(/^call 4, writes/);
});

test("any script can be timed, and the report names the peers that were absent", () => {
  const { setup, calls } = workloadScript("calls", 1, 0.01);
  const path = join(folder, "a<b>.jsonl");
  writeFileSync(path, `\ufeff${[...setup, '{"op": "mark"}', ...calls].join("\r\n")}`);
  const { status, stdout } = bench(path, "--rounds", "1");
  expect(status).toBe(0);
  expect(stdout).toContain("Xian Rust VM was absent");
  const { cells } = JSON.parse(readFileSync(join(folder, "results.json"), "utf8")).engines.rows[0];
  expect(Object.keys(cells)).toEqual([PeerName.replay, PeerName.inProcess]);
  expect(cells[PeerName.inProcess].calls).toBe(calls.length);
  expect(readFileSync(join(folder, "chart.svg"), "utf8")).toContain("a&#60;b&#62;");
});

test("a malformed script is refused with its line", () => {
  const path = join(folder, "broken.jsonl");
  writeFileSync(path, '{"op":"mark"}\n{"op":"call"}\n');
  expect(bench(path)).toMatchObject({ status: 2, stderr: `${path}, line 2: "contract" is missing\n` });
});
