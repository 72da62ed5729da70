import { test } from "vitest";
import { expectPython } from "./support.js";

test("sorting is stable, in both directions", () => {
  expectPython([
    ["sorted([1.0, 2, True, 1, 1 / 2, 2 / 2])", "[0.5, 1, True, 1, 1.0, 2]"],
    [
      "[sorted(['bb', 'a', 'cc', 'd'], key=len), sorted(['bb', 'a', 'cc', 'd'], key=len, reverse=True)]",
      "[['a', 'd', 'bb', 'cc'], ['bb', 'cc', 'a', 'd']]",
    ],
    ["sorted([(2, 'a'), (1, 'b'), (), (1, 'a'), (1,)])", "[(), (1,), (1, 'a'), (1, 'b'), (2, 'a')]"],
    ["sorted([0 / 1, -(0 / 1), -1 / 2, 0 / 1])", "[-0.5, 0.0, -0.0, 0.0]"],
  ]);
});

test("keys with no total order end where CPython leaves them", () => {
  expectPython([
    ["sorted([3 / 1, float('nan'), 1 / 1, 2 / 1, float('nan'), 0 / 1])", "[3.0, nan, 1.0, 2.0, nan, 0.0]"],
    ["sorted([set([1, 2]), set([3]), set([1]), set()])", "[set(), {1, 2}, {3}, {1}]"],
  ]);
});

test("keys that cannot be compared fail", () => {
  expectPython([
    ["sorted([1, 'a'])", "TypeError"],
    ["sorted([(1,), [2]])", "TypeError"],
    ["sorted([(1, 'a'), (1, 2)])", "TypeError"],
    ["sorted([(1, 'a'), (2, 2)])", "[(1, 'a'), (2, 2)]"],
    ["sorted([b'a', 'b'])", "TypeError"],
    ["sorted([None])", "[None]"],
  ]);
});

test("a list looks empty to its key function, which must not change it", () => {
  expectPython([
    ["a = [2, 1] ; a.sort(key=a.count) ; a", "[2, 1]"],
    ["a = [2] ; a.sort(key=a.append) ; a", "ValueError"],
    ["a = [2, 1] ; a.sort(key=a.pop) ; a", "IndexError"],
  ]);
});
