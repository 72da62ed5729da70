import { test } from "vitest";
import { expectPython } from "../collection/support.js";

test("min, max, sum, any and all fold an iterable", () => {
  expectPython([
    [
      "[min(1, True, 1.0), max([1.0, 1]), min('bca'), max([], default=7), max(['a', 'bb', 'cc'], key=len), min([2, 1], key=None)]",
      "[1, 1, 'a', 7, 'bb', 1]",
    ],
    [
      "[sum([]), sum([1.5, 2], 1), sum([[1], [2]], []), sum([2 ** 62, 2 ** 62, 2 ** 62, True]), sum([1 / 10] * 10)]",
      "[0, 4.5, [1, 2], 13835058055282163713, 1.0]",
    ],
    ["[any([]), all([]), any([0, '', [0]]), all([1, 0.0]), any(range(1))]", "[False, True, True, False, False]"],
    ["min([])", "ValueError"],
    ["max(1, 2, default=0)", "TypeError"],
    ["max(1)", "TypeError"],
    ["sum(['a'], '')", "TypeError"],
  ]);
});

test("map and filter give lists", () => {
  expectPython([
    [
      "[map(str, (1, 2)), map(max, [1, 5, 9], [3, 4]), filter(None, [0, 1, '', 'a']), filter(len, ['', 'a'])]",
      "[['1', '2'], [3, 5], [1, 'a'], ['a']]",
    ],
    ["map(1, [])", "TypeError"],
    ["map(len)", "TypeError"],
  ]);
});

test("isinstance and issubclass take types, tuples and unions", () => {
  expectPython([
    [
      "[isinstance(True, int), isinstance(1, bool), isinstance(1.5, float), isinstance(2 ** 70, (str, (int,))), isinstance(None, int | None)]",
      "[True, False, False, True, True]",
    ],
    [
      "[issubclass(bool, int), issubclass(int, (str, bool)), isinstance(zip(), zip), isinstance(reversed([]), reversed)]",
      "[True, False, True, False]",
    ],
    ["isinstance(1, [int])", "TypeError"],
    ["issubclass(1, int)", "TypeError"],
  ]);
});
