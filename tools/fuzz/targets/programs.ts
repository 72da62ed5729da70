// Whole programs that work the emitter: ints at the edges of the small range, variables that change type or may be
// unbound, loops that change their lists, more locals and parameters than registers, deep calls and several contracts.
import { expand, type Grammar, indent, phrases, words } from "../grammar.js";
import { type Random, times } from "../random.js";
import { callStep, callWithGas, deployStep, RESET, type Script } from "../script.js";
import { boundaryInteger } from "./values.js";

// biome-ignore format: a grammar
const COMMON: Grammar = {
  small: words("0 0 1 1 1 2 2 3 4 5 7 8 10 (-1) (-1) (-2) (-3) (-8)"),
  boundary: (random) => `(${boundaryInteger(random)})`,
  constant: words("<small> <small> <small> <boundary> 1000003 3037000500 2147483647"),
  divisor: words("1 2 3 7 8 64 1000003 (-1) (-2) (-7) 4294967296 2305843009213693952 <boundary> (<variable>|1) (<variable>|1)"),
  bits: words("0 1 2 5 30 31 32 33 60 61 62 63 64 65 (<variable>&63)"),
  operator: words("+ + + - - * * & | ^"),
  comparison: words("== != < <= > >="),
  index: words("0 0 1 2 (-1) (-3) True (<variable>&1) (<variable>%3) (<variable>%3-3) (<variable>%len(items))"),
  list: words("items items spare log"),
  sequence: words("items items items spare pair"),
  int: {
    leaves: words("<variable> <variable> <variable> <variable> <constant> <constant> LIMIT"),
    branches: phrases(`(<int> <operator> <int>); (<int> <operator> <int>); (<variable> <operator> <variable>);
      (<variable> <operator> <constant>); (<constant> <operator> <variable>); (<int> // <divisor>); (<int> % <divisor>);
      (<int> % <divisor>); (<int> << <bits>); (<int> >> <bits>); (<int> & <constant>); (-<int>); (~<int>); (+<int>); abs(<int>);
      min(<int>, <int>); max(<int>, <int>); (<int> if <test> else <int>); (<int> or <int>); (<int> and <int>); (<test>);
      <sequence>[<index>]; <sequence>[<index>]; len(<sequence>); len(text); int(<int>); (<int> ** 2); sum(<list>[:4]);
      entries.get(<int> & 3, <int>); ord(text[<index>]); grid[<variable> & 1][<index>]; <call>; <call>; <foreign>`),
  },
  test: {
    leaves: phrases(`<variable> <comparison> <variable>; <variable> <comparison> <constant>; <variable> % 2 == 0;
      <constant> <comparison> <variable>; bool(<variable>); not mixed; mixed is None; mixed == <variable>`),
    branches: phrases(`<int> <comparison> <int>; <int> <comparison> <int> <comparison> <int>; not <int>; (<test> and <test>);
      (<test> or <test>); <int> in <sequence>; <int> not in entries; <int> is <int>; isinstance(<int>, bool);
      isinstance(mixed, int); (<test>) is True`),
  },
  other: phrases(`None; True; False; <int>; <int>; 1.5; (<small> / 4); "s"; ""; []; items; pair; entries; <boundary>;
    [<int>]; range(3)`),
  rare: phrases(`<variable> = mixed; <variable> = 2.5; <variable> = <int> / 2; <variable> = <int> // <variable>;
    <variable> = items[<int>]; items[<int>] = 1; items.clear(); items = pair; items = text; spare = entries; assert <test>, <int>;
    <variable> = <int> << <small>; <variable> = late; <variable> = late; <variable> += turn; return <int>; pair[0] = 1`),
  simple: phrases(`<variable> = <int>; <variable> = <int>; <variable> = <int> % <divisor>; <variable> = <constant>;
    <variable> += <int>; <variable> -= <int>; <variable> += 1; <variable> -= 1; <variable> //= <divisor>;
    <variable> %= <divisor>; <variable> ^= <int>; <variable> |= <int>; <variable> &= <int>; <variable> = <variable> = <int>;
    <variable>, <variable> = <int>, <int>; <variable>, <variable>, <variable> = pair; <variable> = <test>; late = <int>;
    items[<index>] = <int>; items[<index>] += <int>; items[<index>], items[<index>] = items[<index>], <int>;
    <list>.append(<int>); log.append(<variable>); log.append(<variable>); items, spare = spare, items; spare = items;
    items = [<int>, <int>, <int>]; items = [<constant>] * 4; items += [<int>]; spare = items[:]; mixed = <other>;
    spare = [<variable> + each for each in <sequence> if <test>] + [0, 1, 2]; pair = (<int>, <int>, <int>);
    entries[<int> & 3] = <int>; text = f"{<variable>}é{mixed}."; text += "ab"; grid[<variable> & 1][<index>] = <int>;
    state[<variable> & 3] += <int>; Seen({"value": <int>}); <rare>`),
  range: phrases(`range(4); range(<variable> & 7); range(len(items)); range(1, 6, 2); range(3, -2, -1);
    range(<variable> & 3, 5); range(4611686018427387901, 4611686018427387906); range(4611686018427387900, 4611686018427387903, 2);
    range(-4611686018427387902, -4611686018427387907, -2); range(0, 9223372036854775807, 2305843009213693952);
    range(<variable> % 2 == 0, 3); range(0, 5, <divisor>)`),
  iterable: phrases(`<range>; <range>; <range>; items[:5]; pair; [<int>, <int>]; reversed(pair); list(entries);
    sorted(items[:4], key=negate); map(negate, pair)`),
  counter: words("turn turn <variable>"),
  exit: words("break continue"),
  block: ["<statement>", "<statement>\n<statement>", "<statement>\n<statement>\n<statement>"],
  body: ["<block>", "<block>", "<block>\nif <test>:\n    <exit>\n<statement>", "<block>\nlog.append(<variable>)"],
  statement: {
    leaves: ["<simple>"],
    branches: [
      "<simple>", "<simple>", "if <test>:\n    <block>", "if <test>:\n    <block>\nelse:\n    <block>",
      "if <variable>:\n    <block>\nelif mixed:\n    <block>\nelse:\n    <simple>",
      "for <counter> in <iterable>:\n    <body>", "for turn in <range>:\n    <variable> += turn\n    <body>",
      "for <counter> in <iterable>:\n    <body>\nelse:\n    <block>",
      "for <variable>, <variable> in zip(pair, items):\n    <body>",
      "for <counter> in items:\n    if len(items) > 5:\n        items.pop()\n        break\n    <body>",
      "while fuel > 0 and <test>:\n    fuel -= 1\n    <body>", "while fuel < 9:\n    fuel += 2\n    <body>\nelse:\n    <simple>",
      "while True:\n    fuel -= 1\n    if fuel < 0:\n        break\n    <body>",
      "if isinstance(mixed, int):\n    <variable> += mixed",
    ],
  },
};

const HEADER = `\
state = Hash(default_value=0)
Seen = LogEvent("Seen", {"value": (int, bool, decimal, float)})
LIMIT = <constant>
log = [0, 1, 2]

def negate(value):
    return -value

def descend(depth, value):
    if depth <= 0:
        return value
    return descend(depth - 1, value <operator> <small>) <operator> 1
`;

const LOCALS = `\
items = [<constant>, p0, <constant>]
spare = [1, 2, 3]
pair = (p0, <constant>, 1)
grid = [[0, 1, 2], spare]
entries = {0: p0}
text = "abc"
mixed = None
fuel = 6`;

interface Callee {
  readonly name: string;
  readonly parameters: number;
}

function callOf({ name, parameters }: Callee, random: Random): string {
  const named = random.oneIn(4) ? random.below(parameters) : parameters;
  const args = times(
    parameters,
    (index) => `${index >= named ? `p${index}=` : ""}${index < 2 ? "<int>" : "<variable>"}`,
  );
  return `${random.oneIn(6) ? `[${name}][0]` : name}(${args.join(", ")})`;
}

function definition(random: Random, own: Callee, isExported: boolean, callees: Callee[], imported: boolean): string {
  const parameters = times(own.parameters, (index) => `p${index}`);
  const locals = times(random.pick([1, 2, 2, 3, 4, 6, 30, random.oneIn(4) ? 270 : 3]), (index) => `v${index}`);
  const variables = [...parameters, ...locals];
  const grammar: Grammar = {
    ...COMMON,
    variable: variables,
    call: () =>
      callees.length === 0 || random.oneIn(4)
        ? `descend(${random.pick(random.oneIn(20) ? [1019, 1022, 1023] : [0, 1, 3, 20])}, <int>)`
        : callOf(random.pick(callees), random),
    foreign: [imported ? "con_library.main(<int>, p1=<variable>)" : "state[<variable> & 3]"],
  };
  const work = times(2 + random.below(4), () => "<statement>").join("\n");
  const body = [
    ...locals.map((name) => `${name} = ${random.pick(["<small>", "<constant>", "p0"])}`),
    LOCALS,
    random.oneIn(3) ? work : `for lap in range(${1 + random.below(3)}):\n${indent(work)}`,
    `log.append(${variables.slice(-8).join(" + ")})`,
    own.name === "report" ? `return str([${variables}, items, spare, entries, text, mixed, log])` : "return <int>",
  ];
  const heading = `def ${own.name}(${parameters.map((name) => (isExported ? `${name}: int` : name)).join(", ")}):`;
  const depth = isExported ? 3 + random.below(2) : 2;
  return expand(grammar, `${isExported ? "@export\n" : ""}${heading}\n${indent(body.join("\n"))}\n`, random, depth);
}

function contract(random: Random, entry: string, imported: boolean): string {
  const parts = [`${imported ? "import con_library\n" : ""}${expand(COMMON, HEADER, random, 0)}`];
  const callees: Callee[] = [];
  for (let count = random.below(3); count > 0; count--) {
    const callee = { name: `f${count}`, parameters: random.pick([1, 2, 3, 8, 9, 30]) };
    parts.push(definition(random, callee, false, callees, imported));
    callees.push(callee);
  }
  return [...parts, definition(random, { name: entry, parameters: 2 }, true, callees, imported)].join("\n");
}

/** Steps that deploy `con_program`, whose export `report` takes `p0` and `p1`. */
export function programDeployment(random: Random): string[] {
  const imported = random.oneIn(4);
  const library = imported ? [deployStep("con_library", contract(random, "main", false))] : [];
  return [RESET, ...library, deployStep("con_program", contract(random, "report", imported))];
}

/** Annotations prove nothing, so now and then an argument is no int. */
export function programArguments(random: Random): string {
  const argument = (): string => {
    if (random.oneIn(16)) return random.pick(["true", "false", "null", "2.5", '"text"', "[1,2,3]"]);
    return random.oneIn(3) ? boundaryInteger(random) : String(random.below(24) - 8);
  };
  return `{"p0":${argument()},"p1":${argument()}}`;
}

export const programScript = (random: Random): Script => [
  ...programDeployment(random),
  ...times(12, () => callStep("con_program", "report", programArguments(random), 150)),
  ...times(12, () => callWithGas("con_program", "report", programArguments(random), 2000 + random.below(12_000))),
];
