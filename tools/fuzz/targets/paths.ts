// Loops that work the inline paths which charge and allocate: characters, bytes, records, displays, sets, masks and
// small helpers. Now and then a variable holds something other than the compiler will have guessed.
import { DOUBLING_BYTES } from "../../../gas/index.js";
import { expand, type Grammar, indent, phrases, words } from "../grammar.js";
import { type Random, times } from "../random.js";
import { callStep, callWithGas, deployStep, RESET, type Script } from "../script.js";
import { boundaryInteger } from "./values.js";

const character = (random: Random): string => `"\\x${random.below(128).toString(16).padStart(2, "0")}"`;

// biome-ignore format: a grammar
const GRAMMAR: Grammar = {
  small: words("0 0 1 1 2 3 5 7 48 97 127 128 255 256 (-1) (-2)"),
  boundary: (random) => `(${boundaryInteger(random)})`,
  ascii: character,
  letters: (random) => `(${times(random.pick([1, 2, 7, 8, 9, 16, 17, 24, 25, 33, 70, 97]), () => character(random)).join(" ")})`,
  literal: phrases(`"a"; "a"; "7"; " "; "Z"; ""; "é"; "ab"; "éa"; "a_rather_lon" + "g_ke"; "abcde" + text[:4]; "abcdefgh"; "abcdefghi"; "0123456789abcdefXYZ _7a"; <ascii>; <letters>`),
  sample: phrases(`"a7 Z_b"; "ab7é"; "\\x1c\\x7f9z"; <letters>; "abcdefghi"; "aaaa"`),
  key: words(`"a" "a" "b" "b" "size" "a_rather_long_key" "é" "" "c" "d"`),
  keys: phrases("range(2); range(5); range(40); [False, True, 5]; [0, 1, 2 ** 70, 7, 9, 11, 48, 97]; range(-9, 300, 1)"),
  n: words("n n m turn"),
  index: words("0 1 (-1) (turn&1) (turn%3) (<n>%2) (<n>%2-2)"),
  bound: words("None 0 1 2 3 99 (-1) (-2) (-99) True <n> <n> <boundary>"),
  numeral: words(`"0" "7" "007" "123456789" "999999999999999999" "9999999999999999999" "1_0" "-5" str(abs(<n>))`),
  comparison: words("== != < <= > >="),
  class: words("isdigit isdecimal isnumeric isalpha isalnum isspace islower isupper"),
  mask: words("0xFFFFFFFFFFFFFFFF 0xFFFFFFFF 0x7FFFFFFFFFFFFFFFFF <boundary> (2**128-1) (2**96)"),
  bits: words("0 1 7 31 32 33 62 63 64 65 96 128 (<n>&63) (<n>&127)"),
  char: phrases(`c; c; c; text[<index>]; text[<index>]; chr(<n> & 127); chr(<n> & 255); <ascii>; "xyz"[<index>]; first(text)`),
  str: phrases(`<char>; <char>; text; <literal>; text[:2]; word; text[<bound>:<bound>];
    text[<bound>:<bound>]; text[<bound>::<n> | 1]`),
  int: {
    leaves: words("<n> <n> <n> <small> <small> <boundary>"),
    branches: phrases(`(<int> + <int>); (<int> - <int>); (<int> % 7); ord(<char>); data[<index>]; array[<index>]; abs(<int>);
      int(<int>); min(<int>, <int>, <int>); max(<int>, <int>, <int>, <int>); max(<int>, <int>); divmod(<int>, 7)[<index>];
      divmod(<int>, <n> | 1)[1]; record["a"]; record["b"]; record.get(<key>, 3); rows[<index>]["a"]; (<int> << <bits>) % 1000003;
      (<int> >> <bits>); clamp(<int>, 0, <int>); gcd(<int>, <int>); field(record); field(rows[<index>]); checked(<int>);
      late(<int>); (1 if <test> else 0); len(<str>); sum(items); min(items); max(items); sum([<int>, <int>], <int>);
      (wide & <mask>); (wide ^ <int>); (<int> | wide); ((wide << <bits>) & <mask>); (wide >> <bits>); deep(<depth>);
      items.count(<int>); (<int> ** 2); ((<n> & 0xFFFFFFFF) ** 2); int(<numeral>); record.get("b", 1); table[1];
      table.get(<int>, 2); table[<n> & 1]; counts.get(<str>, 0); counts[<char>]; len(counts);
      sorted(rows, key=field)[0]["a"]; len(members)`),
  },
  depth: words("0 1 2 0 1 2 0 1 2 1020 1021 1022"),
  test: phrases(`<str> == <str>; <str> != <str>; <char> == <literal>; <literal> == <str>; <char> <comparison> <char>;
    "a" <= <char> <= "z"; <char> in <literal>; <char> in <letters>; <str> not in <letters>; <char> in text; <char>.<class>();
    <char>.<class>(); <str>.<class>(); <key> in record; <key> not in rows[<index>]; <int> < <int>; <str>; items; not word;
    <int> in members; <str> in ["a", "ab", word, c]; 5 in table; <int> in table; <str> in counts; <str> not in record; word in names; table.get(<n>); <int> in items; (<int>, <int>) in table; <str> in ("a", "7", 1); any([<int>, <int> > 3]);
    all([each > 1 for each in items]); all([each in <letters> for each in text]); any(out); all(out)`),
  other: phrases(`None; True; 1.5; "é"; "ab"; b"ab"; [1, 2, 3]; (1, 2, 3); {"b": 1, "a": 2}; {0: 1, 1: 2}; <boundary>; set([1])`),
  rare: phrases(`c = <other>; text = <other>; data = <other>; array = <other>; record = <other>; n = <other>; items = <other>;
    record.pop("a"); record.clear(); items.clear(); array.clear(); items.append(<other>); array[<index>] = <int>;
    record = {each: 1 for each in range(8188 + turn)} | record; members.add(<other>); table[<other>] = 1; table = {each: 1 for each in range(8188 + turn)}; assert <test>, <int>; return out`),
  simple: phrases(`n = <int>; m = <int>; m += <int>; c = <char>; word = <str>; word += <char>; text = <sample>; out.append(<test>);
    out.append(<test>); out.append(<test>); out.append(<int>); out.append(<str>); array[<index>] = <int> & 255; record[<key>] = <int>;
    record["a"] += <int>; rows[<index>]["b"] = <int>; record = {"a": <int>, <key>: <int>, "b": 2};
    record = {<key>: 1, <key>: 2, <key>: 3, "b": 4, <key>: 5, "a": <int>}; record = rows[<index>]; record = given;
    record["b"] = record.pop("b"); out.append({"a": each for each in items}); out.append((<int>, <str>)); out.append([]);
    items = [<int>, <int>, <int>]; items = [<int> for each in range(<n> & 7)] + [1, 2, 3]; n, m = divmod(<int>, 10);
    items.append(<int>); items.append(items.pop() + 1); wide = (wide ^ (wide << <bits>)) & <mask>; wide = <int>;
    counts[c] = counts.get(c, 0) + 1; counts[<str>] = <int>; table[<n> & 1] += 1; table[<n>] = <int>; table.pop(<n>, 0);
    names.add(<str>); members.add(<int>); members.discard(<int>); table[(<n> & 3, <int>)] = 1; table[<int>] = table.get(<n>, 0) + 1; <rare>`),
  head: phrases(`for c in text; for c in text; for c in reversed(text); for c in <sample>; for m in data; for m in array;
    for word in record; for word in record.keys(); for m in record.values(); for word, m in record.items();
    for word in reversed(record); for m in items[:4]; for m in (1, 2); for m in range(<n> & 3); for m in range(5, <n> & 3, -2);
    for m in range(<n> & 7, 6, 3); for record in rows; for m in reversed(items); for m in reversed(range(<n> & 3));
    for m in steps; for n, m in zip(items[:4], data); for m in members`),
  block: ["<statement>", "<statement>\n<statement>", "<statement>\n<statement>\n<statement>"],
  statement: {
    leaves: ["<simple>"],
    branches: [
      "<simple>", "if <test>:\n    <block>", "if <test>:\n    <block>\nelse:\n    <block>", "<head>:\n    <block>",
      "<head>:\n    <block>", "<head>:\n    if <test>:\n        continue\n    <block>", "<head>:\n    <block>\n    if <test>:\n        break",
    ],
  },
};

const HELPERS = `\
def clamp(value, low, high):
    if value < low:
        return low
    return min(value, high)

def gcd(a, b):
    while b:
        a, b = b, a % b
    return a

def field(record):
    return record["a"] * 3

def first(text):
    return text[0]

def checked(value):
    assert value != 5, f"not {value}"
    return value + 1

def late(value):
    if value != 7:
        result = value
    return result

def deep(depth):
    return deep(depth - 1) if depth else clamp(depth, 0, 1)
`;

/**
 * The ballast brings the arena close to where gas starts to count double, and the last loop takes it past. So the gas of
 * the whole call shows how many bytes were allocated before.
 */
const BODY = `\
text = <sample>
c = "a"
word = ""
m = <small>
wide = <mask> + n
data = b"\\x00a\\xff"
array = bytearray(b"xyz")
record = {"a": 1, "b": n}
rows = [{"b": 3, "a": 4}, given, {"a": 5, "b": 6}]
items = [3, n, 2]
members = set(<keys>)
table = {each: 1 for each in <keys>}
counts = {each: 1 for each in text + <sample> + "xyz"}
names = set(["a", "ab", "7"])
steps = range(n, n + 7, 3)
out = []
ballast = [0] * weight
for turn in range(4):
    <block>
    <block>
for turn in range(400 if weight else 0):
    ballast = []
return ascii([out, n, m, c, word, wide, array, record, items, members, len(table), sum(table.values()), counts])`;

const EXPORTS = 6;

export function pathsScript(random: Random): Script {
  const definition = (index: number): string => {
    const body = expand(GRAMMAR, BODY, random, 2 + random.below(2));
    return `@export\ndef f${index}(n: int, given: dict, weight: int):\n${indent(body)}\n`;
  };
  const source = [HELPERS, ...times(EXPORTS, definition)].join("\n");
  // A call pays for the source before it starts.
  const leastGas = Math.floor(1.5 * source.length) + 4500;
  const kwargs = (weight = 0): string =>
    `{"n":${random.oneIn(6) ? boundaryInteger(random) : random.below(12)},"given":{"a":2,"b":9},"weight":${weight}}`;
  const calls = (index: number): string[] => [
    ...times(3, () => callStep("con_paths", `f${index}`, kwargs(), 2000)),
    ...times(4, () => callStep("con_paths", `f${index}`, kwargs(DOUBLING_BYTES[0] / 8 - random.below(900)), 2000)),
    ...times(8, () =>
      callWithGas("con_paths", `f${index}`, kwargs(), leastGas + random.below(random.pick([2500, 8000]))),
    ),
  ];
  return [RESET, deployStep("con_paths", source), ...times(EXPORTS, calls).flat()];
}
