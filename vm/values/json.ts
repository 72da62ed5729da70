// The one JSON reader on this side of the runtime: values, transactions, genesis files and exports all go through it.

/** A number as it was written, so that `1.0` stays apart from `1` and no digit is lost. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonObject = Map<string, Json>;
export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;

/** An object whose first name starts with an escape. That is how the runtime marks a dict whose key is a tag's name. */
export class EscapedObject extends Map<string, Json> {}

export class JsonError extends Error {
  override readonly name = "JsonError";

  constructor(
    readonly reason: string,
    readonly offset: number,
  ) {
    super(`${reason} at character ${offset + 1}`);
  }
}

export interface JsonOptions {
  maxNesting?: number;
  /** Allows what Python's encoder can leave in a stored value: NaN, the infinities, and a name given twice. */
  stored?: boolean;
}

const MAX_NESTING = 1100;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids these in a string
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const DIGITS = Array.from({ length: 10 }, (_, digit) => new JsonNumber(String(digit)));
const WORDS = [
  ["null", null],
  ["true", true],
  ["false", false],
] as const;
const STORED_WORDS = [
  ...WORDS,
  ...["NaN", "Infinity", "-Infinity"].map((word) => [word, new JsonNumber(word)] as const),
];

/** Reads JSON and loses nothing: numbers keep their text, and objects the order of their members. */
export class JsonParser {
  offset = 0;

  constructor(
    public text: string,
    private readonly options: JsonOptions = {},
  ) {}

  /** The next character that is not white space, or "" at the end. */
  peek(): string {
    const { text } = this;
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return text[this.offset]!;
    }
    return "";
  }

  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.offset++;
    return true;
  }

  expect(character: string, description = `"${character}"`): void {
    if (!this.accept(character)) throw this.expected(description);
  }

  value(depth = 0): Json {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === "{" || first === "[") {
      if (depth === (this.options.maxNesting ?? MAX_NESTING))
        throw new JsonError(`nested more than ${depth} deep`, this.offset);
      this.offset++;
      return first === "{" ? this.object(depth + 1) : this.array(depth + 1);
    }
    const start = this.offset;
    // Dense lists of digits are the most values that a text of a given length can hold.
    const next = this.text[start + 1];
    if ((next === "," || next === "]") && first >= "0" && first <= "9") {
      this.offset++;
      return DIGITS[Number(first)];
    }
    NUMBER.lastIndex = start;
    if (NUMBER.test(this.text)) {
      this.offset = NUMBER.lastIndex;
      return new JsonNumber(this.text.slice(start, this.offset));
    }
    const word = (this.options.stored ? STORED_WORDS : WORDS).find(([spelling]) =>
      this.text.startsWith(spelling, start),
    );
    if (!word) throw this.expected("a value");
    this.offset += word[0].length;
    return word[1];
  }

  string(): string {
    this.expect('"', "a name in double quotes");
    const { text, offset: start } = this;
    let escaped = false;
    for (;;) {
      PLAIN_CHARACTERS.lastIndex = this.offset;
      if (PLAIN_CHARACTERS.test(text)) this.offset = PLAIN_CHARACTERS.lastIndex;
      if (text[this.offset] !== "\\") break;
      escaped = true;
      this.offset += 2;
    }
    if (text[this.offset] !== '"') throw this.expected("the end of the string");
    this.offset++;
    if (!escaped) return text.slice(start, this.offset - 1);
    try {
      return JSON.parse(text.slice(start - 1, this.offset));
    } catch {
      throw new JsonError("a string has an invalid escape", start - 1);
    }
  }

  expected(description: string): JsonError {
    const found = this.offset < this.text.length ? JSON.stringify(this.text[this.offset]) : "the end of the text";
    return new JsonError(`expected ${description} but found ${found}`, this.offset);
  }

  private array(depth: number): Json[] {
    const items: Json[] = [];
    if (this.accept("]")) return items;
    do items.push(this.value(depth));
    while (this.accept(","));
    this.expect("]", '"," or "]"');
    return items;
  }

  private object(depth: number): JsonObject {
    let members: JsonObject = new Map();
    if (this.accept("}")) return members;
    do {
      const isEscaped = this.options.stored && this.peek() === '"' && this.text[this.offset + 1] === "\\";
      if (isEscaped && members.size === 0) members = new EscapedObject();
      const name = this.string();
      if (members.has(name) && !this.options.stored)
        throw new JsonError("an object has two members of one name", this.offset - 1);
      this.expect(":", '":"');
      members.set(name, this.value(depth));
    } while (this.accept(","));
    this.expect("}", '"," or "}"');
    return members;
  }
}

export function parseJson(text: string, options?: JsonOptions): Json {
  const parser = new JsonParser(text, options);
  const value = parser.value();
  if (parser.peek() !== "") throw parser.expected("the end of the text");
  return value;
}

/** The value of a whole number from 0 to 2^53 - 1 that is written without a point or an exponent. */
export function naturalOf(value: Json | undefined): number | undefined {
  if (!(value instanceof JsonNumber) || !/^\d{1,16}$/.test(value.text)) return undefined;
  const number = Number(value.text);
  return Number.isSafeInteger(number) ? number : undefined;
}
