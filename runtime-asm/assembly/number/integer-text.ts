import {
  allocate,
  arenaTop,
  Builder,
  charge,
  Fault,
  fail,
  hasRoom,
  isSmall,
  Limit,
  MISSING,
  Price,
  releaseTo,
  small,
  smallOf,
  Text,
  Value,
} from "../core";
import { Big, beginBig, copyLimbs, finishBig, keepOnly, viewFirst } from "./big";
import {
  Character,
  digitCharacter,
  digitValue,
  GROUP,
  isSign,
  lowerCase,
  peek,
  plainNumeral,
  storeGroup,
} from "./characters";
import { toIndex } from "./integer";
import { divideByLimb, scaleLimbs, setLimb, trimmedLength } from "./limbs";

/** An int with more bits than this has more digits than the limit. */
const CONVERTIBLE_BITS = (Limit.integerDigits * 10) / 3;

function failTooManyDigits(): void {
  fail(Fault.ValueError, "Exceeds the limit ({s} digits) for integer string conversion", small(Limit.integerDigits));
}

/** Writes the decimal digits of a magnitude so that they end at an address, and gives their start. It is not 0. */
export function storeDigits(end: usize, big: Big): usize {
  let length = big.length;
  charge(Price.integerOperation + (Price.digitGroup + Price.digitGroupLimb * length) * length);
  const mark = arenaTop();
  const work = allocate((<u64>length) << 2);
  copyLimbs(work, big.limbs, length);
  let start = end;
  while (length) {
    start -= 9;
    storeGroup(start, divideByLimb(work, work, length, GROUP));
    length = trimmedLength(work, length);
  }
  releaseTo(mark);
  while (<i32>load<u8>(start) == Character.Zero) start++;
  return start;
}

const NUMERAL_BYTES = CONVERTIBLE_BITS / 3 + 9;
const NUMERAL = memory.data(NUMERAL_BYTES);

function writeBaseTen(out: Builder, big: Big): void {
  if (big.bitLength > CONVERTIBLE_BITS) failTooManyDigits();
  const end = NUMERAL + NUMERAL_BYTES;
  const start = storeDigits(end, big);
  if (<i32>(end - start) > Limit.integerDigits) failTooManyDigits();
  out.bytes(start, <i32>(end - start));
}

/** The base is 2, 8, 10 or 16. */
export function writeInteger(out: Builder, value: Value, base: i32 = 10): void {
  const integer = toIndex(value);
  if (isSmall(integer) && base == 10) {
    charge(Price.smallIntegerBit, 72 - clz(abs(smallOf(integer))));
    out.integer(smallOf(integer));
    return;
  }
  const big = viewFirst(integer);
  if (big.negative) out.byte(Character.Minus);
  if (base == 10) {
    writeBaseTen(out, big);
    return;
  }
  const width = ctz(base);
  const count = max((big.bitLength + width - 1) / width, 1);
  charge(Price.binaryDigit, count);
  out.reserve(count);
  for (let position = (count - 1) * width; position >= 0; position -= width) {
    const both = big.at(position >> 5) | (big.at((position >> 5) + 1) << 32);
    out.byte(digitCharacter(<i32>(both >> (position & 31)) & (base - 1)));
  }
}

/** The base that a prefix such as `0x` names, or 0. */
function prefixedBase(text: Text, start: i32): i32 {
  if (peek(text, start) != Character.Zero) return 0;
  const letter = lowerCase(peek(text, start + 1));
  return letter == Character.X ? 16 : letter == Character.O ? 8 : letter == Character.B ? 2 : 0;
}

/** The number of digits from `start` to the end, or 0 unless each underscore has a digit after it. */
function countDigits(text: Text, start: i32, base: i32): i32 {
  let count = 0;
  for (let index = start; index < text.length; index++, count++) {
    if (peek(text, index) == Character.Underscore) index++;
    if (digitValue(peek(text, index)) >= base) return 0;
  }
  return count;
}

/** Gives the limbs that the digits may need. */
// @inline
function payForDigits(count: i32, base: i32): i32 {
  const capacity = <i32>((<i64>count * (32 - clz(base - 1))) >> 5) + 1;
  charge(Price.integerOperation + Price.limbProduct * capacity * min(capacity, 1 << 20));
  return capacity;
}

function readDigits(text: Text, start: i32, base: i32, count: i32, negative: bool): Value {
  if (count > Limit.integerDigits && popcnt(base) != 1) failTooManyDigits();
  const result = beginBig(payForDigits(count, base));
  const fullScale = <u64>(u32.MAX_VALUE / <u32>base);
  let length = 0;
  for (let index = start; index < text.length; ) {
    let chunk: u64 = 0;
    let scale: u64 = 1;
    for (; index < text.length && scale <= fullScale; index++) {
      const unit = peek(text, index);
      if (unit == Character.Underscore) continue;
      chunk = chunk * base + digitValue(unit);
      scale *= base;
    }
    const carry = scaleLimbs(result.limbs, result.limbs, length, scale, chunk);
    if (carry) setLimb(result.limbs, length++, carry);
  }
  return finishBig(result, length, negative);
}

function parsePlain(text: Text, base: i32): Value {
  let start = <i32>isSign(peek(text, 0));
  const prefixed = prefixedBase(text, start);
  const hasPrefix = prefixed != 0 && (base == 0 || base == prefixed);
  const radix = hasPrefix ? prefixed : base ? base : 10;
  if (hasPrefix) start += 2;
  else if (peek(text, start) == Character.Underscore) return MISSING;

  const count = countDigits(text, start, radix);
  if (!count) return MISSING;
  const result = readDigits(text, start, radix, count, peek(text, 0) == Character.Minus);
  const looksOctal = base == 0 && !hasPrefix && peek(text, start) == Character.Zero && result != 0;
  return looksOctal ? MISSING : result;
}

/** These digits fit a small int, and the general way would read them in less scratch space than this. */
const SHORT_DIGITS = 18;
const SHORT_SCRATCH: usize = 128;

/** A text of a few ASCII digits and nothing else, for the gas of the general way. Otherwise the missing value. */
// @inline
function parseShort(text: Text): Value {
  if (text.shift || !text.length || text.length > SHORT_DIGITS || !hasRoom(SHORT_SCRATCH)) return MISSING;
  let value: i64 = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = <i32>load<u8>(text.data + index) - Character.Zero;
    if (<u32>digit > 9) return MISSING;
    value = value * 10 + digit;
  }
  charge(Price.numeralCharacter, text.length);
  payForDigits(text.length, 10);
  return small(value);
}

/** The syntax of `int(text, base)`. The missing value if the text is invalid. */
export function parseInteger(text: Text, base: i32): Value {
  charge(Price.numeral + Price.numeralCharacter * text.length);
  const short = base == 10 ? parseShort(text) : MISSING;
  if (short != MISSING) return short;
  const mark = arenaTop();
  const result = parsePlain(plainNumeral(text), base);
  if (result != MISSING) return keepOnly(mark, result);
  releaseTo(mark);
  return MISSING;
}
