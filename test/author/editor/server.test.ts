import { join } from "node:path";
import { expect, test } from "vitest";
import { hoverOf } from "#dist/author/editor/analysis.js";
import { natives } from "#dist/runtime-asm/abi/index.js";
import { folder, root } from "../../cli/author/support.js";
import { startServer } from "../../support/language-client.js";

const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

test("an editor gets diagnostics as one types, and a hover", async () => {
  const bank = "@export\ndef pay(amount: int):\n    pass\n";
  const { cwd } = folder({ "bank.py": bank });
  const server = await startServer(cwd, join(root, "bin/kiln.js"), "lsp", "--stdio");
  const after = (action) => server.diagnostics("shop.py", action);

  // The emoji is one column to Kiln, and two to the protocol.
  const shop = 'import con_bank\r\n@export\r\ndef f():\r\n    con_bank.pay(amount=len("😀" + ctx.sender))\r\n';
  expect(await after(() => server.open("shop.py", shop))).toMatchObject([
    { code: "W011", severity: 2, source: "kiln", range: range(3, 35, 45) },
  ]);
  expect(await after(() => server.change("shop.py", { range: range(3, 39, 45), text: "caller" }))).toEqual([]);
  expect((await server.ask("hover", "shop.py", 3, 41)).contents.value).toContain("ctx.caller  # 4 gas");

  // The other contract is changed in the editor, and not saved.
  expect(await after(() => server.open("bank.py", bank.replace("pay", "repay")))).toMatchObject([{ code: "W014" }]);
  expect(await after(() => server.close("bank.py"))).toEqual([]);
  expect(await after(() => server.change("shop.py", { text: "def f(:" }))).toMatchObject([
    { code: "E020", severity: 1 },
  ]);
  expect(await after(() => server.close("shop.py"))).toEqual([]);

  for (const [name, text] of [
    ["test_shop.py", "x = 1"],
    ["deploy.py", "import os\nprint(os.name)"],
  ]) {
    expect(await server.diagnostics(name, () => server.open(name, text))).toEqual([]);
  }
  expect(await server.stop()).toBe(0);
});

/** The hover's lines where the text has a `^`. */
function hover(marked) {
  const before = marked.slice(0, marked.indexOf("^")).split("\n");
  const found = hoverOf(marked.replace("^", ""), { line: before.length - 1, character: before.at(-1).length });
  return found?.contents.value.split("\n").slice(1, -1) ?? [];
}

test.each([
  ["x = l^en([])", "len(object, /)  # 4 gas a call, beside its work"],
  ["x = H^ash()", "Hash(*, default_value=...)"],
  ["v = Variable()\nx = v.get().get(v.g^et())", "Variable.get()  # 10 gas"],
  ["x = ctx.caller.spl^it()", "str.split(sep=..., maxsplit=...)"],
  ["x = datetime.time^delta(days=1)", "datetime.timedelta(weeks=..., "],
  ["x = (now\n  .ye^ar)", "datetime.datetime.year  # 8 gas"],
  ["x = zk.verify_gr^oth16", "zk.verify_groth16(vk_id, proof_hex, public_inputs)"],
  ["def f(:\n  crypto.ver^ify(", "crypto.verify(vk, msg, signature)"],
])("the hover of %j", (marked, start) => {
  expect(hover(marked).map((line) => line.slice(0, start.length))).toEqual([start]);
});

test("a method of an unknown value shows each that it may be, and a library its members", () => {
  expect(hover("def f(a):\n  a.app^end(1)").join()).toMatch(/^Variable\.append.*list\.append.*bytearray\.append/);
  expect(hover("x = hash^lib")).toHaveLength(natives.filter(({ owners }) => owners.includes("Hashlib")).length);
});

test.each(["def f(len):\n  return l^en", "x = 'l^en'", "# l^en", "x = 1 ^ + 2"])("%j has no hover", (marked) => {
  expect(hover(marked)).toEqual([]);
});
