import { charge, create, Fault, fail, Price, Text } from "../core";
import { decimalDigit } from "../text/unicode";
import { Char, isAsciiDigit, isOneOf } from "./characters";

/** A position in a template. It pays for the whole text at the start. */
@unmanaged
export class Scanner {
  text!: Text;
  position!: i32;

  static over(text: Text): Scanner {
    charge(Price.templateCharacter, text.length);
    const scanner = create<Scanner>();
    scanner.text = text;
    scanner.position = 0;
    return scanner;
  }

  @inline get done(): bool {
    return this.position >= this.text.length;
  }

  @inline peek(): i32 {
    return this.done ? Char.End : this.text.at(this.position);
  }

  @inline take(): i32 {
    return this.done ? Char.End : this.text.at(this.position++);
  }

  accept(code: i32): bool {
    if (this.peek() != code) return false;
    this.position++;
    return true;
  }

  /** The next character if it is one of these, and otherwise 0. */
  acceptOneOf(choices: string): i32 {
    return isOneOf(this.peek(), choices) ? this.take() : 0;
  }

  /** A run of digits, or -1 if there is none. */
  number(asciiOnly: bool = false): i64 {
    let value: i64 = -1;
    for (; !this.done; this.position++) {
      const code = this.peek();
      let digit = code - Char.Zero;
      if (!isAsciiDigit(code)) {
        if (code < 128 || asciiOnly) break;
        charge(Price.wideDigit);
        digit = decimalDigit(code);
        if (digit < 0) break;
      }
      if (value > (i64.MAX_VALUE - digit) / 10) fail(Fault.ValueError, "Too many decimal digits in format string");
      value = max<i64>(value, 0) * 10 + digit;
    }
    return value;
  }
}
