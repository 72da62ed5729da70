// The `%` operator of str, bytes and bytearray.
import {
  asList,
  asText,
  Builder,
  charge,
  create,
  Fault,
  fail,
  is,
  isInteger,
  isNumber,
  Kind,
  kindOf,
  MISSING,
  Price,
  Text,
  Value,
} from "../core";
import { toFloat64 } from "../number/float";
import { toInteger, toSize } from "../number/integer";
import { getItem } from "../protocol/items";
import { byteArrayOf } from "../text/sequence";
import { character, isBinary } from "../text/units";
import { Char, isOneOf, letter } from "./characters";
import { applyConversion } from "./field";
import { layOutText, writeSlice } from "./layout";
import { characterCode, formatFloat, formatInteger } from "./numbers";
import { toAscii, writeStr } from "./repr";
import { Scanner } from "./scanner";
import { Spec } from "./spec";

/** The values that conversions have yet to take: the rest of a tuple, or a single one. */
@unmanaged
class Operands {
  tuple!: Value;
  single!: Value;
  index!: i32;

  get remain(): bool {
    return this.tuple == MISSING ? this.single != MISSING : this.index < asList(this.tuple).length;
  }

  take(): Value {
    if (!this.remain) return fail(Fault.TypeError, "not enough arguments for format string");
    if (this.tuple != MISSING) return asList(this.tuple).at(this.index++);
    const value = this.single;
    this.single = MISSING;
    return value;
  }
}

/** Whatever can be subscripted counts, except a tuple, a str and the template's own sort of text. */
function isMapping(values: Value, isStr: bool): bool {
  const kind = kindOf(values);
  if (kind >= Kind.Variable && kind <= Kind.ForeignHash) return true;
  if (isBinary(values)) return isStr;
  return kind == Kind.Dict || kind == Kind.List || kind == Kind.Range || kind == Kind.TypeUnion;
}

/** What lies between balanced parentheses, the first of which is already taken. */
function takeKey(scanner: Scanner, kind: Kind): Value {
  charge(Price.templateKey);
  const start = scanner.position;
  for (let open = 1; open; ) {
    const code = scanner.take();
    if (code == Char.End) fail(Fault.ValueError, "incomplete format key");
    if (code == Char.OpenParenthesis) open++;
    if (code == Char.CloseParenthesis) open--;
  }
  const key = Builder.begin(scanner.position - start);
  writeSlice(key, scanner.text, start, scanner.position - 1);
  return key.finish(kind);
}

function takeCount(operands: Operands): i64 {
  const count = operands.take();
  if (!isInteger(count)) fail(Fault.TypeError, "* wants int");
  return toSize(count);
}

/** Reads flags, width, precision and type. Zero padding is given as `=` alignment, which only numbers honour. */
function readSpec(spec: Spec, scanner: Scanner, operands: Operands): void {
  for (let flag = scanner.acceptOneOf("0-+ #"); flag; flag = scanner.acceptOneOf("0-+ #")) {
    charge(Price.templateFlag);
    if (flag == Char.Minus) spec.align = Char.Less;
    else if (flag == Char.Hash) spec.alternate = true;
    else if (flag != Char.Zero) spec.sign = spec.sign == Char.Plus ? Char.Plus : flag;
    else if (spec.align != Char.Less) spec.align = Char.Equals;
  }
  const width = scanner.accept(Char.Star) ? takeCount(operands) : max<i64>(scanner.number(true), 0);
  if (width < 0) spec.align = Char.Less;
  spec.width = abs(width);
  if (scanner.accept(Char.Point)) {
    const starred = scanner.accept(Char.Star);
    const precision = starred ? takeCount(operands) : scanner.number(true);
    if (precision != <i64>(<i32>precision)) fail(starred ? Fault.OverflowError : Fault.ValueError, "precision too big");
    spec.precision = max<i64>(precision, 0);
  }
  scanner.acceptOneOf("hlL");
  spec.type = scanner.take();
  if (spec.type == Char.End) fail(Fault.ValueError, "incomplete format");
}

function characterOf(value: Value, isStr: bool): Text {
  if ((isStr ? is(value, Kind.Str) : isBinary(value)) && asText(value).length == 1) return asText(value);
  if (!isInteger(value)) fail(Fault.TypeError, "%c requires an int or a single character, not {t}", value);
  if (isStr) return asText(character(characterCode(value, 0x110000)));
  const out = Builder.begin(1);
  out.byte(characterCode(value, 256));
  return out.finishText();
}

function textOf(value: Value, type: i32, isStr: bool): Text {
  if (type == letter("c")) return characterOf(value, isStr);
  if (isStr) return asText(applyConversion(value, type));
  if (type == letter("r") || type == letter("a")) return asText(toAscii(value));
  if (!isBinary(value)) fail(Fault.TypeError, "%b requires a bytes-like object, not '{t}'", value);
  return asText(value);
}

function writeConversion(out: Builder, spec: Spec, value: Value, isStr: bool): void {
  const type = spec.type;
  if (isOneOf(type, isStr ? "srac" : "sbrac")) {
    if (spec.align == Char.Equals) spec.align = Char.Greater;
    if (type == letter("c")) spec.precision = -1;
    layOutText(out, spec, textOf(value, type, isStr));
    return;
  }
  if (spec.align == Char.Equals) spec.fill = Char.Zero;
  if (isOneOf(type, "xXo")) {
    if (!isInteger(value)) {
      fail(Fault.TypeError, "%{s} format: an integer is required, not {t}", character(type), value);
    }
    formatInteger(out, spec, value, spec.precision);
    return;
  }
  if (!isOneOf(type, "diufeEFgG")) fail(Fault.ValueError, "unsupported format character {r}", character(type));
  if (!isNumber(value)) {
    fail(Fault.TypeError, "%{s} format: a real number is required, not {t}", character(type), value);
  }
  if (isOneOf(type, "diu")) formatInteger(out, spec, toInteger(value), spec.precision);
  else formatFloat(out, spec, toFloat64(value));
}

export function percentFormat(template: Value, values: Value): Value {
  charge(Price.template);
  const isStr = is(template, Kind.Str);
  const hasMapping = isMapping(values, isStr);
  const operands = create<Operands>();
  operands.tuple = is(values, Kind.Tuple) ? values : MISSING;
  operands.single = values;
  operands.index = 0;

  const spec = create<Spec>();
  const text = asText(template);
  const scanner = Scanner.over(text);
  const out = Builder.begin(text.length + 32);
  let literalStart = 0;
  while (!scanner.done) {
    if (scanner.take() != Char.Percent) continue;
    charge(Price.templateEscape);
    writeSlice(out, text, literalStart, scanner.position - 1);
    if (scanner.accept(Char.Percent)) out.byte(Char.Percent);
    else if (isStr && scanner.accept(letter("s"))) writeStr(out, operands.take());
    else {
      charge(Price.templateField + Price.formatSpec);
      if (scanner.accept(Char.OpenParenthesis)) {
        if (!hasMapping) fail(Fault.TypeError, "format requires a mapping");
        operands.single = getItem(values, takeKey(scanner, isStr ? Kind.Str : Kind.Bytes));
      }
      readSpec(spec.reset(), scanner, operands);
      writeConversion(out, spec, operands.take(), isStr);
    }
    literalStart = scanner.position;
  }
  if (operands.remain && !hasMapping) fail(Fault.TypeError, "not all arguments converted during string formatting");
  writeSlice(out, text, literalStart, text.length);
  return is(template, Kind.ByteArray) ? byteArrayOf(out.finishText()) : out.finish(kindOf(template));
}
