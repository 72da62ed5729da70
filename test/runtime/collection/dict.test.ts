import { test } from "vitest";
import { expectPython } from "./support.js";

test("a dict keeps its keys in the order first written", () => {
  expectPython([
    ["d = {'b': 1, 'a': 2} ; d['b'] = 3 ; d['c'] = d.pop('a') ; d['a'] = 0 ; d", "{'b': 3, 'c': 2, 'a': 0}"],
    [
      "d = dict([(1, 2), 'ab'], c=3) ; d.update({1: 0}, e=4) ; [d.popitem(), d.setdefault('z'), d.setdefault(1, 9), d]",
      "[('e', 4), None, 0, {1: 0, 'a': 'b', 'c': 3, 'z': None}]",
    ],
    [
      "d = {1: 2} ; e = d ; d |= [(3, 4)] ; [e, {0: 0, 3: 0} | d, {**d, 1: 5}, dict.fromkeys('aba', 0)]",
      "[{1: 2, 3: 4}, {0: 0, 3: 4, 1: 2}, {1: 5, 3: 4}, {'a': 0, 'b': 0}]",
    ],
    [
      "d = dict.fromkeys(range(100)) ; x = [d.pop(i) for i in range(97)] ; d[0] = 1 ; [d, list(reversed(d))]",
      "[{97: None, 98: None, 99: None, 0: 1}, [0, 99, 98, 97]]",
    ],
    ["{}.popitem()", "KeyError"],
    ["{}.pop(1)", "KeyError"],
    ["{}[1, 'a']", "KeyError"],
    ["dict([(1, 2, 3)])", "ValueError"],
    ["dict([1])", "TypeError"],
    ["{} | [(1, 2)]", "TypeError"],
  ]);
});

test("equal keys are one key", () => {
  expectPython([
    [
      "{1: 'a', True: 'b', 2 / 2: 'c', (1, 0): 'd', (True, 0 / 1): 'e', 'a': 0, b'a': 1}",
      "{1: 'c', (1, 0): 'e', 'a': 0, b'a': 1}",
    ],
    [
      "[{2 ** 70: 1}[float(2 ** 70)], {range(0): 1}[range(5, 2)], {frozenset([1]): 1}[frozenset([1])], {'é' * 20: 1}['é' * 20]]",
      "[1, 1, 1, 1]",
    ],
    ["{1.5: 0}", "TypeError"],
    ["{(1, []): 0}", "TypeError"],
    ["{now: 0}", "TypeError"],
    ["[{}.pop([], 1), {1: 1}.get(2), {1: 1}.get(2, 3)]", "[1, None, 3]"],
  ]);
});

test("a loop fails if its dict changes size, but may change values", () => {
  expectPython([
    ["d = {1: 1, 2: 2} ; for k in d:\n    d[k] = 0 ; d", "{1: 0, 2: 0}"],
    ["d = {1: 1} ; for k in d:\n    d[k + 1] = 0 ; d", "RuntimeError"],
    ["d = {1: 1, 2: 2} ; for k in d.values():\n    d.clear() ; d", "RuntimeError"],
    ["d = {1: 1} ; for k in d:\n    d[k + 1] = d.pop(k) ; d", "RuntimeError"],
    ["d = {1: 1, 2: 2} ; for k in reversed(d):\n    d.pop(k) ; d", "RuntimeError"],
  ]);
});

test("views follow their dict, and compare and combine as sets", () => {
  expectPython([
    [
      "d = {1: 2} ; v = [d.keys(), d.values(), d.items()] ; d[3] = [4] ; [v, 3 in v[0], [4] in v[1], (3, [4]) in v[2], [1, 2] in v[2]]",
      "[[dict_keys([1, 3]), dict_values([2, [4]]), dict_items([(1, 2), (3, [4])])], True, True, True, False]",
    ],
    [
      "k = {1: 0, 2: 0}.keys() ; [k & [2, 3], [2, 3] - k, k | (3,), k ^ range(2), k.isdisjoint([3])]",
      "[{2}, {3}, {1, 2, 3}, {0, 2}, True]",
    ],
    [
      "k = {1: 0}.keys() ; [k == {1: 5}.keys(), k < {1: 0, 2: 0}.keys(), k >= k, k > k, k == [1], k == set([1])]",
      "[True, True, True, False, False, False]",
    ],
    [
      "[{1: [2]}.items() & [(1, 3)], {1: [2], 2: 0}.items() ^ {1: [2]}.items(), {1: 2, 2: 3}.keys() <= {1: [2]}.items()]",
      "[set(), {(2, 0)}, False]",
    ],
    ["{1: [2]}.items() | []", "TypeError"],
    ["{1: 0}.keys() - [1.5]", "TypeError"],
    ["{1: 0}.keys() | None", "TypeError"],
  ]);
});
