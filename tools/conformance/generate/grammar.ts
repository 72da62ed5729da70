import type { Random } from "./random.js";

/** Python, in which `$name` is a hole for the rule of that name and `«a;b;»` is a choice of a, b or nothing. */
export type Template = string | ((random: Random) => string);

export interface Rule {
  /** These end the recursion. */
  readonly leaves: readonly Template[];
  readonly forms?: readonly Template[];
  /** A fragment is pasted as it is. Any other rule gives an expression, which may be swapped for an ill-typed one. */
  readonly fragment?: boolean;
}

export type Grammar = Readonly<Record<string, Rule>>;

/** One template a line, as written. */
export const lines = (text: TemplateStringsArray): string[] =>
  text.raw[0]
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

export const fragment = (...leaves: Template[]): Rule => ({ leaves, fragment: true });

export const STRING_LITERAL = /\b[bf]?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;

/** Whether an operator or an attribute next to it would take all of it. */
function isPrimary(expression: string): boolean {
  let outline = expression.replace(STRING_LITERAL, "s");
  for (let before = ""; before !== outline; ) {
    before = outline;
    outline = outline.replace(/[([{][^()[\]{}]*[)\]}]/g, "g");
  }
  return /^[a-z][\w.]*$/i.test(outline);
}

export interface Style {
  /** The chance that a hole is filled with a value of any type. */
  readonly illTyped: number;
  /** The names in scope, by the rule that they fit. */
  readonly variables?: Readonly<Record<string, readonly string[]>>;
}

/** Fills templates. Their contract must define `opaque`, the identity, which hides a value from the compiler. */
export class Writer {
  constructor(
    readonly grammar: Grammar,
    readonly random: Random,
    readonly style: Style,
  ) {}

  fill(template: Template, depth: number): string {
    let text = typeof template === "string" ? template : template(this.random);
    // A mark keeps what is chosen from running into the name of the hole before it.
    text = text.replace(/(\$\w+)«/g, "$1·«");
    while (text.includes("«")) text = text.replace(/«([^«»]*)»/g, (_, list) => this.random.pick(list.split(";")));
    return text.replace(/\$(\w+)·?/g, (hole: string, name: string, at: number) => {
      const filling = this.#expand(name, depth);
      const standsAlone =
        /(^|[([{=]|[,:=] )$/.test(text.slice(0, at)) && /^($|[,)\]}])/.test(text.slice(at + hole.length));
      // The interpreter cannot parse an attribute of an integer literal.
      if (text[at + hole.length] === "." && /^\d\w*$/.test(filling)) return `opaque(${filling})`;
      return this.grammar[name].fragment || standsAlone || isPrimary(filling) ? filling : `(${filling})`;
    });
  }

  #expand(name: string, depth: number): string {
    const { random, style } = this;
    if (!(name in this.grammar)) throw new Error(`The grammar has no rule ${name}`);
    const isFragment = this.grammar[name].fragment;
    const { leaves, forms } = this.grammar[!isFragment && random.chance(style.illTyped) ? "any" : name];
    if (forms && depth > 0 && random.chance(0.55)) return this.fill(random.pick(forms), depth - 1);
    const variables = style.variables?.[name];
    if (variables && random.chance(0.7)) return random.pick(variables);
    const leaf = this.fill(random.pick(leaves), isFragment ? depth : depth - 1);
    return !isFragment && random.chance(0.15) ? `opaque(${leaf})` : leaf;
  }
}
