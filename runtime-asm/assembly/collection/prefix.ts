// A prefix is an i64 that stands for a sort key: where two prefixes differ, their keys are in the same order. Most
// comparisons of a sort then touch no object.
import { asList, asText, isListOrTuple, Kind, kindOf, MISSING, Text, Value, valueAt } from "../core";
import { asDecimal, Decimal } from "../number/decimal";
import { floatOf } from "../number/float";
import { limbAt } from "../number/limbs";

/** The first eight units. A code point beyond ASCII counts as 128, and ends it. */
function textPrefix(text: Text): i64 {
  const count = min(text.length, 8);
  let units: u64 = 0;
  if (text.shift) {
    for (let index = 0, unit = 0; index < count && unit < 128; index++) {
      unit = min(text.at(index), 128);
      units |= (<u64>unit) << (index << 3);
    }
  } else if (count) units = load<u64>(text.data) & (u64.MAX_VALUE >> (64 - (count << 3)));
  return bswap(units) ^ i64.MIN_VALUE;
}

/** The length, then the highest limb and most of the next. */
function decimalPrefix(decimal: Decimal): i64 {
  const length = decimal.length;
  if (!length) return 0;
  const next = length > 1 ? limbAt(decimal.limbs, length - 2) : 0;
  const magnitude = ((<i64>length) << 58) | ((<i64>limbAt(decimal.limbs, length - 1)) << 28) | (<i64>next >> 2);
  return decimal.negative ? -magnitude : magnitude;
}

/** Both zeros give 0. */
// @inline
function floatPrefix(float: f64): i64 {
  const magnitude = reinterpret<i64>(abs(float));
  return float < 0 ? -magnitude : magnitude;
}

/** The key itself, or the first item of a list or tuple of the same kind as the model. */
// @inline
function leadOf(key: Value, model: Value): Value {
  if (!isListOrTuple(model)) return key;
  return <i32>key == <i32>model && asList(key).length ? asList(key).at(0) : MISSING;
}

function tryPrefixes(target: usize, stride: usize, keys: usize, count: i32): bool {
  const model = valueAt(keys, 0);
  const kind = kindOf(leadOf(model, model));
  for (let index = 0; index < count; index++, target += stride) {
    const lead = leadOf(valueAt(keys, index), model);
    if (kindOf(lead) != kind) return false;
    if (kind == Kind.Int) store<i64>(target, lead);
    else if (kind == Kind.Str || kind == Kind.Bytes) store<i64>(target, textPrefix(asText(lead)));
    else if (kind == Kind.Decimal) store<i64>(target, decimalPrefix(asDecimal(lead)));
    else if (kind == Kind.Float && !isNaN(floatOf(lead))) store<i64>(target, floatPrefix(floatOf(lead)));
    else return false;
  }
  return true;
}

/** Writes one every `stride` bytes. Keys of mixed types, or of a type without prefixes, all get the same. */
export function writePrefixes(target: usize, stride: usize, keys: usize, count: i32): void {
  if (tryPrefixes(target, stride, keys, count)) return;
  for (; count; count--, target += stride) store<i64>(target, 0);
}
