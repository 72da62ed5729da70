// The contracts of the conformance cases, damaged. Whatever the linter lets through is compiled and called.
import { expand, words } from "../grammar.js";
import { type Random, times } from "../random.js";
import { conformanceScripts, type Script, withChi } from "../script.js";
import { sourceOf, withSource } from "../shrink.js";
import { PRELUDE, VALUES } from "./values.js";

const TOKEN = /[a-z]?"(?:[^"\\\n]|\\.)*"|[a-z]?'(?:[^'\\\n]|\\.)*'|\d[\w.]*|\w+|\s+|[-+*/%&|^<>=!]+|./gsu;
const OPERATORS = words("+ - * / // % ** << >> & | ^ == != < >= = += |=");
const FRAGMENTS = [
  ..."()[]{}'\"\\\n\t\f\r #:;,.=*!_@0e$\0é😀\ud800\ufeff",
  ...words(`''' f' f'{ b' r" \\N{ \\u \\x ** := -> ... 0x 1e 1j`),
  ...words(`if else elif for while in is not and or as lambda def return break continue pass raise assert import del
    global class try with match yield await None Hash() Variable() ctx @export @construct`).map((word) => ` ${word} `),
];
const NESTINGS = [
  ["(", ")"],
  ["[", "]"],
  ["-", ""],
  ["not ", ""],
  ["abs(", ")"],
  ["1 + ", ""],
  ["1 ** ", ""],
  ["0 or ", ""],
  ["0 < ", ""],
  ["1 if 0 else ", ""],
  ["", "[0]"],
  ["", ".real"],
  ["[", " for n in [1]]"],
  ['f"{', '}"'],
];

function mutate(source: string, random: Random): string {
  const tokens = source.match(TOKEN) ?? [""];
  const lines = source.split("\n");
  const replace = (pattern: RegExp, make: (token: string) => string): string => {
    const places = tokens.flatMap((token, index) => (pattern.test(token) ? [index] : []));
    const at = places.length > 0 ? random.pick(places) : 0;
    return tokens.with(at, make(tokens[at])).join("");
  };
  const literal = /^\d|["']$/;
  const name = /^[a-zA-Z]\w*$/;
  const line = random.below(lines.length);
  return random.pick([
    () => replace(literal, () => expand(VALUES, "<any>", random, 1)),
    () => replace(literal, () => expand(VALUES, "<key>", random, 1)),
    () => replace(name, () => random.pick(tokens.filter((token) => name.test(token))) ?? ""),
    () => replace(/^[-+*/%&|^<>=!]/, () => random.pick(OPERATORS)),
    () => replace(/./s, (token) => random.pick(["", token, token.slice(0, -1)]) + random.pick(FRAGMENTS)),
    () => lines.toSpliced(line, random.below(2), ...times(random.below(3), () => random.pick(lines))).join("\n"),
    () =>
      replace(literal, (token) => {
        const depth = random.pick([2, 20, 45, 90, 99, 101, 2000]);
        return random
          .pick(NESTINGS)
          .map((side) => side.repeat(depth))
          .join(token);
      }),
  ])();
}

let corpus: string[][] | undefined;

export function sourceScript(random: Random): Script {
  corpus ??= conformanceScripts().filter((script) => script.some(sourceOf));
  const script = random.pick(corpus);
  const chosen = random.pick(script.filter(sourceOf));

  // Most cases hold many independent functions, t0, t1 and so on, of which a few are enough.
  const definitions = sourceOf(chosen)!.split(/^(?=@export)/m);
  const numbered = (text: string): string | undefined => /(?:def |"function":")(t\d+)\b/.exec(text)?.[1];
  const kept = new Set([undefined, ...times(4, () => numbered(random.pick(definitions)))]);
  let source = definitions.filter((text) => kept.has(numbered(text))).join("");
  for (let count = 1 + random.below(3); count > 0; count--) source = mutate(source, random);
  if (/\b(shared|same|meddle|nest|cycle|holed|stored|filled)\b/.test(source)) source = `${PRELUDE}\n${source}`;

  const at = script.indexOf(chosen);
  const { name } = JSON.parse(chosen);
  const imported = script.slice(1, at).filter((step) => sourceOf(step) && source.includes(JSON.parse(step).name));
  const calls = script
    .slice(at + 1)
    .filter((step) => step.includes(`"contract":"${name}"`) && kept.has(numbered(step)));
  return [
    script[0],
    ...imported,
    JSON.stringify({ op: "lint", code: source }),
    withSource(chosen, source),
    ...calls.slice(0, 20).map((step) => withChi(step, 300)),
  ];
}
