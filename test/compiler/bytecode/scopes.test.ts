import { expect, test } from "vitest";
import { exported, network, outcome, outcomes } from "../../runtime/execution/support.js";

const UNBOUND = (name) =>
  `UnboundLocalError: cannot access local variable '${name}' where it is not associated with a value`;

test("names resolve as in Python", () => {
  const prelude = `size = len([1])
len = 3
count = 1
count += 1
for last in range(3):
    pass
def range2(n):
    return [7]
def sum(items):
    return "mine"`;
  const rows = [
    ["[size, len, count, last, sum([1])]", '[1,3,2,2,"mine"]'],
    ["range = range2 ; [n for n in range(3)]", "[7]"],
    ["ctx = 3 ; ctx", "3"],
    ["count += 1 ; count", UNBOUND("count")],
    ["for n in []: ;     pass ; n", UNBOUND("n")],
    ["x = 3 ; [[x for x in range(x)], x]", "[[0,1,2],3]"],
    ["[x for x in range(2) for x in range(x + 1)]", "[0,0,1]"],
    ["[y for x in [1] for y in y]", UNBOUND("y")],
    ["[n for n in [1]] ; n", "NameError: name 'n' is not defined"],
  ];
  expect(outcomes(rows, prelude)).toEqual(rows);
});

test("operands and targets are evaluated in Python's order", () => {
  const prelude = "log = []\ndef note(x):\n    log.append(x)\n    return x\ndef pair(a, b):\n    pass";
  const rows = [
    ["table = {} ; table[note(1)] = note(2) ; log", "[2,1]"],
    ["table = {1: 1} ; table[note(1)] += note(2) ; log", "[1,2]"],
    ["{note(1): note(2) for n in [1]} ; log", "[1,2]"],
    ["pair(b=note(1), a=note(2)) ; log", "[1,2]"],
    ["note(1) < note(2) < note(0) < note(5) ; log", "[1,2,0]"],
    ["a, b = b, a = 1, 2 ; [a, b]", "[2,1]"],
    ["n = 0 ; items = [0, 0] ; n, items[n] = 1, 2 ; items", "[0,2]"],
    ["x = 2 ; x = 1 + x * x - x ; x", "3"],
    ["f'{log}{note(1)}{log}'", '"[]1[1]"'],
    ["step = 2 ; for n in range(0, 5, step): ;     step = note(n) ; log", "[0,2,4]"],
  ];
  expect(outcomes(rows, prelude)).toEqual(rows);
});

test("the module's body can use only what it has reached", () => {
  const { deploy } = network();
  const late = "def get():\n    return value\nearly = get()\nvalue = 1\n";
  expect(outcome(deploy("con_a", late + exported("f()", "pass")))).toBe("NameError: name 'value' is not defined");
  expect(outcome(deploy("con_a", `early = f()\n${exported("f()", "pass")}`))).toBe(
    "NameError: name 'f' is not defined",
  );
});

test("a private function or a store hides a parameter of its name, as in Xian", () => {
  const prelude =
    "def fee():\n    return 1\ndef charge(fee):\n    return fee()\ndef own(fee):\n    fee = 2\n    return fee\ndef read(table):\n    return table[0]\ntable = Hash(default_value=3)";
  const rows = [
    ["charge(fee=5)", "1"],
    ["own(5)", "2"],
    ["read([5])", "3"],
  ];
  expect(outcomes(rows, prelude)).toEqual(rows);
});
