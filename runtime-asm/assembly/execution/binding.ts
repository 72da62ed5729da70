// Matches a call's arguments with parameters. Arguments are `count` values, of which `names` labels the last.
import { Dict, dictSet, dictValue, newDict } from "../collection/dict";
import {
  asText,
  Builder,
  charge,
  Fault,
  FunctionFlag,
  fail,
  failWith,
  is,
  Kind,
  List,
  listOf,
  literal,
  MISSING,
  matchesLiteral,
  newList,
  Offset,
  Price,
  payloadOf,
  setValueAt,
  tupleValue,
  Value,
  valueAt,
} from "../core";
import { writeRepr } from "../format/repr";
import { NATIVE_NAMES, NATIVE_PARAMETERS, NATIVE_SHAPES, PARAMETER_COLUMNS } from "../generated/natives";
import { FunctionInfo, Instance, sameName } from "./module";

export const enum Form {
  Function,
  Constructor,
  Static,
  Method,
  Attribute,
}

@unmanaged
export class NativeShape {
  form!: u8;
  parameters!: u8;
  positionalOnly!: u8;
  positional!: u8;
  /** A bit for each parameter. */
  required!: u16;
  rest!: bool;
  keywordRest!: bool;
}

// @inline
export function shapeOf(native: i32): NativeShape {
  return changetype<NativeShape>(NATIVE_SHAPES + ((<usize>native) << 3));
}

// @inline
function bindPositional(slots: usize, parameters: i32, values: usize, taken: i32): void {
  for (let index = 0; index < parameters; index++) {
    setValueAt(slots, index, index < taken ? valueAt(values, index) : MISSING);
  }
}

function surplus(values: usize, given: i32, taken: i32): Value {
  return tupleValue(listOf(values + ((<usize>taken) << 3), given - taken));
}

function failSurplus(name: Value, least: i32, most: i32, given: i32): void {
  const message = Builder.begin();
  message.text(asText(name));
  message.literal(least < most ? "() takes from " : "() takes ");
  if (least < most) {
    message.integer(least);
    message.literal(" to ");
  }
  message.integer(most);
  message.literal(least == 1 && most == 1 ? " positional argument but " : " positional arguments but ");
  message.integer(given);
  message.literal(given == 1 ? " was given" : " were given");
  failWith(Fault.TypeError, message.finishText());
}

function requiredPositional(info: FunctionInfo): i32 {
  let count = 0;
  while (count < info.positional && info.defaults.at(count) == MISSING) count++;
  return count;
}

/** The parameter's index, or the number of parameters if there is none. */
export function parameterNamed(info: FunctionInfo, name: Value): i32 {
  let index = 0;
  while (index < info.names.length && !sameName(name, info.names.at(index))) index++;
  return index;
}

function failKeyword(name: Value, keyword: Value, isRepeated: bool): void {
  const template = isRepeated
    ? "{s}() got multiple values for argument {r}"
    : "{s}() got an unexpected keyword argument {r}";
  fail(Fault.TypeError, template, name, keyword);
}

/** Names every positional parameter that has no value, or if there is none, every keyword-only one. */
function failMissing(info: FunctionInfo, slots: usize, first: i32): void {
  const isPositional = first < info.positional;
  const missing = newList();
  const end = isPositional ? info.positional : info.names.length;
  for (let index = first; index < end; index++) {
    if (valueAt(slots, index) == MISSING && info.defaults.at(index) == MISSING) missing.push(info.names.at(index));
  }
  const message = Builder.begin();
  message.text(asText(info.name));
  message.literal("() missing ");
  message.integer(missing.length);
  message.literal(isPositional ? " required positional argument" : " required keyword-only argument");
  message.literal(missing.length > 1 ? "s: " : ": ");
  for (let index = 0; index < missing.length; index++) {
    if (index) message.literal(missing.length == 2 ? " and " : index == missing.length - 1 ? ", and " : ", ");
    writeRepr(message, missing.at(index));
  }
  failWith(Fault.TypeError, message.finishText());
}

/** Whether that many positional arguments are one for each of the function's parameters. */
// @inline
export function takesExactly(info: FunctionInfo, count: i32): bool {
  const isVariadic = info.flags & (FunctionFlag.rest | FunctionFlag.keywordRest);
  return !isVariadic && count == info.positional && count == info.names.length;
}

/** As `bindFunction`, for a function that `takesExactly` these arguments. */
// @inline
export function bindExactly(slots: usize, values: usize, count: i32): void {
  charge(Price.bindParameter, count);
  bindPositional(slots, count, values, count);
}

/** Fills the slots with the named parameters, then `*args` and `**kwargs` if the function has them. */
export function bindFunction(
  instance: Instance,
  info: FunctionInfo,
  slots: usize,
  names: List,
  values: usize,
  count: i32,
): void {
  const parameters = info.names.length;
  const given = count - names.length;
  const taken = min(given, info.positional);
  let next = parameters;
  charge(Price.bindParameter, parameters);
  bindPositional(slots, parameters, values, taken);
  if (info.flags & FunctionFlag.rest) setValueAt(slots, next++, surplus(values, given, taken));
  else if (given > taken) failSurplus(info.name, requiredPositional(info), taken, given);
  const others: Dict | null = info.flags & FunctionFlag.keywordRest ? newDict() : null;
  if (others) setValueAt(slots, next, dictValue(others));

  for (let keyword = 0; keyword < names.length; keyword++) {
    const name = names.at(keyword);
    const value = valueAt(values, given + keyword);
    // Keywords mostly come in the order of the parameters.
    let index = taken + keyword;
    if (index >= parameters || !sameName(name, info.names.at(index))) index = parameterNamed(info, name);
    if (index < parameters && valueAt(slots, index) == MISSING) setValueAt(slots, index, value);
    else if (index == parameters && others) dictSet(others, name, value);
    else failKeyword(info.name, name, index < parameters);
  }

  for (let index = taken; index < parameters; index++) {
    if (valueAt(slots, index) != MISSING) continue;
    let initial = info.defaults.at(index);
    if (initial == MISSING) failMissing(info, slots, index);
    if (is(initial, Kind.Missing)) {
      initial = valueAt(changetype<usize>(instance) + Offset.instanceGlobals, <i32>payloadOf(initial) - 1);
    }
    setValueAt(slots, index, initial);
  }
}

function nativeName(native: i32): Value {
  return literal(NATIVE_NAMES[native]);
}

// @inline
function parameterName(native: i32, index: i32): string {
  return NATIVE_PARAMETERS[native * PARAMETER_COLUMNS + index];
}

/**
 * As `bindFunction`. A parameter that is left out stays missing. Positional arguments cost no gas and no memory, so
 * compiled code may skip this and call the native itself.
 */
export function bindNative(native: i32, slots: usize, names: List, values: usize, count: i32): void {
  const shape = shapeOf(native);
  const parameters = <i32>shape.parameters;
  const given = count - names.length;
  const taken = min(given, <i32>shape.positional);
  let next = parameters;
  bindPositional(slots, parameters, values, taken);
  if (shape.rest) setValueAt(slots, next++, surplus(values, given, taken));
  else if (given > taken)
    failSurplus(nativeName(native), popcnt(<i32>shape.required & ((1 << taken) - 1)), taken, given);
  const others: Dict | null = shape.keywordRest ? newDict() : null;
  if (others) setValueAt(slots, next, dictValue(others));

  for (let keyword = 0; keyword < names.length; keyword++) {
    const name = names.at(keyword);
    const value = valueAt(values, given + keyword);
    charge(Price.matchName, parameters);
    let index = <i32>shape.positionalOnly;
    while (index < parameters && !matchesLiteral(asText(name), parameterName(native, index))) index++;
    if (index < parameters && valueAt(slots, index) == MISSING) setValueAt(slots, index, value);
    else if (index == parameters && others) dictSet(others, name, value);
    else failKeyword(nativeName(native), name, index < parameters);
  }

  for (let required = (<i32>shape.required >> taken) << taken; required; required &= required - 1) {
    if (valueAt(slots, ctz(required)) != MISSING) continue;
    const parameter = literal(parameterName(native, ctz(required)));
    fail(Fault.TypeError, "{s}() missing required argument {r}", nativeName(native), parameter);
  }
}
