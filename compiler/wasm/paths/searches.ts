// Inline searches of a dict for a small int or an ASCII str. They follow runtime-asm/assembly/collection/dict.ts, and
// bail at an entry that has the key's hash but is not plainly the same key, as True is not plainly 1.
import { Address, Capacity, HASH_MULTIPLIER, Offset, Size, tagOf } from "../../../runtime-asm/abi/index.js";
import { NONE, type Operand } from "../../bytecode/index.js";
import { payloadOf, Shape } from "../shapes.js";
import type { Code } from "../unit.js";
import { isLikely, mayBe, type Path, type Shortcut } from "./path.js";

/** A longer key is left to the runtime, so that the gas of a search has a small bound. */
const LONGEST_KEY = 128;

interface Key {
  readonly hash: () => Code;
  /** Steps that bail unless another value, which has the same hash and other bits, is an equal key. */
  confirm(other: () => Code): Code[];
}

function intKey(path: Path, key: Operand): Key {
  const { i32, i64, module } = path;
  const secret = (index: number): Code => i64.load(Address.hashKeys + 8 * index, 8, i32.const(0));
  const folded = (product: Code, bits: bigint): Code => {
    const held = path.hold(product);
    return i64.xor(held(), i64.shr_u(held(), i64.const(bits)));
  };
  path.require(Shape.small, key);
  path.charge("dictLookup");
  const mixed = folded(i64.mul(folded(i64.mul(i64.xor(secret(1), path.get(key)), secret(0)), 32n), secret(1)), 29n);
  const high = payloadOf(path.frame.unit, i64.mul(mixed, i64.const(BigInt.asIntN(64, HASH_MULTIPLIER))));
  return { hash: path.hold(i32.or(high, i32.const(1 << 31)), "i32"), confirm: () => [module.br(path.slow)] };
}

/** The str must have been hashed before. Two that are not one object are compared if they fit two words. */
function strKey(path: Path, key: Operand): Key {
  const { i32, i64, module } = path;
  const { unit } = path.frame;
  path.require(Shape.str, key);
  const length = path.hold(i64.load(Offset.listLength, 4, path.payload(key)));
  path.bailIf(i64.gt_u(length(), i64.const(BigInt(LONGEST_KEY))));
  const hash = path.hold(i32.load(Offset.textHash, 4, path.payload(key)), "i32");
  path.bailIf(i32.eqz(hash()));

  const sixtyFourths = (name: string): Code => i64.const(BigInt(unit.prices[name] * 64));
  const owed = (): Code => i64.add(i64.mul(length(), sixtyFourths("keyByte")), sixtyFourths("dictLookup"));
  const amount = (): Code => i64.shr_u(i64.add(owed(), i64.const(63n)), i64.const(6n));
  path.variableGas = { amount, most: path.price("dictLookup") + path.price("keyByte", LONGEST_KEY) };

  const confirm = (other: () => Code): Code[] => {
    const isShort = (): Code => i64.lt_u(length(), i64.const(8n));
    const wordOf = (text: Code, offset: Code): Code =>
      i64.load(0, 1, i32.add(i32.load(Offset.textData, 4, payloadOf(unit, text)), offset));
    const differing = (offset: () => Code): Code => i64.xor(wordOf(other(), offset()), wordOf(path.get(key), offset()));
    const lastWord = (): Code => module.select(isShort(), i32.const(0), i32.sub(i32.wrap(length()), i32.const(8)));
    const shortMask = i64.sub(i64.shl(i64.const(1n), i64.shl(length(), i64.const(3n))), i64.const(1n));
    const difference = i64.or(
      differing(() => i32.const(0)),
      differing(lastWord),
    );
    const doubts = [
      i64.gt_u(length(), i64.const(16n)),
      i32.ne(i32.wrap(other()), i32.const(tagOf("Str"))),
      i64.ne(i64.load(Offset.listLength, 4, payloadOf(unit, other())), length()),
      i64.ne(i64.and(difference, module.select(isShort(), shortMask, i64.const(-1n))), i64.const(0n)),
    ];
    return doubts.map((doubt) => module.br(path.slow, doubt));
  };
  return { hash, confirm };
}

/** Gives a way to read the key's entry, which is 0 if it has none. */
function findEntry(path: Path, container: Operand, operand: Operand, keyOf: typeof intKey): () => Code {
  const { i32, i64, module, frame } = path;
  const { none } = frame.unit.binaryen;
  path.require(Shape.dict, container);
  const field = (offset: number): Code => i32.load(offset, 4, path.payload(container));
  path.bailIf(i32.ge_u(field(Offset.dictUsed), i32.const(Capacity.nearDict)));
  const { hash, confirm } = keyOf(path, operand);
  const [position, setPosition] = path.variable(hash());
  const [entry, setEntry] = path.variable(field(Offset.dictEntries));
  const [done, absent, found, probe] = Array.from({ length: 4 }, () => frame.newLabel());
  const leaveIfFound = (): Code => module.br(found, i32.eq(i32.load(Offset.entryHash, 4, entry()), hash()));

  const slot = i32.add(field(Offset.dictSlots), i32.shl(i32.and(position(), field(Offset.dictMask)), i32.const(2)));
  const probing = [
    setEntry(i32.load(0, 4, slot)),
    module.br(absent, i32.eqz(entry())),
    setEntry(i32.sub(i32.add(field(Offset.dictEntries), entry()), i32.const(1))),
    leaveIfFound(),
    setPosition(i32.add(position(), i32.const(1))),
    module.br(probe),
  ];
  // At most a third of the slots are taken, so a search turns this loop less than once on average.
  frame.turnsFor(path.price("dictLookup"));
  const scanning = Array.from({ length: Capacity.firstDict }, (_, index) => [
    module.br(absent, i32.eq(position(), i32.const(index))),
    leaveIfFound(),
    setEntry(i32.add(entry(), i32.const(Size.entry))),
  ]);
  const search = [
    module.if(field(Offset.dictMask), module.loop(probe, module.block(null, probing, none))),
    setPosition(field(Offset.dictUsed)),
    ...scanning.flat(),
  ];
  const other = (): Code => i64.load(Offset.entryKey, 8, entry());
  const steps = [
    module.block(found, [module.block(absent, search, none), setEntry(i32.const(0)), module.br(done)], none),
    module.br(done, i64.eq(other(), path.get(operand))),
    ...confirm(other),
  ];
  path.steps.push({ op: "run", code: module.block(done, steps, none) });
  return entry;
}

function searching(use: (path: Path, entry: () => Code, third: Operand) => Code): Shortcut[] {
  const shortcut = (name: string, keyOf: typeof intKey, suitsKey: (guess: Shape) => boolean): Shortcut => ({
    name: `search for ${name}`,
    suits: (container, key) => isLikely(container, Shape.dict) && suitsKey(key),
    emit: (path, container, key, third) => use(path, findEntry(path, container, key, keyOf), third),
    weight: 5,
  });
  return [
    shortcut("int", intKey, (guess) => mayBe(guess, Shape.small)),
    shortcut("str", strKey, (guess) => isLikely(guess, Shape.str)),
  ];
}

const valueIn = ({ i64 }: Path, entry: Code): Code => i64.load(Offset.entryValue, 8, entry);

function required(path: Path, entry: () => Code): Code {
  path.bailIf(path.i32.eqz(entry()));
  return entry();
}

export const SEARCHES = {
  has: searching(({ i32 }, entry) => i32.ne(entry(), i32.const(0))),
  getItem: searching((path, entry) => valueIn(path, required(path, entry))),
  getOr: searching((path, entry, fallback) => {
    const isGiven = typeof fallback === "number" || fallback.kind !== "missing";
    return path.module.if(entry(), valueIn(path, entry()), path.get(isGiven ? fallback : NONE));
  }),
  setItem: searching((path, entry, value) =>
    path.i64.store(Offset.entryValue, 8, required(path, entry), path.get(value)),
  ),
};
