// `LogEvent(...)` and `indexed(...)`: checks an event's declaration, in the order in which Xian does.
import { asDict, Dict, dictSet, dictValue, newDict } from "../collection/dict";
import { sortList } from "../collection/sort";
import {
  asList,
  asText,
  charge,
  FALSE,
  Fault,
  fail,
  is,
  isAbsent,
  Kind,
  List,
  listValue,
  literal,
  MISSING,
  newList,
  Price,
  payloadOf,
  Text,
  TRUE,
  tupleValue,
  Value,
} from "../core";
import { runningContract } from "../execution/context";
import { isSpace } from "../text/unicode";
import { newEvent } from "./events";
import { isKeyword } from "./store";

const MAX_INDEXED = 3;

function refuse(template: string, first: Value = MISSING, second: Value = MISSING): void {
  fail(Fault.AssertionError, template, first, second);
}

function isBlank(text: Text): bool {
  for (let index = 0; index < text.length; index++) {
    charge(Price.declareSpace);
    if (!isSpace(text.at(index))) return false;
  }
  return true;
}

export function eventIndexed(types: Value): Value {
  const given = asList(types);
  if (!given.length) refuse("indexed() requires at least one type.");
  const field = newDict();
  dictSet(field, literal("type"), given.length == 1 ? given.at(0) : types);
  dictSet(field, literal("idx"), TRUE);
  return dictValue(field);
}

export function eventDeclare(name: Value, parameters: Value): Value {
  if (isAbsent(name) || isAbsent(parameters)) fail(Fault.TypeError, "LogEvent requires both event and params.");
  if (!is(name, Kind.Str)) refuse("Event name must be a string.");
  if (isBlank(asText(name))) refuse("Event name must not be empty.");
  if (!is(parameters, Kind.Dict)) refuse("Args must be a dictionary.");
  const declared = asDict(parameters);
  if (!declared.length) refuse("Args must have at least one argument.");

  const fields = newList();
  let indexedCount = 0;
  for (let index = 0; index < declared.used; index++) {
    if (declared.keyAt(index) == MISSING) continue;
    charge(Price.declareField);
    addField(fields, declared.keyAt(index), declared.valueAt(index));
    if (fields.at(fields.length - 1) == TRUE) indexedCount++;
  }
  if (indexedCount > MAX_INDEXED) refuse("Args must have at most three indexed arguments.");
  return newEvent(runningContract(), name, fields);
}

function addField(fields: List, name: Value, declaration: Value): void {
  if (!is(name, Kind.Str)) refuse("Argument names must be strings.");
  if (isBlank(asText(name))) refuse("Argument names must not be empty.");
  let types = declaration;
  let isIndexed = FALSE;
  if (is(declaration, Kind.Dict)) {
    const options = asDict(declaration);
    refuseUnknownOptions(name, options);
    types = option(options, "type", MISSING);
    isIndexed = option(options, "idx", FALSE);
    if (types == MISSING) refuse("Argument {s} must declare a type.", name);
    if (!is(isIndexed, Kind.Bool)) refuse("Argument {s} idx must be a boolean.", name);
  }
  fields.push(name);
  fields.push(checkedTypes(name, types));
  fields.push(isIndexed);
}

function option(options: Dict, name: string, fallback: Value): Value {
  for (let index = 0; index < options.used; index++) {
    if (isKeyword(options.keyAt(index), name)) return options.valueAt(index);
  }
  return fallback;
}

function refuseUnknownOptions(name: Value, options: Dict): void {
  charge(Price.declareType, options.used);
  const unknown = newList();
  for (let index = 0; index < options.used; index++) {
    const key = options.keyAt(index);
    if (key != MISSING && !isKeyword(key, "type") && !isKeyword(key, "idx")) unknown.push(key);
  }
  if (!unknown.length) return;
  sortList(unknown);
  refuse("Argument {s} has unsupported schema keys: {r}.", name, listValue(unknown));
}

/** A tuple of the types. */
function checkedTypes(name: Value, declared: Value): Value {
  if (!is(declared, Kind.Type) && !is(declared, Kind.Tuple)) {
    refuse("Argument {s} type spec must be a type, tuple of types, or a dict with a 'type' field.", name);
  }
  const types = is(declared, Kind.Tuple) ? asList(declared) : newList();
  if (is(declared, Kind.Type)) types.push(declared);
  if (!types.length) refuse("Argument {s} must declare at least one type.", name);
  charge(Price.declareType, types.length);
  for (let index = 0; index < types.length; index++) {
    if (!is(types.at(index), Kind.Type)) refuse("Argument {s} type spec must contain only types.", name);
  }
  for (let index = 0; index < types.length; index++) {
    const kind = <Kind>payloadOf(types.at(index));
    if (kind > Kind.Float && kind != Kind.Str && kind != Kind.Bytes) {
      refuse("Each type in args must be str, int, float, decimal or bool.");
    }
  }
  return tupleValue(types);
}
