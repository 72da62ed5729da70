import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { formatFailure } from "#dist/author/index.js";
import { contractNameOf, decodeContract, decodeText } from "#dist/compiler/source/index.js";

const clean = '@export\ndef f():\n    if True:\n        return "café € \u{1f525} \ufffd"\n';
const bytes = (text) => Buffer.from(text, "latin1");

const wide = ["utf8", "utf16le", "utf16be", "utf32le", "utf32be"];
test.each(wide.flatMap((encoding) => ["", "\ufeff"].map((mark) => [encoding, mark])))(
  "%s, marked %j",
  (encoding, mark) => {
    for (const ending of ["\n", "\r\n", "\r"]) {
      const saved = iconv.encode(mark + clean.replaceAll("\n", ending), encoding, { addBOM: false });
      expect([decodeText(saved), decodeContract(saved)]).toEqual([clean, clean]);
    }
  },
);

test.each([
  ["# -*- coding: latin-1 -*-\n", "\xe9\x80", "é\x80"],
  ["#!/usr/bin/env python\r\n# vim: set fileencoding=cp1252 :\r\n", "\xe9\x80", "é€"],
  ["\n# coding=shift_jis\n", "\x93\xfa", "日"],
  ["# coding: mac_roman\n", "\x8e", "é"],
  ["# coding: utf-8-sig\n", "\xc3\xa9", "é"],
  ["\xef\xbb\xbf# coding: latin-1\n", "\xc3\xa9", "é"],
])("honours %j", (header, saved, text) => {
  expect(decodeContract(bytes(`${header}x = "${saved}"\n`))).toMatch(`\nx = "${text}"\n`);
});

test.each([
  ['x = 1\r\ny = "\xe9"\n', "line 2 is not UTF-8. Save the file as UTF-8, or name its encoding"],
  ['x = 1\n# coding: latin-1\ny = "\xe9"\n', "line 3 is not UTF-8"],
  ['# coding: ascii\n\ny = "\xe9"\n', "line 3 is not ascii"],
  ["# coding: klingon\n", "declares the encoding klingon"],
  ["# coding: utf-16\n", "declares the encoding utf-16"],
  ["# coding: hex\n", "declares the encoding hex"],
  ["\xff\xfex\x00\n\x00y", "line 2 is not UTF-16LE"],
  ["\xff\xfex\x00\x00\xd8y\x00", "line 1 is not UTF-16LE"],
])("refuses %j", (saved, message) => {
  expect(() => decodeContract(bytes(saved))).toThrow(message);
});

test("tabs become spaces in indentation, and nowhere else", () => {
  const source = (indent) =>
    `def f():\n${indent}x = [\n${indent}${indent}"\t",\t1]\n${indent}return """\n\ta""" + f'''{x["a"]}\n\tb'''\n`;
  expect(decodeContract(bytes(source("\t")))).toBe(source("    "));
});

test.each(["def f():\n\tx = 1\n    y = 2\n", "def f():\n      if x:\n\t      y = 2\n"])(
  "mixed %j is left as it is",
  (source) => {
    expect(decodeContract(bytes(source))).toBe(source);
  },
);

test.each([
  ["contracts/token.py", "con_token"],
  ["token.s.py", "con_token"],
  ["My Files/My Token.PY", "con_my_token"],
  ["con_token.py", "con_token"],
  ["token (1).py", "con_token_1"],
  ["Cafe\u0301.py", "con_cafe"],
  ["Caf\u00e9.py", "con_cafe"],
  ["代币.py", "con_contract"],
])("%s is deployed as %s", (path, name) => {
  expect(contractNameOf(path)).toBe(name);
});

test("a traceback counts repeats, and cannot steer a terminal", () => {
  const traceback = Array(10).fill({ contract: "con_a", function: "f", line: 1 });
  const text = formatFailure({ error: "Exception", message: "\x1b[2J", traceback }, () => undefined);
  expect(text.split("\n").slice(3)).toEqual([
    '  File "con_a", line 1, in f',
    "  [Previous line repeated 7 more times]",
    "Exception: \\u001b[2J",
  ]);
});
