import { MAX_NESTING, type Position } from "./ast.js";
import { ParseError, quote, TOO_DEEP } from "./error.js";
import { unclosed } from "./scanner.js";
import type { Token, TokenKind, TokenList } from "./tokens.js";
import { normalizeIdentifier } from "./unicode.js";

/** The parser recurses once for each level of the tree and once for each parenthesis, and each has its limit. */
const MAX_RECURSION = 2 * MAX_NESTING;

const DESCRIPTIONS: Partial<Record<TokenKind, string>> = {
  NAME: "a name",
  STRING: "a string",
  FSTRING_START: "an f-string",
  NEWLINE: "the end of the line",
  INDENT: "an indented line",
  DEDENT: "the end of the block",
  END: "the end of the source",
};

/** The parser's place among the tokens. The grammar is read without backtracking, so it only moves forward. */
export class Cursor {
  token: Token;
  index = 0;
  readonly semicolons: Position[] = [];
  private recursion = 0;

  constructor(readonly input: TokenList) {
    this.token = input.tokens[0];
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  /** For the words that are keywords only in some places. */
  atWord(word: string): boolean {
    return this.token.kind === "NAME" && this.token.text === word;
  }

  peek(distance = 1): Token {
    const { tokens } = this.input;
    return tokens[Math.min(this.index + distance, tokens.length - 1)];
  }

  advance(): Token {
    const passed = this.token;
    this.token = this.peek();
    this.index++;
    return passed;
  }

  accept(kind: TokenKind): boolean {
    if (this.token.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: TokenKind): Token {
    if (this.token.kind !== kind) this.expected(DESCRIPTIONS[kind] ?? `'${kind}'`);
    return this.advance();
  }

  name(): string {
    return normalizeIdentifier(this.expect("NAME").text);
  }

  /** One or more items with a separator between them. */
  separated<Item>(separator: TokenKind, item: (cursor: Cursor) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(separator)) items.push(item(this));
    return items;
  }

  /** Items with commas between them and perhaps after them, up to and including `closer`. */
  until<Item>(closer: TokenKind, item: (cursor: Cursor) => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closer)) {
      items.push(item(this));
      if (!this.at(closer) && !this.accept(",")) this.expected(`',' or '${closer}'`);
    }
    return items;
  }

  enter(): void {
    if (++this.recursion > MAX_RECURSION) throw new ParseError(TOO_DEEP, this.token.position);
  }

  leave<Result>(result: Result): Result {
    this.recursion--;
    return result;
  }

  expected(what: string): never {
    const { kind, text } = this.token;
    const found = (kind !== "NAME" && DESCRIPTIONS[kind]) || quote(text);
    this.fail(`Expected ${what}, but found ${found}`);
  }

  /** Throws this error, or the tokenizer's where that is the likelier cause. CPython makes the same choice. */
  fail(message: string, position = this.token.position): never {
    const { failure } = this.input;
    if (failure && (failure.isMalformedToken || this.at("ERROR"))) throw failure.error;
    if (failure?.openBracket && failure.openBracket.position.line < this.token.position.line) {
      throw unclosed(failure.openBracket);
    }
    throw new ParseError(message, position);
  }
}
