import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sourceOf } from "../../chain/support/chains.js";
import { scratch } from "../../chain/support/directories.js";
import { dialogue, kiln, receiptsOf, script } from "./kiln.js";

const deploy = { op: "deploy", name: "con_board", code: sourceOf("con_board") };
const call = (name, kwargs = {}, more = {}) => ({ op: "call", contract: "con_board", function: name, kwargs, ...more });
const get = (key) => ({ op: "get", key: `con_board.cells:${key}` });
const replay = (input, ...options) => kiln(["replay", "-", ...options], { input });

const EVERY_STEP =
  script({ op: "reset", name: "first", env: { block_num: 7, chain_id: "c" } }, deploy, { op: "mark" }) +
  '{"op":"set","key":"con_board.cells:a","value":{"9":1.0,"1":[1,"é"]}}\n' +
  '{"op":"call","contract":"con_board","function":"put","kwargs":{"key":"b","value":123456789012345678901}}\n' +
  script(
    get("a"),
    call("see"),
    call("see", {}, { signer: "ann", env: { block_num: 8, now: { __time__: [2030, 1, 2, 3, 4, 5, 0] } } }),
    call("put", { key: "a", value: null }),
    call("put", { key: "a", value: null }),
    call("spin", { key: "c", rounds: 100_000 }, { chi: 40 }),
    { op: "lint", code: "@export\ndef f():\n    return eval('1')" },
    { op: "reset" },
    get("b"),
    call("see"),
  );

describe("kiln replay", () => {
  it("gives each kind of step its receipt, the same in memory, on disk and in the interpreter", async () => {
    const [plain, ...others] = await Promise.all(
      [[], ["--state", scratch()], ["--engine", "interpreter"]].map((options) => replay(EVERY_STEP, ...options)),
    );
    expect(others).toEqual([plain, plain]);
    expect([plain.status, plain.stderr]).toEqual([0, ""]);
    const receipts = receiptsOf(plain);
    expect(receipts).toMatchObject([
      { status: 0 },
      { status: 0, writes: { "con_board.__developer__": '"sys"' } },
      { status: 0 },
      { status: 0 },
      { result: "null", writes: { "con_board.cells:b": '{"__big_int__":"123456789012345678901"}' }, events: [] },
      { result: '{"9":1.0,"1":[1,"\\u00e9"]}' },
      { result: '["sys","c",7,"0","1970-01-01 00:00:00"]' },
      { result: '["ann","c",8,"0","2030-01-02 03:04:05"]' },
      { writes: { "con_board.cells:a": null } },
      { status: 0 },
      { status: 1, error: "ChiExceededError", gas: 40_000, chi: 40 },
      { diagnostics: [{ code: "E014", line: 3 }], warnings: expect.any(Array) },
      { status: 0 },
      { status: 0, result: null },
      { status: 1 },
    ]);
    expect(receipts[9].writes).toEqual({});
  });

  it("holds a dialogue on standard input", async () => {
    const { ask, stop } = dialogue();
    await ask(deploy);
    const first = await ask(call("bump", { key: "a" }));
    expect(await ask(call("put", { key: "b", value: Number(first.result) + 1 }))).toMatchObject({ status: 0 });
    expect(await ask(get("b"))).toEqual({ status: 0, result: "2" });
    expect(await stop()).toEqual([0, null]);
  });

  it("names each unmet expectation, goes on, and exits with 1", async () => {
    const bump = (expected) => call("bump", { key: "a" }, { expect: expected });
    const met = bump({ status: 0, result: "1", writes: { "con_board.cells:a": "1" }, hint: "binds nothing" });
    const result = await replay(script(deploy, met, bump({ result: "7" }), bump({ writes: {} }), get("a")));
    expect([result.status, receiptsOf(result).at(-1).result]).toEqual([1, "3"]);
    expect(result.stderr.split("\n")).toEqual([
      'standard input, line 3: result: expected "7", got "2"',
      'standard input, line 4: writes: expected {}, got {"con_board.cells:a":"3"}',
      "",
    ]);
  });

  it.each([
    ['{"op":"call",', /must be a JSON object.*column 14/],
    ['{"op":"cal"}', /"op" is "cal"/],
    ['{"op":"call","contract":"c"}', /"function" is missing/],
    ['{"op":"call","contract":"c","function":"f","kwargs":[]}', /"kwargs" must be an object/],
    ['{"op":"set","key":"k","value":"caf\xe9"}', /not UTF-8 text/],
  ])("stops at the malformed step %s with its line, after the receipts before it", async (step, cause) => {
    const result = await replay(Buffer.from(`{"op":"mark"}\r\n\r\n${step}\n{"op":"mark"}\n`, "latin1"));
    expect(result).toEqual({ status: 2, stdout: '{"status":0}\n', stderr: expect.stringMatching(cause) });
    expect(result.stderr).toMatch(/^standard input, line 3: [^\n]+\n$/);
  });

  it("counts lines across reads, and takes a step longer than one", async () => {
    const file = join(scratch(), "long.jsonl");
    const long = "x".repeat(700_000);
    const steps = script({ op: "set", key: "k", value: long }, { op: "get", key: "k" });
    writeFileSync(file, `${script({ op: "mark" }).repeat(20_000)}${steps}oops`);
    const result = await kiln(["replay", file]);
    expect([result.status, receiptsOf(result).length]).toEqual([2, 20_002]);
    expect(receiptsOf(result).at(-1).result).toBe(`"${long}"`);
    expect(result.stderr).toContain(`${file}, line 20003: `);
  });

  it("names a script that it cannot read", async () => {
    const directory = scratch();
    expect(await Promise.all([kiln(["replay", `${directory}/none`]), kiln(["replay", directory])])).toEqual([
      { status: 2, stdout: "", stderr: `Cannot read ${directory}/none: there is no such file\n` },
      { status: 2, stdout: "", stderr: `Cannot read ${directory}: it is a directory\n` },
    ]);
  });

  it("loads LMDB only for a state directory", async () => {
    const probe = "process.on('exit',()=>console.error(process.report.getReport().sharedObjects.join()))";
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(probe)}` };
    const runs = await Promise.all([[], ["--state", scratch()]].map((more) => kiln(["replay", "-", ...more], { env })));
    expect(runs.map(({ stderr }) => /lmdb/.test(stderr))).toEqual([false, true]);
  });
});

describe("kiln replay --state", () => {
  it("has stored every step that it has answered, and keeps other writers out while it lives", async () => {
    const state = ["--state", scratch()];
    const { ask, stop } = dialogue(...state);
    await ask(deploy);
    await ask(call("bump", { key: "a" }));
    const [writer, reader] = await Promise.all([replay("", ...state), kiln(["get", "con_board.cells:a", ...state])]);
    expect(writer).toEqual({ status: 2, stdout: "", stderr: `${state[1]} is in use by another writer\n` });
    expect(reader.stdout).toBe("1\n");
    await ask(call("bump", { key: "a" }));
    await stop("SIGKILL");
    expect(receiptsOf(await replay(script(call("bump", { key: "a" })), ...state))).toMatchObject([{ result: "3" }]);
  });

  it("prints no receipt for a step that the disk had no room for", async () => {
    const [directory, file] = [scratch(), join(scratch(), "fill.jsonl")];
    const value = "x".repeat(50_000);
    writeFileSync(
      file,
      script(...Array.from({ length: 700 }, (_, index) => ({ op: "set", key: `c.k${index}`, value }))),
    );
    const result = await kiln(["replay", file, "--state", directory], { through: 'ulimit -f 60000 && exec "$@"' });
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining(`Cannot write to ${directory}: `)]);
    const stored = (await kiln(["get", "c.", "--prefix", "--state", directory])).stdout.match(/^\S+/gm);
    expect(stored.sort()).toEqual(
      receiptsOf(result)
        .map((_, index) => `c.k${index}`)
        .sort(),
    );
  });
});
