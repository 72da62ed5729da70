import { natives } from "../../../runtime-asm/abi/index.js";
import { collections } from "./collections.js";
import { type Grammar, lines, type Template, Writer } from "./grammar.js";
import { numbers } from "./numbers.js";
import type { Random } from "./random.js";
import { text } from "./text.js";
import { time } from "./time.js";

export const grammar: Grammar = { ...numbers, ...text, ...collections, ...time };

/** The functions that the grammar calls. */
export const PRELUDE = "def opaque(value):\n    return value\n\ndef negated(value):\n    return -value\n";

/** How to write the owner of a builtin, by the name that the price table gives it. */
const OWNERS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    "int float str bytes bytearray list tuple range dict set".split(" ").map((name) => [name, `$${name}`]),
  ),
  frozenset: "frozenset($ints)",
  dict_keys: "$dict.keys()",
  dict_items: "$dict.items()",
  Datetime: "$datetime",
  Timedelta: "$timedelta",
  random: "random",
  crypto: "crypto",
};

/** A call of each builtin and method in the price table, with arguments of any type and nearly the right number. */
const blindCalls: Template[] = natives.flatMap(({ signature, name, form, parameters, rest }) => {
  const owners = /([\w|]+)\./.exec(signature)?.[1].split("|");
  const callees = owners
    ? owners.filter((owner) => owner in OWNERS).map((owner) => `${OWNERS[owner]}.${name}`)
    : [name].filter((global) => /^[a-z]/.test(global) && global !== "indexed");
  return callees.map((callee) => (random: Random) => {
    if (form === "attribute") return callee;
    const given = parameters.filter(({ optional }) => !optional || random.chance(0.5));
    const firstKeyword = random.chance(0.15) ? random.below(given.length) : given.length;
    const passed = given.map(({ name }, index) => `${index < firstKeyword ? "" : `${name}=`}$«any;small;needle;ints»`);
    if (random.chance(rest ? 0.8 : 0.04)) passed.unshift("$any");
    else if (random.chance(0.04)) passed.pop();
    return `${callee}(${passed.join(", ")})`;
  });
});

const blindOperators = lines`
  $any «+;-;*;/;//;%;&;|;^» $any
  $any «**;<<;>>» $«small;decimal;float;str;list»
  $any $compare $any
  $any «in;not in» $any
  «-;+;~»$any
  $any[$«any;slice»]`;

const draws = lines`
  random.random()
  random.getrandbits(«$small;64;257»)
  random.randrange($int)
  random.randint($int, $int)
  random.choice($«list;iterable»)
  random.choices($«list;iterable», $small)`;

/** Changes to `subject`, by the rule that makes it. */
export const mutations: Readonly<Record<string, readonly string[]>> = {
  ints: lines`
    subject.«append($int);extend($«ints;range;tuple»);insert($small, $int);pop(«;$small»);remove($small);reverse()»
    subject.«sort(«;reverse=$bool;key=$key»);clear();extend(subject)»
    subject[$small] «=;+=;-=;//=;|=» $int
    subject[$slice] = «$ints;$range;subject»
    subject += $«ints;tuple;range»`,
  dict: lines`
    subject[«'a';'b';$member»] = $any
    subject['a'] += $int
    subject.update(«$dict;a=$any;[($member, $any)]»)
    subject.«pop('a'«;, None»);popitem();setdefault($member«;, $any»);clear()»
    subject |= $dict`,
  set: lines`
    subject.«add;discard;remove»($«small;member»)
    subject.«pop;clear»()
    subject «|;&;-;^»= $set`,
  bytearray: lines`
    subject.«append($byte);extend($«binary;ints»);insert($small, $byte);pop(«;$small»);remove($byte)»
    subject.«reverse();clear();resize($small)»
    subject[$small] «=;^=» $byte
    subject[$slice] = «$binary;$ints;subject»
    subject += $binary`,
};

const typedForms = Object.values(grammar).flatMap((rule) => rule.forms ?? []);

/** Its text shows the types that encoding hides, such as a tuple's. */
const report = (expression: string): string[] => [`value = ${expression}`, "return [str([value]), value]"];

/** The lines of a function that evaluates one expression, or changes one value. */
export function expressionBody(random: Random): string[] {
  const writer = new Writer(grammar, random, { illTyped: random.pick([0, 0, 0, 0.15]) });
  const write = (template: Template): string => writer.fill(template, random.pick([0, 1, 1, 2]));
  const kind = random.below(100);
  if (kind < 68) return report(write(random.pick(typedForms)));
  if (kind < 82) return ["random.seed()", ...report(writer.fill(random.pick(blindCalls), 0))];
  if (kind < 90) return report(writer.fill(random.pick(blindOperators), 0));
  if (kind < 92)
    return [
      write("random.seed(«;$«int;str»»)"),
      ...report(`[${random.several(1, 3, () => write(random.pick(draws)))}]`),
    ];
  const [rule, changes] = random.pick(Object.entries(mutations));
  const changed = random.several(1, 3, () => write(random.pick(changes)));
  return [write(`subject = $${rule}`), "alias = subject", ...changed, "return str([subject, alias])"];
}
