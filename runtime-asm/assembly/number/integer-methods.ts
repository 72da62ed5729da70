import {
  arenaTop,
  asText,
  charge,
  Fault,
  fail,
  is,
  isMissing,
  Kind,
  Limit,
  literal,
  matchesLiteral,
  newText,
  Price,
  pair,
  small,
  Text,
  TRUE,
  textValue,
  Value,
} from "../core";
import { isTrue } from "../protocol/compare";
import { toList } from "../protocol/iteration";
import { keepOnly, viewFirst } from "./big";
import {
  clampIndex,
  failTooManyBits,
  integerBitLength,
  integerFromBytes,
  integerIsNegative,
  toIndex,
  toSize,
} from "./integer";
import { integerSubtract } from "./integer-arithmetic";
import { countOnes, integerShiftLeft } from "./integer-bits";

export function integerImaginaryPart(_integer: Value): Value {
  return small(0);
}

export function integerDenominator(_integer: Value): Value {
  return small(1);
}

export function integerIsInteger(_integer: Value): Value {
  return TRUE;
}

export function integerAsIntegerRatio(integer: Value): Value {
  return pair(toIndex(integer), small(1));
}

export function integerBitLengthMethod(integer: Value): Value {
  return small(integerBitLength(integer));
}

export function integerBitCount(integer: Value): Value {
  return small(countOnes(toIndex(integer)));
}

function isBigEndian(order: Value): bool {
  if (isMissing(order)) return true;
  if (!is(order, Kind.Str)) fail(Fault.TypeError, "byteorder must be str, not {t}", order);
  if (matchesLiteral(asText(order), "big")) return true;
  if (!matchesLiteral(asText(order), "little")) fail(Fault.ValueError, "byteorder must be either 'little' or 'big'");
  return false;
}

export function integerToBytes(integer: Value, length: Value, order: Value, signed: Value): Value {
  const size = isMissing(length) ? 1 : toSize(length);
  const bigEndian = isBigEndian(order);
  const hasSign = !isMissing(signed) && isTrue(signed);
  if (size < 0) fail(Fault.ValueError, "length argument must be non-negative");
  const negative = integerIsNegative(integer);
  if (negative && !hasSign) fail(Fault.OverflowError, "can't convert negative int to unsigned");

  // The two's complement of a negative int has the opposite bits to its inverse.
  const bits = viewFirst(negative ? integerSubtract(small(-1), integer) : toIndex(integer));
  const needed = bits.bitLength + <i32>(hasSign && (negative || bits.length > 0));
  if (<i64>((needed + 7) >> 3) > size) fail(Fault.OverflowError, "int too big to convert");
  const bytes = newText(min<i64>(size, i32.MAX_VALUE));
  charge(Price.integerByte, size);
  const flip = negative ? 0xff : 0;
  for (let index = 0, stored = bits.length << 2; index < bytes.length; index++) {
    const byte = index < stored ? <i32>load<u8>(bits.limbs + index) : 0;
    store<u8>(bytes.data + (bigEndian ? bytes.length - 1 - index : index), byte ^ flip);
  }
  return textValue(Kind.Bytes, bytes);
}

function bytesOfSource(source: Value): Text {
  if (is(source, Kind.Bytes) || is(source, Kind.ByteArray)) return asText(source);
  if (is(source, Kind.Str)) fail(Fault.TypeError, "cannot convert 'str' object to bytes");
  const items = toList(source);
  charge(Price.integerByte, <i64>items.length * 2);
  const bytes = newText(items.length);
  for (let index = 0; index < items.length; index++) {
    const byte = clampIndex(items.at(index));
    if (<u64>byte > 0xff) fail(Fault.ValueError, "bytes must be in range(0, 256)");
    store<u8>(bytes.data + index, byte);
  }
  return bytes;
}

export function integerFromBytesMethod(source: Value, order: Value, signed: Value): Value {
  const bigEndian = isBigEndian(order);
  const bytes = bytesOfSource(source);
  const hasSign = !isMissing(signed) && isTrue(signed) && bytes.length > 0;
  const mark = arenaTop();
  let integer = integerFromBytes(bytes.data, bytes.length, bigEndian, false);
  if (hasSign && bytes.at(bigEndian ? 0 : bytes.length - 1) >= 0x80) {
    integer = keepOnly(mark, integerSubtract(integer, integerShiftLeft(small(1), bytes.length << 3)));
  }
  if (integerBitLength(integer) > Limit.integerBits) failTooManyBits(literal("int()"));
  return integer;
}
