import type { Random } from "./random.js";

/** Choices in which `<name>` stands for another rule. Branches are taken only while there is depth to spare. */
export type Rule =
  | readonly string[]
  | { readonly leaves: readonly string[]; readonly branches: readonly string[] }
  | ((random: Random) => string);

export type Grammar = Readonly<Record<string, Rule>>;

/** Choices without spaces, from one text. */
export const words = (text: string): string[] => text.trim().split(/\s+/);

/** Choices from one text, parted by semicolons, which no choice holds. */
export const phrases = (text: string): string[] => text.trim().split(/\s*;\s*/);

export const indent = (text: string): string => text.replace(/^(?=.)/gm, "    ");

function choose(rule: Rule, random: Random, depth: number): string {
  if (typeof rule === "function") return rule(random);
  if (!("leaves" in rule)) return random.pick(rule);
  return random.pick(depth > 0 && !random.oneIn(3) ? rule.branches : rule.leaves);
}

/** A rule that starts a line keeps that line's indentation on all of its own. */
export function expand(grammar: Grammar, template: string, random: Random, depth: number): string {
  return template.replace(/(^ +)?<([a-zA-Z]+)>/gm, (_, margin: string | undefined, name: string) => {
    const rule = grammar[name];
    if (!rule) throw new Error(`The grammar has no rule ${name}`);
    const text = expand(grammar, choose(rule, random, depth), random, depth - Number("leaves" in rule));
    return margin ? text.replace(/^/gm, margin) : text;
  });
}
