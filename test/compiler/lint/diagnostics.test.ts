import { describe, expect, it } from "vitest";
import { formatDiagnostic } from "../../../compiler/diagnostics.js";

const format = (source, line, column, options = {}) =>
  formatDiagnostic({ code: "E002", line, column, message: "Bad" }, source, "a.py", options).split("\n");

describe("a formatted diagnostic", () => {
  it("shows the place, the line and a caret", () => {
    expect(format("a\r\nb = _c\rd", 2, 5)).toEqual(["a.py:2:5: error E002: Bad", " 2 | b = _c", "   |     ^"]);
  });

  it.each([
    ["\t\t_c", 3, "        _c", 8],
    ["'\x1b\u202e' _c", 6, "'\\x1b\\u202e' _c", 13],
    ["'名😀e\u0301' _c", 8, "'名😀e\u0301' _c", 8],
    ["\ufeff_c", 1, "_c", 0],
    ["a +", 4, "a +", 3],
  ])("keeps the caret in place in %j", (source, column, shown, offset) => {
    expect(format(source, 1, column).slice(1)).toEqual([` 1 | ${shown}`, `   | ${" ".repeat(offset)}^`]);
  });

  it("shows only the neighbourhood of the column in a long line", () => {
    const [, text, caret] = format(`${"a".repeat(50_000)}_${"b".repeat(50_000)}`, 1, 50_001);
    expect(text).toMatch(/^ 1 \| \.{3}a{80}_b{39}\.{3}$/);
    expect(text[caret.indexOf("^")]).toBe("_");
  });

  it("is one line when the source has no such line, and escapes the name and the message", () => {
    const diagnostic = { code: "W001", line: 9, column: 1, message: "a\nb" };
    expect(formatDiagnostic(diagnostic, "", "\x1b.py")).toBe("\\x1b.py:9:1: warning W001: a\\x0ab");
  });

  it("has colour only on request", () => {
    expect(format("_c", 1, 1, { color: true })[0]).toContain("\x1b[1;31merror E002:\x1b[0m");
  });
});
