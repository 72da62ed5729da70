// `importlib.Func` and `importlib.Var`, and whether a contract has what they describe.
import {
  asList,
  asText,
  Builder,
  charge,
  create,
  Fault,
  fail,
  is,
  Kind,
  MISSING,
  newList,
  Price,
  payloadOf,
  strValue,
  tagged,
  tupleValue,
  Value,
  viewText,
} from "../core";
import { isTrue } from "../protocol/compare";
import { isStore } from "../protocol/types";
import { findFunction, Module, sameName } from "./module";

@unmanaged
class Item {
  /** As in Xian, a private function's starts with two underscores. */
  name!: Value;
  /** The names of a function's positional parameters, or a store's type. */
  detail!: Value;
}

export function newInterfaceItem(kind: Kind, name: Value, detail: Value): Value {
  const item = create<Item>();
  item.name = name;
  item.detail = detail;
  return tagged(kind, changetype<usize>(item));
}

function checkJoinable(name: Value): void {
  if (!is(name, Kind.Str)) fail(Fault.TypeError, 'can only concatenate str (not "{t}") to str', name);
}

function privateName(name: Value): Value {
  checkJoinable(name);
  const prefixed = Builder.begin();
  prefixed.literal("__");
  prefixed.text(asText(name));
  return prefixed.finish();
}

export function interfaceFuncNew(name: Value, parameters: Value, isPrivate: Value): Value {
  const detail = parameters == MISSING ? tupleValue(newList()) : parameters;
  return newInterfaceItem(
    Kind.InterfaceFunc,
    isPrivate != MISSING && isTrue(isPrivate) ? privateName(name) : name,
    detail,
  );
}

export function interfaceVarNew(name: Value, type: Value): Value {
  if (!is(type, Kind.Type)) fail(Fault.TypeError, "issubclass() arg 1 must be a class");
  if (!isStore(tagged(<Kind>payloadOf(type), 0)) && <Kind>payloadOf(type) != Kind.Event) {
    fail(Fault.AssertionError, "Cannot enforce a variable that is not a Variable, Hash, or Foreign type!");
  }
  checkJoinable(name);
  return newInterfaceItem(Kind.InterfaceVar, name, type);
}

export function interfaceName(item: Value): Value {
  const name = changetype<Item>(payloadOf(item)).name;
  return is(item, Kind.InterfaceVar) ? privateName(name) : name;
}

export function interfaceDetail(item: Value): Value {
  return changetype<Item>(payloadOf(item)).detail;
}

function hasFunction(module: Module, item: Item): bool {
  const name = asText(item.name);
  const isPrivate = name.length > 2 && name.at(0) == 0x5f && name.at(1) == 0x5f;
  const bare = isPrivate ? strValue(viewText(name.data + (2 << name.shift), name.length - 2, name.shift)) : item.name;
  const info = findFunction(module, bare);
  if (!info || info.isExported == isPrivate || !is(item.detail, Kind.Tuple)) return false;
  const wanted = asList(item.detail);
  if (wanted.length != info.positional) return false;
  for (let index = 0; index < wanted.length; index++) {
    if (!is(wanted.at(index), Kind.Str) || !sameName(wanted.at(index), info.names.at(index))) return false;
  }
  return true;
}

function hasStore(module: Module, item: Item): bool {
  for (let index = module.stores.length - 1; index >= 0; index--) {
    const store = asList(module.stores.at(index));
    if (sameName(item.name, store.at(0))) return store.at(1) == item.detail;
  }
  return false;
}

export function meetsItem(module: Module, value: Value): bool {
  charge(Price.interfaceItem);
  if (!is(value, Kind.InterfaceFunc) && !is(value, Kind.InterfaceVar)) {
    fail(Fault.AttributeError, "'{t}' object has no attribute 'name'", value);
  }
  const item = changetype<Item>(payloadOf(value));
  if (!is(item.name, Kind.Str)) return false;
  return is(value, Kind.InterfaceFunc) ? hasFunction(module, item) : hasStore(module, item);
}
