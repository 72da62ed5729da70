import { cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { output, run } from "../component/support.js";
import { startServer } from "../support/language-client.js";

const VERSION = "1.1.414";
const peer = resolve(`.cache/peers/pyright-${VERSION}`);
const pyright = join(peer, "node_modules/pyright");
const project = realpathSync(mkdtempSync(join(tmpdir(), "kiln-pyright-")));

beforeAll(() => {
  if (!existsSync(pyright)) output("npm", ["install", "--prefix", peer, "--no-audit", `pyright@${VERSION}`]);
  output(process.execPath, ["bin/kiln.js", "init", project]);
});
afterAll(() => rmSync(project, { recursive: true }));

test("pyright finds fault with a wrong contract, and with no correct one", () => {
  for (const from of ["examples", "node/contracts"]) {
    for (const name of readdirSync(from).filter((each) => each.endsWith(".py")))
      cpSync(join(from, name), join(project, from, name));
  }
  const wrong = "bids = Hash()\n@export\ndef f():\n    bids.get(ctx.caller)\n    crypto.verify(ctx.sender)\n";
  writeFileSync(join(project, "wrong.py"), wrong);
  const { stdout } = run(process.execPath, [join(pyright, "index.js"), "--outputjson", "--project", project]);
  const { generalDiagnostics, summary } = JSON.parse(stdout);
  expect(
    generalDiagnostics.map(
      ({ file, range, rule }) => `${file.slice(project.length + 1)}:${range.start.line + 1} ${rule}`,
    ),
  ).toEqual([
    "wrong.py:4 reportAttributeAccessIssue",
    "wrong.py:5 reportCallIssue",
    "wrong.py:5 reportAttributeAccessIssue",
  ]);
  expect(summary.filesAnalyzed).toBeGreaterThan(9);
});

test("pyright's language server completes ctx, stores and libraries", async () => {
  const server = await startServer(project, join(pyright, "langserver.index.js"), "--stdio");
  const members = { ctx: "caller", owner: "set", bids: "all", hashlib: "sha3", now: "year", zk: "verify_groth16" };
  const lines = ["owner = Variable()", "bids = Hash()", ...Object.keys(members).map((name) => `${name}.`)];
  await server.notify("workspace/didChangeConfiguration", { settings: {} });
  for (const [index, member] of Object.values(members).entries()) {
    const name = `contracts/draft${index}.py`;
    const line = lines[index + 2];
    await server.open(name, [...lines.slice(0, 2), line].join("\n"));
    const { items } = await server.ask("completion", name, 2, line.length);
    expect(items.map(({ label }) => label)).toContain(member);
  }
  await server.stop();
});
