import { asText, boolean, charge, FALSE, is, Kind, Price, Value } from "../core";
import { spaceClass } from "./split";
import { CASED, chargeClasses, classesAt, isIdentifier, runEnd } from "./unicode";
import { CharacterClass } from "./unicode.generated";
import { asciiPrefix } from "./units";

function consistsOf(receiver: Value, classes: i32): Value {
  const text = asText(receiver);
  return boolean(text.length > 0 && runEnd(text, 0, classes, true) == text.length);
}

export function textIsAlpha(receiver: Value): Value {
  return consistsOf(receiver, CharacterClass.alpha);
}

export function textIsAlphanumeric(receiver: Value): Value {
  return consistsOf(receiver, CharacterClass.alpha | CharacterClass.numeric);
}

export function textIsDecimal(receiver: Value): Value {
  return consistsOf(receiver, CharacterClass.decimal);
}

export function textIsDigit(receiver: Value): Value {
  return consistsOf(receiver, CharacterClass.digit);
}

export function textIsNumeric(receiver: Value): Value {
  return consistsOf(receiver, CharacterClass.numeric);
}

export function textIsSpace(receiver: Value): Value {
  return consistsOf(receiver, spaceClass(receiver));
}

export function textIsPrintable(receiver: Value): Value {
  const text = asText(receiver);
  return boolean(runEnd(text, 0, CharacterClass.printable, true) == text.length);
}

export function textIsIdentifier(receiver: Value): Value {
  return boolean(isIdentifier(asText(receiver)));
}

export function textIsAscii(receiver: Value): Value {
  const text = asText(receiver);
  if (is(receiver, Kind.Str)) return boolean(text.shift == 0);
  charge(Price.textScan, text.length);
  return boolean(asciiPrefix(text.data, text.length) == text.length);
}

function hasOnlyCase(receiver: Value, wanted: i32): Value {
  const text = asText(receiver);
  chargeClasses(text, text.length);
  let seen = 0;
  for (let index = 0; index < text.length; index++) seen |= classesAt(text, index);
  return boolean((seen & CASED) == wanted);
}

export function textIsLower(receiver: Value): Value {
  return hasOnlyCase(receiver, CharacterClass.lower);
}

export function textIsUpper(receiver: Value): Value {
  return hasOnlyCase(receiver, CharacterClass.upper);
}

export function textIsTitle(receiver: Value): Value {
  const text = asText(receiver);
  chargeClasses(text, text.length << 1);
  let previous = 0;
  let seen = 0;
  for (let index = 0; index < text.length; index++) {
    const casing = classesAt(text, index) & CASED;
    // A letter is small exactly when it follows another. One test, since word boundaries cannot be predicted.
    if (<i32>(casing != 0) & (<i32>(casing == CharacterClass.lower) ^ <i32>(previous != 0))) return FALSE;
    previous = casing;
    seen |= casing;
  }
  return boolean(seen != 0);
}
