import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { compareKeys } from "#dist/index.js";
import { contract, outcomes } from "./support.js";

const OVER_CAPACITY = "AssertionError: You have exceeded the maximum write capacity per transaction!";

test("keys, values, deletions, rewrites and event fields all count against the limit on bytes written", () => {
  const fitting = [
    ["h['a'] = 'x' * N ; 1", 131_060],
    ["h['é'] = 'x' * N ; 1", 131_059],
    ["h['b'] = None ; h['a'] = 'x' * N ; 1", 131_047],
    ["h['a'] = 1 ; h['a'] = 'x' * N ; 1", 131_050],
    ["Ev({'a': 'é'}) ; h['a'] = 'x' * N ; 1", 131_051],
  ] as const;
  const rows = fitting.flatMap(([snippet, most]) => [
    [snippet.replace("N ", `${most} `), "1"] as const,
    [snippet.replace("N ", `${most + 1} `), OVER_CAPACITY] as const,
  ]);
  expect(outcomes(rows)).toEqual(rows);
});

test("reads and writes are deep copies, and a read gives the value as written", () => {
  const rows = [
    ["a = [[1]] ; h[0] = a ; a[0].append(2) ; h[0][0].append(3) ; h[0]", "[[1]]"],
    ["h[0] = ({'a': set([1])},) ; h[0][0]['a'].add(2) ; str(h[0])", "\"({'a': {1}},)\""],
    ["h[0] = bytearray(1) ; h[0].append(2) ; len(h[0])", "1"],
    ["a = [1] ; h[0] = [a, a] ; b = h[0] ; b[0].append(2) ; b", "[[1,2],[1,2]]"],
    ["t = Hash(default_value=[[1]]) ; t[0][0].append(2) ; t[0]", "[[1]]"],
    ["t = Hash(default_value=tree(60)) ; len(t[0])", "2"],
    ["h[0] = 1 / 4 ; isinstance(h[0], decimal)", "true"],
  ] as const;
  expect(outcomes(rows)).toEqual(rows);
});

test("only changed keys are reported, in the order first written", () => {
  const { store, call } = contract([
    "h['c'] = 1 ; h['same'] = 2 ; h['a'] = 1 ; h['same'] = 1 ; h['c'] = 3 ; h['no'] = None ; 1",
  ]);
  store.apply(new Map([["con_t.h:same", "1"]]));
  expect(Object.entries(call(0).writes)).toEqual([
    ["con_t.h:c", "3"],
    ["con_t.h:a", "1"],
  ]);
});

test("the store is asked for each key once in a transaction", () => {
  const { store, call } = contract(["a = [h[i % 100] for i in range(300)] ; h[5] = 1 ; len(h.all())"]);
  store.apply(new Map([["con_t.h:7", `"${"x".repeat(100_000)}"`]]));
  const get = vi.spyOn(store, "get");
  expect(call(0).result).toBe("2");
  expect(get.mock.calls.filter(([key]) => key.startsWith("con_t.h:"))).toHaveLength(100);
});

test("a scan pays for deleted keys", () => {
  const { store, call } = contract(["h.clear() ; 1", "h.clear() ; h.all()"]);
  const fill = () => store.apply(new Map(Array.from({ length: 100 }, (_, index) => [`con_t.h:${index}`, "1"])));
  const [once, twice] = [0, 1].map((index) => {
    fill();
    return call(index).gas;
  });
  expect(twice - once).toBeGreaterThan(100 * 1500);
});

test("a scan merges stored and pending keys in the order of their UTF-8", () => {
  const { call } = contract([
    "h.clear() ; 1",
    "for key, value in x:\n        h['p', key] = value ; h['pq'] = 0 ; h.all('p')",
  ]);
  const key = fc.string({ unit: fc.constantFrom("a", "b", "é", "ｚ", "😀"), maxLength: 2 });
  const writes = fc.array(fc.tuple(key, fc.option(fc.nat(), { freq: 3 })), { maxLength: 30, size: "max" });
  fc.assert(
    fc.property(writes, writes, (stored, pending) => {
      call(0);
      call(1, JSON.stringify(stored));
      const model = [...new Map([...stored, ...pending])].filter(([, value]) => value !== null);
      const expected = model.sort(([first], [second]) => compareKeys(first, second)).map(([, value]) => value);
      expect(call(1, JSON.stringify(pending)).result).toBe(JSON.stringify(expected));
    }),
    { seed: 1, numRuns: 200 },
  );
});
