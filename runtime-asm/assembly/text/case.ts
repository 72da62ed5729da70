import { asText, Builder, charge, kindOf, Price, Text, textValue, Value } from "../core";
import { CASED, Casing, classesAt, classesOf, narrowClasses, runEnd, runStart, writeCased } from "./unicode";
import { CharacterClass } from "./unicode.generated";
import { paidText } from "./units";

const enum Conversion {
  lower,
  upper,
  fold,
  swap,
  capitalize,
  title,
}

const CASE_BIT = 0x20;
const CAPITAL_SIGMA = 0x3a3;
const FINAL_SIGMA = 0x3c2;

// @inline
function lettersFrom(units: v128, first: i8): v128 {
  return i8x16.lt_u(i8x16.sub(units, i8x16.splat(first)), i8x16.splat(26));
}

/** Changes the case of ASCII capitals, small letters or both. The last vector spills into the arena's free space. */
function flipLetters(text: Text, capitals: bool, smalls: bool): Text {
  const result = paidText(text.length);
  const capitalBit = i8x16.splat(<i8>(capitals ? CASE_BIT : 0));
  const smallBit = i8x16.splat(<i8>(smalls ? CASE_BIT : 0));
  for (let at = 0; at < text.length; at += 16) {
    const units = v128.load(text.data + at);
    const flips = v128.or(v128.and(lettersFrom(units, 0x41), capitalBit), v128.and(lettersFrom(units, 0x61), smallBit));
    v128.store(result.data + at, v128.xor(units, flips));
  }
  return result;
}

function convertNarrow(text: Text, conversion: Conversion): Text {
  const raises = conversion == Conversion.upper || conversion == Conversion.swap;
  const result = flipLetters(text, conversion != Conversion.upper, raises);
  if (conversion < Conversion.capitalize) return result;
  const reach = conversion == Conversion.title ? text.length : min(text.length, 1);
  charge(Price.textUnit, reach);
  let afterLetter = 0;
  for (let index = 0; index < reach; index++) {
    const unit = <i32>load<u8>(result.data + index);
    const letter = <i32>((narrowClasses(unit) & CASED) != 0);
    store<u8>(result.data + index, unit ^ ((letter & ~afterLetter) * CASE_BIT));
    afterLetter = letter;
  }
  return result;
}

/** Whether a cased letter comes before the index and none after it, looking past marks and apostrophes. */
function endsWord(text: Text, index: i32): bool {
  charge(Price.textCaseWide, 2);
  const before = runStart(text, 0, index, CharacterClass.caseIgnorable, true);
  if (before == 0 || !(classesAt(text, before - 1) & CASED)) return false;
  const after = runEnd(text, index + 1, CharacterClass.caseIgnorable, true);
  return after == text.length || !(classesAt(text, after) & CASED);
}

function convertWide(text: Text, conversion: Conversion): Text {
  charge(Price.textCaseWide, text.length + 2);
  const out = Builder.begin(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.at(index);
    let casing = Casing.lower;
    if (conversion == Conversion.upper) casing = Casing.upper;
    else if (conversion == Conversion.fold) casing = Casing.fold;
    else if (conversion == Conversion.swap) {
      const classes = classesOf(code);
      if (classes & CharacterClass.lower) casing = Casing.upper;
      else if (!(classes & CharacterClass.upper)) {
        out.point(code);
        continue;
      }
    } else if (conversion != Conversion.lower) {
      if (index == 0 || (conversion == Conversion.title && !(classesAt(text, index - 1) & CASED)))
        casing = Casing.title;
    }
    if (code == CAPITAL_SIGMA && casing == Casing.lower && endsWord(text, index)) out.point(FINAL_SIGMA);
    else writeCased(out, code, casing);
  }
  return out.finishText();
}

function convert(receiver: Value, conversion: Conversion): Value {
  const text = asText(receiver);
  return textValue(kindOf(receiver), text.shift ? convertWide(text, conversion) : convertNarrow(text, conversion));
}

export function textLower(receiver: Value): Value {
  return convert(receiver, Conversion.lower);
}

export function textUpper(receiver: Value): Value {
  return convert(receiver, Conversion.upper);
}

export function textCaseFold(receiver: Value): Value {
  return convert(receiver, Conversion.fold);
}

export function textSwapCase(receiver: Value): Value {
  return convert(receiver, Conversion.swap);
}

export function textCapitalize(receiver: Value): Value {
  return convert(receiver, Conversion.capitalize);
}

export function textTitle(receiver: Value): Value {
  return convert(receiver, Conversion.title);
}
