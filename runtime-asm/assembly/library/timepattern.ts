// Matches a text against a `strptime` format, backtracking as Python's regular expression for that format does.
import {
  allocate,
  asText,
  charge,
  create,
  Fault,
  fail,
  List,
  literal,
  newList,
  Price,
  sameText,
  small,
  smallOf,
  Text,
  Value,
} from "../core";
import { Char, isAsciiDigit, lowerAscii, positionIn } from "../format/characters";
import { Scanner } from "../format/scanner";
import { textCaseFold } from "../text/case";
import { decimalDigit, isSpace } from "../text/unicode";
import { character } from "../text/units";

const DIRECTIVES = "YmdHMSfyGjIUWVwuzZpaAbB";
const ALIASES = "eklP";
const ALIASED = "dHIp";

/**
 * Each directive's alternatives, in the order tried. `#` is any decimal digit, `*` one to six of them, and `~` a sign.
 * A lower-case letter matches either case.
 */
const PATTERNS: StaticArray<string> = [
  "####",
  "1[0-2]|0[1-9]|[1-9]",
  "3[0-1]|[1-2]#|0[1-9]|[1-9]| [1-9]",
  "2[0-3]|[0-1]#|#| #",
  "[0-5]#|#",
  "6[0-1]|[0-5]#|#",
  "[0-9][0-9][0-9][0-9][0-9][0-9]|[0-9][0-9][0-9][0-9][0-9]|[0-9][0-9][0-9][0-9]|[0-9][0-9][0-9]|[0-9][0-9]|[0-9]",
  "##",
  "####",
  "36[0-6]|3[0-5]#|[1-2]##|0[1-9]#|00[1-9]|[1-9]#|0[1-9]|[1-9]",
  "1[0-2]|0[1-9]|[1-9]| [1-9]",
  "5[0-3]|[0-4]#|#",
  "5[0-3]|[0-4]#|#",
  "5[0-3]|0[1-9]|[1-4]#|#",
  "[0-6]",
  "[1-7]",
  "~##:[0-5]#:[0-5]#.*|~##:[0-5]#:[0-5]#|~##:[0-5]#[0-5]#.*|~##:[0-5]#[0-5]#|~##:[0-5]#|~##[0-5]#:[0-5]#.*|~##[0-5]#:[0-5]#|~##[0-5]#[0-5]#.*|~##[0-5]#[0-5]#|~##[0-5]#|Z",
  "utc|gmt",
  "am|pm",
  "mon|tue|wed|thu|fri|sat|sun",
  "monday|tuesday|wednesday|thursday|friday|saturday|sunday",
  "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec",
  "january|february|march|april|may|june|july|august|september|october|november|december",
];

const SHORTHANDS = "cxXTRr";
const EXPANSIONS: StaticArray<string> = [
  "%a %b %d %H:%M:%S %Y",
  "%m/%d/%y",
  "%H:%M:%S",
  "%H:%M:%S",
  "%H:%M",
  "%I:%M:%S %p",
];

/** A token is a character, a run of white space, or `FIRST_DIRECTIVE` plus a directive's number. */
const SPACES = 0x110000;
const FIRST_DIRECTIVE = SPACES + 1;

/** What one directive matched. */
@unmanaged
export class Capture {
  /** The directive's letter. */
  directive!: i32;
  start!: i32;
  end!: i32;
  /** Which of its alternatives. */
  choice!: i32;
}

@unmanaged
export class Match {
  text!: Text;
  tokens!: List;
  captures!: usize;
  count!: i32;

  @inline captureAt(index: i32): Capture {
    return changetype<Capture>(this.captures + <usize>index * offsetof<Capture>());
  }
}

function tokenize(format: Value, tokens: List): void {
  const scanner = Scanner.over(asText(format));
  charge(Price.strptimeCharacter, scanner.text.length);
  while (!scanner.done) {
    let code = scanner.take();
    if (code != Char.Percent) {
      if (isSpace(code)) while (!scanner.done && isSpace(scanner.peek())) scanner.position++;
      tokens.push(small(isSpace(code) ? SPACES : code));
      continue;
    }
    while (scanner.acceptOneOf("-_0#"));
    while (isAsciiDigit(scanner.peek())) scanner.position++;
    code = scanner.take();
    if (code == Char.End) fail(Fault.ValueError, "stray % in format {r}", format);
    charge(Price.strptimeDirective);
    const alias = positionIn(ALIASES, code);
    const directive = positionIn(DIRECTIVES, alias < 0 ? code : ALIASED.charCodeAt(alias));
    const shorthand = positionIn(SHORTHANDS, code);
    if (directive >= 0) tokens.push(small(FIRST_DIRECTIVE + directive));
    else if (shorthand >= 0) tokenize(literal(EXPANSIONS[shorthand]), tokens);
    else if (code == Char.Percent) tokens.push(small(code));
    else fail(Fault.ValueError, "{r} is a bad directive in format {r}", character(code), format);
  }
}

/** No directive may come twice, which also bounds the matcher's recursion. */
function countDirectives(tokens: List, format: Value): i32 {
  let seen = 0;
  for (let index = 0; index < tokens.length; index++) {
    const directive = <i32>smallOf(tokens.at(index)) - FIRST_DIRECTIVE;
    if (directive < 0) continue;
    if (seen & (1 << directive)) fail(Fault.PatternError, "a directive is repeated in format {r}", format);
    seen |= 1 << directive;
  }
  return popcnt(seen);
}

/** Where the alternative that starts at `from` in the pattern stops matching the text, or -1 if it does not match. */
function matchAlternative(pattern: string, from: i32, text: Text, start: i32): i32 {
  let at = start;
  for (let index = from; index < pattern.length && pattern.charCodeAt(index) != Char.Bar; index++) {
    if (at == text.length) return -1;
    const expected = pattern.charCodeAt(index);
    const code = text.at(at++);
    if (expected == Char.OpenBracket) {
      if (code < pattern.charCodeAt(index + 1) || code > pattern.charCodeAt(index + 3)) return -1;
      index += 4;
    } else if (expected == Char.Hash || expected == Char.Star) {
      if (decimalDigit(code) < 0) return -1;
      const limit = expected == Char.Star ? min(at + 5, text.length) : at;
      while (at < limit && decimalDigit(text.at(at)) >= 0) at++;
    } else if (expected == Char.Tilde) {
      if (code != Char.Plus && code != Char.Minus) return -1;
    } else if (code != expected && lowerAscii(code) != expected) return -1;
  }
  return at;
}

function matchDirective(match: Match, index: i32, start: i32, captured: i32): i32 {
  const directive = <i32>smallOf(match.tokens.at(index)) - FIRST_DIRECTIVE;
  const pattern = PATTERNS[directive];
  const capture = match.captureAt(captured);
  capture.directive = DIRECTIVES.charCodeAt(directive);
  capture.start = start;
  for (let from = 0, choice = 0; from < pattern.length; from++, choice++) {
    charge(Price.strptimeAlternative);
    capture.choice = choice;
    capture.end = matchAlternative(pattern, from, match.text, start);
    while (from < pattern.length && pattern.charCodeAt(from) != Char.Bar) from++;
    for (; capture.end >= 0; capture.end--) {
      const end = matchTokens(match, index + 1, capture.end, captured + 1);
      if (end >= 0) return end;
      // A final `*` gives its digits back, down to the one after the point.
      if (pattern.charCodeAt(from - 1) != Char.Star || match.text.at(capture.end - 2) == Char.Point) break;
    }
  }
  return -1;
}

function sameLetter(first: i32, second: i32): bool {
  if (first == second || (first | second) < 128) return lowerAscii(first) == lowerAscii(second);
  return sameText(asText(textCaseFold(character(first))), asText(textCaseFold(character(second))));
}

/** Where the tokens from `first` on stop matching the text, or -1 if they do not match. */
function matchTokens(match: Match, first: i32, start: i32, captured: i32): i32 {
  const text = match.text;
  let at = start;
  for (let index = first; index < match.tokens.length; index++) {
    const token = <i32>smallOf(match.tokens.at(index));
    if (token >= FIRST_DIRECTIVE) return matchDirective(match, index, at, captured);
    charge(Price.strptimeCharacter);
    if (at == text.length) return -1;
    const code = text.at(at++);
    if (token == SPACES ? !isSpace(code) : !sameLetter(code, token)) return -1;
    for (; token == SPACES && at < text.length && isSpace(text.at(at)); at++) charge(Price.strptimeCharacter);
  }
  return at;
}

/** Fails unless the format matches all of the text. */
export function matchFormat(source: Value, format: Value): Match {
  const match = create<Match>();
  match.text = asText(source);
  match.tokens = newList();
  tokenize(format, match.tokens);
  match.count = countDirectives(match.tokens, format);
  match.captures = allocate(<u64>match.count * offsetof<Capture>());
  const end = matchTokens(match, 0, 0, 0);
  if (end < 0) fail(Fault.ValueError, "time data {r} does not match format {r}", source, format);
  if (end < match.text.length) fail(Fault.ValueError, "unconverted data remains in {r}", source);
  return match;
}
