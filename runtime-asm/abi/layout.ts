/**
 * A value is an i64. If its lowest bit is 0 it is a small int, shifted left by one. Otherwise its low half is a tag,
 * `kind * 2 + 1`, and its high half is a payload: an address, or for the kinds without an object a small number.
 *
 * Each kind is listed with the name that signatures and error messages give it.
 */
export const KIND_NAMES = {
  Int: "int",
  BigInt: "int",
  Bool: "bool",
  Decimal: "decimal",
  Float: "float",
  None: "NoneType",
  /** An unbound variable, an absent argument or the end of an iteration. Never a Python value. */
  Missing: "missing",
  Str: "str",
  Bytes: "bytes",
  ByteArray: "bytearray",
  List: "list",
  Tuple: "tuple",
  Dict: "dict",
  Set: "set",
  FrozenSet: "frozenset",
  Range: "range",
  DictKeys: "dict_keys",
  DictValues: "dict_values",
  DictItems: "dict_items",
  Slice: "slice",
  /** Over a list or a tuple. */
  ListIterator: "list_iterator",
  Iterator: "iterator",
  Zip: "zip",
  Reversed: "reversed",
  Datetime: "Datetime",
  Timedelta: "Timedelta",
  Function: "function",
  /** The payload is the native's number. */
  Native: "builtin_function_or_method",
  BoundMethod: "method",
  /** The payload is the kind that the type stands for. */
  Type: "type",
  /** `int | str`; the payload is a tuple of types. */
  TypeUnion: "Union",
  Exception: "Exception",
  Module: "module",
  Variable: "Variable",
  ForeignVariable: "ForeignVariable",
  Hash: "Hash",
  ForeignHash: "ForeignHash",
  Event: "LogEvent",
  InterfaceFunc: "Func",
  InterfaceVar: "Var",
  Any: "Any",
  Contract: "Contract",
  Context: "ctx",
  Hashlib: "hashlib",
  Crypto: "crypto",
  Random: "random",
  Importlib: "importlib",
  DatetimeLibrary: "datetime",
  Zk: "zk",
} as const;

export type KindName = keyof typeof KIND_NAMES;

const numbered = <Name extends string>(names: readonly Name[]): Readonly<Record<Name, number>> =>
  Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>;

export const Kind = numbered(Object.keys(KIND_NAMES) as KindName[]);

export const tagOf = (kind: KindName): number => Kind[kind] * 2 + 1;
export const tagged = (kind: KindName, payload = 0): bigint => (BigInt(payload) << 32n) | BigInt(tagOf(kind));
export const fitsSmall = (value: bigint): boolean => BigInt.asIntN(63, value) === value;

const KIB = 1024;
const MIB = 1024 * KIB;

/** The one linear memory, in order. The arena runs from `arena` to the end. */
export const Address = {
  /** Where the arena's next block goes, and how far it may reach before the runtime has to look at the allowance. */
  arenaTop: 8,
  arenaLimit: 12,
  /** i64: the gas that is left, in units of `gasWeight`. */
  gas: 16,
  /** The frame of the contract function that last called the runtime. */
  frame: 24,
  /** The module instance whose code is running. Its globals start at `Offset.instanceGlobals`. */
  instance: 32,
  /** The address and size of a step's receipt, or of the reason that it is malformed. */
  output: 36,
  outputSize: 40,
  /** The last step's `StepOutcome`. */
  outcome: 44,
  /** Whether the host should read the last step: it has an `expect`, or may have a field that its `op` ignores. */
  needsHost: 48,
  /** While lines are run: the bytes of receipts gathered at `arena`, the lines begun, and the last one's bounds. */
  batchSize: 52,
  batchLines: 56,
  lineStart: 60,
  lineEnd: 64,
  /** How many times each gas now counts, and what was left over when the counter was last halved. */
  gasWeight: 68,
  gasRemainder: 72,
  /** The rest of a receipt that is given as fields. `output` is then its encoded result or message. */
  fault: 76,
  gasUsed: 80,
  chiUsed: 88,
  traceback: 96,
  tracebackSize: 100,
  firstEvent: 104,
  /** JSON text of the gas that a successful call spent in other contracts than its own. The size is 0 if there were none. */
  spending: 108,
  spendingSize: 112,
  /** Two i64: the engine's secret keys for hashes. */
  hashKeys: KIB - 16,
  /** A text of one unit for each byte, in cells of `1 << SINGLE_SHIFT` bytes. */
  singles: KIB,
  /** For each constant str, by its address under `PLACES_MASK`, the offset of the dict entry where it was last found. */
  places: 9 * KIB,
  statics: 13 * KIB,
  frames: 2 * MIB,
  environment: 5 * MIB,
  /** Only a component uses this part, as the memory of the pairing library. */
  pairing: 6 * MIB,
  modules: 8 * MIB,
  arena: 56 * MIB,
} as const;

/** 2 GiB, so that an address is never negative as an i32. No transaction comes near it. */
export const MOST_PAGES = 32_768;

export const Offset = {
  /** A str, bytes, bytearray and dict keep their length here too. */
  listLength: 0,
  listCapacity: 4,
  listItems: 8,
  iteratorIndex: 0,
  iteratorList: 4,
  textData: 8,
  /** The hash of a str, or 0 until it has been a key. */
  textHash: 12,
  cursorSource: 0,
  cursorIndex: 8,
  cursorStep: 12,
  cursorLength: 16,
  cursorRemaining: 20,
  rangeStart: 0,
  rangeStop: 8,
  rangeStep: 16,
  dictUsed: 4,
  dictCapacity: 8,
  dictMask: 12,
  dictEntries: 16,
  dictSlots: 20,
  entryKey: 0,
  entryValue: 8,
  entryHash: 16,
  instanceModule: 0,
  instanceGlobals: 8,
  moduleConstants: 64,
  /** A frame holds the site (see `siteOf`) of the call that its function is making, then its slots. */
  frameSite: 0,
  frameSlots: 8,
  /** The emitted events are a list, each with the address and the size of its text. */
  eventData: 0,
  eventSize: 4,
  eventNext: 8,
} as const;

/** The bytes of the objects that compiled code makes itself. A list's are those before its items. */
export const Size = { list: 16, listIterator: 8, text: 16, dict: 24, entry: 24 } as const;

export const Capacity = {
  /** What an empty list grows to. */
  firstList: 4,
  /** What an empty dict grows to. Such a dict has no slots, and is searched from end to end. */
  firstDict: 5,
  /** Beyond this many entries a look-up starts to miss the processor's caches. */
  nearDict: 8192,
} as const;

export const HASH_MULTIPLIER = 0x9e37_79b9_7f4a_7c15n;
export const SINGLE_SHIFT = 5;
export const PLACES_MASK = 4 * KIB - 4;

/** A function takes as many frames as its registers and outgoing arguments need, at this many slots each. */
export const FRAME_SLOTS = 256;
export const FRAME_BYTES = Offset.frameSlots + 8 * FRAME_SLOTS;

/** A function with more parameters than this takes them from its frame. */
export const DIRECT_PARAMETERS = 8;

export const SITE_LINE_BITS = 20;
export const siteOf = (line: number, frames: number): number => (frames << SITE_LINE_BITS) | line;

export const Limit = {
  callDepth: 1024,
  valueNesting: 256,
  memoryBytes: 256 * MIB,
  sourceBytes: 128 * KIB,
  writtenBytes: 128 * KIB,
  returnedBytes: 128 * KIB,
  /** What a result or a message may have before it pays `longOutput`. */
  shortOutputBytes: 512,
  tracebackNameCharacters: 128,
  argumentBytes: MIB,
  sequenceItems: 131_072,
  integerBits: 1_048_576,
  integerDigits: 8192,
} as const;

export const FRAMES_END = Address.frames + Limit.callDepth * FRAME_BYTES;

export const Environment = numbered(["now", "block_num", "block_hash", "chain_id", "input_hash"]);

export const ERROR_NAMES = [
  "AssertionError",
  "AttributeError",
  "BufferError",
  "ChiExceededError",
  "DecimalOverflowError",
  "DivisionByZero",
  "Exception",
  "ImportError",
  "IndexError",
  "InvalidOperation",
  "KeyError",
  "LintingError",
  "LookupError",
  "MemoryError",
  "NameError",
  "OverflowError",
  "PatternError",
  "RecursionError",
  "ReferenceError",
  "RuntimeError",
  "TypeError",
  "UnboundLocalError",
  "UnicodeDecodeError",
  "UnicodeEncodeError",
  "ValueError",
  "ZeroDivisionError",
] as const;

/** The first byte of each constant in a module's image. */
export const PoolTag = numbered([
  "immediate",
  "integer",
  "decimal",
  "str",
  "bytes",
  "tuple",
  "store",
  "event",
  "interfaceFunc",
  "interfaceVar",
]);

export const FunctionFlag = { exported: 1, constructs: 2, rest: 4, keywordRest: 8 } as const;

/** What the runtime made of a step. The host answers every step but `call`, `deploy` and `set`. */
export const StepOutcome = numbered(["receipt", "other", "malformed"]);

/** A call that is given as fields starts with the size of each, as an i32, and their JSON texts follow in this order. */
export const CallField = numbered(["contract", "functionName", "signer", "kwargs", "inputHash"]);

/** The size of the buffer in which the receipts of a run of lines are gathered. */
export const BATCH_BYTES = 128 * KIB;
