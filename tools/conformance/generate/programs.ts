import { grammar, mutations, PRELUDE } from "./expressions.js";
import { fragment, type Grammar, lines, type Rule, Writer } from "./grammar.js";
import type { Random } from "./random.js";

export const indented = (body: readonly string[]): string[] => body.map((line) => `    ${line}`);

const DECLARATIONS = `ledger = Hash(default_value=0)
notes = Hash()
slot = Variable()
Moved = LogEvent('Moved', {'who': indexed(str), 'amount': {'type': (int, float, decimal)}})
LIMIT = 12
SEEN = []
`;

/** `mixed` changes type as it goes; the others keep theirs unless the program is ill-typed. */
const LOCALS = { total: "int", rate: "decimal", label: "str", items: "ints", table: "dict", mixed: "any" };
const RARE_LOCALS = { ratio: "float", members: "set", buffer: "bytearray", moment: "datetime" };

const STATEMENTS = lines`
  «a;b;total» «=;+=;-=» $int
  «a;b;total» «//;%;&;|;^»= $int or 7
  total = (total «*;+;-» «a;b;$small» «+;-;^» $int)«; % 1000003»
  a, b = «b, a;b, a + b;divmod(a, b or 3)»
  a = b = $int
  (a, b), [mixed, label] = ($int, $int), ($any, $str)
  items[0], items[-1] = items[-1], $int
  rate «=;+=;-=;/=» $decimal
  label «=;+=» $str
  items = $ints
  mixed = $any
  mixed = $number
  SEEN.append($«int;str;bool»)
  ledger[$part«;, $part»] «=;+=;-=» $«int;decimal;small»
  ledger['count'] «=;+=» $int
  notes[$part«;, $part»] = $stored
  mixed = «notes[$part];ledger[$part, $part];slot.get();$part in ledger»
  slot.set($stored)
  Moved({'who': $str, 'amount': $number})
  assert $bool or $any«;, $str;, $any»
  pass`;

const RARE_STATEMENTS = lines`
  notes.clear(«;$part»)
  ledger[$part] = None
  slot.«append($int);extend($ints);pop();update({label: a});clear()»
  raise Exception($«str;any»)
  a, b = $«ints;iterable»
  mixed «+;-;/;//»= $number
  random.shuffle(items)`;

const CALLS = lines`
  helper($int«;, $int;, b=$int;, $int, $int, $int»«;;, scale=$small;, other=$any»)
  helper(**{'a': $int, 'b': $int})
  descend(«0;1;4», $int)`;

/** Forms that often raise. A program would seldom get far among them, and the expressions cover them. */
const FRAGILE =
  /index|format|code\(|hex|_bytes|\[\$(small|member)|\['a'|pop|numeral|' %|partition|split|pow|chr|ord|min\(|max\(|sum|sorted|set\(|dict\(|fromkeys|translate|bytes|bytearray|zip|\*\*|float|number|\/|each:|verify|\$any in|datetime\(|\$small, \$small, \$small/;

function programGrammar(callsHelpers: boolean): Grammar {
  const sturdy = Object.entries(grammar).map(([name, rule]): [string, Rule] => {
    const forms = rule.forms?.filter((form) => typeof form === "string" && !FRAGILE.test(form));
    return [name, { ...rule, forms: forms?.length ? forms : undefined }];
  });
  const rules = Object.fromEntries(sturdy);
  const common = ["$int «+;-;*» $int", "$int «//;%» ($int or 3)", "ledger['count']", "len(SEEN) + LIMIT"];
  const forms = [...common, ...(callsHelpers ? CALLS : [])];
  return {
    ...rules,
    // Never a container that has a name, since only in the interpreter would a later change to it be stored too.
    stored: fragment(
      "$«int;decimal;float;str;bool;bytes;datetime;timedelta»",
      "«list;tuple;set»($ints)",
      "{'a': $int, label: [$decimal, None]}",
    ),
    part: { leaves: ["'«n;ann;bea»'", "«ctx.caller;a % 3;1;True»"] },
    int: { ...rules.int, forms: [...rules.int.forms!, ...Array(4).fill(forms).flat()] },
  };
}

const DESCEND = `def descend(depth, value):
    return value if depth <= 0 else descend(depth - 1, value * 3 - depth) + 1
`;

class FunctionWriter {
  readonly #random: Random;
  readonly #writer: Writer;
  readonly #locals: Readonly<Record<string, string>>;
  readonly #statements: readonly string[];

  constructor(random: Random, callsHelpers: boolean) {
    const [rareName, rareRule] = random.pick(Object.entries(RARE_LOCALS));
    this.#random = random;
    this.#locals = { ...LOCALS, [rareName]: rareRule };
    const locals = Object.entries(this.#locals);
    const variables = { ...Object.fromEntries(locals.map(([name, rule]) => [rule, [name]])), int: ["a", "b", "total"] };
    this.#writer = new Writer(programGrammar(callsHelpers), random, { illTyped: random.pick([0, 0, 0.02]), variables });
    this.#statements = [
      ...STATEMENTS,
      `${rareName} = $${rareRule}`,
      ...locals.flatMap(([name, rule]) => mutations[rule]?.map((line) => line.replaceAll("subject", name)) ?? []),
    ];
  }

  body(depth: number, result: string): string[] {
    const plain = new Writer(grammar, this.#random, { illTyped: 0 });
    const start = Object.entries(this.#locals).map(([name, rule]) => `${name} = ${plain.fill(`$${rule}`, 0)}`);
    const statements = this.#random.several(depth, depth * 2, () => this.#statement(depth, false, result)).flat();
    return [...start, "items += [a, b, 1]", "table['a'] = a", ...statements, `return ${this.#fill(result)}`];
  }

  get everything(): string {
    return `[a, b, total, str([${Object.keys(this.#locals).join(", ")}, SEEN])]`;
  }

  #fill(template: string): string {
    return this.#writer.fill(template, this.#random.pick([0, 1, 1]));
  }

  #statement(depth: number, inLoop: boolean, result: string): string[] {
    const random = this.#random;
    const clause = (head: string, loops = inLoop): string[] => [
      this.#fill(head),
      ...indented(random.several(1, 3, () => this.#statement(depth - 1, loops, result)).flat()),
    ];
    const otherwise = (): string[] => (random.chance(0.3) ? clause("else:") : []);
    const condition = "«$bool;$int $compare $int;$int % 2;$any;$bool «and;or» not $int»";
    const kind = random.below(depth > 0 ? 100 : 62);
    if (kind < 54) return [this.#fill(random.pick(this.#statements))];
    if (kind < 56) return [this.#fill(random.pick(RARE_STATEMENTS))];
    if (kind < 62) {
      const jump = inLoop ? `«break;continue;continue;return ${result}»` : `return ${result}`;
      return [this.#fill(`if ${condition}:`), `    ${this.#fill(jump)}`];
    }
    if (kind < 78) {
      const others = random.several(0, 2, () => clause(`elif ${condition}:`)).flat();
      return [...clause(`if ${condition}:`), ...others, ...otherwise()];
    }
    if (kind < 93) {
      const loop = "««a;b» in «$range;items[:4]»;mixed in $iterable;label in label[:3];mixed, b in zip(table, $range)»";
      return [...clause(`for ${loop}:`, true), ...otherwise()];
    }
    const turn = `turn${depth}`;
    const [head, ...body] = clause(`while ${turn} < «2;3;5»«; and ($bool or a)»:`, true);
    return [`${turn} = 0`, head, `    ${turn} += 1`, ...body, ...otherwise()];
  }
}

/** A contract whose export `run(a: int, b: int)` branches, loops, calls helpers, uses storage and emits events. */
export function program(random: Random): string {
  const helper = new FunctionWriter(random, false).body(1, "$int + scale + len(rest) + len(named)");
  const main = new FunctionWriter(random, true);
  const run = ["random.seed()", ...main.body(2, main.everything)];
  return [
    DECLARATIONS,
    PRELUDE,
    DESCEND,
    ["def helper(a, b=2, *rest, scale=1, **named):", ...indented(helper), ""].join("\n"),
    ["@export", "def run(a: int, b: int):", ...indented(run), ""].join("\n"),
  ].join("\n");
}
