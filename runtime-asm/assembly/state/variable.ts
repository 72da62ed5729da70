// Variable and ForeignVariable. Each method that changes a list or dict reads the whole value and writes it back.
import { dictValue, newDict } from "../collection/dict";
import { dictMerge, dictPop } from "../collection/dict-methods";
import { listExtend, listInsert, listPop, listRemove } from "../collection/list";
import { asList, Fault, fail, is, Kind, listValue, literal, MISSING, NONE, newList, Value } from "../core";
import { isInstance } from "../protocol/types";
import { readKey, writeKey } from "./overlay";
import { snapshot } from "./snapshot";
import { asStore, failForeignWrite } from "./store";

export function variableGet(variable: Value): Value {
  const store = asStore(variable);
  const value = readKey(store.name);
  return value == NONE ? snapshot(store.defaultValue) : value;
}

export function variableSet(variable: Value, value: Value): Value {
  if (!is(variable, Kind.Variable)) failForeignWrite(variable);
  const store = asStore(variable);
  if (store.type != NONE && value != NONE && !isInstance(value, store.type)) {
    fail(Fault.TypeError, "Wrong type passed to variable! Expected {r}, got <class '{t}'>.", store.type, value);
  }
  writeKey(store.name, value);
  return NONE;
}

function failStoredType(method: string, expected: string): Value {
  return fail(
    Fault.TypeError,
    "Variable.{s}() requires the stored value to be a {s}.",
    literal(method),
    literal(expected),
  );
}

export function storedCollection(variable: Value, method: string): Value {
  const value = variableGet(variable);
  return is(value, Kind.List) || is(value, Kind.Dict) ? value : failStoredType(method, "list or dict");
}

function storedList(variable: Value, method: string): Value {
  const value = variableGet(variable);
  return is(value, Kind.List) ? value : failStoredType(method, "list");
}

export function variableAppend(variable: Value, item: Value): Value {
  const list = storedList(variable, "append");
  asList(list).push(item);
  return variableSet(variable, list);
}

export function variableExtend(variable: Value, items: Value): Value {
  const list = storedList(variable, "extend");
  if (!is(items, Kind.List)) fail(Fault.TypeError, "Variable.extend() requires a list argument.");
  listExtend(list, items);
  return variableSet(variable, list);
}

export function variableInsert(variable: Value, index: Value, item: Value): Value {
  const list = storedList(variable, "insert");
  listInsert(list, index, item);
  return variableSet(variable, list);
}

export function variableRemove(variable: Value, item: Value): Value {
  const list = storedList(variable, "remove");
  listRemove(list, item);
  return variableSet(variable, list);
}

export function variableUpdate(variable: Value, other: Value): Value {
  const dict = variableGet(variable);
  if (!is(dict, Kind.Dict)) failStoredType("update", "dict");
  if (!is(other, Kind.Dict)) fail(Fault.TypeError, "Variable.update() requires a dict argument.");
  dictMerge(dict, other);
  return variableSet(variable, dict);
}

export function variablePop(variable: Value, key: Value, fallback: Value): Value {
  const collection = storedCollection(variable, "pop");
  const isDict = is(collection, Kind.Dict);
  if (isDict && key == MISSING) fail(Fault.TypeError, "Variable.pop() requires a key for dict values.");
  if (!isDict && fallback != MISSING)
    fail(Fault.TypeError, "Variable.pop() does not accept a default for list values.");
  const item = isDict ? dictPop(collection, key, fallback) : listPop(collection, key);
  variableSet(variable, collection);
  return item;
}

export function variableClear(variable: Value): Value {
  const isDict = is(storedCollection(variable, "clear"), Kind.Dict);
  return variableSet(variable, isDict ? dictValue(newDict()) : listValue(newList()));
}
