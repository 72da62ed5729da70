import { expect, test } from "vitest";
import { exported, network, outcome, outcomes } from "./support.js";

const FUNCTIONS = `
def pair(a, b=2):
    return [a, b]

def keyed(a, *, c, d):
    return [a, c, d]

def loose(*rest, **named):
    return [rest, named]

def remember(item, seen=[]):
    seen.append(item)
    return seen

def nothing():
    pass
`;

test("arguments bind as in Python", () => {
  const rows = [
    ["pair(b=1, a=3)", "[3,1]"],
    ["pair(**{'a': 1}, b=5)", "[1,5]"],
    ["keyed(1, d=3, c=2)", "[1,2,3]"],
    ["loose(1, 2, rest=3)", '[[1,2],{"rest":3}]'],
    ["remember(1) ; remember(2)", "[1,2]"],
    ["remember(3)", "[3]"],
    ["pair()", "TypeError: pair() missing 1 required positional argument: 'a'"],
    ["keyed(1)", "TypeError: keyed() missing 2 required keyword-only arguments: 'c' and 'd'"],
    ["pair(1, 2, 3)", "TypeError: pair() takes from 1 to 2 positional arguments but 3 were given"],
    ["nothing(1)", "TypeError: nothing() takes 0 positional arguments but 1 was given"],
    ["pair(1, a=1)", "TypeError: pair() got multiple values for argument 'a'"],
    ["pair(1, z=1)", "TypeError: pair() got an unexpected keyword argument 'z'"],
    ["loose(a=1, **{'a': 2})", "TypeError: got multiple values for keyword argument 'a'"],
    ["loose(**{1: 2})", "TypeError: keywords must be strings"],
    ["loose(**[1])", "TypeError: argument after ** must be a mapping, not list"],
  ];
  expect(outcomes(rows, FUNCTIONS)).toEqual(rows);
});

test("functions and bound methods are values", () => {
  const rows = [
    ["[pair, nothing][0](1)", "[1,2]"],
    ["map(pair, [1])", "[[1,2]]"],
    ["[pair == pair, pair == nothing, {pair: 1}[pair]]", "[true,false,1]"],
    ["items = [] ; add = items.append ; add(1) ; items", "[1]"],
    ["sorted(['b', 'A'], key=str.lower)", '["A","b"]'],
    ["x = 5 ; x()", "TypeError: 'int' object is not callable"],
    ["pair", "TypeError: Object of type function is not JSON serializable"],
    ["hashlib.md5", "AttributeError: module 'hashlib' has no attribute 'md5'"],
  ];
  expect(outcomes(rows, FUNCTIONS)).toEqual(rows);
});

test("assert and raise give Python's errors", () => {
  const rows = [
    ["assert False", "AssertionError: "],
    ["assert [], [1, 'a']", "AssertionError: [1, 'a']"],
    ["assert True, 1 // 0", "null"],
    ["raise Exception", "Exception: "],
    ["raise Exception(1, 'a')", "Exception: (1, 'a')"],
    ["raise Exception('a') from None", "Exception: a"],
    ["raise Exception('a') from 5", "TypeError: exception causes must derive from BaseException"],
    ["raise 'a'", "TypeError: exceptions must derive from BaseException"],
    ["raise", "RuntimeError: No active exception to reraise"],
  ];
  expect(outcomes(rows)).toEqual(rows);
});

test("a failure pays for its message as encoded, and for the calls that it unwinds", () => {
  const dive = "def dive(n, text):\n    assert n or not text, text\n    return n and dive(n - 1, text)\n";
  const { call } = network({ con_a: dive + exported("f(n: int, code: int, size: int)", "dive(n, chr(code) * size)") });
  const gas = (n, code, size) => call("con_a", "f", { n, code, size }).gas;
  expect(gas(0, 10, 1000) - gas(0, 65, 1000)).toBeGreaterThan(1000);
  expect(gas(900, 65, 1) - gas(900, 65, 0)).toBeGreaterThan(900 * 100);
});

test("typecheck=True checks arguments and the result", () => {
  const checked = (name, parameters, returns = "") =>
    `@export(typecheck=True)\ndef ${name}(${parameters})${returns}:\n    return 1\n`;
  const prelude = [
    checked("number", "x: float"),
    checked("whole", "x: int = None"),
    checked("table", "x: dict[str, list[int | str]]"),
    checked("raw", "x: bytes"),
    checked("named", "**rest: int"),
    checked("text", "", " -> str"),
  ].join("");
  const rows = [
    ["[number(1), number(1.5), number(1 / 2), whole(2 ** 70), table({'a': [1, 'b']})]", "[1,1,1,1,1]"],
    ["number(True)", "TypeError: Argument 'x' must be <class 'float'>, got bool!"],
    ["whole(1.0)", "TypeError: Argument 'x' must be <class 'int'>, got ContractingDecimal!"],
    ["whole()", "TypeError: Argument 'x' must be <class 'int'>, got NoneType!"],
    ["table({'a': [1, None]})", expect.stringContaining("TypeError: Argument 'x'['a'][1] must be")],
    ["table({1: []})", "TypeError: Argument 'x' key must be <class 'str'>, got int!"],
    ["raw(bytearray(1))", "TypeError: Argument 'x' must be <class 'bytes'>, got bytearray!"],
    ["named(a=1)", "TypeError: Argument '**' must be <class 'int'>, got dict!"],
    ["text()", "TypeError: Return value must be <class 'str'>, got int!"],
  ];
  expect(outcomes(rows, prelude)).toEqual(rows);
});

test("a result may take 128 KiB as encoded, and no more", () => {
  const { call } = network({ con_a: exported("f(text: str, size: int)", "return text * size") });
  const refused = "AssertionError: Return value exceeds the maximum allowed size.";
  expect(call("con_a", "f", { text: "x", size: 131_070 }).status).toBe(0);
  expect(outcome(call("con_a", "f", { text: "x", size: 131_071 }))).toBe(refused);
  expect(call("con_a", "f", { text: "é", size: 21_845 }).status).toBe(0);
  expect(outcome(call("con_a", "f", { text: "é", size: 21_846 }))).toBe(refused);
});
