// Calls whose target is known only at run time.
import { asDict, claimEntry, Dict } from "../collection/dict";
import {
  asList,
  charge,
  copyBytes,
  enterNested,
  Fault,
  fail,
  is,
  Kind,
  kindOf,
  List,
  leaveNested,
  literal,
  MISSING,
  NO_ITEMS,
  NONE,
  newList,
  Offset,
  Price,
  payloadOf,
  setValueAt,
  tagged,
  Value,
  valueAt,
} from "../core";
import { NATIVE_NAMES, NATIVE_THUNKS } from "../generated/natives";
import { emitEvent } from "../state/events";
import { isKeyword } from "../state/store";
import { CONSTRUCTOR, isMethodOf, memberOf } from "./attributes";
import { bindExactly, bindFunction, bindNative, Form, shapeOf, takesExactly } from "./binding";
import { restoreContext, switchContext } from "./context";
import { asClosure, BoundMethod, FunctionInfo, Instance, newClosure } from "./module";
import { enterRoutine, nextFrame, runningInstance } from "./stack";
import { checkArguments, checkResult } from "./typecheck";

/** The call depth that the runtime takes for itself when it makes a call, and when a builtin such as `sorted` does. */
const INDIRECT_PADDING = 1;
const CALLBACK_PADDING = 2;

/** A native has read its arguments from here before it can make another call. */
const nativeSlots = memory.data(12 * 8, 8);

/** Runs a function in the current context. */
export function runFunction(
  instance: Instance,
  info: FunctionInfo,
  padding: i32,
  names: List,
  values: usize,
  count: i32,
): Value {
  const frame = nextFrame(padding);
  if (!names.length && takesExactly(info, count)) bindExactly(frame + Offset.frameSlots, values, count);
  else bindFunction(instance, info, frame + Offset.frameSlots, names, values, count);
  if (info.annotations == NONE) return enterRoutine(instance, info.index, frame);
  checkArguments(info, frame + Offset.frameSlots);
  return checkResult(info, enterRoutine(instance, info.index, frame));
}

function callClosure(callee: Value, padding: i32, names: List, values: usize, count: i32): Value {
  const instance = asClosure(callee).instance;
  const info = asClosure(callee).info;
  charge(Price.indirectCall);
  if (!info.isExported) return runFunction(instance, info, padding, names, values, count);
  const outer = switchContext(instance.module);
  const result = runFunction(instance, info, padding, names, values, count);
  restoreContext(outer);
  return result;
}

/** The receiver is missing for a native that takes none. */
export function callNative(native: i32, receiver: Value, names: List, values: usize, count: i32): Value {
  setValueAt(nativeSlots, 0, receiver);
  bindNative(native, nativeSlots + 8, names, values, count);
  return NATIVE_THUNKS[native](receiver == MISSING ? nativeSlots + 8 : nativeSlots);
}

export function readNativeAttribute(native: i32, receiver: Value): Value {
  setValueAt(nativeSlots, 0, receiver);
  return NATIVE_THUNKS[native](nativeSlots);
}

/** As in `str.lower(text)`. */
function callUnbound(native: i32, names: List, values: usize, count: i32): Value {
  if (count == names.length) {
    return fail(Fault.TypeError, "unbound method {s}() needs an argument", literal(NATIVE_NAMES[native]));
  }
  const receiver = valueAt(values, 0);
  if (!isMethodOf(native, kindOf(receiver))) {
    return fail(
      Fault.TypeError,
      "descriptor {r} doesn't apply to a '{t}' object",
      literal(NATIVE_NAMES[native]),
      receiver,
    );
  }
  return callNative(native, receiver, names, values + 8, count - 1);
}

function callOther(callee: Value, names: List, values: usize, count: i32): Value {
  const payload = <i32>payloadOf(callee);
  charge(Price.indirectCall);
  switch (kindOf(callee)) {
    case Kind.Native:
      if (<i32>shapeOf(payload).form == Form.Method) return callUnbound(payload, names, values, count);
      return callNative(payload, MISSING, names, values, count);
    case Kind.BoundMethod: {
      const method = changetype<BoundMethod>(payload);
      return callNative(method.native, method.receiver, names, values, count);
    }
    case Kind.Type: {
      const member = memberOf(payload, CONSTRUCTOR);
      if (!member) return fail(Fault.TypeError, "cannot create '{t}' instances", tagged(payload, 0));
      return callNative(member - 1, MISSING, names, values, count);
    }
    case Kind.Event:
      if (count != 1 || (names.length && !isKeyword(names.at(0), "data"))) {
        return fail(Fault.TypeError, "an event takes one argument, its data");
      }
      return emitEvent(callee, valueAt(values, 0));
    default:
      return fail(Fault.TypeError, "'{t}' object is not callable", callee);
  }
}

export function call(callee: Value, names: Value, values: usize, count: i32): Value {
  if (is(callee, Kind.Function)) return callClosure(callee, INDIRECT_PADDING, asList(names), values, count);
  return callOther(callee, asList(names), values, count);
}

/** `method` is what `findMethod` gave. */
export function callMethod(method: Value, receiver: Value, names: Value, values: usize, count: i32): Value {
  if (!is(method, Kind.Missing)) return call(method, names, values, count);
  return callNative(<i32>payloadOf(method) - 1, receiver, asList(names), values, count);
}

function callNested(callee: Value, names: List, values: usize, count: i32): Value {
  if (is(callee, Kind.Function)) return callClosure(callee, CALLBACK_PADDING, names, values, count);
  enterNested();
  const result = callOther(callee, names, values, count);
  leaveNested();
  return result;
}

export function callBack(callee: Value, values: usize, count: i32): Value {
  return callNested(callee, NO_ITEMS, values, count);
}

const callbackSlot = memory.data(8, 8);

export function callBackWith(callee: Value, argument: Value): Value {
  setValueAt(callbackSlot, 0, argument);
  return callNested(callee, NO_ITEMS, callbackSlot, 1);
}

/** Arguments in the form that calls take: `values` ends with one for each of `names`. */
@unmanaged
export class Spread {
  names!: List;
  values!: List;
}

const spread = changetype<Spread>(memory.data(8, 8));

/** The result holds until the next use. */
export function spreadArguments(positional: List, keywords: Dict): Spread {
  charge(Price.bindParameter, <i64>positional.length + keywords.used);
  const names = newList(keywords.length);
  const values = newList(<i64>positional.length + keywords.length);
  copyBytes(values.items, positional.items, (<usize>positional.length) << 3);
  for (let index = 0, count = 0; index < keywords.used; index++) {
    const name = keywords.keyAt(index);
    if (name == MISSING) continue;
    if (!is(name, Kind.Str)) fail(Fault.TypeError, "keywords must be strings");
    names.put(count, name);
    values.put(positional.length + count++, keywords.valueAt(index));
  }
  spread.names = names;
  spread.values = values;
  return spread;
}

export function spreadKeywords(keywords: Dict): Spread {
  return spreadArguments(NO_ITEMS, keywords);
}

export function callWithKeywords(callee: Value, keywords: Dict): Value {
  const given = spreadKeywords(keywords);
  return callNested(callee, given.names, given.values.items, given.values.length);
}

export function callSpread(callee: Value, positional: Value, keywords: Value): Value {
  const given = spreadArguments(asList(positional), asDict(keywords));
  return call(callee, tagged(Kind.Tuple, changetype<usize>(given.names)), given.values.items, given.values.length);
}

export function mergeKeywords(keywords: Value, other: Value): void {
  if (!is(other, Kind.Dict)) fail(Fault.TypeError, "argument after ** must be a mapping, not {t}", other);
  const source = asDict(other);
  charge(Price.bindParameter, source.used);
  for (let index = 0; index < source.used; index++) {
    const name = source.keyAt(index);
    if (name == MISSING) continue;
    const entry = claimEntry(asDict(keywords), name);
    if (entry.value != MISSING) fail(Fault.TypeError, "got multiple values for keyword argument {r}", name);
    entry.value = source.valueAt(index);
  }
}

export function makeFunction(index: i32): Value {
  const instance = runningInstance();
  return newClosure(instance, instance.module.functionAt(index));
}
