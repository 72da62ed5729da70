import { MAX_NESTING, type Position } from "./ast.js";

/** The only error that `parse` throws. The message does not repeat the position. */
export class ParseError extends Error implements Position {
  override readonly name = "ParseError";
  readonly line: number;
  readonly column: number;

  constructor(message: string, position: Position) {
    super(message);
    this.line = position.line;
    this.column = position.column;
  }
}

export const TOO_DEEP = `The code is nested more than ${MAX_NESTING} levels deep; move a part into a variable or a function`;

const QUOTED_LENGTH = 64;

/** Source text for a message. It is cut short, so that many messages about one long name stay linear in size. */
export function quote(text: string): string {
  if (text.length <= QUOTED_LENGTH) return `'${text}'`;
  return `'${text.slice(0, QUOTED_LENGTH).replace(/[\ud800-\udbff]$/, "")}...'`;
}
