// `repr`, `str` and `ascii` of every kind of value.
import { asDict } from "../collection/dict";
import { asRange } from "../collection/range";
import { setItems } from "../collection/set";
import {
  asList,
  asText,
  Builder,
  charge,
  enterNested,
  is,
  isSmall,
  Kind,
  kindOf,
  Limit,
  List,
  leaveNested,
  MISSING,
  NONE,
  Price,
  payloadOf,
  setValueAt,
  small,
  smallOf,
  TRUE,
  tupleValue,
  typeName,
  Value,
  valueAt,
} from "../core";
import { writeTime } from "../library/time";
import { floatOf } from "../number/float";
import { writeDecimal, writeFloat, writeInteger } from "../number/text";
import { toList } from "../protocol/iteration";
import { writeNumericEscape, writeQuoted } from "../text/quote";
import { Char } from "./characters";
import { typeValueName, writeObject } from "./objects";

const SMALL_INT_CHARACTERS = 20;

/** The containers that are being written, outermost first. `enterNested` bounds their number. */
const OPEN = memory.data(Limit.valueNesting * 8, 8);
let openCount = 0;

export function resetRepr(): void {
  openCount = 0;
}

function isOpen(container: Value): bool {
  charge(Price.reprAncestor, openCount);
  for (let index = 0; index < openCount; index++) if (valueAt(OPEN, index) == container) return true;
  return false;
}

// @inline
function payloadList(value: Value): List {
  return changetype<List>(payloadOf(value));
}

// @inline
function writeSmall(out: Builder, value: Value): void {
  const start = out.length;
  out.integer(smallOf(value));
  charge(Price.smallDigit, out.length - start);
}

function writeItems(out: Builder, before: string, items: List, after: string): void {
  out.literal(before);
  for (let index = 0; index < items.length; index++) {
    if (index) out.literal(", ");
    writeRepr(out, items.at(index));
  }
  out.literal(after);
}

function writeDict(out: Builder, value: Value): void {
  const dict = asDict(value);
  let first = true;
  out.byte(Char.OpenBrace);
  for (let index = 0; index < dict.used; index++) {
    if (dict.keyAt(index) == MISSING) continue;
    if (!first) out.literal(", ");
    first = false;
    writeRepr(out, dict.keyAt(index));
    out.literal(": ");
    writeRepr(out, dict.valueAt(index));
  }
  out.byte(Char.CloseBrace);
}

function writeSet(out: Builder, items: List, frozen: bool): void {
  if (!items.length) out.literal(frozen ? "frozenset()" : "set()");
  else writeItems(out, frozen ? "frozenset({" : "{", items, frozen ? "})" : "}");
}

function writeRange(out: Builder, value: Value): void {
  const range = asRange(value);
  out.literal("range(");
  writeRepr(out, range.start);
  out.literal(", ");
  writeRepr(out, range.stop);
  if (range.step != small(1)) {
    out.literal(", ");
    writeRepr(out, range.step);
  }
  out.byte(Char.CloseParenthesis);
}

function writeUnion(out: Builder, members: List): void {
  for (let index = 0; index < members.length; index++) {
    charge(Price.reprObject);
    if (index) out.literal(" | ");
    const member = members.at(index);
    const kind = is(member, Kind.Type) ? <Kind>payloadOf(member) : Kind.None;
    out.literal(kind == Kind.None ? "None" : typeValueName(kind));
  }
}

function writeContents(out: Builder, value: Value, kind: Kind): void {
  if (kind == Kind.List) writeItems(out, "[", asList(value), "]");
  else if (kind == Kind.Tuple) writeItems(out, "(", asList(value), asList(value).length == 1 ? ",)" : ")");
  else if (kind == Kind.Dict) writeDict(out, value);
  else if (kind == Kind.Set || kind == Kind.FrozenSet) writeSet(out, setItems(value), kind == Kind.FrozenSet);
  else if (kind == Kind.Range) writeRange(out, value);
  else if (kind == Kind.Slice) writeItems(out, "slice(", payloadList(value), ")");
  else if (kind == Kind.Exception) writeItems(out, "Exception(", payloadList(value), ")");
  else {
    out.literal(typeName(value));
    writeItems(out, "([", toList(value), "])");
  }
}

function writeContainer(out: Builder, value: Value, kind: Kind): void {
  charge(Price.reprContainer);
  if (kind != Kind.Exception && kind != Kind.Slice && isOpen(value)) {
    out.literal(kind == Kind.List ? "[...]" : kind == Kind.Tuple ? "(...)" : kind == Kind.Dict ? "{...}" : "...");
    return;
  }
  enterNested();
  setValueAt(OPEN, openCount++, value);
  writeContents(out, value, kind);
  openCount--;
  leaveNested();
}

export function writeRepr(out: Builder, value: Value): void {
  charge(Price.reprValue);
  const kind = kindOf(value);
  if (kind == Kind.Int) writeSmall(out, value);
  else if (kind >= Kind.Str && kind <= Kind.ByteArray) writeQuoted(out, value, false);
  else if (kind == Kind.Decimal) writeDecimal(out, value, true);
  else if (kind == Kind.Bool) out.literal(value == TRUE ? "True" : "False");
  else if (value == NONE) out.literal("None");
  else if (kind == Kind.BigInt) writeInteger(out, value);
  else if (kind == Kind.Float) writeFloat(out, floatOf(value));
  else if ((kind >= Kind.List && kind <= Kind.Slice) || kind == Kind.Exception) writeContainer(out, value, kind);
  else if (kind == Kind.Datetime || kind == Kind.Timedelta) writeTime(out, value);
  else if (kind == Kind.TypeUnion) writeUnion(out, payloadList(value));
  else {
    charge(Price.reprObject);
    writeObject(out, value);
  }
}

/** An exception reads as nothing, as its only argument, or as the tuple of them. */
function writeMessage(out: Builder, values: List): void {
  charge(Price.reprContainer);
  enterNested();
  if (values.length) writeStr(out, values.length == 1 ? values.at(0) : tupleValue(values));
  leaveNested();
}

export function writeStr(out: Builder, value: Value): void {
  if (is(value, Kind.Str)) out.text(asText(value));
  else if (is(value, Kind.Exception)) writeMessage(out, payloadList(value));
  else writeRepr(out, value);
}

export function toStr(value: Value): Value {
  if (is(value, Kind.Str)) return value;
  charge(Price.newStr);
  const out = Builder.begin(isSmall(value) ? SMALL_INT_CHARACTERS : 64);
  writeStr(out, value);
  return out.finish();
}

export function toRepr(value: Value): Value {
  charge(Price.newStr);
  const out = Builder.begin();
  writeRepr(out, value);
  return out.finish();
}

export function toAscii(value: Value): Value {
  const repr = toRepr(value);
  const text = asText(repr);
  if (!text.shift) return repr;
  charge(Price.formattedCharacter, text.length);
  const out = Builder.begin(text.length + 32);
  for (let index = 0; index < text.length; index++) {
    const code = text.at(index);
    if (code < 128) out.byte(code);
    else {
      charge(Price.asciiEscape);
      writeNumericEscape(out, code);
    }
  }
  return out.finish();
}

/** An f-string. The first pass sizes the builder, so that strs and small ints never make it grow. */
export function joinPieces(pieces: usize, count: i32): Value {
  charge(Price.joinedPiece, count);
  let capacity: i64 = 0;
  for (let index = 0; index < count; index++) {
    const piece = valueAt(pieces, index);
    capacity += is(piece, Kind.Str) ? asText(piece).length : SMALL_INT_CHARACTERS;
  }
  const out = Builder.begin(<i32>min<i64>(capacity, i32.MAX_VALUE));
  for (let index = 0; index < count; index++) {
    const piece = valueAt(pieces, index);
    if (is(piece, Kind.Str)) out.text(asText(piece));
    else if (isSmall(piece)) writeSmall(out, piece);
    else writeStr(out, piece);
  }
  return out.finish();
}
