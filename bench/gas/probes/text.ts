import type { Probe } from "../probe.js";

/** Scrambled, so that no branch on a character can be predicted. */
const scrambled = (alphabet: string, length = 30_000): string =>
  `"".join([${JSON.stringify(alphabet)}[pow(i + 2, 65537, 1000003) % ${[...alphabet].length}] for i in range(${length})])`;

const SHORT = '"ab cd"';
const SHORT_WIDE = '"é Σd"';
const WORDS = scrambled("abAB  ,\n\t'");
const WIDE_WORDS = scrambled("aAéΣß日😀  ,\n\t'");
const SAMPLES = [SHORT, SHORT_WIDE, WORDS, WIDE_WORDS];
const BINARY_SAMPLES = [`${SHORT}.encode()`, `${WIDE_WORDS}.encode()`];

/** Runs the body with `s` as each of the texts. */
const over = (texts: readonly string[], covers: readonly string[], body: string, setup = ""): Probe[] =>
  texts.map((text) => ({ covers, setup: `s = ${text}\n${setup}`.trimEnd(), body }));

type Call = readonly [method: string, argumentList?: string, ...prices: string[]];

const calls = (owners: string, texts: readonly string[], rows: readonly Call[]): Probe[] =>
  rows.flatMap(([method, argumentList = "", ...prices]) =>
    over(texts, [`${owners}.${method}`, ...prices], `r = s.${method}(${argumentList})`),
  );

const named = (methods: string, argumentList = "", ...prices: string[]): Call[] =>
  methods.split(" ").map((method) => [method, argumentList, ...prices]);

const ALL = "str|bytes|bytearray";
const BINARY = "bytes|bytearray";
const repeated = (...units: string[]): string[] => units.flatMap((unit) => [`"${unit}"`, `"${unit}" * 20000`]);

const methods: Probe[] = [
  ...calls(ALL, SAMPLES, [
    ...named("find rfind", '"z"', "textScan", "textSearch"),
    ...named("count partition rpartition", '" "'),
    ...named("split rsplit", "", "textPart", "textPiece"),
    ...named("split rsplit", '" "'),
    ...named("splitlines expandtabs"),
    ...named("lower swapcase title", "", "textCaseWide"),
    ["join", '["a", "b", "c"]'],
  ]),
  ...calls(ALL, [SHORT, WIDE_WORDS], [...named("index rindex", '" "'), ...named("upper capitalize")]),
  ...calls(ALL, [SHORT, WIDE_WORDS], named("startswith endswith removeprefix removesuffix", "s")),
  ...calls(ALL, [SHORT, SHORT_WIDE], [...named("ljust rjust center zfill", "9"), ...named("center", "100000")]),
  ...calls(ALL, repeated(" ", "\\u3000"), [...named("strip isspace"), ...named("lstrip rstrip", '"\\u3000 "')]),
  ...calls(ALL, repeated("a", "é"), named("isalnum isalpha islower", "", "textClassNarrow", "textClassWide")),
  ...calls(ALL, repeated("1"), named("isdigit isupper")),
  ...calls(ALL, repeated("Ab ", "Éé "), named("istitle")),
  ...calls(ALL, repeated("Σ", "ΐ"), named("lower upper")),
  ...calls(ALL, ['b"a"', 'b"a" * 100000'], named("isascii")),
  ...calls(ALL, [`bytearray(${WORDS}.encode())`], named("split")),
  ...calls("str", repeated("1", "٣"), named("isdecimal isnumeric isprintable")),
  ...calls("str", repeated("a", "é"), named("isidentifier casefold")),
  ...calls("str", SAMPLES, [
    ["replace", '" ", "--"', "textJoinItem"],
    ["replace", '"", "é"'],
    ["translate", '{97: "bc", 32: None}', "textLookUp"],
    ["encode", "", "textUtf8"],
    ["encode", '"utf-16"', "textTranscode"],
    ["encode", '"UTF-32BE"', "textCodecName"],
    ["encode", '"ascii", "xmlcharrefreplace"'],
  ]),
  ...over(SAMPLES, ["str.maketrans"], "r = str.maketrans(s, s)"),
  ...calls(BINARY, BINARY_SAMPLES, [
    ["replace", 'b" ", b""'],
    ["decode", "", "textUtf8"],
    ["decode", '"utf-16", "replace"', "textTranscode"],
    ["decode", '"ascii", "backslashreplace"', "textEscape"],
    ["hex"],
    ["hex", '":"'],
    ["translate", 'None, b"a"'],
    ["maketrans", "s, s"],
  ]),
  ...over(['"00"', scrambled("0123456789abcdef")], [`${BINARY}.fromhex`, "textHexDigit"], 'r = b"".fromhex(s)'),
];

const searches: Probe[] = [
  ...over(['"a" * 100000'], ["textCandidate"], "r = s.find(t)", 't = "a" * 2000 + "b" + "a" * 2000'),
  ...over([scrambled("ab"), scrambled("aé")], ["textCandidate"], "r = s.rfind(t)", 't = "a" + "c" * 5 + "a"'),
  ...over(['"a" * 100000', scrambled("ab")], ["textSearch"], 'r = s.count("a")'),
  ...over(['"ab"'], ["textCandidate"], "r = s.startswith(t)", 't = ("b",) * 50000'),
  ...over(['""', '", "'], ["textJoinItem"], "r = s.join(t)", `t = ${WIDE_WORDS}.split(" ")`),
];

const operators: Probe[] = [
  ...over(SAMPLES, ["textPiece"], "r = s + s"),
  ...over(['"a" * 300'], ["textPiece"], 's += "b"'),
  ...over([SHORT, SHORT_WIDE], ["textRepeat"], "r = s * 3"),
  ...over(['"a"', '"é"'], ["textRepeat"], "r = s * 60000"),
  ...over(SAMPLES, ["textUnit"], "r = s[::-1]"),
  ...over(['"a" * 30000 + "é"'], ["textUnit"], "r = s[:-1]"),
  ...over(['"a" * 30000 + "é"'], ["textUnit"], "r = s < t", 't = "a" * 30001'),
  ...over(['"a".ljust(50000000)'], ["textStride"], "r = s[::4099]"),
  ...over(SAMPLES, ["textQuoteWide", "textEscape"], "r = str([s])"),
  ...over([WIDE_WORDS, `${WIDE_WORDS}.encode()`], ["textEscape"], "r = ascii(s)"),
];

const builtins: Probe[] = [
  ...over(["97", "233"], ["chr"], "r = chr(s)"),
  ...over(['"a"'], ["ord"], "r = ord(s)"),
  ...over(['b"a"'], ["str"], 'r = str(s, "utf-8")'),
  ...["bytes", "bytearray"].flatMap((type) =>
    over(["1", "131072", "[1]", "[1] * 131072"], [type, "textByteItem"], `r = ${type}(s)`),
  ),
];

const ARRAYS = ["bytearray(4)", "bytearray(131072)"];
const mutations: Probe[] = [
  ...calls("bytearray", ARRAYS, [...named("copy reverse"), ["append", "1"], ["extend", 'b"ab"']]),
  ...over(ARRAYS, ["bytearray.insert", "bytearray.pop"], "s.insert(0, 1)\ns.pop(0)"),
  ...over(ARRAYS, ["bytearray.remove"], "s.append(0)\ns.remove(0)"),
  ...over(ARRAYS, ["bytearray.clear", "bytearray.resize"], "s.clear()\ns.resize(n)", "n = len(s)"),
  ...over(ARRAYS, ["textUnit"], 's[::2] = b""\ns.resize(n)', "n = len(s)"),
];

export const probes: Probe[] = [...methods, ...searches, ...operators, ...builtins, ...mutations];
