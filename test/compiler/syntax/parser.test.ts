import { describe, expect, it } from "vitest";
import { MAX_NESTING, ParseError, parse } from "../../../compiler/syntax/index.js";

const expression = (source) => parse(source).body[0].value;
const textOf = ({ codePoints }) => String.fromCodePoint(...codePoints);

function failure(source) {
  try {
    parse(source);
  } catch (error) {
    if (error instanceof ParseError) return `${error.line}:${error.column} ${error.message}`;
    throw error;
  }
  return "accepted";
}

function render(parts) {
  return parts
    .map((part) => {
      if (part.kind === "Str") return textOf(part);
      return `<${part.value.kind}${part.conversion ? `!${part.conversion}` : ""}${part.spec ? `:${render(part.spec.parts)}` : ""}>`;
    })
    .join("");
}

describe("source text", () => {
  it.each(["\n", "\r\n", "\r"])("reads %j as a line ending, also inside a string", (ending) => {
    const { body } = parse(["'''a", "b'''", "x"].join(ending));
    expect([textOf(body[0].value), body[1].line]).toEqual(["a\nb", 3]);
  });

  it("passes over a byte order mark and form feeds", () => {
    expect(parse("\ufeffa\n\f\n\fb\n").body).toMatchObject([{ line: 1, column: 1 }, { line: 3 }]);
  });

  it("counts columns in code points", () => {
    expect(expression("'😀é' + x").rest[0]).toMatchObject({ position: { column: 6 }, operand: { column: 8 } });
  });

  it.each([
    ["ﬁ𝐱µ", "fixμ"],
    ["e\u0301", "é"],
    ["q\u0307\u0323", "q\u0323\u0307"],
    ["d\u0307\u0323", "\u1e0d\u0307"],
    ["\u1100\u1161\u11a8", "각"],
    ["\u{105d2}\u0307", "\u{105c9}"],
  ])("normalises the name %s by Unicode 16", (written, name) => {
    expect(expression(written).name).toBe(name);
  });
});

describe("literals", () => {
  it("keeps numbers exact", () => {
    expect(expression("0x1_0000_0000_0000_0001").value).toBe(2n ** 64n + 1n);
    expect(expression("1_0.000000000000000000001E+0_2").text).toBe("10.000000000000000000001e+02");
    expect(expression("9".repeat(8192)).value).toBe(10n ** 8192n - 1n);
  });

  it("keeps escaped surrogates apart", () => {
    expect(expression("'\\ud83d\\ude00😀'").codePoints).toEqual([0xd83d, 0xde00, 0x1f600]);
  });

  it.each([
    [`f"{x["k"]}"`, "<Subscript>"],
    [`f"{f"{x}"}{'\\n'}"`, "<FString><Str>"],
    [`f"{x # note\n}"`, "<Name>"],
    [`f"{x = }{y=:3}{z=!a}"`, "x = <Name!r>y=<Name:3>z=<Name!a>"],
    [`f"{x # note\n=}"`, "x \n=<Name!r>"],
    [`f"{x:=5}{(x:=5)}"`, "<Name:=5><NamedExpr>"],
    [`f"{x!s:>{a}.{b:{c}}f}"`, "<Name!s:><Name>.<Name:<Name>>f>"],
    [`f"{{\\N{bullet}}}\\{x}"`, "{•}\\<Name>"],
    [`rf"\\N{x}"`, "\\N<Name>"],
  ])("reads the f-string %s", (source, parts) => {
    expect(render(expression(source).parts)).toBe(parts);
  });
});

describe("syntax newer than Python 3.11", () => {
  it.each([
    ["type A[T: int = str, *U, **V] = list[T]", "TypeAlias"],
    ["def f[T](a): pass", "FunctionDef"],
    ["try: pass\nexcept A, B: pass", "Try"],
    ["t'{a}' t'b'", "Expr"],
  ])("reads %j", (source, kind) => {
    expect(parse(source).body[0].kind).toBe(kind);
  });
});

describe("syntax errors", () => {
  it.each([
    ["x = 1 +\n", "1:8 Expected an expression, but found the end of the line"],
    ["x = [1,\ny = 2\n", "1:5 This '[' is never closed"],
    ["x = (1]", "1:7 Expected ')'"],
    ["x = [1\n 2]", "1:6 Another expression follows"],
    ["x = 'a\n", "1:5 This string is never closed"],
    ["if a:\nb", "2:1 Expected an indented block"],
    ["if a:\n", "1:6 Expected an indented block"],
    ["a\n b", "2:2 This line is indented"],
    ["if a:\n\tb\n        c", "3:9 Tabs and spaces"],
    ["if a = 1: pass", "1:6 A condition cannot assign"],
    ["a\n# \0", "2:3 The source cannot hold U+0000"],
    ["'\ud800'", "1:2 The source cannot hold U+D800"],
    ["a\u00a0= 1", "1:2 The character U+00A0"],
    ["1__0", "1:1 This number is malformed"],
    ["9".repeat(8193), "1:1 An integer literal can have at most 8192 digits"],
    ["'\\N{NO SUCH NAME}'", "1:1 Kiln knows no character named"],
    ["'\\U00110000'", "1:1 The escape \\U00110000 is beyond"],
    ["b'é'", "1:1 A bytes literal can hold only ASCII"],
    ["'a' b'c'", "1:5 A text literal and a bytes literal"],
    ["f'{a!x}'", "1:6 Expected 's', 'r' or 'a'"],
    ["f'{}'", "1:4 Expected an expression"],
    ["f'}'", "1:3 A single '}'"],
    ["f'{a:{b:{c:{d}}}}'", "1:12 Format specs are nested too deeply"],
  ])("refuses %#", (source, start) => {
    expect(failure(source).slice(0, start.length)).toBe(start);
  });
});

describe("nesting", () => {
  const blocks = (count) => Array.from({ length: count }, (_, level) => `${" ".repeat(level)}if a:\n`).join("");
  // Each is a statement over `count` levels over a leaf.
  const shapes = {
    attributes: (count) => `a${".b".repeat(count)}`,
    calls: (count) => `a${"()".repeat(count)}`,
    arguments: (count) => `${"a(".repeat(count)}a${")".repeat(count)}`,
    lists: (count) => `${"[".repeat(count)}a${"]".repeat(count)}`,
    sums: (count) => `${"(a + ".repeat(count)}a${")".repeat(count)}`,
    signs: (count) => `${"-".repeat(count)}a`,
    negations: (count) => `${"not ".repeat(count)}a`,
    powers: (count) => `${"a ** ".repeat(count)}a`,
    conditionals: (count) => `${"a if a else ".repeat(count)}a`,
    lambdas: (count) => `${"lambda: ".repeat(count)}a`,
    defaults: (count) => `${"lambda a=".repeat(count)}a${": a".repeat(count)}`,
    blocks: (count) => `${blocks(Math.min(count, 500))}${" ".repeat(Math.min(count, 500))}a`,
  };

  it.each(Object.entries(shapes))("of %s stops exactly at the limit", (_, shape) => {
    expect(failure(shape(MAX_NESTING - 2))).toBe("accepted");
    expect(failure(shape(MAX_NESTING - 1))).toContain("nested more than 100 levels");
    expect(failure(shape(20_000))).toContain("nested more than 100 levels");
  });

  it.each([
    ["parentheses", "(".repeat(20_000)],
    ["f-strings", "f'{".repeat(20_000)],
    ["patterns", `match a:\n case ${"[".repeat(20_000)}`],
  ])("of %s without end is refused", (_, source) => {
    expect(failure(source)).toContain("nested more than 100 levels");
  });

  it("does not grow along a chain", () => {
    expect(expression(`a${" + a - a".repeat(10_000)}`).rest).toHaveLength(20_000);
    expect(expression(`a${" < a".repeat(10_000)}`).rest).toHaveLength(10_000);
    expect(expression(`a${" or a".repeat(10_000)}`).operands).toHaveLength(10_001);
    expect(parse(`if a: a\n${"elif a: a\n".repeat(10_000)}`).body[0].branches).toHaveLength(10_001);
  });
});
