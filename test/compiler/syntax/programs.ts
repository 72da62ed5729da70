/** Seeded random programs. They keep to syntax that Python 3.11 and 3.14 read alike, and most of them are valid. */

// A rule starts with the number of its first choices that lead to an end; only these are taken once the depth is used
// up. Zero stands for all of them.
// biome-ignore format: a grammar
const GRAMMAR = {
  name: [0, "a", "b", "total", "match", "case", "type", "é", "ﬁn", "𝐱", "_p", "rt", "eval", "Hash"],
  number: [0, "0", "7", "1_000", "0xFf", "0o17", "0b1_0", "1.5", ".5", "1.", "1e3", "1_0.0_1E-2", "00", "09.5", "2j",
    "123456789012345678901234567890"],
  string: [0, "'a'", '""', "'é😀'", "'\\n\\t\\\\\\''", "'\\x41\\101\\u00e9\\U0001F600\\q'", "'\\ud83d\\ude00'", "r'\\d\\''",
    "'''a\n'b'\\\nc'''", "b'a\\xff\\777\\u0041'", "Rb'\\n'", "u'a' 'b'", "'\\N{BULLET}'", "f'{a}'", "f'{{{a!r}}} b' 'c'",
    "f'{a = }{b=:>4}{a=!s}'", "f'{a:{b}.{total}f}'", "rf'\\d{a}'", "f'{a != b}{a[1:2]}{(lambda: 1)}'", "'a' f\"{a['k']}\\n\""],
  atom: [4, "<name>", "<number>", "<string>", "None", "<name>", "True", "(<expression>)", "(<expression>)", "()", "[]", "{}",
    "(<items>)", "[<items>]", "{<entries>}", "[<expression> <clauses>]", "{<expression>: <expression> <clauses>}",
    "(\n  <expression>  # note\n)", "<rare>"],
  rare: [1, "...", "{<items>}", "(<expression> <clauses>)", "{<expression> <clauses>}", "(yield)", "(yield <items>)",
    "(yield from <expression>)", "(<name> := <expression>)", "(await <primary>)", "[*<primary>, <expression>]",
    "(lambda a, /, b=<expression>, *c, d, **e: <expression>)", "(lambda: <expression>)"],
  primary: [1, "<atom>", "<atom>", "<atom>", "<primary> .<name>", "<primary>(<arguments>)", "<primary>[<index>]"],
  operator: [0, "+", "-", "*", "/", "//", "%", "**", "<<", ">>", "&", "|", "^", "@"],
  comparison: [0, "==", "!=", "<", "<=", ">", ">=", "is", "is not", "in", "not in"],
  sum: [1, "<primary>", "<primary>", "<primary>", "<sum> <operator> <sum>", "<sum><operator><sum>", "-<sum>", "~+<sum>"],
  logic: [1, "<sum>", "<sum>", "<sum>", "<sum> <comparison> <sum>", "<sum> <comparison> <sum> <comparison> <sum>",
    "not <logic>", "<logic> and <logic>", "<logic> or \\\n <logic>"],
  expression: [1, "<logic>", "<logic>", "<logic>", "<logic>", "<logic> if <logic> else <expression>"],
  items: [2, "<expression>,", "<expression>, <expression>", "<expression>, <items>"],
  entries: [2, "<expression>: <expression>", "**<sum>,", "<expression>: <expression>,\n<entries>"],
  clauses: [2, "for <target> in <logic>", "for <target> in <logic> if <logic>", "<clauses> <clauses>"],
  arguments: [3, "", "<items>", "k=<expression>", "<expression>, k=<expression>, **<expression>", "k=1, *<expression>",
    "<expression> <clauses>"],
  index: [3, "<expression>", ":", "<expression>:", ":<expression>:<expression>", "::<expression>", "<items>", "1:2, ::3"],
  target: [1, "<name>", "<name>", "<primary> .<name>", "<primary>[<index>]", "<target>, <target>", "(<target>)",
    "[<target>]", "(*<name>, <name>)"],
  parameters: [0, "", "a", "a: int, b: list[str] = <expression>", "a, *b, c=1, d, **e", "*, a: <expression>", "a, /, b,"],
  simple: [2, "pass", "<expression>", "<target> = <expression>", "<target> = <target> = <items>", "break", "continue",
    "<name> <operator>= <expression>", "return", "return <items>", "assert <expression>, <expression>", "raise",
    "raise <expression> from <expression>", "import a.b as c, os", "from ..a import (b as c, d,)", "del a, b[1]",
    "global a, b", "a: <expression> = <expression>", "<simple>; <simple>", "a = Hash(<arguments>)"],
  pattern: [4, "_", "a", "-1 + 2j", "a.b | 'x' | None", "[<pattern>, *a]", "{1: <pattern>, **a}", "a(<pattern>, b=1)",
    "(<pattern>) as b"],
  block: [2, " <simple>\n", "\n<indent><statement><dedent>", "\n<indent><statement><statement><dedent>",
    "  # note\n\n<indent><statement><dedent>"],
  statement: [1, "<line><simple>\n", "<line><simple>\n", "<line><simple>\n", "<line><compound>"],
  compound: [1, "if <expression>:<block>", "if <expression>:<block><line>elif <expression>:<block><line>elif a:<block>",
    "if <expression>:<block><line>else:<block>", "while <expression>:<block><line>else:<block>",
    "for <target> in <items>:<block>", "def <name>(<parameters>):<block>",
    "@export\n<line>def <name>(<parameters>) -> <expression>:<block>", "@<expression>\n<line>async def f():<block>",
    "class A(b, c=1):<block>", "with <expression> as a, b:<block>", "with (a as b, c):<block>",
    "try:<block><line>except A as b:<block><line>finally:<block>", "try:<block><line>except* A:<block>",
    "match <expression>:\n<indent><line>case <pattern> if a:<block><dedent>"],
  program: [2, "<statement>", "<compound><statement>", "<statement><compound>"],
};

// biome-ignore format: a word list
const FRAGMENTS = [
  ..."()[]{}'\"\\\n\t\f\r #:;,.=*!_0e$\0é😀\ud800", "'''", "f'", "f'{", "\\N{", "\\u", "    ", " if ", " else ", " for ",
  " in ", " not ", " as ", "lambda", "**", ":=", "\\\n", "0x", "def ", "match ",
];

/** Gives whole numbers below its argument (xorshift32). */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

export function generateProgram(random) {
  const step = ["    ", " ", "\t"][random(3)];
  let level = 0;
  const expand = (rule, depth) => {
    if (rule === "line") return step.repeat(level);
    if (rule === "indent" || rule === "dedent") {
      level += rule === "indent" ? 1 : -1;
      return "";
    }
    const [simple, ...choices] = GRAMMAR[rule];
    const choice = choices[random((depth <= 0 && simple) || choices.length)];
    return choice.replace(/<([a-z]+)>/g, (_, inner) => expand(inner, depth - 1));
  };
  return expand("program", 4 + random(7)).replaceAll("\n", random(8) ? "\n" : "\r\n");
}

export function mutate(source, random) {
  const start = random(source.length + 1);
  const from = random(source.length + 1);
  const insertion = ["", FRAGMENTS[random(FRAGMENTS.length)], source.slice(from, from + 1 + random(8))][random(3)];
  return source.slice(0, start) + insertion + source.slice(start + random(3));
}
