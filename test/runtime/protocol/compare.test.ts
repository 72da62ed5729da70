import { test } from "vitest";
import { expectPython } from "../collection/support.js";

test("containers compare by their items", () => {
  expectPython([
    [
      "[[1, 2] < [1, 2, 0], (1, 'b') > (1, 'a'), [1] == [1.0], [1] == (1,), [None] <= [None], {1: 2, 3: 4} == {3: 4, 1: 2.0}]",
      "[True, True, True, False, True, True]",
    ],
    [
      "[set() == now, None == 0, True == 1, False < 1, b'a' == bytearray(b'a'), 'a' == b'a']",
      "[False, False, True, True, True, False]",
    ],
    ["a = [] ; a.append(a) ; [a == a, a in a]", "[True, True]"],
    ["a = [] ; a.append(a) ; b = [] ; b.append(b) ; a == b", "RecursionError"],
    ["[None] < [1]", "TypeError"],
    ["{} < {}", "TypeError"],
    ["[] < ()", "TypeError"],
    ["now == set()", "TypeError"],
  ]);
});

test("empty containers are false", () => {
  expectPython([
    [
      "map(bool, [[], (), {}, set(), range(0), {}.keys(), '', b'', 0.0, None, zip(), [0], reversed([]), int])",
      "[False, False, False, False, False, False, False, False, False, False, True, True, True, True]",
    ],
  ]);
});

test("subscripts check their index", () => {
  expectPython([
    ["[[1, 2][-2], (1, 2)[True], 'ab'[-1], b'ab'[0]]", "[1, 2, 'b', 97]"],
    ["[1][1]", "IndexError"],
    ["[1][-2]", "IndexError"],
    ["[1][2 ** 70]", "IndexError"],
    ["[1][0.0]", "TypeError"],
    ["set([1])[0]", "TypeError"],
    ["1 in 1", "TypeError"],
  ]);
});
