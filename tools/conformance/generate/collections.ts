import { fragment, type Grammar, lines } from "./grammar.js";

export const collections: Grammar = {
  slice: fragment("«;$bound»:«;$bound»«;;:$small;:-1»"),
  key: { leaves: ["«abs;str;opaque;bool;None;negated»"] },
  type: {
    leaves: [
      "«int;bool;float;decimal;str;bytes;bytearray;list;tuple;dict;set;frozenset;datetime.datetime;datetime.timedelta»",
    ],
  },
  member: { leaves: ["$small", "$needle", "$«int;str;decimal;float;bool;bytes;datetime;timedelta»", "None"] },
  ints: {
    leaves: ["[«;$small;$small, $small, $small;$int, $small, $int, $small;3, 1, 4, 1, 5, 9, 2, 6»]"],
    forms: lines`
      $ints + $ints
      $ints * $small
      $ints[$slice]
      $ints.copy()
      list(«$range;$binary;reversed($ints);reversed($range)»)
      sorted($«ints;range»«;, key=$key»«;, reverse=$bool»)
      [each «+;*;-;%» $int for each in $«ints;range»«; if each % 2; if $bool»]
      [each * other for each in $ints for other in $range«; if other != each»]
      map(«abs;negated;int», $«ints;range»)
      map(«max;min», $ints, $range)
      filter(«None;bool;negated», $«ints;range»)`,
  },
  strs: {
    leaves: ["[«;$str;$str, $str;$needle, $needle, $str»]"],
    forms: lines`
      $str.«;r»split(«;$needle;None, $small;$needle, $small;maxsplit=$small;sep=$needle»)
      $str.splitlines(«;$bool;keepends=True»)
      «list;sorted»($str)
      sorted($strs, key=«len;str.lower;opaque»«;, reverse=True»)
      map(«str;ascii», $iterable)
      [each.upper() for each in $strs«; if each»]`,
  },
  list: {
    leaves: ["$ints", "$strs", "[$any«;, $any;, $any, $any»]"],
    forms: lines`
      $list + $list
      «$list * $small;$small * $list»
      $list[$slice]
      «list;sorted»($iterable)
      sorted([$number, $number, $number, $number])
      list(zip($iterable«;, $iterable»«;;, strict=$bool»))
      list(reversed($«list;tuple;str;binary;dict;view»))
      sum([$list, $list], [])
      [[first, second] for first, second in «$dict.items();zip($iterable, $iterable);$list»]
      $binary.«;r»split(«;$bneedle;None, $small;$bneedle, $small»)
      $binary.splitlines(«;$bool»)`,
  },
  tuple: {
    leaves: ["(«;$small,;$small, $small;$small, $str;$any, $any»)"],
    forms: lines`
      $tuple + $tuple
      $tuple * $small
      $tuple[$slice]
      tuple($iterable)
      divmod($number, $number)
      $«int;float».as_integer_ratio()
      $str.«;r»partition($needle)
      $binary.«;r»partition($bneedle)
      $dict.copy().popitem()`,
  },
  range: {
    leaves: ["range($small«;, $small;, $small, «2;3;-1;-2»»)", "range($positive)"],
    forms: ["range($small, $small, $small)", "$range[$slice]", "range(2 ** 64, 2 ** 64 + $small)"],
  },
  dict: {
    leaves: ["{«;'a': $any;'a': $int, 'b': $int;'b': $str, 'c': $ints, 'a': 1;$member: $any, $member: $any»}"],
    forms: lines`
      $dict | $dict
      {**$dict, $member: $any«;, **$dict»}
      dict(«$dict;zip($iterable, $iterable);$list;[($member, $any)]»«;, a=$any;, **$dict»)
      dict.fromkeys($iterable«;, $any»)
      $dict.copy()
      {each: $any for each in $iterable}
      {str(second): first for first, second in $dict.items()«; if second»}`,
  },
  view: { leaves: ["$dict.«keys;values;items»()"] },
  set: {
    leaves: ["«set;set;frozenset»(«;$ints;$ints;$str;[$member, $member, $member]»)"],
    forms: lines`
      $set «|;&;-;^» $set
      $set.«union;intersection;difference»(«;$iterable;$set;$ints, $set»)
      $set.symmetric_difference($«set;iterable»)
      $set.copy()
      «set;frozenset»($iterable)`,
  },
  iterable: { leaves: ["$«ints;ints;strs;list;tuple;range;str;binary;dict;view;set»"] },
  any: {
    leaves: [
      "$«small;int;bool;decimal;float;str;str;bytes;bytearray;ints;list;tuple;dict;set;datetime;timedelta»",
      "$«small;int;decimal;needle;ints;range;view»",
      "«None;None;$«bool;small»»",
    ],
    forms: lines`
      $any «and;or» $any
      $any if $any else $any
      $«list;tuple»[$small]
      $dict[«'a';$member»]
      $dict.«get;pop;setdefault»(«'a';$member»«;, $any»)
      «min;max»($«iterable;number, $number»)
      sum($iterable)`,
  },
};
