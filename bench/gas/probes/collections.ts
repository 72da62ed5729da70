import type { Probe } from "../probe.js";

/** The rows that a body exercises, separated by spaces, and the body, whose statements are separated by ` ; `. */
type Row = readonly [covers: string, body: string];

const lines = (statements: string): string => statements.replaceAll(" ; ", "\n");

const group = (setup: string, rows: readonly Row[]): Probe[] =>
  rows.map(([covers, body]) => ({ covers: covers.split(" "), setup: lines(setup), body: lines(body) }));

/** The same rows for the smallest operands and for large ones, whose size is `n`. */
const atSizes = (sizes: readonly number[], setup: string, rows: readonly Row[]): Probe[] =>
  sizes.flatMap((size) => group(`n = ${size} ; ${setup}`, rows));

/** Taken from a list, so that the compiler cannot know their types. */
const operators = group("a, b, t, z, s, w = [1000003, 7, True, None, 'abc', 'abcd'][:]", [
  ["add addInPlace subtract", "x = a + b ; x += b ; x = a - b"],
  ["multiply", "x = a * b"],
  ["boolOperand", "x = t << t ; x = t & t"],
  ["divide", "x = a / b"],
  ["floorDivide modulo", "x = a // b ; x = a % b"],
  ["power", "x = b ** 2"],
  ["shiftLeft shiftRight", "x = a << b ; x = a >> b"],
  ["bitAnd bitOr bitOrInPlace bitXor", "x = a & b ; x = a | b ; x |= b ; x = a ^ b"],
  ["negate positive invert", "x = -a ; x = +a ; x = ~a"],
  ["minimum maximum", "x = min(a, b) ; x = max(a, b)"],
  ["minimum maximum", "x = min(s, w) ; x = max(s, w)"],
  ["isTrue bool", "x = not s ; x = not w ; x = bool(a)"],
  ["identical", "x = s is w ; x = s is s ; x = z is t"],
  ["equal notEqual", "x = s == w ; x = s != z ; x = t == a"],
  ["equal compareByte", "x = s == s"],
  ["equal dispatch", "x = s == a"],
  ["less lessEqual greater greaterEqual", "x = t < a ; x = t <= a ; x = t > a ; x = t >= a"],
  ["less dispatch", "x = s < w"],
  ["length len", "x = len(s) ; x = len(w)"],
  ["getItem dispatch", "x = s[1]"],
  ["buildList", "x = [a, b]"],
  ["buildTuple unpack itemAt", "x = (a, b) ; c, d = x"],
  ["unpack", "c, d, e = s"],
  ["buildDict", "x = {}"],
  ["buildDict dictInsert dictRebuild", "x = {s: a}"],
  ["listFromTuple", "x = [1, 2, 3]"],
  ["buildSlice slice", "x = s[1:]"],
  ["isinstance", "x = isinstance(a, str)"],
  ["issubclass", "x = issubclass(bool, int)"],
  ["min max", "x = min(a, b, a) ; x = max(a, b, a)"],
  ["rangeCount", "for i in range(a, b, b):\n    pass"],
  ["range range.start range.stop range.step", "r = range(b) ; x = r.start ; x = r.stop ; x = r.step"],
]);

const types = group(
  "many = int | str | bytes | list | tuple | dict | set | frozenset | float | bool | decimal | zip | None ; " +
    "other = many | None ; d = {many: 1} ; wide = (str,) * 100000",
  [
    ["bitOr typeTest", "x = many | other"],
    ["equal", "x = many == other"],
    ["keyItem", "x = d[other]"],
    ["isinstance typeTest", "x = isinstance(1, wide)"],
  ],
);

const SIZES = [2, 131_072];
const SHUFFLED = "[i * 48271 % 2147483647 * 48271 % 2147483647 for i in range(n)]";

const sequences = atSizes(SIZES, `a = ${SHUFFLED} ; b = list(a) ; t = tuple(a) ; r = range(n) ; zeros = [0] * n`, [
  ["list", "x = list(t)"],
  ["tuple tupleFromList", "x = tuple(a)"],
  ["list.copy", "x = a.copy()"],
  ["list cursorStep", "x = list(r)"],
  ["add newSequence", "x = a + a"],
  ["multiply", "x = [0] * n"],
  ["multiply", "x = (0, 1) * (n // 2)"],
  ["slice", "x = a[1:]"],
  ["slice strideItem", "x = a[::-1] ; x = a[::16]"],
  ["setItem slice", "b[:] = a"],
  ["setItem strideItem", "b[::-1] = a"],
  ["setItem moveItem", "b[:0] = t[:1] ; b[:1] = ()"],
  ["list.insert list.pop moveItem", "b.insert(0, 1) ; b.pop()"],
  ["list.append list.pop", "b.append(1) ; b.pop(0)"],
  ["list.remove", "b.append(-1) ; b.remove(-1)"],
  ["list.extend list.clear", "b.clear() ; b.extend(a)"],
  ["list.reverse", "b.reverse()"],
  ["list|tuple.index", "x = a.index(a[-1])"],
  ["list|tuple.count", "x = t.count(1)"],
  ["isIn compareItem", "x = None in a"],
  ["isIn compareObject", "x = 'a' in a"],
  ["equal compareItem", "x = a == b"],
  ["less compareItem", "x = a < b"],
  ["listAppend iterate next", "x = [i for i in a]"],
  ["any all iterateItem", "x = any(zeros) ; x = all(a[1:])"],
  ["min max", "x = min(a) ; x = max(a)"],
  ["sum", "x = sum(a)"],
  ["sum", "x = sum(a, 1 / 2)"],
  ["map callBack", "x = map(bool, a)"],
  ["filter", "x = filter(None, a)"],
  ["zip", "for pair in zip(a, r):\n    pass"],
  ["reversed cursorStep", "for i in reversed(a):\n    pass"],
  ["range.index range.count rangeArithmetic", "x = r.index(1) ; x = r.count(5) ; x = r[1::2]"],
  ["isIn iterateItem", "x = None in r"],
]);

const beyondCaches = group("a = [0] * 131072 ; for i in range(6):\n    a += a ; b = a[::512]", [
  ["slice strideGap", "x = a[::512]"],
  ["setItem strideGap", "a[::512] = b"],
  ["list.insert moveItem", "a.insert(0, 1) ; a.pop()"],
]);

const uncached = group("s = 'k' * 131072 ; d = {s[1:]: 1}", [["dict.get keyByte", "x = d.get(s[:-1])"]]);

const holes = group("d = dict.fromkeys(range(100000)) ; for i in range(80000):\n    d.pop(i)", [
  ["skipEntry", "x = any(d)"],
]);

const ELEMENTS = ["v", "str(v)", "(v % 7, str(v))", "v / 3", "decimal(v)", "[[v]]"];

const objects = [...ELEMENTS, "v > 0", "None", "now", "1 << 70", "{'k': v}", "range(3)", "int"].flatMap((element) =>
  group(`n = 5000 ; a = [${element} for v in ${SHUFFLED}] ; b = [${element} for v in ${SHUFFLED}] ; k = a[0]`, [
    ["equal compareObject", "x = a == b"],
    ["list|tuple.count compareObject", "x = b.count(k)"],
    ["filter isTrue", "x = filter(None, a)"],
  ]),
);

const shapes = group(
  "a = b = 1 ; for i in range(200):\n    a = (a,)\n    b = (b,) ; d = {a: 1} ; c = e = 1 ; " +
    "for i in range(14):\n    c = (c, c)\n    e = (e, e) ; f = {c: 1} ; " +
    "big = 1 << 500000 ; r = range(big, big + 1000) ; wide = dict.fromkeys(range(1000), 'k').items()",
  [
    ["equal", "x = a == b"],
    ["less", "x = a < b"],
    ["keyTuple", "x = d[b]"],
    ["equal", "x = c == e"],
    ["keyItem", "x = f[e]"],
    ["memberStep", "x = set([c, e])"],
    ["rangeArithmetic", "x = r[1::3] ; x = big in r"],
    ["cursorStep", "for i in r:\n    pass"],
    ["zip", "z = zip('a') ; for i in range(200):\n    z = zip(z) ; x = list(z)"],
    ["bitAnd bitXor", "x = wide & wide ; x = wide ^ wide"],
    ["bitOr subtract", "x = wide | wide ; x = wide - wide"],
    ["bitAnd bitOr", "x = {}.keys() & () ; x = {}.keys() | ()"],
  ],
);

const sorts = ELEMENTS.flatMap((element) =>
  atSizes([3, 60, 100_000], `a = [${element} for v in ${SHUFFLED}]`, [
    ["sorted sortItem sortSearch sortMerge sortTie", "x = sorted(a)"],
  ]),
).concat(
  atSizes(SIZES, "a = list(range(n))", [
    ["list.sort sortItem", "a.sort()"],
    ["list.sort callBack", "a.sort(key=abs, reverse=True)"],
  ]),
);

const dicts = atSizes([2, 8000, 131_072], `a = ${SHUFFLED} ; d = dict.fromkeys(a, 1) ; e = dict(d) ; k = a[1]`, [
  ["dict.fromkeys dictInsert dictRebuild dictRebuildFar", "x = dict.fromkeys(a)"],
  ["dict", "x = dict(d.items())"],
  ["dict.copy dictMerge", "x = d.copy() ; x = {**d}"],
  ["dict.update", "e.update(d)"],
  ["dict.clear", "e.clear() ; e[k] = 1"],
  ["bitOr", "x = d | e"],
  ["dict.get dict.setdefault dictLookup", "x = d.get(k) ; x = d.setdefault(k)"],
  ["dict.pop dictRemove skipEntry", "for k in d:\n    break ; d[k] = d.pop(k)"],
  ["dict.popitem", "k, x = d.popitem() ; d[k] = x"],
  ["dict.keys dict.values dict.items", "x = d.keys() ; x = d.values() ; x = d.items()"],
  ["next cursorStep", "for k, x in d.items():\n    pass"],
  ["equal", "x = d == e"],
  ["dict.pop dictRemove dictRebuild", "x = d.copy() ; for k in a:\n    x.pop(k)"],
  ["equal", "x = d.items() == e.items()"],
  ["dict_keys|dict_items.isdisjoint", "x = d.items().isdisjoint(a)"],
]);

/** Each look-up finds the next key, so that none can overlap another's misses in the caches. */
const farDicts = ["i", "str(i)"].flatMap((key) =>
  group(
    `keys = [${key} for i in [j * 131072 + i for j in range(4) for i in range(131072)]] ; d = {} ; i = 0 ; ` +
      "for k in keys:\n    d[k] = keys[(i * 1664525 + 1013904223) % 524288]\n    i += 1",
    [["getItem dictLookupFar", "k = d[k]"]],
  ),
);

const keys = ["'k' * n", "(1,) * n", "('k',) * n", "1 << (n * 7 + 70)", "(float('1e300'),) * n", "frozenset(range(n))"]
  .flatMap((key) =>
    atSizes(SIZES, `d = {${key}: 1} ; k = ${key}`, [["getItem keyByte keyItem keyNumberByte", "x = d[k]"]]),
  )
  .concat(atSizes(SIZES, "a = 'k' * n ; b = 'k' * n", [["equal compareByte", "x = a == b"]]));

const sets = atSizes(SIZES, `a = ${SHUFFLED} ; s = set(a) ; t = set(a[::2] + [5]) ; u = set(a) ; o = set([-1])`, [
  ["set memberStep", "x = set(a)"],
  ["frozenset set|frozenset.copy", "x = frozenset(s) ; x = s.copy()"],
  ["set|frozenset.union mergeStep", "x = s.union(t)"],
  ["set|frozenset.intersection", "x = s.intersection(t)"],
  ["set|frozenset.difference", "x = s.difference(t)"],
  ["set|frozenset.symmetric_difference", "x = s.symmetric_difference(o)"],
  ["set|frozenset.issubset set|frozenset.issuperset", "x = s.issubset(u) ; x = s.issuperset(t)"],
  ["set|frozenset.isdisjoint", "x = s.isdisjoint(o)"],
  ["isIn searchStep", "for k in a:\n    x = k in s"],
  ["set.add set.remove set.discard", "s.add(1) ; s.remove(1) ; s.discard(1)"],
  ["set.pop", "s.add(s.pop())"],
  ["set.update set.difference_update", "s.update(o) ; s.difference_update(o)"],
  [
    "set.intersection_update set.symmetric_difference_update",
    "s.intersection_update(u) ; u.symmetric_difference_update(o)",
  ],
  ["set.clear", "u.clear()"],
]).concat(
  ["str(v)", "(v % 7, str(v))", "v if v % 2 else v / 4", "frozenset([v])"].flatMap((element) =>
    atSizes([3, 50_000], `a = [${element} for v in ${SHUFFLED}]`, [["set memberStep", "x = list(set(a))"]]),
  ),
);

export const probes: Probe[] = [
  ...operators,
  ...types,
  ...sequences,
  ...beyondCaches,
  ...uncached,
  ...holes,
  ...objects,
  ...shapes,
  ...sorts,
  ...dicts,
  ...farDicts,
  ...keys,
  ...sets,
];
