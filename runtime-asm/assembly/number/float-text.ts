import { arenaTop, Builder, charge, MISSING, Price, releaseTo, Text, Value } from "../core";
import { Character, endsInWord, isSign, peek, plainNumeral } from "./characters";
import { Digits, dropUnderscores, scanDigits, writeExponent } from "./digits";
import { floatValue } from "./float";
import { exactDigits, floatFromDigits, shortestDigits } from "./float-digits";

function writeScientific(out: Builder, digits: Digits, places: i64, bareDot: bool): void {
  digits.write(out, 1, places, bareDot);
  writeExponent(out, Character.E, digits.point - 1, true);
}

/** `repr(float)`. */
export function writeFloat(out: Builder, float: f64): void {
  if (!isFinite(float)) {
    out.literal(isNaN(float) ? "nan" : float < 0 ? "-inf" : "inf");
    return;
  }
  charge(Price.numeral);
  const digits = shortestDigits(float);
  if (digits.negative) out.byte(Character.Minus);
  if (digits.point > -4 && digits.point <= 16) digits.write(out, digits.point, 1);
  else writeScientific(out, digits, 0, false);
}

/** As C's `printf` writes a finite magnitude in the style `e`, `f` or `g`. */
export function writeFloatAs(out: Builder, magnitude: f64, style: i32, precision: i32, alternate: bool): void {
  charge(Price.numeral);
  const digits = exactDigits(magnitude);
  if (style == Character.F) {
    digits.round(<i64>digits.point + precision);
    digits.write(out, digits.point, precision, alternate);
  } else if (style == Character.E) {
    writeScientific(out, digits.round(<i64>precision + 1), precision, alternate);
  } else {
    const significant = <i64>max(precision, 1);
    const padded = alternate ? significant : 0;
    const point = digits.round(significant).point;
    if (point > -4 && point <= significant) digits.write(out, point, alternate ? padded - point : 0, alternate);
    else writeScientific(out, digits, padded - 1, alternate);
  }
}

/** The float that a plain numeral names in words, or 0. */
export function namedFloat(text: Text): f64 {
  const start = <i32>isSign(peek(text, 0));
  if (endsInWord(text, start, "nan")) return NaN;
  if (!endsInWord(text, start, "inf") && !endsInWord(text, start, "infinity")) return 0;
  return peek(text, 0) == Character.Minus ? -Infinity : Infinity;
}

/** The syntax of `float(text)`. The missing value if the text is invalid. */
export function parseFloat64(text: Text): Value {
  charge(Price.numeral + Price.numeralCharacter * text.length);
  let digits = scanDigits(text);
  if (!digits) {
    const mark = arenaTop();
    const plain = plainNumeral(text);
    dropUnderscores(plain, true);
    const named = namedFloat(plain);
    digits = scanDigits(plain);
    releaseTo(mark);
    if (!digits) return named == 0 ? MISSING : floatValue(named);
  }
  return floatValue(floatFromDigits(digits));
}
