// The start of a value's `repr`, for a host that traces a transaction. `repr` itself will not do: it can fail, its
// work has no bound, and it leaves a sorted copy in a set, which would make the contract's next use of that set cheaper.
import { asDict } from "../collection/dict";
import { asRange } from "../collection/range";
import { asSet, isSet } from "../collection/set";
import {
  Address,
  arenaTop,
  asList,
  asText,
  Builder,
  Kind,
  kindOf,
  List,
  liftAllowance,
  MISSING,
  releaseTo,
  setAllowance,
  small,
  suspendGas,
  textValue,
  Value,
  viewText,
} from "../core";
import { integerBitLength } from "../number/integer";
import { writeObject } from "./objects";
import { writeRepr } from "./repr";

function previewItems(out: Builder, before: string, items: List, after: string, most: i32): void {
  out.literal(before);
  for (let index = 0; index < items.length && out.length <= most; index++) {
    if (index) out.literal(", ");
    preview(out, items.at(index), most);
  }
  out.literal(after);
}

function previewDict(out: Builder, value: Value, most: i32): void {
  const dict = asDict(value);
  out.literal("{");
  const start = out.length;
  for (let index = 0; index < dict.used && out.length <= most; index++) {
    if (dict.keyAt(index) == MISSING) continue;
    if (out.length != start) out.literal(", ");
    preview(out, dict.keyAt(index), most);
    out.literal(": ");
    preview(out, dict.valueAt(index), most);
  }
  out.literal("}");
}

function previewRange(out: Builder, value: Value, most: i32): void {
  const range = asRange(value);
  out.literal("range(");
  preview(out, range.start, most);
  out.literal(", ");
  preview(out, range.stop, most);
  if (range.step != small(1)) {
    out.literal(", ");
    preview(out, range.step, most);
  }
  out.literal(")");
}

/** Each level of nesting writes a character, so `most` bounds the recursion, even of a list that holds itself. */
function preview(out: Builder, value: Value, most: i32): void {
  const kind = kindOf(value);
  if (kind >= Kind.Str && kind <= Kind.ByteArray) {
    const text = asText(value);
    writeRepr(out, textValue(kind, viewText(text.data, min(text.length, most), text.shift)));
  } else if (kind == Kind.BigInt && integerBitLength(value) > 3 * most) {
    out.literal("<int of ");
    out.integer(integerBitLength(value));
    out.literal(" bits>");
  } else if (kind == Kind.List) previewItems(out, "[", asList(value), "]", most);
  else if (kind == Kind.Tuple) previewItems(out, "(", asList(value), asList(value).length == 1 ? ",)" : ")", most);
  else if (kind == Kind.Dict) previewDict(out, value, most);
  else if (kind == Kind.Range) previewRange(out, value, most);
  else if (isSet(value)) {
    const members = asSet(value).members;
    if (!members.length) out.literal(kind == Kind.Set ? "set()" : "frozenset()");
    else previewItems(out, kind == Kind.Set ? "{" : "frozenset({", members, kind == Kind.Set ? "}" : "})", most);
  } else if ((kind >= Kind.DictKeys && kind <= Kind.Slice) || kind == Kind.Exception) writeObject(out, value);
  else writeRepr(out, value);
}

/**
 * Gives a text whose first `most` characters are right. It lies in freed memory, so the host must read it at once. The
 * gas and the arena are left exactly as they were.
 */
export function previewValue(value: Value, most: i32): usize {
  const gas = suspendGas();
  const allowance = liftAllowance();
  const mark = arenaTop();
  const out = Builder.begin();
  preview(out, value, most);
  const text = out.finishText();
  releaseTo(mark);
  setAllowance(allowance);
  store<i64>(Address.gas, gas);
  return changetype<usize>(text);
}
