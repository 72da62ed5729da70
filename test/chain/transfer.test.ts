import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { exportState, importState, openView, parseGenesis, readStateFile } from "#dist/chain/index.js";
import { JsonStream } from "#dist/chain/json-stream.js";
import { closedAfter, scratch } from "./support/directories.js";

function fileOf(content) {
  const file = join(scratch(), "state.json");
  writeFileSync(file, content);
  return file;
}
const entriesOf = (content) => [...readStateFile(fileOf(content))];

const XIAN_EXPORT = `{
  "hash": "00", "number": "12", "origin": {"signature": "", "sender": ""},
  "genesis": [
    {"key": "currency.balances:ann", "value": {"__fixed__": "2.5"}},
    {"value": {"10": 123456789012345678901234567890, "2": [1.0, "é \\u00E9"]}, "key": "c.h:é"},
    {"key": "c.__owner__", "value": null}
  ],
  "nonces": [{"key": "ann:", "value": 4}]
}`;
const XIAN_ENTRIES = [
  ["currency.balances:ann", '{"__fixed__":"2.5"}'],
  ["c.h:é", '{"10":123456789012345678901234567890,"2":[1.0,"\\u00e9 \\u00e9"]}'],
  ["__n.ann", "4"],
];

describe("state files", () => {
  it.each([
    ["as it is", XIAN_EXPORT],
    ["inside CometBFT's genesis", `{"chain_id": "x", "validators": [], "abci_genesis": ${XIAN_EXPORT}}`],
    ["with a byte-order mark and CRLF", `\ufeff${XIAN_EXPORT.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${XIAN_EXPORT}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(XIAN_EXPORT, "utf16le").swap16()],
  ])("read Xian's export %s, losing no digit and no order", (_, content) => {
    expect(entriesOf(content)).toEqual(XIAN_ENTRIES);
  });

  it("serve as a genesis", () => {
    expect(parseGenesis(XIAN_EXPORT, { chainId: "new" }).entries).toEqual(XIAN_ENTRIES);
  });

  it("are read alike wherever the text is cut", () => {
    const text = '[ {"a": -12.5e+10, "b": "x\\"\\\\\\u00e9 y", "c": [true, null, -Infinity]}, 1234567890123456789012 ]';
    for (let cut = 0; cut <= text.length; cut++) {
      const stream = new JsonStream([text.slice(0, cut), ...text.slice(cut)].values(), "text");
      const items = Array.from(stream.items(), () => stream.storedText());
      expect(items).toEqual([
        '{"a":-12.5e+10,"b":"x\\"\\\\\\u00e9 y","c":[true,null,-Infinity]}',
        "1234567890123456789012",
      ]);
    }
  });

  it("carry a state out and in again exactly", async () => {
    const entries = Array.from({ length: 4000 }, (_, index) => [`c.h:${index}`, `{"__fixed__":"${index}.5"}`]);
    entries.push(["c.odd:\n\ud800😀", '{"1":NaN,"1":[]}'], [`c.h:${"😀".repeat(1024)}`, `"${"x".repeat(200_000)}"`]);
    const [first, file] = [scratch(), join(scratch(), "export.json")];
    const original = await importState(first, entries);
    exportState(closedAfter(openView(first)), file);
    expect(readFileSync(file, "utf8")).toMatch(/^\{"genesis":\[\n\{"key":"c.h:0","value":\{"__fixed__":"0.5"\}\},\n/);
    expect(await importState(scratch(), readStateFile(file))).toEqual(original);
  });

  it.each([
    ["", /is empty/],
    ['{"state": []}', /has no "genesis" list/],
    ['{"genesis": [\n{"key": "a", "value": 1},\n{"key": "b"}]}', /line 3: the entry for "b" has no "value"/],
    ['[{"key": 5, "value": 1}]', /line 1: an entry needs a "key"/],
    ['[{"key": "a", "value": 1},\n{"key": "b", "val', /line 2: expected the end of the string/],
    ['[{"key": "a", "value": 1}]\n[]', /line 2: expected the end of the text/],
    ['[{"key": "a", "value": 1}, {"key": "a", "value": 2}]', /the key "a" is given twice/],
    ['{"genesis": [], "nonces": [{"key": "a", "value": "x"}]}', /the nonce of "a" is not a whole number/],
    [Buffer.from('[\n{"key": "caf\xe9", "value": 1}]', "latin1"), /line 2: this is not UTF-8/],
    [`[${'{"key": "a", "value": null},\n'.repeat(9000)}oops]`, /line 9001: expected an object but found "o"/],
  ])("that are faulty (%#) are refused by line, and the old state stays", async (content, message) => {
    const directory = scratch();
    await importState(directory, [["c.old", "1"]]);
    await expect(importState(directory, readStateFile(fileOf(content)), { replace: true })).rejects.toThrow(message);
    expect(closedAfter(openView(directory)).keys("")).toEqual(["c.old"]);
  });

  it("report each stage of an import that takes several batches, and none of a small one", async () => {
    const reports = [];
    const onLoad = (progress) => reports.push(progress);
    await importState(scratch(), [["c.one", "1"]], { onLoad });
    expect(reports).toEqual([]);
    const value = JSON.stringify("x".repeat(1 << 20));
    const entries = Array.from({ length: 20 }, (_, index) => [`c.${index}`, value]);
    await importState(scratch(), entries, { onLoad });
    expect(reports).toEqual([
      { stage: "read", keys: 20 },
      { stage: "ordered", keys: 20, total: 20 },
      { stage: "hashed", keys: 16, total: 20 },
      { stage: "hashed", keys: 20, total: 20 },
    ]);
  });

  it("replace a state only when told to", async () => {
    const directory = scratch();
    await importState(directory, [["c.old", "1"]]);
    await expect(importState(directory, [["c.new", "2"]])).rejects.toThrow(/already holds a state/);
    await importState(directory, [["c.new", "2"]], { replace: true });
    expect(closedAfter(openView(directory)).keys("")).toEqual(["c.new"]);
  });
});
