// Inline paths for dicts: the fields of a record, and the steps of a loop. Other look-ups are in searches.ts.
import { Address, Capacity, Offset, PLACES_MASK, Size, tagged, tagOf } from "../../../runtime-asm/abi/index.js";
import type { Operand } from "../../bytecode/index.js";
import { asciiValue, payloadOf, Shape } from "../shapes.js";
import type { Code } from "../unit.js";
import { type Emit, isLikely, mayBe, type Path, type Shortcut, type Shortcuts } from "./path.js";
import { SEARCHES } from "./searches.js";
import { lengthOf, newSequence, stepCursor } from "./sequences.js";

const LONGEST_KEY = 64;

/** Requires a dict, and pays to look up a constant str in it, as long as it is not a large one. */
function lookUp(path: Path, container: Operand, key: Operand): (() => Code) | undefined {
  const codes = asciiValue(key, LONGEST_KEY);
  if (!codes) return undefined;
  const { dictLookup, keyByte } = path.frame.unit.prices;
  path.gas += Math.ceil(dictLookup + keyByte * codes.length);
  path.require(Shape.dict, container);
  return path.hold(path.payload(container), "i32");
}

/** Records of one sort keep a field in one place, so the path looks where the runtime last found this constant. */
const withField =
  (use: (path: Path, entry: Code, value: Operand) => Code): Emit =>
  (path, container, key, value) => {
    const { i32, i64 } = path;
    const dict = lookUp(path, container, key);
    if (!dict) return undefined;
    const used = path.hold(i32.load(Offset.dictUsed, 4, dict()), "i32");
    const name = path.hold(path.get(key));
    const place = path.hold(
      i32.load(Address.places, 4, i32.and(payloadOf(path.frame.unit, name()), i32.const(PLACES_MASK))),
      "i32",
    );
    path.bailIf(i32.ge_u(used(), i32.const(Capacity.nearDict)));
    path.bailIf(i32.ge_u(place(), i32.mul(used(), i32.const(Size.entry))));
    const entry = path.hold(i32.add(i32.load(Offset.dictEntries, 4, dict()), place()), "i32");
    path.bailIf(i64.ne(i64.load(Offset.entryKey, 8, entry()), name()));
    return use(path, entry(), value);
  };

const getField = withField(({ i64 }, entry) => i64.load(Offset.entryValue, 8, entry));
const setField = withField((path, entry, value) => path.i64.store(Offset.entryValue, 8, entry, path.get(value)));

const newDict: Emit = (path) => {
  const { i64 } = path;
  const dict = path.allocate(Size.dict);
  for (let at = 0; at < Size.dict; at += 8) path.effects.push(i64.store(at, 8, dict(), i64.const(0n)));
  return path.giving(Shape.dict, path.tagged(tagOf("Dict"), dict()));
};

/** Adds a constant key to a dict of `count` entries that has no slots, as a display does. */
export const addField = (count: number): Shortcut => ({
  name: `entry ${count}`,
  weight: 3,
  suits: () => count < Capacity.firstDict,
  emit(path, container, key, value) {
    const { i32, i64 } = path;
    const dict = lookUp(path, container, key);
    if (!dict) return undefined;
    const counts = (entries: number): Code => i64.const(BigInt(entries) * 0x1_0000_0001n);
    const hash = path.hold(i32.load(Offset.textHash, 4, path.payload(key)), "i32");
    path.bailIf(i32.eqz(hash()));
    path.bailIf(i64.ne(i64.load(Offset.listLength, 4, dict()), counts(count)));
    path.bailIf(i32.ne(i32.load(Offset.dictCapacity, 4, dict()), i32.const(count && Capacity.firstDict)));
    const entries = count
      ? path.hold(i32.load(Offset.dictEntries, 4, dict()), "i32")
      : path.allocate(Capacity.firstDict * Size.entry);
    for (let index = 0; index < count; index++) {
      path.bailIf(i32.eq(i32.load(index * Size.entry + Offset.entryHash, 4, entries()), hash()));
    }
    path.charge("dictInsert");
    if (count === 0) {
      path.effects.push(
        i32.store(Offset.dictEntries, 4, dict(), entries()),
        i32.store(Offset.dictCapacity, 4, dict(), i32.const(Capacity.firstDict)),
      );
    }
    path.effects.push(
      i64.store(count * Size.entry + Offset.entryKey, 8, entries(), path.get(key)),
      i64.store(count * Size.entry + Offset.entryValue, 8, entries(), path.get(value)),
      i32.store(count * Size.entry + Offset.entryHash, 4, entries(), hash()),
    );
    return i64.store(Offset.listLength, 4, dict(), counts(count + 1));
  },
});

/** A loop over a dict itself and one over its keys are both guessed to be over a dict. */
const nextEntry =
  (...kinds: ("Dict" | "DictKeys" | "DictValues" | "DictItems")[]): Emit =>
  (path, iterator) => {
    const { i32, i64 } = path;
    const { cursor, source, index } = stepCursor(path, iterator, ...kinds);
    const remaining = (): Code => i32.load(Offset.cursorRemaining, 4, cursor());
    path.bailIf(i32.ne(lengthOf(path, source()), i32.load(Offset.cursorLength, 4, cursor())));
    path.bailIf(i32.ge_u(index(), i32.load(Offset.dictUsed, 4, source())));
    path.bailIf(i32.eqz(remaining()));
    const offset = i32.mul(index(), i32.const(Size.entry));
    const entry = path.hold(i32.add(i32.load(Offset.dictEntries, 4, source()), offset), "i32");
    const key = (): Code => i64.load(Offset.entryKey, 8, entry());
    const value = (): Code => i64.load(Offset.entryValue, 8, entry());
    path.bailIf(i64.eq(key(), i64.const(tagged("Missing"))));
    path.effects.push(i32.store(Offset.cursorRemaining, 4, cursor(), i32.sub(remaining(), i32.const(1))));
    if (kinds[0] !== "DictItems") return kinds[0] === "DictValues" ? value() : key();
    path.charge("newSequence");
    return newSequence(path, "Tuple", [key(), value()]);
  };

const isField = (container: Shape, key: Shape): boolean => mayBe(container, Shape.dict) && isLikely(key, Shape.str);
const isFieldName = (key: Operand): boolean => asciiValue(key, LONGEST_KEY) !== undefined;
const unlessField = (search: Shortcut): Shortcut => ({ ...search, accepts: (_, key) => !isFieldName(key) });
const field = (emit: Emit): Shortcut => ({
  name: "field",
  suits: isField,
  accepts: (_, key) => isFieldName(key),
  emit,
  weight: 2,
});

const walking = (name: "dict" | "dictValues" | "dictItems", emit: Emit): Shortcut => ({
  name,
  suits: (guess) => isLikely(guess, Shape[name]),
  emit,
  weight: 3,
});

/** For `in`, which has the key first. */
const reversed = ({ suits, emit, ...rest }: Shortcut): Shortcut => ({
  ...rest,
  suits: (key, container) => suits(container, key),
  emit: (path, key, container) => emit(path, container, key),
});

export const DICTS: Shortcuts = {
  buildDict: [{ name: "new", suits: () => true, emit: newDict }],
  getItem: [field(getField), ...SEARCHES.getItem.map(unlessField)],
  dictGetOr: SEARCHES.getOr,
  setItem: [field(setField), ...SEARCHES.setItem.map(unlessField)],
  isIn: SEARCHES.has.map(reversed),
  next: [
    walking("dict", nextEntry("Dict", "DictKeys")),
    walking("dictValues", nextEntry("DictValues")),
    walking("dictItems", nextEntry("DictItems")),
  ],
};
