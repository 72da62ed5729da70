import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { TestChain } from "#dist/author/testing/index.js";
import { KILN, startKiln } from "#dist/bench/node/processes.js";
import { ANY_PORTS, GAME, scratch } from "../../support/nodes.js";

const SHOP = `import currency
prices = Hash()
prices_before = Variable()

@construct
def seed(count: int):
    for index in range(count):
        prices["item", index] = index + 0.5
    prices["items"] = "2.5"
    prices_before.set(1)

@export
def buy(price: float):
    assert price > 0, "Too cheap"
    currency.transfer_from(amount=price, to=ctx.this, main_account=ctx.caller)
    return price

@export
def total():
    prices["item", 0] = None
    prices["item", "new"] = 1
    return sum(prices.all("item"))
`;

const cwd = scratch();
const home = join(scratch(), "home");
let url = "";
let accounts = [];

const kiln = (...words) =>
  new Promise((resolve) => {
    execFile(process.execPath, [KILN, ...words], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
const live = (...words) => kiln(...words, "--rpc", url);

/** Stands between the command and the node. `meddle` may give "drop" to pass a request on and lose its answer, or an answer of its own. */
async function proxy(meddle) {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const choice = await meddle(JSON.parse(body));
    const answer =
      typeof choice === "object" ? JSON.stringify(choice) : await (await fetch(url, { method: "POST", body })).text();
    if (choice === "drop") response.destroy();
    else response.end(answer);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

beforeAll(async () => {
  writeFileSync(join(cwd, "shop.py"), SHOP);
  writeFileSync(join(cwd, "game.py"), GAME);
  url = (await startKiln(["--home", home, ...ANY_PORTS])).service;
  accounts = JSON.parse(readFileSync(join(home, "config/development_keys.json"), "utf8"));
  expect(await live("deploy", "shop.py", "count=250")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("(the source)"),
  });
  expect((await live("deploy", "game.py")).status).toBe(0);
});

test("a call prints the receipt of a local run, with a development key or a key file", async () => {
  const words = ["call", "currency", "approve", "amount=9.5", "to=con_shop"];
  const local = await kiln(...words, "--fork", url, "--signer", accounts[1].public_key);
  const sent = await live(...words, "--signer", "1");
  // A chain has a least chi, which a local run lacks.
  const withoutChi = ({ stdout }) => stdout.replace(/^chi +\d+/m, "");
  expect(withoutChi(sent)).toBe(withoutChi(local));
  expect(sent.stderr).toMatch(/Transaction [0-9A-F]{64}, block \d+/);

  writeFileSync(join(cwd, "key"), accounts[1].private_key, { mode: 0o600 });
  const bought = JSON.parse((await live("call", "con_shop", "buy", "price=2.5", "--key", "key", "--json")).stdout);
  expect(bought).toMatchObject({ outcome: "done", status: 0, result: '{"__fixed__":"2.5"}', gas: expect.any(Number) });
  expect((await live("get", "currency.balances:con_shop")).stdout).toBe('{"__fixed__":"2.5"}\n');
});

test("the receipt is exact where it depends on the block and the signature", async () => {
  const { writes, gas } = JSON.parse((await live("call", "con_game", "roll", "sides=1000000", "--json")).stdout);
  expect(gas).toBeGreaterThan(0);
  const { stdout } = await live("get", "con_game.", "--prefix");
  for (const [key, text] of Object.entries(writes)) expect(stdout).toContain(`${key} = ${text}\n`);
});

test("a trace is of the run that gave the receipt, on a node or a fork", async () => {
  const roll = ["call", "con_game", "roll", "sides=1000000", "--trace", "--json"];
  for (const place of [
    ["--rpc", url],
    ["--rpc", url, "--simulate"],
    ["--fork", url],
  ]) {
    const { trace, gas, writes } = JSON.parse((await kiln(...roll, ...place)).stdout);
    const traced = trace.entries.at(-1).entries.filter(({ kind }) => kind === "write");
    expect([trace.gas, Object.fromEntries(traced.map(({ key, value }) => [key, value]))]).toMatchObject([gas, writes]);
  }
  expect((await live("call", "con_shop", "buy", "price=0", "--trace")).stdout).toContain("✗ AssertionError: Too cheap");
});

test("refused, failed and unseen are told apart, and nothing is sent twice", async () => {
  const cheap = ["call", "con_shop", "buy", "price=0"];
  expect(await live(...cheap)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 14.*Too cheap.*Refused, at no cost/s),
  });
  expect(await live(...cheap, "--chi", "1000")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 14.*Failed: .*block \d+/s),
  });

  let broadcasts = 0;
  const lossy = await proxy(({ method }) => {
    if (method === "tx") return { error: { message: "tx not found" } };
    return method.startsWith("broadcast") && ++broadcasts ? "drop" : undefined;
  });
  const unseen = await kiln("call", "currency", "transfer", "amount=1", "to=cy", "--rpc", lossy, "--wait", "1");
  expect(unseen).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining("Sent, but not yet seen") });
  expect([broadcasts, (await live("get", "currency.balances:cy")).stdout]).toEqual([1, "1\n"]);
});

test("the node's own report is shown if the state changed after the rehearsal", async () => {
  const transfer = ["call", "currency", "transfer", "amount=1", "to=dee"];
  const busy = await proxy(
    async ({ method }) => void (method.startsWith("broadcast") && (await live(...transfer, "--signer", "2"))),
  );
  const { stdout, stderr } = await kiln(...transfer, "--rpc", busy, "--trace");
  expect(stderr).toContain("There is no trace");
  expect(stdout).toMatch(/currency.balances:dee = 2\n.*chi +\d+\n$/s);
});

test("a node that is no development chain needs a key, and one that is gone is named", async () => {
  const other = await proxy(({ method }) =>
    method === "dev_home" ? { error: { message: "Method not found" } } : undefined,
  );
  expect(await kiln("call", "con_shop", "total", "--rpc", other)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--key"),
  });
  const closed = createServer().listen(0, "127.0.0.1");
  await once(closed, "listening");
  const gone = `127.0.0.1:${closed.address().port}`;
  closed.close();
  expect(await kiln("run", "game.py", "--fork", gone)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^[^\n]*cannot reach[^\n]*\n$/),
  });
});

test("`run --fork` imports the node's contracts", async () => {
  writeFileSync(join(cwd, "probe.py"), "import con_shop\n@export\ndef f():\n    return [con_shop.total(), chain_id]\n");
  expect((await kiln("run", "probe.py", "f", "--fork", url)).stdout).toContain(
    '[{"__fixed__":"31250.5"},"kiln-local"]',
  );
});

test("a forked test chain scans, restores, changes nothing on the node, and says when the node moves", async () => {
  const warn = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const chain = new TestChain({ fork: url });
  const shop = chain.contract("con_shop");
  const start = chain.snapshot();
  expect(String(shop.call("total"))).toBe("31250.5");
  const changed = chain.snapshot();
  chain.restore(start);
  expect(Object.keys(shop.entries("prices"))).toHaveLength(251);
  expect([shop.get("prices", "items"), String(shop.get("prices", "item", 0))]).toEqual(["2.5", "0.5"]);
  chain.restore(changed);
  expect([shop.get("prices", "item", 0), chain.fork]).toEqual([
    null,
    { height: Number(chain.blockNum), hasMoved: false },
  ]);
  expect((await live("get", "con_shop.prices:item:new")).stdout).toBe("null\n");

  await live("call", "con_game", "roll", "sides=2");
  for (const key of ["con_game.last", "con_game.other"]) chain.get(key);
  expect([chain.fork.hasMoved, warn.mock.calls]).toEqual([true, [[expect.stringContaining("has moved")]]]);
});
