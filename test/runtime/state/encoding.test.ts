import fc from "fast-check";
import { expect, test } from "vitest";
import { contract, outcome, outcomes } from "./support.js";

const BIG = "1180591620717411303424";
const TAGGED = `{"__big_int__":"${BIG}"}`;
const error = (name: string) => expect.stringMatching(new RegExp(`^${name}: `));

test("values are encoded as Xian encodes them", () => {
  const rows = [
    ["2 ** 70", TAGGED],
    ["[2 ** 70, {'a': 2 ** 70}]", `[${BIG},{"a":${BIG}}]`],
    ["{'a': [2 ** 70, [2 ** 70], {'b': 2 ** 70}]}", `{"a":[${TAGGED},[${BIG}],{"b":${TAGGED}}]}`],
    ["{'a': (2 ** 70,), 'b': set([2 ** 70])}", `{"a":[${BIG}],"b":{"__set__":[${BIG}]}}`],
    ["-(2 ** 63) + 1", "-9223372036854775807"],
    ["2 ** 63 - 1", '{"__big_int__":"9223372036854775807"}'],
    ["{1 / 2: 1, True: 2, None: 3, 2 ** 70: 4}", `{"0.5":1,"true":2,"null":3,"${BIG}":4}`],
    ["[float('nan'), float('inf'), -float('inf'), float('1e22')]", "[NaN,Infinity,-Infinity,1e+22]"],
    ["chr(127) + chr(11) + chr(8) + '/' + chr(0xd800)", '"\\u007f\\u000b\\b/\\ud800"'],
    ["{b'a': 1}", error("TypeError")],
    ["{'a': 1}.keys()", error("TypeError")],
  ] as const;
  expect(outcomes(rows)).toEqual(rows);
});

test("cyclic, shared and deep structures are refused cheaply", () => {
  const { call } = contract([
    "a = [] ; b = {'k': [a]} ; a.append(b) ; h[0] = [[a]] ; 1",
    "h[0] = tree(60) ; 1",
    "h[0] = nest(257, 1) ; 1",
    "h[0] = ['x' * 100000] * 100000 ; 1",
  ]);
  const receipts = [0, 1, 2, 3].map((index) => call(index));
  expect(receipts.map(({ error }) => error)).toEqual([
    "ValueError",
    "AssertionError",
    "RecursionError",
    "AssertionError",
  ]);
  for (const { gas } of receipts) expect(gas).toBeLessThan(3_000_000);
});

test("whatever is deep but can be written can be read again", () => {
  const leaves = ["1", "1.5", "now", "b'a'", "set([1])", "frozenset([(1, now)])"];
  const { call } = contract(["len(h[0])", ...leaves.map((leaf) => `h[0] = nest(x, ${leaf}) ; 1`)]);
  const deepest = leaves.map((_, index) => {
    let depth = 257;
    while (call(index + 1, String(depth)).error === "RecursionError") depth--;
    expect(outcome(call(0))).toBe("1");
    return depth;
  });
  expect(deepest).toEqual([256, 255, 254, 255, 254, 251]);
});

test("stored text is decoded with its tags", () => {
  const { store, call } = contract(["str([h[0]])"]);
  const rows = [
    ['{ "__fixed__" : 5 }', '"[5]"'],
    ['{"__delta__":[1,2,3]}', '"[1 day, 0:00:02]"'],
    ['{"__frozenset__":[2,1,1]}', '"[frozenset({1, 2})]"'],
    ['{"a":1,"b":2,"a":3}', "\"[{'a': 3, 'b': 2}]\""],
    [
      "[-0,-0.0,1E2,NaN,-999999999999999999,9999999999999999999]",
      '"[[0, -0.0, 100.0, nan, -999999999999999999, 9999999999999999999]]"',
    ],
    ['{"__fixed__":"x"}', error("InvalidOperation")],
    ['{"__delta__":[1]}', error("IndexError")],
    ['{"__set__":[[1]]}', '"[{(1,)}]"'],
    ["[".repeat(100_000), error("RecursionError")],
    ...["", "01", "1.", "[1,]", '"a', '"\t"', '"\\x"', '{"__fixed__":"1"', "nul", "1 1"].map((text) => [
      text,
      error("ValueError"),
    ]),
  ];
  const decoded = rows.map(([text]) => {
    store.apply(new Map([["con_t.h:0", text]]));
    return [text, outcome(call(0))];
  });
  expect(decoded).toEqual(rows);
});

test("any text survives being sent, written, read and returned", () => {
  const { call } = contract(["h[0] = [x] ; 1", "h[0]"]);
  const unit = fc.oneof(
    fc.constantFrom('"', "\\", "a"),
    fc.string({ unit: "binary-ascii" }),
    fc.string({ unit: "binary" }),
  );
  const ascii = (json: string) =>
    json.replace(/[^ -~]/g, (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, "0")}`);
  fc.assert(
    fc.property(fc.array(unit, { maxLength: 60 }), (units) => {
      const text = JSON.stringify(units.join(""));
      call(0, text);
      expect(outcome(call(1))).toBe(`[${ascii(text)}]`);
    }),
    { seed: 1, numRuns: 500 },
  );
});
