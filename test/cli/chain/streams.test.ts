import { closeSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { readLines } from "#dist/cli/streams.js";
import { scratch } from "../../chain/support/directories.js";

/** The text that is given, and then the error if there is one. */
function read(bytes) {
  const file = join(scratch(), "script");
  writeFileSync(file, bytes);
  const descriptor = openSync(file, "r");
  const pieces = [];
  try {
    for (const piece of readLines(descriptor)) pieces.push(Buffer.from(piece).toString());
    expect(pieces.slice(0, -1).filter((piece) => !piece.endsWith("\n"))).toEqual([]);
    return pieces.join("");
  } catch (error) {
    return `${pieces.join("")}${error.message}`;
  } finally {
    closeSync(descriptor);
  }
}

// Beside a character with a zero byte, each of these holds a line feed's bytes out of step.
const LINE = '{"op":"set","key":"k","value":"é😀\u0a05\u0100\u0a05\ufffd\u2028 \ufeff"}\n';
const CLEAN = `${LINE}\n${LINE.repeat(6000)}`;

describe("a script's lines", () => {
  it.each(["utf8", "utf16le", "utf16be", "utf32le", "utf32be"])("are the same from %s, marked or not", (encoding) => {
    for (const addBOM of [true, false]) {
      expect(read(iconv.encode(CLEAN.replaceAll("\n", "\r\n"), encoding, { addBOM }))).toBe(CLEAN);
    }
  });

  it.each([
    ["carriage returns", CLEAN.replaceAll("\n", "\r"), CLEAN],
    ["no final newline", CLEAN.trimEnd(), CLEAN.trimEnd()],
    ["marked files joined", `\ufeff${LINE}\ufeff${LINE}`, LINE + LINE],
    ["nothing", "", ""],
    ["a mark alone", "\ufeff", ""],
    ["fewer bytes than a mark", "{}", "{}"],
  ])("are read from %s", (_, saved, lines) => expect(read(saved)).toBe(lines));

  it.each([
    ["UTF-8", Buffer.concat([Buffer.from(LINE), iconv.encode('"é"\n{}\n', "cp1252")])],
    ["UTF-8", Buffer.from(`${LINE}"😀`).subarray(0, -1)],
    ["UTF-16LE", Buffer.from(`${LINE}"\ud800"\n{}\n`, "utf16le")],
    ["UTF-16LE", Buffer.from(`${LINE}{}`, "utf16le").subarray(0, -1)],
  ])("end before the first that is not %s", (encoding, bytes) => {
    expect(read(bytes)).toBe(`${LINE}this is not ${encoding} text. Unpack the file, or save it as UTF-8`);
  });
});
