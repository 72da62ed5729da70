import { test } from "vitest";
import { expectPython } from "./support.js";

test("a list's methods change it in place", () => {
  expectPython([
    ["a = [1, 2] ; a.insert(-9, 0) ; a.insert(9, 3) ; a.insert(-1, 'x') ; a", "[0, 1, 2, 'x', 3]"],
    ["a = [1, 2, 3] ; [a.pop(), a.pop(-2), a]", "[3, 1, [2]]"],
    ["a = [1, True, 1.0] ; a.remove(1.0) ; a", "[True, 1]"],
    ["a = [1, 2] ; a.extend(a) ; a.extend('ab') ; a.extend({7: 0}) ; a", "[1, 2, 1, 2, 'a', 'b', 7]"],
    ["a = [1] ; b = a ; a += range(2) ; b", "[1, 0, 1]"],
    ["a = [1, 2, 3] ; b = a.copy() ; a.reverse() ; b.clear() ; [a, b]", "[[3, 2, 1], []]"],
    [
      "a = list(range(40)) ; b = [a.pop(0) for i in range(20)] ; a.extend(b) ; a.pop(3) ; a[:4] + a[-2:]",
      "[20, 21, 22, 24, 18, 19]",
    ],
    ["[].pop()", "IndexError"],
    ["[1].pop(1)", "IndexError"],
    ["[1].pop(2 ** 70)", "OverflowError"],
    ["[1].remove(2)", "ValueError"],
    ["[1].insert(1.0, 2)", "TypeError"],
    ["[1].append(object=2)", "TypeError"],
  ]);
});

test("lists and tuples are searched by equality", () => {
  expectPython([
    ["[[1, True, 1.0, 2 / 2, '1'].count(1), (1, 2, 1).index(1, 1), (1, 2, 1).index(1, -1, 2 ** 70)]", "[4, 2, 2]"],
    ["n = float('nan') ; [n in [n], float('nan') in [n], [n] == [n], [n].count(n)]", "[True, False, True, 1]"],
    ["(1, 2).index(1, 1)", "ValueError"],
    ["[1].index(1, None)", "TypeError"],
  ]);
});

test("slices read and assign", () => {
  expectPython([
    [
      "a = [0, 1, 2, 3, 4] ; [a[::-2], a[3:1], a[-9:2], a[4:0:-3], a[::2 ** 70], a[True:], a[-2 ** 70::-1]]",
      "[[4, 2, 0], [], [0, 1], [4, 1], [0], [1, 2, 3, 4], []]",
    ],
    ["a = [0, 1, 2, 3] ; a[1:3] = 'xyz' ; a[3:1] = [9] ; a[9:] = (8,) ; a", "[0, 'x', 'y', 9, 'z', 3, 8]"],
    ["a = [0, 1, 2] ; a[1:2] = a ; a[::-1] = a ; a", "[2, 2, 1, 0, 0]"],
    ["a = [0, 1, 2] ; a[:] = reversed(a) ; a", "[2, 1, 0]"],
    ["a = [0, 1, 2] ; a[::2] = [1] ; a", "ValueError"],
    ["a = [0] ; a[::0] = 5 ; a", "ValueError"],
    ["a = [0] ; a[:] = 5 ; a", "TypeError"],
    ["(0, 1)[1.0:]", "TypeError"],
    ["a = (0,) ; a[0] = 1 ; a", "TypeError"],
  ]);
});

test("concatenation and repetition share the items", () => {
  expectPython([
    ["a = [[]] * 2 ; a[0].append(1) ; a", "[[1], [1]]"],
    [
      "[(1, 2) * 3, 2 * [0, 1, 2], [1] * -1, [1] * True, len([0] * 131072), [7] * 9]",
      "[(1, 2, 1, 2, 1, 2), [0, 1, 2, 0, 1, 2], [], [1], 131072, [7, 7, 7, 7, 7, 7, 7, 7, 7]]",
    ],
    ["[1] + (2,)", "TypeError"],
    ["[1] * 'a'", "TypeError"],
    ["[0, 1] * 65537", "AssertionError"],
  ]);
});
