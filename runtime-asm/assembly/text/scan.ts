// Substring search. A vector of places is tested at once for the needle's first and last units, and each place that has
// both pays for its own comparison. So ordinary searches are cheap, and contrived ones pay for all that they cost.
import { charge, mismatch, Price, Text } from "../core";
import { copyText, paidText } from "./units";

/** The needle as the searches below take it: no narrower than the text. */
export function needleFor(text: Text, needle: Text): Text {
  if (needle.shift >= text.shift || needle.length > text.length) return needle;
  const wide = paidText(needle.length, text.shift);
  copyText(wide, 0, needle);
  return wide;
}

/** A bit for each place in the vector at `at` where the needle may start. Places from `count` on are left out. */
// @inline
function candidates<Unit>(at: usize, count: i32, first: v128, last: v128, lastOffset: usize): i32 {
  const both = v128.and(v128.eq<Unit>(v128.load(at), first), v128.eq<Unit>(v128.load(at + lastOffset), last));
  const places = v128.bitmask<Unit>(both);
  return count < 16 ? places & ((1 << count) - 1) : places;
}

// @inline
function confirm(at: usize, needle: Text): bool {
  if (needle.length <= 2) return true;
  const same = mismatch(at, needle.data, needle.size);
  charge(Price.textCandidate);
  charge(Price.textScan, same);
  return same == needle.size;
}

function search<Unit>(data: usize, needle: Text, start: i32, places: i32, backward: bool): i32 {
  const lanes = <i32>(16 / sizeof<Unit>());
  const lastOffset = needle.size - sizeof<Unit>();
  const first = v128.splat<Unit>(load<Unit>(needle.data));
  const last = v128.splat<Unit>(load<Unit>(needle.data + lastOffset));
  for (let passed = 0; passed < places; passed += lanes) {
    const left = places - passed;
    const base = start + (backward ? max(left - lanes, 0) : passed);
    let mask = candidates<Unit>(data + (base << alignof<Unit>()), left, first, last, lastOffset);
    while (mask) {
      const lane = backward ? 31 - clz(mask) : ctz(mask);
      if (confirm(data + ((base + lane) << alignof<Unit>()), needle)) {
        charge(Price.textScan, passed << alignof<Unit>());
        return base + lane;
      }
      mask ^= 1 << lane;
    }
  }
  charge(Price.textScan, places << alignof<Unit>());
  return -1;
}

/** The first (or last) place between `start` and `end` that holds a needle from `needleFor`, or -1. */
export function locate(text: Text, needle: Text, start: i32, end: i32, backward: bool = false): i32 {
  const places = end - start - needle.length + 1;
  if (places <= 0 || needle.shift > text.shift) return -1;
  if (needle.length == 0) return backward ? end : start;
  assert(needle.shift == text.shift && start >= 0 && end <= text.length);
  charge(Price.textSearch);
  if (text.shift) return search<i32>(text.data, needle, start, places, backward);
  return search<i8>(text.data, needle, start, places, backward);
}

/** How many times, up to `most`, a needle from `needleFor` occurs without overlapping. */
export function occurrences(text: Text, needle: Text, start: i32, end: i32, most: i32 = i32.MAX_VALUE): i32 {
  if (needle.length == 0) return min(max(end - start + 1, 0), most);
  let count = 0;
  for (; count < most; count++) {
    const found = locate(text, needle, start, end);
    if (found < 0) break;
    start = found + needle.length;
  }
  return count;
}

export function hasUnit(text: Text, unit: i32): bool {
  if (!text.shift && unit > 255) return false;
  const size = <i32>text.size;
  const wanted = text.shift ? i32x4.splat(unit) : i8x16.splat(<i8>unit);
  charge(Price.textScan, size + 64);
  for (let at = 0; at < size; at += 16) {
    const units = v128.load(text.data + at);
    const equal = i8x16.bitmask(text.shift ? i32x4.eq(units, wanted) : i8x16.eq(units, wanted));
    if (equal) return at + ctz(equal) < size;
  }
  return false;
}
