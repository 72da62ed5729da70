import { asText, charge, Fault, fail, is, isMissing, Kind, kindOf, Price, Text, textValue, Value } from "../core";
import { toSize } from "../number/integer";
import { shortArgument, textArgument } from "./arguments";
import { copyText, fillUnits, paidText, setUnit, unchanged } from "./units";

const SPACE = 0x20;
const ZERO = 0x30;
const TAB = 0x09;

const enum Alignment {
  left,
  right,
  center,
}

function fillArgument(receiver: Value, value: Value): i32 {
  if (isMissing(value)) return SPACE;
  const fill = textArgument(receiver, value);
  if (fill.length != 1) fail(Fault.TypeError, "The fill character must be exactly one character long");
  return fill.at(0);
}

function pad(receiver: Value, width: i64, fill: i32, alignment: Alignment): Value {
  const text = asText(receiver);
  if (width <= <i64>text.length) return unchanged(receiver);
  const padded = paidText(width, fill > 127 && is(receiver, Kind.Str) ? 2 : text.shift);
  const margin = padded.length - text.length;
  let before = alignment == Alignment.right ? margin : 0;
  if (alignment == Alignment.center) before = (margin >> 1) + (margin & padded.length & 1);
  fillUnits(padded, 0, fill, before);
  fillUnits(padded, copyText(padded, before, text), fill, margin - before);
  return textValue(kindOf(receiver), padded);
}

export function textJustifyLeft(receiver: Value, width: Value, fill: Value): Value {
  return pad(receiver, toSize(width), fillArgument(receiver, fill), Alignment.left);
}

export function textJustifyRight(receiver: Value, width: Value, fill: Value): Value {
  return pad(receiver, toSize(width), fillArgument(receiver, fill), Alignment.right);
}

export function textCenter(receiver: Value, width: Value, fill: Value): Value {
  return pad(receiver, toSize(width), fillArgument(receiver, fill), Alignment.center);
}

export function textZeroFill(receiver: Value, width: Value): Value {
  const text = asText(receiver);
  const result = pad(receiver, toSize(width), ZERO, Alignment.right);
  const padded = asText(result);
  const zeros = padded.length - text.length;
  if (zeros > 0 && text.length > 0 && (text.at(0) == 0x2b || text.at(0) == 0x2d)) {
    setUnit(padded, 0, text.at(0));
    setUnit(padded, zeros, ZERO);
  }
  return result;
}

/** Gives the length with tabs expanded, and writes the units if there is a target. */
function expandTabs(text: Text, tabSize: i32, target: Text | null): i64 {
  charge(Price.textUnit, (<i64>text.length) << 1);
  let length: i64 = 0;
  // Since the last tab stop or line break, so it stays below 2^31 where the line's length may not.
  let column = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.at(index);
    if (unit != TAB) {
      if (target) setUnit(target, <i32>length, unit);
      length++;
      column = unit == 0x0a || unit == 0x0d ? 0 : column + 1;
    } else if (tabSize > 0) {
      charge(Price.textPiece);
      const spaces = tabSize - (column % tabSize);
      if (target) fillUnits(target, <i32>length, SPACE, spaces);
      length += spaces;
      column = 0;
    }
  }
  return length;
}

export function textExpandTabs(receiver: Value, size: Value): Value {
  const text = asText(receiver);
  const tabSize = isMissing(size) ? 8 : shortArgument(size);
  const expanded = paidText(expandTabs(text, tabSize, null), text.shift);
  expandTabs(text, tabSize, expanded);
  return textValue(kindOf(receiver), expanded);
}
