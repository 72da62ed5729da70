import { expect, onTestFinished, test, vi } from "vitest";
import { remarker } from "#dist/cli/chain/remarks.js";
import { undecodableWarning } from "#dist/cli/chain/undecodable.js";
import { formatSuccess } from "#dist/cli/receipts.js";
import { encodeFor } from "#dist/cli/signatures.js";
import { differenceFrom } from "#dist/index.js";
import { folder } from "./support.js";

test.each([
  ["int", "2.5", "n is annotated int, but n is a decimal. Write a number such as 20"],
  ["int", "true", "n is a bool"],
  ["int", '"5"', "n is a str"],
  ["float", "None", "n is None"],
  ["bool", "1", "Write true or false"],
  ["dict", "[1]", "n is a list"],
  ["dict[str, list[int]]", '{"a":[1,"b"]}', 'n["a"][1] is a str'],
  ["int", "5", undefined],
  ["float", "5", undefined],
  ["float", "2.50e1", undefined],
  ["int = None", "None", undefined],
  ["Any", "[1]", undefined],
  ["list[int | None]", "[1,null]", undefined],
  ["datetime.datetime", "2030-01-01", undefined],
])("an argument annotated %s, given as %s", (annotation, text, warning) => {
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => error.mockRestore());
  encodeFor(`@export\ndef f(n: ${annotation}):\n    pass\n`, "f", [`n=${text}`]);
  expect(error.mock.calls).toEqual(warning ? [[expect.stringContaining(warning)]] : []);
});

test.each([
  [{ op: "call", args: {} }, `a call step ignores "args"; write 'kwargs'`],
  [{ op: "deploy", kwargs: {} }, "write 'args'"],
  [{ op: "call", singer: "ann" }, "write 'signer'"],
  [{ op: "call", block_num: 1 }, "inside 'env'"],
  [{ op: "get", expected: {} }, "write 'expect'"],
  [{ op: "call", expect: { reslut: "1" } }, "write 'result'"],
  [{ op: "get", expect: { writes: {} } }, 'has no "writes" to compare'],
  [{ op: "call", expect: {} }, "compares nothing"],
])("the step %j gets one remark in a script", (step, remark) => {
  const remarksOn = remarker();
  expect([step, step].flatMap(remarksOn)).toEqual([expect.stringContaining(remark)]);
});

test("every field of a receipt can be expected", () => {
  const frame = { contract: "con_a", function: "f", line: 2 };
  const receipt = { gas: 7, chi: 5, traceback: [frame], warnings: [{ code: "W001", line: 1, column: 2 }] };
  expect(differenceFrom(receipt, receipt)).toBeUndefined();
  for (const [field, value] of Object.entries({ gas: 1, chi: 1, traceback: [{ ...frame, line: 3 }], warnings: [] })) {
    expect(differenceFrom({ [field]: value }, receipt)).toMatch(`${field}: expected`);
  }
});

test("a stored value is named only if a contract cannot read it", () => {
  const unreadable = [
    '{"__fixed__":"1,5"}',
    '[{"a":{"__time__":[2030,13,1]}}]',
    '{"__bytes__":"xyz"}',
    '{"__set__":5}',
  ];
  for (const text of unreadable) expect(undecodableWarning("con_a.v", text)).toMatch(/"con_a\.v".*Write it like/);
  const readable = ['{"__fixed__":1.5}', '{"__fixed__":"1,5","a":1}', '{"\\u005f_fixed__":"1,5"}', '"__fixed__"'];
  for (const text of readable) expect(undecodableWarning("con_a.v", text)).toBeUndefined();
});

test("a key stays on its line of a receipt", () => {
  const writes = { "con_a.h:k\nforged\u2028": "1" };
  const text = formatSuccess({ status: 0, result: "null", writes, events: [], gas: 1, chi: 1 });
  expect(text).toContain("writes  con_a.h:k\\nforged\\u2028 = 1\n");
});

test("a source that is too large is refused with both sizes", () => {
  const sourceOf = (lines) => `@export\ndef f():\n${"\tx = 1\n".repeat(lines)}`;
  // The first is too large only once its tabs are spaces, as they are when it is deployed.
  const { kiln } = folder({ "tabs.py": sourceOf(15_000), "huge.py": sourceOf(200_000) });
  expect(kiln("lint", ".")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/1,400,017 .*150,017 .*131,072/s),
  });
  expect(kiln("compile", "tabs.py")).toMatchObject({ status: 1, stderr: expect.stringMatching(/150,017 .*131,072/) });
  expect(JSON.parse(kiln("run", "tabs.py", "--json").stdout).error).toBe("AssertionError");
});

test("lint finds other contracts in the folder, among its files, and in the engine", () => {
  const exporting = (name) => `@export\ndef ${name}():\n    pass\n`;
  const calls = ["con_bank", "con_mint", "con_either", "con_absent", "con_script", "submission"];
  const { kiln } = folder({
    "shop/shop.py": `import ${calls}\n@export\ndef f():\n${calls.map((name) => `    ${name}.absent()\n`).join("")}`,
    "shop/bank.py": exporting("pay"),
    "shop/either.py": exporting("a"),
    "shop/con_either.py": exporting("b"),
    "shop/script.py": "x = 1",
    "other/bank.py": exporting("absent"),
    "other/mint.s.py": exporting("mint"),
  });
  const { warnings } = JSON.parse(kiln("lint", ".", "--json").stdout).find(({ file }) => file.endsWith("shop.py"));
  expect(warnings.map(({ line }) => calls[line - 4])).toEqual(["con_bank", "con_mint", "submission"]);
});
