import { fragment, type Grammar, lines } from "./grammar.js";
import type { Random } from "./random.js";

const escaped = (code: number): string => `\\U${code.toString(16).padStart(8, "0")}`;

const ASCII = [..."aabbcABZ019  ,.:-_+%{}", "\\t", "\\n", "\\r\\n", "\\x0b", "\\x1c", "\\x00", "\\'", '"', "\\\\"];
const WIDE = [..."éßÿµıİŉǅΣσςﬁ٣²½Ⅷ中😀𐐀", "\\x85", "\\xa0", "\\u0301", "\\u0345", "\\u2028", "\\u200b"];
const BINARY = ["\\x80", "\\xff", "\\xfe", "\\xc3\\xa9", "\\xe4\\xb8", "\\xf0\\x9f\\x98\\x80", "\\xed\\xa0\\x80"];

/** Never a surrogate, which the interpreter does not keep in a literal. */
const anyCharacter = (random: Random): string =>
  escaped(random.pick([random.below(0x250), random.below(0x3000), 0xe000 + random.below(0x12000)]));
const word = (random: Random, most: number, ...alphabets: (readonly string[])[]): string =>
  `'${random.several(0, most, () => random.pick(random.pick(alphabets))).join("")}'`;

const PAD = "«ljust;rjust;center»";

/** What str, bytes and bytearray have in common. */
const sharedMethods = (self: string, needle: string, fill: string): string[] => [
  `${self} + ${self}`,
  `«${self} * $small;$small * ${self}»`,
  `${self}[$slice]`,
  `${self}.«lower;upper;swapcase;capitalize;title»()`,
  `${self}.«;l;r»strip(«;None;${needle};${self}»)`,
  `${self}.remove«prefix;suffix»(${needle})`,
  `${self}.replace(${needle}, ${self}«;, $small»)`,
  `${self}.${PAD}($small«;, ${fill}»)`,
  `${self}.zfill($small)`,
  `${self}.expandtabs(«;$small;tabsize=$small»)`,
];

export const text: Grammar = {
  character: { leaves: [(random) => `'${random.pick([...WIDE, ..."a0 *", anyCharacter(random)])}'`] },
  needle: { leaves: ["'«;a;b;ab; ;,;l;0;é;😀»'", "'«a;b; »'", (random) => word(random, 2, ASCII)] },
  bneedle: { leaves: ["b'«;a;b;ab; ;,;l;\\xff»'", "bytearray(b'«a; »')"] },
  hex: { leaves: ["'«;00;6869;ABcd;abc;0x68;zz;68 69; 68»'", "hashlib.sha256_text($str)"] },
  encoding: {
    leaves: ["'«utf-8;utf8;UTF_8;ascii;latin-1;iso-8859-1;utf-16;utf-16-le;utf-16be;utf-32;utf-32-be;utf-8-sig;none»'"],
  },
  errors: {
    leaves: ["'«strict;ignore;replace;backslashreplace;xmlcharrefreplace;surrogateescape;surrogatepass;none»'"],
  },
  codec: fragment("«;$encoding;$encoding, $errors;errors=$errors»"),
  layout: fragment("«;;;«;*;0;é»«<;>;^;=»»«;;;+;-; »«;;;;;z»«;;;#»«;;;0»«;1;7;12;25»«;;;,;_»"),
  precision: fragment("«;;.0;.1;.2;.6;.17;.30»«;;;;;;;;_»"),
  conversion: fragment("%«;;-;+; ;#;0;-0;+0;#0»«;;3;12»«;;.0;.2;.12;.»"),
  str: {
    leaves: [
      "'«;a;abc;Hello, World;a,b,,c;  two words ;aaa;abab;-12;x_1;Straße;ΟΔΟΣ Σ»'",
      (random) => word(random, 10, ASCII),
      (random) => word(random, 40, [..."ab "]),
      (random) => `${word(random, 8, ASCII, WIDE)}«;;;;; + chr(«0xd800;0xdcff»)»`,
      (random) => `'${random.several(1, 3, () => anyCharacter(random)).join("")}'`,
    ],
    forms: [
      ...sharedMethods("$str", "$needle", "$character"),
      ...lines`
        $str[$small]
        $str.casefold()
        $str.replace($needle, $str, count=$small)
        $needle.join($«strs;strs;str;dict»)
        $str.translate(«str.maketrans('abé', 'x中z'«;, $needle»);str.maketrans({$character: $str, 97: None});{97: $any};$strs»)
        «str;ascii»($any)
        str($binary, $encoding«;, $errors»)
        $binary.decode($codec)
        $binary.hex(«;':';$needle, $small;b'-', bytes_per_sep=$small»)
        chr(«$byte;$int;0x10ffff»)
        «bin;oct;hex»($int)
        $float.hex()
        «min;max»($«strs;str»)
        f'{$small} and {«now;1.50;7 / 2;2 ** 70;[1, None];datetime.DAYS;range(3)»}'
        format($any«;, ''»)
        format($«int;bool», '$layout«;b;c;d;o;x;X;n»')
        format($«float;float;int», '$layout$precision«;e;E;f;F;g;G;n;%»')
        format($str, '«;«;*;é»«<;>;^»»«;;0»«;3;12»$precision«;s»')
        format($any, '$layout$precision«;s;d;f;q»')
        '«;a;{{»{«;0»«;!r;!s;!a»«;:;:>9;:*^12.3»}«;}};-{};-{1};{;}»'.format($«str;int;float;list», $any)
        '{x:{w}} {y[«0;a;1»]}'.format(x=$«str;int;float», w=$small, y=$«list;dict;str»)
        '{«a;b»«;!r»}«;{}»'.format_map($dict)
        '$conversion«d;i;u;x;X;o»' % $«int;int;number»
        '$conversion«e;E;f;F;g;G»' % $«float;number»
        '«;100%% »$conversion«s;r;a;c»' % «($any,);$any»
        '%s and %«;*;.*»«s;d;f;y;»' % ($any, $small«;, $number»)
        '%(«a;b»)«s;d;5r»«; %s»' % $dict
        hashlib.«sha256;sha3»_«text($str);hex($hex)»`,
    ],
  },
  bytes: {
    leaves: [
      "b'«;a;abc;Hello, World;a,b,,c;  two words ;-12»'",
      (random) => `b${word(random, 10, ASCII)}`,
      (random) => `b${word(random, 6, ASCII, BINARY)}`,
    ],
    forms: lines`
      bytes($«binary;ints;small;range»)
      bytes($str, $encoding«;, $errors»)
      $str.encode($codec)
      $int.to_bytes(«;$small;«8;32», '«big;little»';length=«1;16», signed=$bool;40, 'little', signed=True»)
      $binary.fromhex($hex)
      b'$conversion«d;x;f;g»' % $number
      b'$conversion«s;b;a;r;c»' % ($«binary;any»,)`,
  },
  bytearray: {
    leaves: ["bytearray($bytes)"],
    forms: ["bytearray($«binary;ints;small»)", "bytearray($str, $encoding)", "$bytearray.copy()"],
  },
  binary: {
    leaves: ["$bytes", "$bytes", "$bytearray"],
    forms: [
      ...sharedMethods("$binary", "$bneedle", "b'*'"),
      "$bneedle.join([$binary, $binary])",
      "$binary.translate(«None;b''.maketrans(b'ab', «b'xy';$bneedle»)»«;, $bneedle;, delete=$binary»)",
    ],
  },
};
