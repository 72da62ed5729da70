// `format()` and the fields of f-strings.
import { asText, Builder, Fault, fail, is, isInteger, isMissing, Kind, Value } from "../core";
import { toFloat64 } from "../number/float";
import { character } from "../text/units";
import { Char, isOneOf, letter } from "./characters";
import { layOutText } from "./layout";
import { characterCode, formatDecimal, formatFloat, formatInteger } from "./numbers";
import { toAscii, toRepr, toStr, writeStr } from "./repr";
import { parseSpec, Spec } from "./spec";

const REAL_TYPES = "feEFgG%n";

function refuseType(spec: Spec, value: Value): void {
  fail(Fault.ValueError, "Unknown format code {r} for object of type '{t}'", character(spec.type), value);
}

function formatStr(out: Builder, spec: Spec, value: Value): void {
  if (spec.type != letter("s")) refuseType(spec, value);
  if (spec.sign || spec.positiveZero || spec.alternate || spec.align == Char.Equals) {
    fail(Fault.ValueError, "A sign, 'z', '#' and '=' alignment are not allowed in string format specifier");
  }
  layOutText(out, spec, asText(value));
}

function formatWhole(out: Builder, spec: Spec, value: Value): void {
  if (spec.precision >= 0) fail(Fault.ValueError, "Precision not allowed in integer format specifier");
  if (spec.positiveZero) fail(Fault.ValueError, "Negative zero coercion (z) not allowed in integer format specifier");
  if (spec.type != letter("c")) {
    formatInteger(out, spec, value);
    return;
  }
  if (spec.sign || spec.alternate) fail(Fault.ValueError, "A sign and '#' are not allowed with format specifier 'c'");
  if (spec.align == Char.Equals) spec.align = Char.Greater;
  layOutText(out, spec, asText(character(characterCode(value, 0x110000))));
}

/** `format(value, source)`. */
export function writeFormatted(out: Builder, value: Value, source: Value): void {
  if (!asText(source).length) writeStr(out, value);
  else if (is(value, Kind.Str)) formatStr(out, parseSpec(source, value, Char.Less, letter("s")), value);
  else if (isInteger(value)) {
    const spec = parseSpec(source, value, Char.Greater, letter("d"));
    if (isOneOf(spec.type, "dxXbocn")) formatWhole(out, spec, value);
    else if (isOneOf(spec.type, REAL_TYPES)) formatFloat(out, spec, toFloat64(value));
    else refuseType(spec, value);
  } else if (is(value, Kind.Decimal) || is(value, Kind.Float)) {
    const spec = parseSpec(source, value, Char.Greater, 0);
    if (spec.type && !isOneOf(spec.type, REAL_TYPES)) refuseType(spec, value);
    if (is(value, Kind.Decimal)) formatDecimal(out, spec, value);
    else formatFloat(out, spec, toFloat64(value));
  } else fail(Fault.TypeError, "unsupported format string passed to {t}.__format__", value);
}

/** Applies `!s`, `!r` or `!a`; 0 stands for none. */
export function applyConversion(value: Value, conversion: i32): Value {
  if (!conversion) return value;
  if (conversion == letter("s")) return toStr(value);
  if (conversion == letter("r")) return toRepr(value);
  if (conversion == letter("a")) return toAscii(value);
  return fail(Fault.ValueError, "Unknown conversion specifier {s}", character(conversion));
}

export function formatBuiltin(value: Value, source: Value): Value {
  if (isMissing(source)) return toStr(value);
  if (!is(source, Kind.Str)) return fail(Fault.TypeError, "format() argument 2 must be str, not {t}", source);
  if (!asText(source).length) return toStr(value);
  const out = Builder.begin();
  writeFormatted(out, value, source);
  return out.finish();
}

export function formatField(value: Value, conversion: i32, source: Value): Value {
  return formatBuiltin(applyConversion(value, conversion), source);
}
