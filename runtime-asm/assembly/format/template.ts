// `str.format` and `str.format_map`.
import {
  asList,
  asText,
  Builder,
  charge,
  create,
  Fault,
  fail,
  isInteger,
  isSmall,
  MISSING,
  Price,
  small,
  smallOf,
  Value,
} from "../core";
import { integerFromI64 } from "../number/integer";
import { getItem } from "../protocol/items";
import { substring } from "../text/units";
import { Char } from "./characters";
import { applyConversion, writeFormatted } from "./field";
import { writeSlice } from "./layout";
import { writeStr } from "./repr";
import { Scanner } from "./scanner";

const MANUAL_NUMBERING = -1;

@unmanaged
class Arguments {
  /** A tuple, or the missing value for `format_map`. */
  positional!: Value;
  keywords!: Value;
  /** The index that `{}` takes next, or `MANUAL_NUMBERING`. */
  nextIndex!: i32;
}

function malformed(reason: string): Value {
  return fail(Fault.ValueError, reason);
}

/** An int if the part is all digits, and otherwise the part as a str. */
function keyOf(template: Value, scanner: Scanner, start: i32, end: i32): Value {
  charge(Price.templateKey);
  charge(Price.templateCharacter, end - start);
  const resume = scanner.position;
  scanner.position = start;
  const index = scanner.number();
  const isIndex = scanner.position == end;
  scanner.position = resume;
  return isIndex ? integerFromI64(index) : substring(template, start, end);
}

function positionalArgument(values: Arguments, index: Value): Value {
  if (values.positional == MISSING) return malformed("Format string contains positional fields");
  const items = asList(values.positional);
  if (isSmall(index) && smallOf(index) < items.length) return items.at(<i32>smallOf(index));
  return fail(Fault.IndexError, "Replacement index {s} out of range for positional args tuple", index);
}

function argumentNamed(values: Arguments, key: Value): Value {
  if (key == MISSING) {
    if (values.nextIndex == MANUAL_NUMBERING) {
      malformed("cannot switch from manual field specification to automatic field numbering");
    }
    return positionalArgument(values, small(values.nextIndex++));
  }
  if (!isInteger(key)) return getItem(values.keywords, key);
  if (values.nextIndex > 0) malformed("cannot switch from automatic field numbering to manual field specification");
  values.nextIndex = MANUAL_NUMBERING;
  return positionalArgument(values, key);
}

/** The value that a field's name stands for: an argument, then any number of `[key]`. */
function resolve(template: Value, scanner: Scanner, start: i32, end: i32, values: Arguments): Value {
  const text = scanner.text;
  let at = start;
  while (at < end && text.at(at) != Char.OpenBracket && text.at(at) != Char.Point) at++;
  let value = argumentNamed(values, at == start ? MISSING : keyOf(template, scanner, start, at));
  while (at < end) {
    if (text.at(at) == Char.Point) malformed("Attributes cannot be read in a format string");
    if (text.at(at) != Char.OpenBracket) malformed("Only '[' may follow ']' in format field specifier");
    const keyStart = ++at;
    while (at < end && text.at(at) != Char.CloseBracket) at++;
    if (at == end) malformed("Missing ']' in format string");
    if (at == keyStart) malformed("Empty attribute in format string");
    value = getItem(value, keyOf(template, scanner, keyStart, at++));
  }
  return value;
}

/** Moves past a field's name and the `!`, `:` or `}` that ends it, which it gives. */
function skipName(scanner: Scanner): i32 {
  let code = scanner.take();
  for (; code != Char.CloseBrace && code != Char.Colon && code != Char.Bang; code = scanner.take()) {
    if (code == Char.End) malformed("expected '}' before end of string");
    if (code == Char.OpenBrace) malformed("unexpected '{' in field name");
    if (code == Char.OpenBracket) while (!scanner.done && scanner.peek() != Char.CloseBracket) scanner.position++;
  }
  return code;
}

/** Moves past a spec and its closing brace, and tells whether it holds fields of its own. */
function skipSpec(scanner: Scanner): bool {
  let hasFields = false;
  for (let open = 1; open; ) {
    const code = scanner.take();
    if (code == Char.End) malformed("unmatched '{' in format spec");
    if (code == Char.CloseBrace) open--;
    if (code == Char.OpenBrace) open++;
    if (open > 1) hasFields = true;
  }
  return hasFields;
}

function writeField(out: Builder, template: Value, scanner: Scanner, values: Arguments, nested: bool): void {
  charge(Price.templateField);
  const nameStart = scanner.position;
  let delimiter = skipName(scanner);
  const nameEnd = scanner.position - 1;
  let conversion = 0;
  if (delimiter == Char.Bang) {
    conversion = scanner.take();
    delimiter = scanner.take();
    if (delimiter != Char.Colon && delimiter != Char.CloseBrace) malformed("expected ':' after conversion specifier");
  }
  const specStart = scanner.position;
  const hasFields = delimiter == Char.Colon && skipSpec(scanner);
  const specEnd = scanner.position - 1;

  const value = applyConversion(resolve(template, scanner, nameStart, nameEnd, values), conversion);
  if (specEnd <= specStart) {
    writeStr(out, value);
    return;
  }
  if (hasFields && nested) malformed("Max string recursion exceeded");
  const spec = substring(template, specStart, specEnd);
  writeFormatted(out, value, hasFields ? expand(spec, values, true) : spec);
}

function expand(template: Value, values: Arguments, nested: bool): Value {
  charge(Price.template);
  const text = asText(template);
  const scanner = Scanner.over(text);
  const out = Builder.begin(text.length + 32);
  let literalStart = 0;
  while (!scanner.done) {
    const code = scanner.take();
    if (code != Char.OpenBrace && code != Char.CloseBrace) continue;
    charge(Price.templateEscape);
    writeSlice(out, text, literalStart, scanner.position - 1);
    if (scanner.accept(code)) out.byte(code);
    else if (code == Char.CloseBrace) malformed("Single '}' encountered in format string");
    else if (scanner.done) malformed("Single '{' encountered in format string");
    else writeField(out, template, scanner, values, nested);
    literalStart = scanner.position;
  }
  writeSlice(out, text, literalStart, text.length);
  return out.finish();
}

export function strFormat(template: Value, positional: Value, keywords: Value): Value {
  const values = create<Arguments>();
  values.positional = positional;
  values.keywords = keywords;
  values.nextIndex = 0;
  return expand(template, values, false);
}

export function strFormatMap(template: Value, mapping: Value): Value {
  return strFormat(template, MISSING, mapping);
}
