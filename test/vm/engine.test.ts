import { describe, expect, test } from "vitest";
import { createEngine, Datetime, Decimal, keysOf, MalformedStepError, MemoryStore, Timedelta } from "#dist/index.js";

const CODE = `
notes = Hash()
Noted = LogEvent("Noted", {"key": indexed(str), "size": int})

def check(key):
    assert key != "bad", "a bad key"

@export
def note(key: str, value: Any):
    notes[key] = value
    Noted({"key": key, "size": len(key)})
    check(key)
    return value

@export
def block():
    return [now, block_num, block_hash, chain_id]

@export
def spin():
    notes["spun"] = 1
    turns = 0
    while True:
        turns += 1
`;

function setUp(options = {}) {
  const engine = createEngine(options);
  expect(engine.deploy({ name: "con_notes", code: CODE }).status).toBe(0);
  const call = (name, kwargs = {}, more = {}) =>
    engine.call({ contract: "con_notes", function: name, kwargs, ...more });
  return { engine, call };
}

describe("typed values", () => {
  const { engine, call } = setUp();

  test.each([
    [null],
    [true],
    [2n ** 200n + 1n],
    [-(2n ** 63n)],
    [new Decimal("1234567890123456789012345678901234567890.000000000000000000000000000001")],
    ['é😀\0"\\'],
    [Uint8Array.of(0, 255)],
    [new Datetime(2026, 1, 15, 12, 30, 5)],
    [new Timedelta(3, 60)],
    [[1n, [0.5], { nested: [] }]],
    [new Set([1n, "a"])],
    [JSON.parse('{"__proto__": "own"}')],
  ])("%o comes back as it went in, from a result and from state", (value) => {
    expect(call("note", { key: "k", value })).toMatchObject({ status: 0 });
    expect(call("note", { key: "k", value }).result).toEqual(value);
    expect(engine.get("con_notes.notes:k")).toEqual(value);
  });

  test("a whole number is an int, and a fraction becomes a decimal", () => {
    expect(call("note", { key: "k", value: 7 }).result).toBe(7n);
    expect(call("note", { key: "k", value: 0.1 }).result).toEqual(new Decimal("0.1"));
  });

  test("a Map keeps the order of keys that look like numbers", () => {
    const value = new Map([
      ["10", 1],
      ["2", 2],
    ]);
    expect(call("note", { key: "k", value }).encoded.result).toBe('{"10":1,"2":2}');
  });

  test("a value that cannot be sent exactly is refused with its place", () => {
    expect(() => call("note", { key: "k", value: [2 ** 60] })).toThrow(/kwargs\.value\[0\] is .* use a bigint/);
    expect(() => call("note", { key: "k", value: () => 1 })).toThrow(/kwargs\.value is function/);
    const cycle = [];
    cycle.push(cycle);
    expect(() => call("note", { key: "k", value: cycle })).toThrow(/holds itself/);
  });
});

describe("receipts", () => {
  test("a success gives writes, events and cost", () => {
    const receipt = setUp().call("note", { key: "abc", value: 5 }, { signer: "ann" });
    expect(receipt.writes).toEqual({ "con_notes.notes:abc": 5n });
    expect(receipt.events).toEqual([
      {
        contract: "con_notes",
        event: "Noted",
        signer: "ann",
        caller: "ann",
        data_indexed: { key: "abc" },
        data: { size: 3n },
      },
    ]);
    expect(receipt.chi).toBe(Math.floor(receipt.gas / 1000) + 5);
  });

  test.each([
    ["an unknown contract", { contract: "con_absent", function: "note" }, "ImportError"],
    ["an unknown function", { function: "absent" }, "AttributeError"],
    ["an unknown argument", { function: "block", kwargs: { extra: 1 } }, "TypeError"],
    ["a failed assert", { function: "note", kwargs: { key: "bad", value: 1 } }, "AssertionError"],
    ["running out of gas", { function: "spin", chi: 500 }, "ChiExceededError"],
  ])("%s changes nothing, and the engine goes on", (_, request, error) => {
    const { engine, call } = setUp();
    const before = new Map(engine.store.entries());
    expect(engine.call({ contract: "con_notes", ...request })).toMatchObject({
      status: 1,
      error,
      writes: {},
      events: [],
    });
    expect(new Map(engine.store.entries())).toEqual(before);
    expect(call("note", { key: "k", value: 1 }).result).toBe(1n);
  });

  test("running out of gas in a loop costs the whole limit", () => {
    expect(setUp().call("spin", {}, { chi: 500 })).toMatchObject({ gas: 500_000, chi: 500 });
  });

  test("a traceback names each function and line", () => {
    expect(setUp().call("note", { key: "bad", value: 1 }).traceback).toEqual([
      { contract: "con_notes", function: "note", line: 12 },
      { contract: "con_notes", function: "check", line: 6 },
    ]);
  });

  test("a simulation gives the call's receipt and keeps nothing", () => {
    const { engine, call } = setUp();
    const kwargs = { key: "k", value: 1 };
    const simulated = engine.simulate({ contract: "con_notes", function: "note", kwargs });
    expect(engine.get("con_notes.notes:k")).toBeNull();
    expect(call("note", kwargs)).toEqual(simulated);
  });
});

describe("the environment", () => {
  test("has fixed defaults, which an engine and then a call may override", () => {
    const { engine, call } = setUp();
    expect(call("block").result).toEqual([new Datetime(1970, 1, 1), 0n, "0", ""]);
    engine.setEnvironment({ now: new Date("2026-03-04T05:06:07Z"), chain_id: "test" });
    expect(call("block", {}, { env: { block_num: 9 } }).result).toEqual([
      new Datetime(2026, 3, 4, 5, 6, 7),
      9n,
      "0",
      "test",
    ]);
    expect(call("block").result[1]).toBe(0n);
  });

  test("stays as it was when a new one is refused", () => {
    const { engine, call } = setUp();
    engine.setEnvironment({ chain_id: "kept" });
    expect(() => engine.setEnvironment({ chain_id: "lost", block_num: [] })).toThrow(
      'block_num in "env" cannot be a list',
    );
    expect(call("block").result[3]).toBe("kept");
  });
});

describe("encoded steps", () => {
  test.each([
    ["[]", /JSON object/],
    ['{"op":"call",}', /column 14/],
    ["{}", /"op" is missing/],
    ['{"op":"fly"}', /"fly", not reset/],
    ['{"op":"call","contract":"c"}', /"function" is missing/],
    ['{"op":"call","contract":"c","function":"f","kwargs":[]}', /"kwargs" must be an object/],
    ['{"op":"call","contract":"c","function":"f","chi":-1}', /"chi" must be a whole number/],
    ['{"op":"set","key":"k"}', /"value" is missing/],
    ['{"op":"get","key":1}', /"key" must be a string/],
  ])("%s is malformed", (step, reason) => {
    expect(() => createEngine().execute(step)).toThrow(MalformedStepError);
    expect(() => createEngine().execute(step)).toThrow(reason);
  });

  test("text, bytes and lines give the same receipts, however many and large", () => {
    const note = (key, value) =>
      JSON.stringify({ op: "call", contract: "con_notes", function: "note", kwargs: { key, value } });
    const steps = Array.from({ length: 900 }, (_, index) =>
      index % 300 === 7
        ? note("long", `${index}`.padEnd(100_000, "x"))
        : note(index % 50 ? `k${index % 9}` : "bad", index),
    );
    const [byText, byBytes, byLines] = [setUp(), setUp(), setUp()].map(({ engine }) => engine);
    const expected = steps.map((step) => byText.execute(step));
    expect(steps.map((step) => Buffer.from(byBytes.executeBytes(Buffer.from(step))).toString())).toEqual(expected);
    let output = "";
    const receipts = (lines) => {
      output += Buffer.from(lines);
    };
    expect(byLines.executeLines(Buffer.from(`${steps.join("\r\n")}\n\n`), { receipts })).toBe(steps.length + 2);
    expect(output).toBe(`${expected.join("\n")}\n`);
  });
});

describe("an embedder's store", () => {
  function mapStore() {
    const texts = new Map();
    const applied = [];
    const store = {
      get: (key) => texts.get(key),
      nextKey: (prefix, after = "") => [...texts.keys()].sort().find((key) => key.startsWith(prefix) && key > after),
      apply(writes) {
        applied.push(new Map(writes));
        for (const [key, text] of writes) text === null ? texts.delete(key) : texts.set(key, text);
      },
    };
    return { store, applied };
  }

  test("gets each transaction's writes at once, and gives the receipts of the built-in store", () => {
    const { store, applied } = mapStore();
    const kwargs = { key: "é", value: "x".repeat(70_000) };
    expect(setUp({ store }).call("note", kwargs)).toEqual(setUp().call("note", kwargs));
    expect(applied.map((writes) => writes.size)).toEqual([5, 1]);
  });

  test("is emptied by a reset though it has no `clear`", () => {
    const { store } = mapStore();
    setUp({ store }).engine.execute('{"op":"reset"}');
    expect([...keysOf(store)]).toEqual([]);
  });

  test("may extend MemoryStore, and then sees every read", () => {
    const reads = [];
    class Watched extends MemoryStore {
      get(key) {
        reads.push(key);
        return super.get(key);
      }
    }
    setUp({ store: new Watched() }).call("note", { key: "seen", value: 1 });
    expect(reads).toContain("con_notes.notes:seen");
  });

  test("cannot use the engine from inside a transaction", () => {
    const { engine, call } = setUp();
    const { store } = engine;
    engine.store = { ...mapStore().store, get: () => engine.execute('{"op":"mark"}') };
    expect(() => call("block")).toThrow(/inside one of its own transactions/);
    engine.store = store;
    expect(call("block").status).toBe(0);
  });
});
