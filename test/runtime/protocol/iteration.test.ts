import { test } from "vitest";
import { expectPython } from "../collection/support.js";

test("an iterator is used up once", () => {
  expectPython([
    ["z = zip('abc', range(2)) ; [list(z), list(z)]", "[[('a', 0), ('b', 1)], []]"],
    ["r = reversed([1, 2, 3, 4]) ; [list(zip(r, r)), list(r)]", "[[(4, 3), (2, 1)], []]"],
    ["r = reversed(range(5)) ; [3 in r, list(r)]", "[True, [2, 1, 0]]"],
    ["a = [1] ; z = zip(a) ; x = list(z) ; a.append(2) ; list(z)", "[]"],
    [
      "[list(zip()), list(reversed('aé')), list(reversed(b'ab')), list(reversed({1: 2, 3: 4}.items()))]",
      "[[], ['é', 'a'], [98, 97], [(3, 4), (1, 2)]]",
    ],
    ["list(zip([1], [1, 2], strict=True))", "ValueError"],
    ["list(zip([1, 2], [1], strict=True))", "ValueError"],
    ["reversed(zip())", "TypeError"],
    ["len(zip())", "TypeError"],
  ]);
});

test("a loop sees its list change", () => {
  expectPython([
    ["a = [1, 2, 3, 4] ; for x in a:\n    a.remove(x) ; a", "[2, 4]"],
    ["a = [1] ; for x in a:\n    a.extend([x + 1] * (x < 4)) ; a", "[1, 2, 3, 4]"],
    ["a = [1, 2, 3] ; b = [] ; for x in reversed(a):\n    b.append(x)\n    a.clear() ; b", "[3]"],
  ]);
});

test("unpacking takes any iterable of the right length", () => {
  expectPython([
    ["a, (b, c) = 'x', {1: 0, 2: 0} ; [a, b, c]", "['x', 1, 2]"],
    ["a = [1, 2] ; a[1], a[0] = a ; a", "[2, 1]"],
    ["a, b = 'abc' ; a", "ValueError"],
    ["a, b = range(1) ; a", "ValueError"],
    ["a, b = 1 ; a", "TypeError"],
  ]);
});
