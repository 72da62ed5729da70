// A contract's code and constants (a module), one run of its body (an instance), and function values.
import {
  asText,
  charge,
  create,
  FunctionFlag,
  hashWord,
  is,
  Kind,
  List,
  Price,
  payloadOf,
  sameText,
  Text,
  tagged,
  Value,
} from "../core";

@unmanaged
export class FunctionInfo {
  name!: Value;
  /** An annotation for each parameter and one for the result, or None if the function checks no types. */
  annotations!: Value;
  names!: List;
  /** For each name: a value, the missing value, or the missing value with one more than a global's number. */
  defaults!: List;
  positional!: i32;
  flags!: i32;
  line!: i32;
  index!: i32;

  @inline get isExported(): bool {
    return (this.flags & FunctionFlag.exported) != 0;
  }
}

/** Outlives the transaction. Its constants follow at `Offset.moduleConstants`. */
@unmanaged
export class Module {
  name!: Value;
  bytecodeHash!: Value;
  /** The stored text that it was compiled from. */
  source!: Text;
  ownerKey!: Text;
  /** Pairs of a name and a type. */
  stores!: List;
  functions!: usize;
  functionCount!: i32;
  globals!: i32;
  /** What the host's `link` gave. */
  entry!: u32;
  nextInBucket!: Module | null;
  /** The number of the last transaction that used it. */
  lastUse!: u64;
  /** Of its constants, as compiler/bytecode/pool.ts counts it. */
  weight!: i32;
  usesZk!: bool;

  @inline functionAt(index: i32): FunctionInfo {
    assert(<u32>index < <u32>this.functionCount);
    return changetype<FunctionInfo>(this.functions + <usize>index * offsetof<FunctionInfo>());
  }
}

/** Its globals follow at `Offset.instanceGlobals`. */
@unmanaged
export class Instance {
  module!: Module;
}

@unmanaged
export class Closure {
  instance!: Instance;
  info!: FunctionInfo;
}

@unmanaged
export class BoundMethod {
  receiver!: Value;
  native!: i32;
}

// @inline
export function asInstance(value: Value): Instance {
  assert(is(value, Kind.Module));
  return changetype<Instance>(payloadOf(value));
}

// @inline
export function asClosure(value: Value): Closure {
  assert(is(value, Kind.Function));
  return changetype<Closure>(payloadOf(value));
}

export function newClosure(instance: Instance, info: FunctionInfo): Value {
  const closure = create<Closure>();
  closure.instance = instance;
  closure.info = info;
  return tagged(Kind.Function, changetype<usize>(closure));
}

/** Compares two strs that are used as names, and pays for it. */
// @inline
export function sameName(first: Value, second: Value): bool {
  charge(Price.matchName, 1 + (asText(second).size >> 5));
  return sameText(asText(first), asText(second));
}

/** As in Python, the last `def` of a name is the one that counts. A constructor has no name to be found by. */
export function findFunction(module: Module, name: Value): FunctionInfo | null {
  for (let index = module.functionCount - 1; index >= 0; index--) {
    const info = module.functionAt(index);
    if (sameName(name, info.name) && !(info.flags & FunctionFlag.constructs)) return info;
  }
  return null;
}

export function findExport(module: Module, name: Value): FunctionInfo | null {
  const info = findFunction(module, name);
  return info && info.isExported ? info : null;
}

export function functionName(value: Value): Value {
  return asClosure(value).info.name;
}

export function moduleName(value: Value): Value {
  return asInstance(value).module.name;
}

/** For two functions or two bound methods. */
export function sameCallable(first: Value, second: Value): bool {
  if (is(first, Kind.Function)) {
    return asClosure(first).instance == asClosure(second).instance && asClosure(first).info == asClosure(second).info;
  }
  const one = changetype<BoundMethod>(payloadOf(first));
  const other = changetype<BoundMethod>(payloadOf(second));
  return one.native == other.native && one.receiver == other.receiver;
}

export function hashCallable(value: Value): u32 {
  if (is(value, Kind.Function)) return hashWord(load<u64>(payloadOf(value)));
  const method = changetype<BoundMethod>(payloadOf(value));
  return hashWord(method.receiver + ((<u64>method.native) << 8));
}
