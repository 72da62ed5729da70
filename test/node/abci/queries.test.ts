import { beforeAll, expect, test } from "vitest";
import { verifyProof } from "#dist/chain/index.js";
import { typedText } from "#dist/node/abci/values.js";
import { GAME, simulationPath } from "../../support/nodes.js";
import { genesis, openApplication, sender, startApplication } from "./support.js";

const alice = sender();
let node: Awaited<ReturnType<typeof startApplication>>;
const json = async (path) => JSON.parse(await node.text(path));

beforeAll(async () => {
  node = await startApplication();
  await node.block(...["x/1", "x2", "y", "é"].map((to) => alice.sign("currency", "approve", { to, amount: 1.5 })));
});

test.each([
  ["12", "int", "12"],
  ['{"__big_int__":"123456789012345678901234567890"}', "int", "123456789012345678901234567890"],
  ['{"__fixed__":"1.5E+3"}', "decimal", "1500"],
  ['"text"', "str", "text"],
  ["true", "bool", "True"],
  ['{"__time__":[2026,1,2,3,4,5,0]}', "str", "2026-01-02 03:04:05"],
  ['{"__delta__":[1,3661]}', "str", "1 day, 1:01:01"],
  ['{"__bytes__":"00ff41"}', "str", "b'\\x00\\xffA'"],
  ['{"__set__":[1,"a"]}', "str", "{1, 'a'}"],
  ['{"b":[{"__fixed__":"0.10"}],"a":null}', "dict", '{"a":null,"b":["0.1"]}'],
  ['{"__fixed__":"1E+999999999"}', "dict", '{"__fixed__":"1E+999999999"}'],
  ['{"__time__":"noon"}', "dict", '{"__time__":"noon"}'],
])("the stored value %s is the %s %s", (encoded, type, text) => {
  expect(typedText(encoded)).toEqual({ type, text });
});

test("/get takes a key with a slash, and has no value for one that is absent", async () => {
  expect(await node.text(`/get/currency.approvals:${alice.keys.publicKey}:x/1`)).toBe("1.5");
  expect(await node.ask("/get/currency.nothing")).toMatchObject({ code: 0, value: undefined, height: 1 });
});

test("/keys pages through a prefix", async () => {
  const prefix = `/keys/currency.approvals:${alice.keys.publicKey}`;
  const first = await json(`${prefix}/limit=1`);
  expect(first).toMatchObject({ items: ["x/1"], has_more: true, next_after: "x/1" });
  const rest = await json(`${prefix}/limit=3/after=${first.next_after}`);
  expect(rest).toMatchObject({ items: ["x2", "y", "é"], has_more: false, next_after: null });
  expect(await json("/keys/currency.balance/limit=100000")).toMatchObject({ items: [], limit: 200 });
});

test("a contract's source, methods and variables", async () => {
  expect(await node.text("/contract_source/con_game")).toBe(GAME);
  expect((await json("/contract_methods/con_game")).methods).toEqual([
    { name: "roll", arguments: [{ name: "sides", type: "int" }] },
    { name: "spin", arguments: [{ name: "turns", type: "int" }] },
  ]);
  expect(await json("/contract_vars/con_game")).toEqual({ hashes: ["rolls"], variables: ["last"] });
  expect(await json("/contract_info/con_game")).toMatchObject({ name: "con_game", has_source: true, owner: null });
  for (const route of ["source", "methods", "vars", "info"]) {
    expect(await node.ask(`/contract_${route}/con_absent`)).toMatchObject({ code: 0, value: undefined });
  }
});

test("a simulation shows its writes and keeps none", async () => {
  const simulated = await json(simulationPath("currency", "transfer", { to: "zed", amount: 2 }, alice.keys.publicKey));
  expect(simulated.state).toContainEqual({ key: "currency.balances:zed", value: 2 });
  expect(await node.text("/get/currency.balances:zed")).toBeUndefined();
  expect(await json(simulationPath("con_game", "roll", { sides: 0 }))).toMatchObject({
    status: 1,
    result: "AssertionError('Too few sides')",
  });
});

test.each(["currency.metadata:token_name", "currency.absent"])("%s has a proof", async (key) => {
  const { value, proofOps } = await node.ask(`/get/${key}`, { prove: true });
  const fits = (text) => verifyProof(node.chain.head.root, key, text, JSON.parse(proofOps.ops[0].data));
  expect([fits(value?.toString()), fits('"other"')]).toEqual([true, false]);
});

test.each([
  ["/constructor", {}, "Unknown query path: constructor"],
  ["/get/a.b", { height: 9 }, "latest height, 1"],
  ["/get/a.b", { height: -1 }, "latest height, 1"],
  ["/keys/a.b", { height: 2 ** 63 }, "latest height, 1"],
  ["/keys/a.b", { prove: true }, "Only /get"],
  ["/simulate_tx/xyz", {}, "hexadecimal"],
  ["/simulate_tx/7b7d", {}, "needs a sender"],
])("%s %j is refused with its cause", async (path, more, cause) => {
  expect(await node.ask(path, more)).toMatchObject({ code: 1, log: expect.stringContaining(cause) });
});

test("only a query of small and bounded cost is answered on the thread that runs blocks", async () => {
  const quick = ["/health", "/get_next_nonce/a", "/get/currency.metadata:token_name", "/get/no.such", "/unknown"];
  const costly = [
    ...["/get/con_game.__source__", "/keys/currency.balances", simulationPath("con_game", "roll")],
    ...["source", "methods", "vars", "info"].map((route) => `/contract_${route}/con_game`),
  ];
  node.elsewhere.length = 0;
  for (const path of [...quick, `/simulate_tx/${"20".repeat(2 << 20)}`, ...costly]) await node.ask(path);
  expect(node.elsewhere).toEqual(costly);
});

test("an answer has a limit, and a source that is no contract is an ordinary error", async () => {
  const { call, ask, heard } = await openApplication();
  const values = { "a.large": "x".repeat((4 << 20) + 1), "a.fits": "x".repeat(4 << 20), "con_a.__source__": "def (" };
  await call("initChain", genesis({ genesis: Object.entries(values).map(([key, value]) => ({ key, value })) }));
  expect((await ask("/get/a.fits")).value.length).toBe(4 << 20);
  expect(await ask("/get/a.large")).toEqual({ code: 1, log: expect.stringContaining("limit is 4194304"), height: 0 });
  expect((await ask("/get/a.large", { prove: true })).code).toBe(1);
  expect(await ask("/contract_methods/con_a")).toMatchObject({ code: 1, log: expect.stringContaining("not a valid") });
  expect(heard.warnings).toEqual([]);
});

test("a path has a limit, and a reason is well-formed text", async () => {
  expect((await node.ask(`/get/${"é".repeat(128 << 10)}`)).log).toBe("The path has 262149 bytes; the limit is 262144");
  expect((await node.ask(`/${"a".repeat(99)}😀`)).log.isWellFormed()).toBe(true);
});

test("a key too long to exist is absent", async () => {
  for (const route of ["get", "keys", "get_next_nonce", "contract_source"]) {
    expect((await node.ask(`/${route}/${"k".repeat(50_000)}`)).code).toBe(0);
  }
  expect(node.heard).toEqual({ warnings: [], faults: [] });
});
