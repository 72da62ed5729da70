import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JsonStream } from "#dist/chain/json-stream.js";
import { createEngine, Decimal, decodeValue } from "#dist/index.js";
import { plainJson, typedText } from "#dist/node/abci/values.js";

const TAGS = ["fixed", "big_int", "time", "delta", "bytes", "bytearray", "set", "frozenset"].map((tag) => `__${tag}__`);

const CODE = `members = Variable()

@export
def join(name: str, value: Any):
    joined = members.get() or {}
    joined[name] = value
    members.set(joined)
    return joined

@export
def announce(name: str):
    LogEvent("Joined", {name: str})({name: "1"})

@export
def kind(value: Any):
    return isinstance(value, dict)
`;

function club(rules, store = undefined) {
  const engine = createEngine({ rules, store });
  engine.deploy({ name: "con_club", code: CODE });
  return { engine, call: (name, kwargs) => engine.call({ contract: "con_club", function: name, kwargs }) };
}

describe("a dict whose key is a tag's name", () => {
  test("is stored, read again, returned and shown as a dict, whatever its values", () => {
    const { engine, call } = club(2);
    const entry = fc.tuple(fc.constantFrom("ann", ...TAGS), fc.constantFrom("x", "1", "00", [1n, 2n], [2020n, 1n, 1n]));
    fc.assert(
      fc.property(fc.array(entry, { minLength: 1, maxLength: 4 }), (entries) => {
        engine.set("con_club.members", null);
        const receipts = entries.map(([name, value]) => call("join", { name, value }));
        const expected = Object.fromEntries(entries);
        expect([receipts.at(-1).result, engine.get("con_club.members")]).toEqual([expected, expected]);
        expect(decodeValue(engine.store.get("con_club.members"))).toEqual(expected);
        expect(typedText(engine.store.get("con_club.members")).type).toBe("dict");
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("is the same key to any JSON reader, and stays a dict through an import", () => {
    const { result } = club(2).call("join", { name: "__fixed__", value: "1" }).encoded;
    expect([result, JSON.parse(result)]).toEqual(['{"\\u005f_fixed__":"1"}', { __fixed__: "1" }]);
    expect(plainJson(result)).toBe('{"__fixed__":"1"}');
    const imported = (text) => new JsonStream([text].values(), "a file").storedText();
    expect([imported(result), imported('{"\\u005fa":1}')]).toEqual([result, '{"_a":1}']);
  });

  test("can be an event's field", () => {
    expect(club(2).call("announce", { name: "__fixed__" }).events[0].data).toEqual({ __fixed__: "1" });
  });

  test("locks a contract under rules 1, without an exception in the API, until an upgrade frees it", () => {
    const old = club(1);
    const statuses = ["ann", "__fixed__", "bea"].map((name) => old.call("join", { name, value: "x" }).status);
    expect(statuses).toEqual([0, 0, 1]);
    expect(old.engine.get("con_club.members")).toEqual({ ann: "x", __fixed__: "x" });
    const { result } = club(2, old.engine.store).call("join", { name: "bea", value: "x" });
    expect(Object.keys(result)).toEqual(["ann", "__fixed__", "bea"]);
  });

  test.each([1, 2])("is still a tag among the arguments under rules %i, as in Xian", (rules) => {
    expect(club(rules).call("kind", { value: { a: 1, __fixed__: "1" } }).result).toBe(false);
  });
});

test.each(TAGS)("%s with a body that no encoder writes decodes as a dict", (tag) => {
  for (const body of ["x", { a: null }, null])
    expect(decodeValue(JSON.stringify({ [tag]: body }))).toEqual({ [tag]: body });
});

test("a decimal's body may be a number", () => {
  expect(decodeValue('{"__fixed__":1.5}')).toEqual(new Decimal("1.5"));
});

test("sets within sets are shown in one pass", () => {
  const nested = `${'{"__frozenset__":['.repeat(120)}1${"]}".repeat(120)}`;
  expect(typedText(nested).text).toBe(`${"frozenset({".repeat(120)}1${"})".repeat(120)}`);
});

test("a client sees a decimal as decimal.js writes it", () => {
  const body = fc.stringMatching(/^-?[0-2]{1,4}(\.[0-2]{1,4})?(E[+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(body, (text) => {
      expect(plainJson(`{"__fixed__":"${text}"}`)).toBe(`"${new Decimal(text).toFixed()}"`);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
