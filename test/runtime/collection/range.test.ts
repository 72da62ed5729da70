import { test } from "vitest";
import { expectPython } from "./support.js";

test("a range is a sequence that is never built", () => {
  expectPython([
    [
      "r = range(10, -5, -3) ; [list(r), r[1:4], r[::-2], r[-1], len(r), r.index(4), r.count(5), r.start, r.stop, r.step]",
      "[[10, 7, 4, 1, -2], range(7, -2, -3), range(-2, 13, 6), -2, 5, 2, 0, 10, -5, -3]",
    ],
    [
      "r = range(2 ** 70, 2 ** 70 + 5, 2) ; [list(r), 2 ** 70 + 4 in r, r[1:], list(reversed(r))]",
      "[[1180591620717411303424, 1180591620717411303426, 1180591620717411303428], True, range(1180591620717411303426, 1180591620717411303430, 2), [1180591620717411303428, 1180591620717411303426, 1180591620717411303424]]",
    ],
    [
      "[2.0 in range(3), 5 / 2 in range(3), 'a' in range(3), range(0) == range(4, 1), range(1, 2) == range(1, 3, 7)]",
      "[True, False, False, True, True]",
    ],
    ["list(range(2 ** 62 - 2, 2 ** 62 + 1))", "[4611686018427387902, 4611686018427387903, 4611686018427387904]"],
    ["range(3)[3]", "IndexError"],
    ["range(3).index(3)", "ValueError"],
    ["range(1, 2, 0)", "ValueError"],
    ["range(1.0)", "TypeError"],
    ["range(131073)", "AssertionError"],
    ["range(2) < range(3)", "TypeError"],
  ]);
});
