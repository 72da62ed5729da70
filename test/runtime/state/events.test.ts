import { expect, test } from "vitest";
import { contract, outcomes } from "./support.js";

const refused = (rows: string[][]) =>
  rows.map(([snippet, message]) => [snippet, `AssertionError: ${message}`] as const);

test("an event lists its fields in the order declared, the indexed ones apart", () => {
  const { call } = contract([
    "E = LogEvent('É', {'a': int, 'b': indexed(int), 'c\"': str, 'd': indexed(bool)}) ; E({'d': True, 'c\"': 'é', 'b': 3, 'a': 4})",
    "LogEvent('X', {'a': indexed(int)}).write_event(event_data={'a': 1})",
  ]);
  const sender = '"signer":"sys","caller":"sys"';
  expect([...call(0).events, ...call(1).events]).toEqual([
    `{"contract":"con_t","event":"\\u00c9",${sender},"data_indexed":{"b":3,"d":true},"data":{"a":4,"c\\"":"\\u00e9"}}`,
    `{"contract":"con_t","event":"X",${sender},"data_indexed":{"a":1},"data":{}}`,
  ]);
});

test("bad data is refused with Xian's message", () => {
  const pair = "E = LogEvent('X', {'a': str, 'b': indexed(bool)})";
  const rows = refused([
    [`${pair} ; E({'a': 1, 'c': 2})`, "Unexpected argument c in the data dictionary."],
    [`${pair} ; E({'b': 1, 'a': 'y' * 2000})`, "Argument a is too large (2000 bytes). Max is 1024 bytes."],
    [`${pair} ; E({'a': '', 'b': 1})`, "Argument b is the wrong type! Expected (<class 'bool'>,), got <class 'int'>."],
    ["Ev({'a': [1]})", "Argument a is the wrong type! Expected (<class 'int'>, <class 'str'>), got <class 'list'>."],
    ["Ev({'a': -10 ** 1023})", "Argument a is too large (1025 bytes). Max is 1024 bytes."],
    ["Ev({1: 1})", "Unexpected argument 1 in the data dictionary."],
  ]);
  expect(outcomes(rows)).toEqual(rows);
});

test("a bad declaration is refused with Xian's message", () => {
  const rows = refused([
    ["LogEvent(5, 5)", "Event name must be a string."],
    ["LogEvent(' ', 5)", "Event name must not be empty."],
    ["LogEvent('X', [1])", "Args must be a dictionary."],
    ["LogEvent('X', {1: int})", "Argument names must be strings."],
    ["LogEvent('X', {' ': int})", "Argument names must not be empty."],
    ["LogEvent('X', {'a': ()})", "Argument a must declare at least one type."],
    ["LogEvent('X', {'a': (list, 5)})", "Argument a type spec must contain only types."],
    ["LogEvent('X', {'a': {'z': 1, 'b': 2}})", "Argument a has unsupported schema keys: ['b', 'z']."],
    ["LogEvent('X', {'a': {'type': 5, 'idx': None}})", "Argument a idx must be a boolean."],
    ["LogEvent('X', {'a': bytearray})", "Each type in args must be str, int, float, decimal or bool."],
    ["indexed()", "indexed() requires at least one type."],
  ]);
  expect(outcomes(rows)).toEqual(rows);
});
