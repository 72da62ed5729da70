// The names that make a JSON object stand for another type.
import { matchesLiteral, Text } from "../core";

/** If an object has several of these names, the first listed here wins. */
export const enum Tag {
  Time,
  Delta,
  Set,
  FrozenSet,
  Bytes,
  ByteArray,
  Fixed,
  BigInt,
  None,
}

const TAG_NAMES: StaticArray<string> = [
  "__time__",
  "__delta__",
  "__set__",
  "__frozenset__",
  "__bytes__",
  "__bytearray__",
  "__fixed__",
  "__big_int__",
];

export function tagNamed(name: Text): Tag {
  if (name.length < 7 || load<u16>(name.data) != 0x5f5f) return Tag.None;
  let tag = 0;
  while (tag < Tag.None && !matchesLiteral(name, TAG_NAMES[tag])) tag++;
  return tag;
}
