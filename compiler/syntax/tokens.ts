import type { Position } from "./ast.js";
import type { ParseError } from "./error.js";

// biome-ignore format: a word list
const KEYWORD_LIST = [
  "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif",
  "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal", "not", "or",
  "pass", "raise", "return", "try", "while", "with", "yield",
] as const;

// biome-ignore format: a word list
const OPERATOR_LIST = [
  "(", ")", "[", "]", "{", "}", ",", ":", ";", ".", "...", "=", ":=", "->", "!", "~",
  "+", "-", "*", "/", "//", "%", "**", "<<", ">>", "&", "|", "^", "@",
  "+=", "-=", "*=", "/=", "//=", "%=", "**=", "<<=", ">>=", "&=", "|=", "^=", "@=",
  "==", "!=", "<", "<=", ">", ">=",
] as const;

/** A keyword or an operator is its own kind. */
export type TokenKind =
  | (typeof KEYWORD_LIST)[number]
  | (typeof OPERATOR_LIST)[number]
  | "NAME"
  | "NUMBER"
  | "STRING"
  | "FSTRING_START"
  | "FSTRING_TEXT"
  | "FSTRING_END"
  | "NEWLINE"
  | "INDENT"
  | "DEDENT"
  | "UNKNOWN"
  | "ERROR"
  | "END";

export const KEYWORDS: ReadonlyMap<string, TokenKind> = new Map(KEYWORD_LIST.map((word) => [word, word]));
export const OPERATORS: ReadonlyMap<string, TokenKind> = new Map(OPERATOR_LIST.map((text) => [text, text]));

export interface Token {
  kind: TokenKind;
  /** As written: a name is not yet normalised, and a string keeps its prefix, quotes and escapes. */
  text: string;
  offset: number;
  position: Position;
  /** How many brackets are open around the token. A bracket is outside of itself. */
  depth: number;
}

/** Why the tokens end in ERROR. The parser may meet an error of its own first, and must then choose. */
export interface TokenFailure {
  error: ParseError;
  /** A malformed token often causes errors before it, so it is reported in their place. */
  isMalformedToken: boolean;
  openBracket: Token | undefined;
}

export interface TokenList {
  /** The source with its line endings normalised; offsets refer to this. */
  source: string;
  /** The last is END, or ERROR when there is a failure. */
  tokens: Token[];
  failure: TokenFailure | undefined;
}
