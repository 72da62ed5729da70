// Inline paths for bytes, for strs that are all ASCII, and for their characters.
import { Address, Offset, SINGLE_SHIFT, Size, tagged, tagOf } from "../../../runtime-asm/abi/index.js";
import type { Operand } from "../../bytecode/index.js";
import { asciiValue, Shape } from "../shapes.js";
import type { Code } from "../unit.js";
import { type Emit, isLikely, mayBe, type Path, type Shortcut, type Shortcuts } from "./path.js";
import { checkedIndex, lengthOf, stepCursor } from "./sequences.js";

/** The longest constants that are compared with, and searched, inline. */
const LONGEST_COMPARED = 24;
const LONGEST_SEARCHED = 96;
/** The runtime searches, and charges, by vectors of this many bytes. */
const VECTOR_BYTES = 16;
/** What a comparison of texts pays for beside their bytes. */
const COMPARISON_BYTES = 32;

const dataOf = ({ i32 }: Path, text: Code): Code => i32.load(Offset.textData, 4, text);
/** The length, with the width of the units in the high half. That is 0 for an ASCII str. */
const headerOf = ({ i64 }: Path, text: Code): Code => i64.load(Offset.listLength, 4, text);
const isWide = ({ i32 }: Path, text: Code): Code => i32.load(Offset.listLength + 4, 4, text);
const unitAt = (path: Path, text: Code, index: Code): Code =>
  path.i64.load8_u(0, 1, path.i32.add(dataOf(path, text), index));

/** The str for a code below 128, which is an i64. */
function characterOf(path: Path, code: Code): Code {
  const { i64 } = path;
  const first = (BigInt(Address.singles) << 32n) | BigInt(tagOf("Str"));
  return path.giving(Shape.character, i64.add(i64.shl(code, i64.const(BigInt(32 + SINGLE_SHIFT))), i64.const(first)));
}

const intOf = (path: Path, code: Code): Code => path.giving(Shape.small, path.i64.shl(code, path.i64.const(1n)));

/** Requires a character, and gives a way to read its code as an i64. */
function codeOf(path: Path, operand: Operand): () => Code {
  path.require(Shape.character, operand);
  const [constant] = asciiValue(operand, 1) ?? [];
  if (constant !== undefined) return () => path.i64.const(BigInt(constant));
  return path.hold(path.i64.load8_u(0, 1, dataOf(path, path.payload(operand))));
}

/** Tests a code below 128 against a set, which takes two words. */
function isAmong(path: Path, code: () => Code, members: readonly number[]): Code {
  const { i32, i64, module } = path;
  const bits = members.reduce((set, member) => set | (1n << BigInt(member)), 0n);
  const [low, high] = [bits, bits >> 64n].map((word) => i64.const(BigInt.asIntN(64, word)));
  const word = module.select(i64.lt_u(code(), i64.const(64n)), low, high);
  return i32.and(i32.wrap(i64.shr_u(word, code())), i32.const(1));
}

const itemOf =
  (shape: Shape): Emit =>
  (path, container, index) => {
    const { i32 } = path;
    const [text, doubled] = checkedIndex(path, shape, container, index);
    if (shape === Shape.str) path.bailIf(isWide(path, text()));
    path.charge("dispatch");
    return (shape === Shape.str ? characterOf : intOf)(path, unitAt(path, text(), i32.shr_u(doubled, i32.const(1))));
  };

const setByte: Emit = (path, container, index, value) => {
  const { i32, i64 } = path;
  const [array, doubled] = checkedIndex(path, Shape.byteArray, container, index);
  path.require(Shape.small, value);
  path.bailIf(i64.gt_u(path.get(value), i64.const(255n << 1n)));
  path.charge("dispatch");
  const address = i32.add(dataOf(path, array()), i32.shr_u(doubled, i32.const(1)));
  return i64.store8(0, 1, address, i64.shr_u(path.get(value), i64.const(1n)));
};

const nextUnit =
  (kind: "Str" | "Bytes" | "ByteArray"): Emit =>
  (path, iterator) => {
    const { source, index } = stepCursor(path, iterator, kind);
    path.bailIf(path.i32.ge_u(index(), lengthOf(path, source())));
    if (kind === "Str") path.bailIf(isWide(path, source()));
    return (kind === "Str" ? characterOf : intOf)(path, unitAt(path, source(), index()));
  };

/** A part of a str, which shares its data. The runtime has other ways for an empty part, and for the whole. */
const substring: Emit = (path, container, slice) => {
  const { i32, i64, module } = path;
  const none = (): Code => i64.const(tagged("None"));
  path.require(Shape.str, container);
  path.require(Shape.slice, slice);
  path.bailIf(isWide(path, path.payload(container)));
  const part = (index: number): Code => i64.load(Size.list + 8 * index, 8, path.payload(slice));
  const doubledLength = path.hold(i64.shl(headerOf(path, path.payload(container)), i64.const(1n)));
  const bound = (index: number, absent: Code): (() => Code) => {
    const given = path.hold(module.select(i64.eq(part(index), none()), absent, part(index)));
    path.bailIf(i32.and(i32.wrap(given()), i32.const(1)));
    const counted = path.hold(
      module.select(i64.lt_s(given(), i64.const(0n)), i64.add(given(), doubledLength()), given()),
    );
    path.bailIf(i64.lt_s(counted(), i64.const(0n)));
    const within = module.select(i64.lt_s(counted(), doubledLength()), counted(), doubledLength());
    return path.hold(i32.wrap(i64.shr_u(within, i64.const(1n))), "i32");
  };
  path.bailIf(i64.ne(part(2), none()));
  const [start, stop] = [bound(0, i64.const(0n)), bound(1, doubledLength())];
  const count = (): Code => i32.sub(stop(), start());
  path.bailIf(i32.le_s(count(), i32.const(0)));
  path.bailIf(i32.eq(count(), lengthOf(path, path.payload(container))));
  for (const price of ["dispatch", "slice", "textPiece"]) path.charge(price);
  const text = path.allocate(Size.text);
  // The high halves of these are the width and the hash.
  path.effects.push(
    i64.store(Offset.listLength, 8, text(), i64.extend_u(count())),
    i64.store(Offset.textData, 8, text(), i64.extend_u(i32.add(dataOf(path, path.payload(container)), start()))),
  );
  return path.giving(Shape.str, path.tagged(tagOf("Str"), text()));
};

/** Texts of different lengths are unequal for free. The arena's slack makes it safe to read whole words. */
function equalsConstant(path: Path, operand: Operand, codes: readonly number[]): Code {
  const { i32, i64 } = path;
  const header = path.hold(headerOf(path, path.payload(operand)));
  const hasLength = (): Code => i64.eq(header(), i64.const(BigInt(codes.length)));
  path.bailIf(i64.eq(header(), i64.const((2n << 32n) | BigInt(codes.length))));
  path.chargeIf(hasLength, path.price("compareByte", codes.length + COMPARISON_BYTES));
  let flag = hasLength();
  for (let at = 0; at < codes.length; at += 8) {
    const part = codes.slice(at, at + 8);
    const wanted = part.reduceRight((word, code) => (word << 8n) | BigInt(code), 0n);
    const mask = BigInt.asIntN(64, (1n << BigInt(8 * part.length)) - 1n);
    const word = i64.and(i64.load(at, 1, dataOf(path, path.payload(operand))), i64.const(mask));
    flag = i32.and(flag, i64.eq(word, i64.const(wanted)));
  }
  return flag;
}

const equal: Emit = (path, left, right) => {
  const constant = [right, left].find((operand) => typeof operand !== "number");
  if (constant === undefined || path.knows(Shape.character, left, right)) {
    const [first, second] = [codeOf(path, left), codeOf(path, right)];
    path.charge("compareByte", 1 + COMPARISON_BYTES);
    return path.i64.eq(first(), second());
  }
  const codes = asciiValue(constant, LONGEST_COMPARED);
  path.require(Shape.str, left, right);
  return codes && equalsConstant(path, constant === right ? left : right, codes);
};

const notEqual: Emit = (path, left, right) => {
  const flag = equal(path, left, right);
  return flag && path.i32.eqz(flag);
};

const ordered =
  (operator: "lt_u" | "le_u" | "gt_u" | "ge_u"): Emit =>
  (path, left, right) => {
    const [first, second] = [codeOf(path, left), codeOf(path, right)];
    const scanning = (same: number): number => path.price("textScan", same + COMPARISON_BYTES);
    path.charge("dispatch");
    path.chargeIf(() => path.i64.eq(first(), second()), scanning(1), scanning(0));
    return path.i64[operator](first(), second());
  };

/** A search pays for the vectors before the one with the character, or for the whole text if none has it. */
const isInConstant: Emit = (path, item, container) => {
  const { i32, i64, module } = path;
  const codes = asciiValue(container, LONGEST_SEARCHED);
  if (!codes?.length) return undefined;
  const code = codeOf(path, item);
  const isFound = path.hold(isAmong(path, code, codes), "i32");
  const scanning = (bytes: number): number => path.price("textScan", bytes);
  let ifFound = i32.const(0);
  for (let passed = VECTOR_BYTES; passed < codes.length; passed += VECTOR_BYTES) {
    const later = codes.filter((member) => codes.indexOf(member) >= passed);
    ifFound = module.select(isAmong(path, code, later), i32.const(scanning(passed)), ifFound);
  }
  const amount = path.hold(i64.extend_u(module.select(isFound(), ifFound, i32.const(scanning(codes.length)))));
  path.charge("textSearch");
  path.variableGas = { amount, most: scanning(codes.length) };
  return isFound();
};

const ASCII = Array.from({ length: 128 }, (_, code) => code);

/** The tests of case pay for every character, and the others only for those that pass. */
function classTest(members: RegExp, paysForAll = false): Shortcut[] {
  const codes = ASCII.filter((code) => members.test(String.fromCharCode(code)));
  const emit: Emit = (path, operand) => {
    const flag = path.hold(isAmong(path, codeOf(path, operand), codes), "i32");
    if (paysForAll) path.charge("textClassNarrow");
    else path.chargeIf(flag, path.price("textClassNarrow"));
    return path.bool(flag());
  };
  return [character(emit)];
}

const chr: Emit = (path, code) => {
  const { i64 } = path;
  path.require(Shape.small, code);
  path.bailIf(i64.gt_u(path.get(code), i64.const(127n << 1n)));
  return characterOf(path, i64.shr_u(path.get(code), i64.const(1n)));
};

const hasCharacters: Emit = (path, text) => {
  path.require(Shape.str, text);
  return path.i32.ne(lengthOf(path, path.payload(text)), path.i32.const(0));
};

const isStr = (guess: Shape): boolean => isLikely(guess, Shape.str);
const areCharacters = (...guesses: Shape[]): boolean => guesses.every((guess) => isLikely(guess, Shape.character));
const areStrs = (left: Shape, right: Shape): boolean => isStr(left) && isStr(right);

function character(emit: Emit, suits = (guess: Shape, _: Shape) => mayBe(guess, Shape.character)): Shortcut {
  return { name: "character", suits, emit, weight: 2 };
}

const indexed = (name: "str" | "binary" | "byteArray", emit: Emit): Shortcut => ({
  name,
  suits: (container, index) => isLikely(container, Shape[name]) && mayBe(index, Shape.small),
  emit,
});

export const TEXTS: Shortcuts = {
  getItem: [
    indexed("str", itemOf(Shape.str)),
    indexed("binary", itemOf(Shape.binary)),
    { name: "substring", suits: (text, key) => isStr(text) && isLikely(key, Shape.slice), emit: substring, weight: 4 },
  ],
  setItem: [indexed("byteArray", setByte)],
  next: [
    { name: "str", suits: isStr, emit: nextUnit("Str") },
    { name: "bytes", suits: (guess) => isLikely(guess, Shape.bytes), emit: nextUnit("Bytes") },
    { name: "byteArray", suits: (guess) => isLikely(guess, Shape.byteArray), emit: nextUnit("ByteArray") },
  ],
  equal: [{ name: "str", suits: areStrs, emit: equal }],
  notEqual: [{ name: "str", suits: areStrs, emit: notEqual }],
  less: [character(ordered("lt_u"), areCharacters)],
  lessEqual: [character(ordered("le_u"), areCharacters)],
  greater: [character(ordered("gt_u"), areCharacters)],
  greaterEqual: [character(ordered("ge_u"), areCharacters)],
  isIn: [character(isInConstant, (item, container) => mayBe(item, Shape.character) && isStr(container))],
  isTrue: [{ name: "str", suits: isStr, emit: hasCharacters }],
  builtinOrd: [character((path, operand) => intOf(path, codeOf(path, operand)()))],
  builtinChr: [{ name: "int", suits: () => true, emit: chr }],
  textIsDigit: classTest(/\d/),
  textIsDecimal: classTest(/\d/),
  textIsNumeric: classTest(/\d/),
  textIsAlpha: classTest(/[a-z]/i),
  textIsAlphanumeric: classTest(/[a-z\d]/i),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python counts the four separators as spaces.
  textIsSpace: classTest(/[\s\x1c-\x1f]/),
  textIsLower: classTest(/[a-z]/, true),
  textIsUpper: classTest(/[A-Z]/, true),
};
