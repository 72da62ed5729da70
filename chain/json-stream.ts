import { dictKey, type Json, JsonError, JsonParser, toAscii } from "../vm/index.js";
import { ChainError } from "./errors.js";

/** A token that is cut short is misread, or blamed, no further than this from the cut. */
const MARGIN = 16;
const STRING_OR_SPACE = /"[^"\\]*(?:\\.[^"\\]*)*"|\s+/g;

/** The escape that keeps a dict's key from being a tag is the one needless escape that must stay. */
function respelt(token: string): string {
  const text: string = JSON.parse(token);
  return token === dictKey(text) ? token : JSON.stringify(text);
}

/** Reads a JSON document of any size, holding no more of it than one value. */
export class JsonStream {
  private readonly parser = new JsonParser("", { stored: true });
  private linesDropped = 0;
  private ended = false;

  constructor(
    private readonly pieces: Iterator<string>,
    private readonly source: string,
  ) {}

  peek(): string {
    return this.read(() => this.parser.peek());
  }

  value(): Json {
    return this.read(() => this.parser.value());
  }

  /** The next value as it would be stored: compact and in ASCII, with its numbers and members as written. */
  storedText(): string {
    const text = this.read(() => {
      const start = this.parser.offset;
      this.parser.value();
      return this.parser.text.slice(start, this.parser.offset);
    });
    return toAscii(text.replace(STRING_OR_SPACE, (token) => (token[0] === '"' ? respelt(token) : "")));
  }

  /** Yields before each item of a list. The caller reads the item. */
  *items(): Generator<void> {
    this.read(() => this.parser.expect("[", "a list"));
    if (this.accept("]")) return;
    do yield;
    while (this.accept(","));
    this.read(() => this.parser.expect("]", '"," or "]"'));
  }

  /** Yields the name of each member of an object. The caller reads the value. */
  *members(): Generator<string> {
    this.read(() => this.parser.expect("{", "an object"));
    if (this.accept("}")) return;
    do {
      const name = this.read(() => this.parser.string());
      this.read(() => this.parser.expect(":"));
      yield name;
    } while (this.accept(","));
    this.read(() => this.parser.expect("}", '"," or "}"'));
  }

  end(): void {
    if (this.peek() !== "") throw this.error(this.parser.expected("the end of the text").reason);
  }

  /** An error that names the line reached. */
  error(reason: string, offset = this.parser.offset): ChainError {
    return new ChainError("input", `${this.source}, line ${this.linesBefore(offset) + 1}: ${reason}`);
  }

  private accept(character: string): boolean {
    return this.read(() => this.parser.accept(character));
  }

  /** Takes a step, and takes it again with more text for as long as it comes close to the end of what is held. */
  private read<T>(step: () => T): T {
    const { parser } = this;
    for (;;) {
      const start = parser.offset;
      try {
        const result = step();
        if (this.ended || parser.offset + MARGIN < parser.text.length) return result;
      } catch (error) {
        if (!(error instanceof JsonError)) throw error;
        if (this.ended || error.offset + MARGIN < parser.text.length) throw this.error(error.reason, error.offset);
      }
      this.refill(start);
    }
  }

  private refill(start: number): void {
    const { parser } = this;
    this.linesDropped = this.linesBefore(start);
    parser.text = parser.text.slice(start);
    parser.offset = 0;
    // Doubling keeps the rereading of a long value linear.
    for (const wanted = 2 * parser.text.length; !this.ended && parser.text.length <= wanted; ) {
      const piece = this.pieces.next();
      if (piece.done) this.ended = true;
      else parser.text += piece.value;
    }
  }

  private linesBefore(offset: number): number {
    const { text } = this.parser;
    let lines = this.linesDropped;
    for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) lines++;
    return lines;
  }
}
