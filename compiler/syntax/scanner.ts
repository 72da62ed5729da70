import { MAX_NESTING, type Position } from "./ast.js";
import { ParseError, TOO_DEEP } from "./error.js";
import type { Token, TokenKind } from "./tokens.js";

const CLOSERS: Partial<Record<TokenKind, TokenKind>> = { "(": ")", "[": "]", "{": "}" };
const LINE_FEED = 10;

/** The tokenizer's state: where it is in the source, what it has produced, and which brackets are open. */
export class Scanner {
  offset = 0;
  readonly tokens: Token[] = [];
  readonly brackets: Token[] = [];
  openFStrings = 0;
  /** Set when the error thrown is about the layout of lines, and not about a token. */
  failedOnLayout = false;

  // Positions are asked for in rising order, so counting on from the last one is linear.
  private counted = 0;
  private line = 1;
  private column = 1;

  constructor(readonly source: string) {}

  positionAt(offset: number): Position {
    for (; this.counted < offset; this.counted++) {
      const unit = this.source.charCodeAt(this.counted);
      if (unit === LINE_FEED) {
        this.line++;
        this.column = 1;
      } else if (unit < 0xdc00 || unit > 0xdfff) {
        this.column++;
      }
    }
    return { line: this.line, column: this.column };
  }

  /** Where a sticky pattern's match at `offset` ends; `offset` itself when there is none. */
  endOf(pattern: RegExp, offset = this.offset): number {
    pattern.lastIndex = offset;
    return pattern.test(this.source) ? pattern.lastIndex : offset;
  }

  /** Makes a token of the source from the current offset to `end`, and moves there. */
  emit(kind: TokenKind, end: number): Token {
    const { offset } = this;
    const text = this.source.slice(offset, end);
    const token = { kind, text, offset, position: this.positionAt(offset), depth: this.brackets.length };
    this.tokens.push(token);
    this.offset = end;
    return token;
  }

  open(kind: TokenKind): void {
    if (this.brackets.length === MAX_NESTING) this.fail(TOO_DEEP);
    this.brackets.push(this.emit(kind, this.offset + 1));
  }

  close(kind: TokenKind): void {
    const opener = this.brackets.pop();
    if (!opener) this.fail(`This '${kind}' closes nothing; remove it or add its opening bracket`);
    if (CLOSERS[opener.kind] !== kind) {
      this.fail(`Expected '${CLOSERS[opener.kind]}' to close the '${opener.kind}' of line ${opener.position.line}`);
    }
    this.emit(kind, this.offset + 1);
  }

  fail(message: string, position = this.positionAt(this.offset)): never {
    throw new ParseError(message, position);
  }

  failOnLayout(message: string, position?: Position): never {
    this.failedOnLayout = true;
    this.fail(message, position);
  }
}

export function unclosed(bracket: Token): ParseError {
  return new ParseError(`This '${bracket.kind}' is never closed; add '${CLOSERS[bracket.kind]}'`, bracket.position);
}
