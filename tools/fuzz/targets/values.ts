// Python expressions for values of every kind, leaning to the edges of each representation and limit.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import { type Grammar, phrases, words } from "../grammar.js";
import type { Random } from "../random.js";

const SMALL_INT_EDGES = [2n ** 62n - 1n, -(2n ** 62n), 2n ** 62n, -(2n ** 62n) - 1n, 2n ** 61n, -(2n ** 61n)];

/** Within 2 of a power of two at which some representation changes. */
export function boundaryInteger(random: Random): string {
  if (random.oneIn(3)) return String(random.pick(SMALL_INT_EDGES));
  const bits = random.pick([7, 8, 16, 29, 30, 31, 31, 32, 32, 33, 53, 60, 61, 61, 62, 62, 62, 63, 63, 64, 96, 128]);
  return String(((1n << BigInt(bits)) + BigInt(random.below(5) - 2)) * (random.oneIn(3) ? -1n : 1n));
}

/** What the expressions below need at the top of their contract. */
export const PRELUDE = `\
import submission
cell = Variable()
table = Hash(default_value=0)
foreignCell = ForeignVariable(foreign_contract="con_fuzz", foreign_name="cell")
foreignTable = ForeignHash(foreign_contract="con_fuzz", foreign_name="table")
Noted = LogEvent("Noted", {"a": indexed(str, int), "b": (int, float, decimal, bool, bytes, str)})
shared = [3, 1, 2]

def same(value=0, *rest, **named):
    return value

@export
def echo(a: Any = None, b: Any = None):
    return [a, b]

def meddle(value=0, *rest):
    shared.clear()
    shared.extend([value] * 9)
    return len(str(value))

def nest(value, depth, kind):
    for level in range(depth):
        value = [[value], (value,), {"k": value}][kind]
    return value

def cycle(holder):
    if isinstance(holder, list):
        holder.append(holder)
    else:
        holder["self"] = holder
    return holder

def holed(count):
    entries = {key: key for key in range(count)}
    for key in range(0, count, 2):
        entries.pop(key)
    return entries

def stored(value):
    cell.set(value)
    return cell

def filled(value):
    table["a"] = value
    table["a", 1] = value
    return table
`;

const CHARACTERS = words(String.raw`a b a b A Z 0 1 9 _ - + . , : / \x20 \x20 \t \n \r \x00 \x1c \x7f \x85 \xa0 \xff
  é ß İ ǅ Σ ς ﬁ ٣ ² 中 \u2028 \ud800 \udc80 \uffff 😀 𐐀 \U0010ffff \\ \' \" { } %`);
const OCTETS = words(
  String.raw`a b a A 0 f \x20 \n \r \t \x00 \x7f \x80 \xc3\xa9 \xe4\xb8 \xed\xa0\x80 \xf0\x9f\x98\x80 \xff %`,
);
const run =
  (units: readonly string[]) =>
  (random: Random): string =>
    Array.from({ length: random.pick([0, 1, 1, 1, 2, 3, 5, 15, 16, 17, 33]) }, () => random.pick(units)).join("");

// biome-ignore format: a grammar
export const VALUES: Grammar = {
  any: words(`<int> <int> <int> <str> <str> <str> <decimal> <float> <bytes> <bytearray> <list> <list> <tuple> <dict> <set>
    <frozenset> <range> <view> <iterator> <datetime> <timedelta> <callable> <type> <object> <bool> None`),
  key: words("<int> <int> <str> <str> <decimal> <float> <bytes> <bool> None <datetime> <timedelta> (<small>,<str>) <frozenset>"),
  number: words("<int> <int> <decimal> <decimal> <float> <bool>"),
  iterable: words("<list> <list> <list> <tuple> <str> <bytes> <bytearray> <dict> <set> <frozenset> <range> <view> <iterator>"),
  binary: words("<bytes> <bytearray>"),

  bool: words("True False"),
  small: words("0 0 1 1 2 2 3 4 5 7 10 12 16 17 28 36 60 (-1) (-1) (-2) (-5)"),
  size: words("<small> <small> <small> <small> 31 64 255 256 257 1000 8192 8193 65536 131072 131073"),
  boundary: (random) => `(${boundaryInteger(random)})`,
  int: words(`<small> <small> <small> <small> <size> <size> <boundary> <boundary> <boundary> 55296 1114111 1114112 (10**30)
    (10**61) (-10**91) (2**1024) (3**700) (10**4300) (1<<1048575) (-(1<<70000)) (<boundary>*<boundary>)`),
  decimal: words(`0.0 1.0 0.5 (-0.5) 2.5 0.1 100.0 1e-30 (-1e-30) 1e30 1e60 (-9.99e60) 4294967296.0 (decimal(<boundary>)/7)
    decimal("${"9".repeat(61)}.${"9".repeat(30)}") decimal(<small>) 18446744073.709551616`),
  float: words(`(1/3) (-7/2) (<boundary>/1) float(<small>) float("nan") float("-nan") float("inf") float("-inf") float("-0")
    float("5e-324") float("1.7976931348623157e308") float("1e16") float("1e-5") float("1e61") (float("inf")*0)`),

  characters: run(CHARACTERS),
  ascii: run(words("a b a b c A 0 1 \\x20 ,")),
  octets: run(OCTETS),
  str: words(`"<characters>" "<characters>" "<characters>" "<ascii>" "<ascii>" "<ascii>" ("<ascii>"*300) ("<characters>"*99)
    ("a"*131072) "é<ascii>"[1:] "😀<characters>"[1:] <numeral> <numeral> <hex> <spec> <template> <codec> <name>`),
  digits: (random) => random.pick(["0", "1", "9", "12", "007", "1_0", "٣", "9".repeat(random.below(100))]),
  numeral: words(`"<digits>" "-<digits>" "\\x20+<digits>.<digits>" "<digits>e<digits>" ".<digits>E-<digits>" "0x<digits>" "0b1"
    "0x1.<digits>p-<digits>" "0x<digits>p<digits>" "nan" "-Infinity" ("9"*8192) ("0."+"0"*9000+"1")`),
  hex: words(`"" "00ff" "0" "0x00" "a\\x20b" ("ab"*32) ("00"*32) ("ff"*64) ("01"*64) ("c"*272)`),
  align: ["", "", "", ">", "^", "=", "0=", "😀^", "é>", "+", " ", "#", "z", "0", "+#0"],
  width: ["", "", "1", "9", "40", "131073", "4294967297", "99999999999999999999"],
  precision: ["", "", ".", ".0", ".3", ".17", ".400", ".3_", ".2147483647"],
  style: ["", "", ..."sdbcoxXneEfFgG%ra"],
  grouping: ["", "", ",", "_"],
  specText: ["<align><width><grouping><precision><style>"],
  spec: ['"<specText>"'],
  field: words("{} {0} {1!r} {a} {0[0]} {a[a]} {!a:<specText>} {:<specText>} {:{}} {0.real} {{ } { <ascii>"),
  directive: words("%s %r %d %c %% %(a)s %*d %.*f %<width><precision><style> %-#0<width><style> %b % <ascii>"),
  template: words('"<field>" "<field><field>" "<directive>" "<directive><directive>"'),
  codec: words('"utf-8" "utf-8" "ascii" "latin-1" "utf-16" "utf-16-be" "utf-32" "utf-8-sig" "unicode_escape"'),
  handler: words('"strict" "ignore" "replace" "backslashreplace" "surrogateescape" "surrogatepass" "xmlcharrefreplace"'),
  order: words('"big" "little"'),
  name: words('"con_fuzz" "submission" "con_new" "con_new" "a" "echo" "echo" "same" "cell" "source"'),
  source: [String.raw`"@export\ndef f():\n    return 1\n"`, String.raw`"import con_new\n@export\ndef f():\n    pass"`],
  timeField: words("%Y %m %d %H %M %S %f %y %j %b %B %a %p %I %z %Z %U %G %V %u %c %x %% % - \\x20"),
  timeFormat: words('"%Y-%m-%d" "<timeField>" "<timeField><timeField>" "<timeField>-<timeField>-<timeField>"'),
  timeText: words('"2024-02-29" "9999-12-31" "<digits>" "<digits>-<digits>-<digits>" "Jan" "+01:00" "Mon1" "366"'),

  bytes: words('b"<octets>" b"<octets>" b"<ascii>" b"<ascii>" (b"<octets>"*99) bytes(131072) bytes(range(256)) b"<directive>"'),
  bytearray: ["bytearray(<bytes>)"],
  list: {
    leaves: phrases(`[]; shared; shared; [<small>, <small>, <small>]; [<number>, <number>, <number>]; [<str>, <str>];
      [<binary>, <bytes>]; list(range(70)); [n * 37 % 101 for n in range(200)]; ([0] * 131072); cycle([1]);
      [("a", 1), ("b", 2)]; nest(1, <depth>, 0); [0, 1, 2, 3]`),
    branches: phrases("[<any>]; [<any>, <any>]; [<key>, <key>, <key>]; ([<any>, <any>] * 40); [(<key>, <any>)]; [<list>, <list>]"),
  },
  depth: words("2 254 255 256 257 3000"),
  tuple: {
    leaves: phrases("(); (1, 2); (int, str); (<str>, <str>); nest(1, <depth>, 1); nest(int, <depth>, 1)"),
    branches: phrases("(<any>,); (<any>, <any>); tuple(<list>)"),
  },
  dict: {
    leaves: phrases(`{}; {"a": 1, "b": 2}; {"a": <str>, "b": <number>}; holed(9); holed(200); cycle({}); nest(1, <depth>, 2);
      {97: <str>, 98: None, 233: <int>}; {"a": {"type": str, "idx": True}}; {<tag>: <small>}`),
    branches: phrases('{<key>: <any>}; {<key>: <any>, <key>: <any>}; {"a": <any>, "b": <any>}; {<tag>: <any>}'),
  },
  tag: words('"__fixed__" "__time__" "__delta__" "__bytes__" "__bytearray__" "__set__" "__frozenset__" "__big_int__"'),
  members: { leaves: words("[] [1,2,3] range(40) <str>"), branches: phrases("[<key>]; [<key>, <key>, <key>]") },
  set: ["set(<members>)"],
  frozenset: ["frozenset(<members>)"],
  range: phrases(`range(<small>); range(131072); range(9, -9, -2); range(2**62 - 2, 2**62 + 2); range(0, 2**70, 2**68);
    range(-2**62, 2**62 - 1, 2**61); range(<small>, <small>, <boundary>)`),
  view: words("<dict>.keys() <dict>.values() <dict>.items()"),
  iterator: { leaves: phrases("zip(); reversed(shared); zip(shared, shared)"), branches: phrases(`zip(<iterable>, <iterable>);
    reversed(<list>); reversed(<str>); reversed(<range>); reversed(<view>); reversed(<bytearray>)`) },
  datetime: phrases(`now; datetime.datetime(1, 1, 1); datetime.datetime(2024, 2, 29, 12);
    datetime.datetime(9999, 12, 31, 23, 59, 59, 999999)`),
  timedelta: phrases(`datetime.DAYS; datetime.timedelta(); datetime.timedelta(seconds=<small>);
    datetime.timedelta(days=999999999); datetime.timedelta(days=-999999999)`),
  callable: words(`same same meddle meddle len abs str sorted max map str.lower shared.append shared.pop shared.remove
    cell.set Noted hashlib.sha3 submission.change_owner <type>`),
  type: words(`int bool str float decimal bytes bytearray list tuple dict set frozenset zip Exception Any (int|str) (int|None)
    list[int] datetime.datetime datetime.timedelta importlib.Func [Variable][0] [Hash][0]`),
  variable: { leaves: words('cell foreignCell stored([0,1,2,3]) stored({"a":1,2:3})'), branches: words("stored(<list>) stored(<dict>) stored(<any>)") },
  hash: { leaves: words("table foreignTable"), branches: ["filled(<any>)"] },
  element: phrases(`"0x" + hashlib.sha3_text(<name>); "0x" + hashlib.sha3_text(<name>).upper(); "0x" + "f" * 64;
    "0x" + "0" * 64; "0x" + "0" * 63 + "1"; "0x" + <hex>`),
  elements: phrases("[<element>]; [<element>]; [<element>]; [<element>] * 4; [<element>] * <small>; [<element>, <any>]"),
  func: phrases('importlib.Func("same", private=True); importlib.Func("echo", args=("a", "b"))'),
  interface: words("[<func>] [<var>] [<var>,<func>] [<func>,<any>]"),
  var: ['importlib.Var("table", Hash)'],
  exception: { leaves: ["Exception()"], branches: phrases("Exception(<any>); Exception(<any>, <any>)") },
  object: words("<variable> <hash> <func> <var> <exception> Noted submission ctx hashlib random datetime Contract indexed(int)"),
};

/** An expression for a value of each kind that has methods or attributes; for a library, its name. */
export const RECEIVERS: Readonly<Partial<Record<KindName, string>>> = {
  ...{ Int: "<int>", BigInt: "<boundary>", Bool: "<bool>", Decimal: "<decimal>", Float: "<float>", Str: "<str>" },
  ...{ Bytes: "<bytes>", ByteArray: "<bytearray>", List: "<list>", Tuple: "<tuple>", Dict: "<dict>", Set: "<set>" },
  ...{ FrozenSet: "<frozenset>", Range: "<range>", Datetime: "<datetime>", Timedelta: "<timedelta>" },
  ...{ DictKeys: "<dict>.keys()", DictValues: "<dict>.values()", DictItems: "<dict>.items()" },
  ...{ Variable: "<variable>", ForeignVariable: "foreignCell", Hash: "<hash>", ForeignHash: "foreignTable" },
  ...{ Event: "Noted", InterfaceFunc: "<func>", InterfaceVar: "<var>", Exception: "<exception>" },
  ...{ Context: "ctx", Hashlib: "hashlib", Crypto: "crypto", Random: "random", Importlib: "importlib" },
  ...{ DatetimeLibrary: "datetime", Zk: "zk" },
};
