import type { Probe } from "../probe.js";

type Row = readonly [covers: string, expression: string, setup?: string];

const nested = (wrap: string, depth: number): string => `x = [[]] * 2000\nfor i in range(${depth}):\n    x = ${wrap}`;

const reprs: Row[] = [
  ["toStr newStr reprValue smallDigit", "str(x)", "x = 7"],
  ["toStr smallDigit", "str(x)", "x = -(2 ** 62) + 1"],
  ["reprValue", "str(x)", "x = [None] * 50000"],
  ["reprValue smallDigit", "str(x)", "x = [i * 7919 for i in range(50000)]"],
  ["reprValue", "str(x)", 'x = ["é"] + [False] * 50000'],
  ["reprValue", "str(x)", "x = {i: i for i in range(20000)}"],
  ["reprValue", "str(x)", "x = {i: i for i in range(20000)}.items()"],
  ["reprContainer", "str(x)", "x = [[]] * 50000"],
  ["reprContainer", "str(x)", 'x = ["é"] + [frozenset()] * 20000'],
  ["reprContainer", "str(x)", "x = [{}.keys()] * 20000"],
  ["reprContainer", "str(x)", "x = [range(1, 5, 2)] * 20000"],
  ["reprContainer", "str(x)", "x = Exception()\nfor i in range(200):\n    x = Exception(x)"],
  ["reprAncestor", "str(x)", nested("[x]", 250)],
  ["reprObject", "str(x)", "x = [frozenset, len, store, hashlib, int | str] * 5000"],
  ["reprObject", "str(x)", 'x = ["é"] + [frozenset] * 20000'],
  ["ascii", "ascii(x)", "x = 1"],
  ["ascii asciiEscape", "ascii(x)", 'x = "😀" * 30000'],
  ["ascii formattedCharacter", "ascii(x)", 'x = "é" + "a" * 100000'],
];

const fields: Row[] = [
  ["joinPieces joinedPiece", 'f"{x}:{y}"', 'x = "ann"\ny = 12'],
  ["joinPieces joinedPiece", `f"${"{x}".repeat(200)}"`, 'x = "a"'],
  ["joinPieces smallDigit", `f"${"{x}".repeat(200)}"`, "x = 2 ** 61"],
  ["joinPieces", 'f"{x}{x}"', 'x = "a" * 100000'],
  ["joinPieces", 'f"{x}é{x}"', 'x = "a" * 100000'],
  ["formatField", 'f"{x!r}"', "x = 1"],
  ["formatField formatSpec", 'f"{x:>8}"', 'x = "a"'],
  ["formatField formatNumber", 'f"{x:05d}"', "x = 12"],
  ["formatField formatNumber", 'f"{x:*^+#20_b}"', "x = 12"],
  ["formatField formatNumber", 'f"{x:,.2f}"', "x = 12345 / 7"],
  ["formatField formatNumber", 'f"{x:,.2f}"', "x = 12345.678"],
  ["formatField formatNumber", 'f"{x:.3}"', "x = 1234 / 10"],
  ["format", "format(x)", 'x = "a"'],
  ["format", 'format(1, "1000000")'],
  ["format", 'format(1, "é^1000000")'],
  ["format groupedDigit", 'format(1, "0100000,")'],
  ["format groupedDigit", 'format(x, "z.100000_F")', "x = 0 / 1"],
  ["format formattedCharacter", 'format(x, "X")', "x = 7 ** 100000"],
  ["format formattedCharacter", 'format(x, ".60000")', 'x = "é" * 60001'],
  ["format templateCharacter", "format(1, x)", 'x = "0" * 100000'],
  ["format wideDigit", "format(1, x)", 'x = "٠" * 60000'],
];

const templates: Row[] = [
  ["str.format template", '"".format()'],
  ["str.format templateField", '"{} and {}".format(1, "a")'],
  ["str.format templateCharacter", "x.format()", 'x = "a" * 100000'],
  ["str.format templateCharacter", "x.format()", 'x = "é" * 60000'],
  ["str.format templateEscape", "x.format()", 'x = "{{" * 50000'],
  ["str.format templateKey", 'x.format("")', 'x = "{0}" * 30000'],
  ["str.format templateKey", 'x.format("a")', 'x = "{0" + "[0]" * 30000 + "}"'],
  ["str.format template", "x.format(1)", 'x = "{0:{0}}" * 10000'],
  ["str.format_map templateKey", "x.format_map(y)", 'x = "{a}" * 30000\ny = {"a": ""}'],
  ["template", "x % ()", 'x = ""'],
  ["templateField", '"%s/%d" % x', 'x = ("a", 1)'],
  ["templateCharacter", "x % ()", 'x = "a" * 100000'],
  ["templateEscape", "x % ()", 'x = "%%" * 50000'],
  ["templateEscape", "x % y", 'x = "%s" * 50000\ny = ("a",) * 50000'],
  ["templateField", "x % y", 'x = "%u" * 20000\ny = (1,) * 20000'],
  ["templateField", "x % y", 'x = b"%c" * 20000\ny = (1,) * 20000'],
  ["templateKey", "x % y", 'x = "%(a)s" * 20000\ny = {"a": ""}'],
  ["templateFlag", "x % 1", 'x = "%" + "#" * 100000 + "d"'],
];

export const probes: Probe[] = [...reprs, ...fields, ...templates].map(([covers, expression, setup]) => ({
  covers: covers.split(" "),
  setup,
  body: `result = ${expression}`,
}));
