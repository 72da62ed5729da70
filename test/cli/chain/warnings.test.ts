import { expect, test } from "vitest";
import { folder } from "../author/support.js";

test("replay names a field that has no effect, and gives the same receipts and status", () => {
  const steps = [
    { op: "set", key: "a", value: 1 },
    { op: "set", key: "a", value: 2, signer: "ann" },
    { op: "call", contract: "con_a", function: "f", sender: "ann" },
    { op: "get", key: "a", expect: { reslut: "9" } },
  ];
  const { kiln } = folder({ "s.jsonl": steps.map((step) => JSON.stringify(step)).join("\n") });
  const { status, stdout, stderr } = kiln("replay", "s.jsonl");
  expect([status, stdout.trim().split("\n").at(-1)]).toEqual([0, '{"status":0,"result":"2"}']);
  expect(stderr).toMatch(/^s.jsonl, line 2: .*"signer".*\n.*line 3: .*"sender".*\n.*line 4: .*"reslut".*\n$/);
});

test("an import keeps a value that no contract can read, and names it", () => {
  const { kiln } = folder({ "state.json": JSON.stringify([{ key: "con_a.price", value: { __fixed__: "1,5" } }]) });
  const named = { status: 0, stderr: expect.stringContaining('"con_a.price"') };
  expect(kiln("state", "import", "state.json", "--state", "s")).toMatchObject(named);
  expect(kiln("get", "con_a.price", "--state", "s")).toMatchObject({ ...named, stdout: '{"__fixed__":"1,5"}\n' });
});
