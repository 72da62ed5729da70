import { fragment, type Grammar, lines } from "./grammar.js";
import type { Random } from "./random.js";

const digits = (random: Random, most: number): string =>
  random.several(1, most, () => random.pick([..."01234567890099"])).join("");

/** Limbs near 0, 2^31 and 2^32 make carries, borrows and wrong guesses in division. */
function patternedInteger(random: Random): string {
  const limb = (): string =>
    random.pick(["00000000", "00000001", "7fffffff", "80000000", "fffffffe", "ffffffff", digits(random, 8)]);
  return `«;;-»0x${random.several(1, 6, limb).join("")}`;
}

export const numbers: Grammar = {
  compare: fragment("«==;!=;<;<=;>;>=»"),
  small: { leaves: ["«0;1;1;2;2;3;4;5;7;10»", "«0;1;2;3;6;12;33»", "-«1;1;2;3;5;20»"] },
  positive: { leaves: ["«1;2;3;4;5;8;13»"] },
  byte: { leaves: ["«0;10;32;48;65;97;98;127;128;255»"] },
  bound: { leaves: ["$small", "$small", "$small", "«None;True;10 ** 20;-10 ** 20»"] },
  bool: {
    leaves: ["True", "False"],
    forms: lines`
      $number $compare $number
      $int $compare $int«; $compare $int»
      $decimal $compare $«decimal;int;float»
      $str $compare $str
      $binary $compare $binary
      $ints $compare $ints
      $tuple $compare $tuple
      $set $compare $set
      $datetime $compare $datetime
      $timedelta $compare $timedelta
      $any «==;!=» $any
      $any «is;is not» «None;True;False»
      not $any
      bool($any)
      $bool «and;or;&;|;^» $bool
      $int «in;not in» $«ints;range;set;dict;binary;tuple»
      $str «in;not in» $«str;strs;dict;set»
      $binary «in;not in» $binary
      $any in $«list;tuple;view;set;range;dict»
      «all;any»($iterable)
      isinstance($any, «$type;($type, $type)»)
      issubclass($type, «$type;($type, $type)»)
      $«int;float».is_integer()
      $str.is«alnum;alpha;ascii;decimal;digit;identifier;lower;numeric;printable;space;title;upper»()
      $binary.is«alnum;alpha;ascii;digit;lower;space;title;upper»()
      $str.«starts;ends»with(«$needle;($needle, $needle)»«;, $bound;, $bound, $bound»)
      $binary.«starts;ends»with(«$bneedle;($bneedle, $bneedle)»«;, $bound;, $bound, $bound»)
      $set.is«subset;superset;disjoint»($«set;ints;iterable»)
      $dict.«keys;items»().isdisjoint($iterable)
      $view $compare $view
      crypto.key_is_valid($«hex;str»)
      crypto.verify($hex, $str, $hex * 2)`,
  },
  int: {
    leaves: [
      "$small",
      "$small",
      (random) => `«;-»${1 + random.below(100_000)}`,
      "«;-»2 ** «7;8;31;32;46;47;48;52;53;59;60;61;62;63;64;96;128;256»«; - 1; + 1»",
      "«;-»10 ** «9;18;19;30;31;60;61»«; - 1»",
      patternedInteger,
    ],
    forms: lines`
      $int «+;-;*» $int
      $int «//;%» $int
      $int «&;|;^» $int
      $int «+;-;*;//;%» $int «+;-;*;//;%;&» $int
      $int «<<;>>» «$positive;0;31;32;47;63;64;100»
      $int ** «$positive;0»
      «-;+;~»$«int;int;bool»
      $bool «+;-;*;<<;**» $bool
      abs($int)
      pow($int, $«small;int», $int)
      round($int«;, $small»)
      round($«float;decimal»)
      int($«number;numeral»)
      int($«numeral;str;binary», «0;2;8;10;16;36;$small»)
      $int.«real;imag;numerator;denominator;conjugate();bit_length();bit_count()»
      int.from_bytes($«binary;binary;ints»«;, 'big';, 'little'»«;, signed=$bool»)
      len($«str;binary;list;tuple;dict;set;range;view»)
      ord(«$character;$binary[:1]»)
      sum($«ints;range»«;, $int»)
      «min;max»(«$int, $int;$ints;$range;$ints, default=$int;$ints, key=$key»)
      $«ints;range;binary»[$small]
      $«ints;range».«index;count»($small)
      $«list;tuple».index($any«;, $small;, $small, $small»)
      $«list;tuple».count($any)
      $range.«start;stop;step»
      $str.«find;rfind;index;rindex;count»($needle«;, $bound;, $bound, $bound»)
      $binary.«find;rfind;index;rindex;count»($«bneedle;byte»«;, $bound;, $bound, $bound»)
      $datetime.«year;month;day;hour;minute;second;microsecond»
      $timedelta.«weeks;days;hours;minutes;seconds»
      $int if $any else $int
      $int «and;or» $int`,
  },
  decimal: {
    leaves: [
      "«;-»«0.0;0.1;0.5;1.0;1.5;2.5;3.14159;100.0;1000.0;1e3;1e-7;1e-30;5e-31;1e30;9.9e60;.25;1_0.0_1»",
      (random) => `«;-»${digits(random, 5)}.${digits(random, 4)}`,
      (random) => `decimal('«;-»${digits(random, 34)}.${digits(random, 33)}')`,
    ],
    forms: lines`
      $decimal «+;-;*;/» $decimal
      $decimal «+;-;*;/;//;%» $number
      $number «+;-;*;/;//;%» $decimal
      $decimal ** «$small;$small;0.5;2.0;$decimal»
      $«int;float» ** «0.5;2.0;-1.0»
      pow($decimal, $small)
      «-;+»$decimal
      abs($decimal)
      decimal($«number;numeral»)
      sum([$decimal, $number, $number])
      «min;max»($decimal, $decimal)`,
  },
  float: {
    leaves: [
      "«;-»«0;1;2;3;5;7;22;1000001» / «1;2;3;4;7;8;10;1000»",
      "float('«;-»«0;inf;nan;1e16;1e15;1e22;1e23;1e-5;0.0001;5e-324;2.2250738585072014e-308;1.7976931348623157e308»')",
      (random) =>
        `float('«;-»${digits(random, 9)}.${digits(random, 12)}«;e${random.below(60) - 30};e${random.below(640) - 330}»')`,
    ],
    forms: lines`
      $int / $int
      $float «+;-;*;/;//;%» $«float;int»
      $int «+;-;*;/;//;%» $float
      $float ** $«small;float»
      $int ** -$positive
      «-;+»$float
      abs($float)
      float($«number;numeral»)
      float.from_number($number)
      round($float, $small)
      $float.«real;imag;conjugate()»
      float.fromhex(«$float.hex();$numeral;'«;-;+»«0x;»«1;1.8;.f;1.fffffffffffff8;0.00000000000008»«;p3;p-1074;P+1023»'»)`,
  },
  number: { leaves: ["$int", "$int", "$decimal", "$float", "$bool"] },
  numeral: {
    leaves: [
      String.raw`'«;;; ;\n;\u2003»«;;-;+»«0;7;00;012;123;1_000;1__0;_1;٣4;1.5;.5;5.;.;1_0.2_5;9007199254740993»«;;;e3;E-2;e;e+400;e-40;_»«;;; ;x»'`,
      "'«;-»«0x;0X;0b;0o;»«;_»«ff;1_0;101;17;Zz;»'",
      "'«;-;+»«inf;Infinity;nan;NaN;sNaN;infin»'",
      "str($number)",
    ],
  },
};
