import { expect, test } from "vitest";
import { encodeArgument, encodeArguments } from "#dist/cli/arguments.js";
import { encodeFor } from "#dist/cli/signatures.js";

const digits = "1234567890".repeat(7).slice(0, 64);
const exponent = `${digits.slice(0, 61)}e12`;

test.each([
  ["20", undefined, "20"],
  ["-20", undefined, "-20"],
  ["123456789012345678901234567890", undefined, "123456789012345678901234567890"],
  ["-2.50", undefined, '{"__fixed__":"-2.50"}'],
  ["bea", undefined, '"bea"'],
  ["", undefined, '""'],
  ["007", undefined, '"007"'],
  ["a=b", undefined, '"a=b"'],
  ["True", undefined, "true"],
  ["None", "Any", "null"],
  ['{"2":1.0,"1":1}', undefined, '{"2":1.0,"1":1}'],
  [digits, undefined, `"${digits}"`],
  [exponent, "Any", `"${exponent}"`],
  [digits, "int", digits],
  ["20", "str", '"20"'],
  ["true", "str", '"true"'],
  ["[draft] 1", "str", '"[draft] 1"'],
  ['"a\\nb"', "str", '"a\\nb"'],
  [" padded ", "str", '" padded "'],
  ["+1_000 ", "int", "1000"],
  ["007", "int", "7"],
  ["1e3", "float", '{"__fixed__":"1e3"}'],
  ["null", "float", "null"],
  ["0x00FF", "bytes", '{"__bytes__":"00ff"}'],
  ["2030-01-31", "datetime.datetime", '{"__time__":[2030,1,31,0,0,0,0]}'],
  ["2030-01-01T00:30:00.25+01:00", "datetime.datetime", '{"__time__":[2029,12,31,23,30,0,250000]}'],
])("%j annotated %s is %s", (text, annotation, encoded) => {
  expect(encodeArgument("x", text, annotation)).toBe(encoded);
});

test.each([
  ["2,5", "float"],
  ["\u22125", "int"],
  ["", "int"],
  ["yes", "bool"],
  ["abc", "bytes"],
  ["2030-02-30", "datetime.datetime"],
  ["01/02/2030", "datetime.datetime"],
  ["a,b", "list[str]"],
])("%j is refused for %s, not taken as text", (text, annotation) => {
  expect(() => encodeArgument("x", text, annotation)).toThrow(`x is annotated ${annotation} and takes`);
});

test.each([
  [["to"], "has the form name=value"],
  [["a=1", "a=2"], "given twice"],
  [["a=['b']"], "JSON needs double quotes"],
  [["to=bea\r"], "carriage return"],
  [["to=b\ufffda"], "not UTF-8"],
])("%j is refused", (words, message) => {
  expect(() => encodeArguments(words)).toThrow(message);
});

test("the annotation is that of the function that is called", () => {
  const source = [
    "@construct\ndef seed(key:\n    str = ''):\n    pass",
    "@export\ndef number(key: int):\n    pass",
    "@export\ndef text(key : str, other: Any):\n    pass\n",
  ].join("\n");
  expect(encodeFor(source, undefined, ["key=12"])).toBe('{"key":"12"}');
  expect(encodeFor(source, "number", ["key=12"])).toBe('{"key":12}');
  expect(encodeFor(source, "text", ["key=12", "other=12"])).toBe('{"key":"12","other":12}');
});

test("a keyword that no parameter names is not read by another function's annotation", () => {
  const source = "@export\ndef text(key: str):\n    pass\n@export\ndef rest(**more: Any):\n    pass\n";
  expect(encodeFor(source, "rest", ["key=12"])).toBe('{"key":12}');
});
