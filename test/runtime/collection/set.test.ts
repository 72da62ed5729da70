import { test } from "vitest";
import { expectPython } from "./support.js";

test("a set iterates by type, then by value", () => {
  expectPython([
    ["set(['b', 2.5, None, 3, b'a', 1 / 2, True, 'a', -1])", "{None, True, -1, 3, 2.5, 0.5, 'a', 'b', b'a'}"],
    [
      "[set([1.0, 1, True]), set([2 / 2, 1.0]), frozenset('abca'), set(None)]",
      "[{True}, {1}, frozenset({'a', 'b', 'c'}), set()]",
    ],
    ["s = set([2, 1.5, 1]) ; [s.pop(), s.pop(), s]", "[1, 2, {1.5}]"],
    ["s = set([1]) ; for x in s:\n    s.add(x + 1) ; s", "{1, 2}"],
  ]);
});

test("sets combine and compare", () => {
  expectPython([
    [
      "a = set([1, 2]) ; b = frozenset([2, 3]) ; [a | b, b & a, a - b, b ^ a]",
      "[{1, 2, 3}, frozenset({2}), {1}, frozenset({1, 3})]",
    ],
    [
      "a = set([1, 2]) ; [a.union([3], 'a'), a.intersection([1, 2], [2]), a.difference([1]), a.symmetric_difference([2, 3])]",
      "[{1, 2, 3, 'a'}, {2}, {2}, {1, 3}]",
    ],
    [
      "a = set([1, 2]) ; [a.issubset([1, 2]), a.issuperset([3]), a.isdisjoint([3]), a < a, a <= a, a > set([3]), a == frozenset(a)]",
      "[True, False, True, False, True, False, True]",
    ],
    ["a = set([1]) ; b = a ; a |= set([2]) ; [a, b]", "[{1, 2}, {1}]"],
    ["a = set([1, 2, 3]) ; a.discard(9) ; a.remove(1.0) ; b = a.copy() ; a.clear() ; [a, b]", "[set(), {2, 3}]"],
    ["set([1]) | [2]", "TypeError"],
    ["set([[1]])", "TypeError"],
    ["set().remove(1)", "KeyError"],
    ["set().pop()", "KeyError"],
    ["frozenset().add(1)", "AttributeError"],
  ]);
});
