/**
 * The runtime functions that bytecode calls. `parameters` has a letter for each: `v` a value, `i` a 32-bit immediate,
 * and last `*` for any number of values, passed as an address and a count. A `flag` is a 32-bit 0 or 1.
 *
 * `gas` is charged with the basic block. It covers the simplest operands (small ints, tests of truth and equality on
 * bools and None, list indexing). What the runtime charges and allocates beyond that, the inline paths in
 * compiler/wasm/paths/ must too.
 */
export interface Operation {
  readonly parameters: string;
  readonly result: "value" | "flag" | "none" | "never";
  readonly gas: number;
  /** The import module that a contract takes it from. */
  readonly namespace: "runtime" | "storage";
}

const operation =
  (result: Operation["result"]) =>
  (parameters: string, gas: number, namespace: Operation["namespace"] = "runtime"): Operation => ({
    parameters,
    result,
    gas,
    namespace,
  });
const value = operation("value");
const flag = operation("flag");
const effect = operation("none");
const failure = operation("never");

export const operations = {
  add: value("vv", 2),
  addInPlace: value("vv", 2),
  subtract: value("vv", 2),
  multiply: value("vv", 3),
  divide: value("vv", 10),
  floorDivide: value("vv", 5),
  modulo: value("vv", 5),
  power: value("vv", 12),
  shiftLeft: value("vv", 4),
  shiftRight: value("vv", 3),
  bitAnd: value("vv", 2),
  bitOr: value("vv", 2),
  bitOrInPlace: value("vv", 2),
  bitXor: value("vv", 2),
  negate: value("v", 2),
  positive: value("v", 2),
  invert: value("v", 2),
  minimum: value("vv", 3),
  maximum: value("vv", 3),

  isTrue: flag("v", 3),
  isMissing: flag("v", 1),
  identical: flag("vv", 2),
  equal: flag("vv", 3),
  notEqual: flag("vv", 3),
  less: flag("vv", 2),
  lessEqual: flag("vv", 2),
  greater: flag("vv", 2),
  greaterEqual: flag("vv", 2),
  /** Item, then container. */
  isIn: flag("vv", 5),

  buildList: value("*", 10),
  buildTuple: value("*", 8),
  buildDict: value("", 12),
  buildSlice: value("vvv", 6),
  listAppend: effect("vv", 4),
  /** A list of the items of a tuple. */
  listFromTuple: value("v", 10),
  tupleFromList: value("v", 10),
  /** `{**other}`. */
  dictMerge: effect("vv", 10),
  getItem: value("vv", 3),
  setItem: effect("vvv", 3),
  length: value("v", 3),
  /** A list or tuple with exactly that many items, from which `itemAt` takes them before any is assigned. */
  unpack: value("vi", 4),
  itemAt: value("vi", 2),

  iterate: value("v", 8),
  /** The next item, or the missing value. */
  next: value("v", 4),
  /** The number of items in `range(start, stop, step)`, with every check that `range` makes. */
  rangeCount: value("vvv", 8),
  /** An int as it is, and a bool as 0 or 1. */
  toIndex: value("v", 2),

  /** `str(value)`. */
  toStr: value("v", 4),
  /** A value, the code of its conversion (`r`, `s`, `a`, or 0) and a format spec. */
  formatField: value("viv", 10),
  /** The concatenation of `str()` of each piece. */
  joinPieces: value("*", 10),

  /** A callable, a tuple that names the last arguments, and the arguments. */
  call: value("vv*", 10),
  /** A callable, a tuple and a dict. */
  callSpread: value("vvv", 20),
  /** `f(**other)`, gathered into a dict. */
  mergeKeywords: effect("vv", 10),
  /** A receiver, an attribute's number and its name. Gives what `callMethod` takes, without binding it. */
  findMethod: value("viv", 4),
  /** A method, its receiver, keyword names and arguments. */
  callMethod: value("vvv*", 14),
  getAttribute: value("viv", 8),
  setAttribute: effect("vvv", 6),
  makeFunction: value("i", 6),
  importModule: value("v", 20),
  environment: value("i", 3),

  /** A kind of store, the name that it is assigned to, and a tuple and a dict of arguments. */
  declareStore: value("vvvv", 60, "storage"),
  hashGet: value("vv", 20, "storage"),
  hashSet: effect("vvv", 20, "storage"),
  emitEvent: value("vv", 20, "storage"),

  /** The message, or the missing value. */
  failAssertion: failure("v", 0),
  /** An exception and its cause; either may be missing. */
  failRaise: failure("vv", 0),
  failUnbound: failure("v", 0),
  failUndefined: failure("v", 0),
} as const satisfies Record<string, Operation>;

export type OperationName = keyof typeof operations;

/** What the bytecode's own instructions add to the charge of their basic block. */
export const instructionGas = {
  move: 1,
  getGlobal: 2,
  setGlobal: 2,
  branch: 1,
  countDown: 2,
  call: 6,
  /** Each value passed to a function or in a vector. */
  argument: 1,
  /** Each register that must start out unbound. */
  clear: 1,
  return: 1,
} as const;
