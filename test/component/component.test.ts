import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { statementNamed } from "#dist/bench/zk/prover.js";
import { MOST_STEP_BYTES, verifyPortable } from "#dist/index.js";
import { VERIFIER } from "../runtime/zk/support.js";
import { call, deploy, PROBE, STEPS } from "./steps.js";
import { expectReceipts, link, run, runOnNode, transpiled } from "./support.js";

const directory = mkdtempSync(join(tmpdir(), "kiln-component-"));
const steps = STEPS.map(([step]) => step);
const token = readFileSync("examples/token.py", "utf8");
let receipts: string[];
let bindings: string;

beforeAll(async () => {
  const node = runOnNode(steps);
  receipts = node.receipts;
  bindings = await transpiled(link(directory, node.sources, ["examples/token.py"]), directory);
});
afterAll(() => rmSync(directory, { recursive: true }));

async function instance(get = (_key) => undefined) {
  const { instantiate } = await import(bindings);
  return instantiate((name) => new WebAssembly.Module(readFileSync(join(directory, name))), {
    "kiln:vm/storage": { get, nextKey: () => undefined },
    "kiln:vm/crypto": { verify: verifyPortable, hashSeed: () => 0x9e3779b97f4a7c15n },
  }).engine;
}

test("gives the Node engine's receipts, byte for byte", () => {
  for (const [index, [step, part]] of STEPS.entries()) expect(receipts[index], step.slice(0, 200)).toContain(part);
  expectReceipts([process.execPath, "examples/host/host.js", bindings], steps, receipts);
});

test("verifies proofs with the same four imports, and holds the library only if a contract uses zk", async () => {
  const { key, proof, inputs } = statementNamed("test", 32);
  const checks = [
    { proof, inputs },
    { proof, inputs: [] },
    { proof: "0x00", inputs },
    { proof, inputs },
  ];
  const script = [
    deploy("con_a", VERIFIER),
    deploy("con_token", token),
    ...checks.map((each) => call("check", { key, ...each })),
  ];
  const node = runOnNode(script);
  expect(node.receipts.slice(2).map((receipt) => JSON.parse(receipt).result)).toEqual([
    "true",
    "false",
    undefined,
    "true",
  ]);
  const folder = mkdtempSync(join(directory, "zk-"));
  const component = link(folder, node.sources);
  expectReceipts(
    [process.execPath, "examples/host/host.js", await transpiled(component, folder)],
    script,
    node.receipts,
  );
  const without = statSync(join(directory, "contracts.component.wasm")).size;
  expect(statSync(component).size - without).toBeGreaterThan(300_000);
});

test("hands over the writes of the receipt, and keeps none itself", async () => {
  const engine = await instance();
  const first = engine.execute(deploy("con_token", token));
  const writes = Object.fromEntries(first.val.writes.map(({ key, value }) => [key, value]));
  expect(writes).toEqual(JSON.parse(first.val.receipt).writes);
  expect(writes["con_token.__source__"]).toBe(JSON.stringify(token));
  expect(engine.execute(deploy("con_token", token))).toEqual(first);
});

test("gives no receipt for a source that is not linked, and goes on", async () => {
  const stored = JSON.stringify(token.replace("CLAY", "SAND"));
  const engine = await instance((key) => (key === "con_a.__source__" ? stored : undefined));
  expect(engine.execute(call("transfer"))).toEqual({ tag: "unlinked", val: stored });
  for (const source of ["x", `${token}\n`, `${PROBE}${PROBE}`]) {
    const { tag, val } = engine.execute(deploy("con_b", source));
    expect([tag, JSON.parse(val)]).toEqual(["unlinked", source]);
  }
  expect(engine.execute(deploy("con_b", PROBE)).val.receipt).toBe(runOnNode([deploy("con_b", PROBE)]).receipts[0]);
});

test("words a malformed step as the Node engine does, and goes on", async () => {
  const engine = await instance();
  for (const step of ["", "{", '{"op":"call"}', '{"op":"reset","env":5}', " ".repeat(MOST_STEP_BYTES + 1)]) {
    const { tag, val } = engine.execute(step);
    expect(tag).toBe("malformed");
    expect(() => runOnNode([step])).toThrow(JSON.parse(val));
  }
  expect(engine.execute('{"op":"mark"}')).toEqual({ tag: "other" });
});

test("lets an error of the host's store through, and makes no receipt of it", async () => {
  const engine = await instance(() => {
    throw new Error("the disk is gone");
  });
  expect(() => engine.execute(call("scan"))).toThrow("the disk is gone");
});

test("the example host stops at a step that has no receipt", () => {
  const script = `\n${deploy("con_a", "x = 1")}\n${call("scan")}\n`;
  expect(run(process.execPath, ["examples/host/host.js", bindings], script)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: 'line 2: this source is not in the component: "x = 1"\n',
  });
});
