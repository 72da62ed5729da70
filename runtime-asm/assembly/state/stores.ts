// What subscripts, `len`, `in` and iteration do with each kind of store.
import { Fault, fail, is, Kind, small, Value } from "../core";
import { getItem, isIn, length, setItem } from "../protocol/items";
import { hashGet, hashSet } from "./hash";
import { isHashStore } from "./store";
import { storedCollection, variableSet } from "./variable";

export { hashGet, hashSet } from "./hash";
export { declareStore, newStore } from "./store";

export function storeGetItem(store: Value, key: Value): Value {
  return isHashStore(store) ? hashGet(store, key) : getItem(storedCollection(store, "__getitem__"), key);
}

export function storeSetItem(store: Value, key: Value, value: Value): void {
  if (isHashStore(store)) {
    hashSet(store, key, value);
    return;
  }
  const collection = storedCollection(store, "__setitem__");
  setItem(collection, key, value);
  variableSet(store, collection);
}

export function storeLength(store: Value): Value {
  if (isHashStore(store)) fail(Fault.TypeError, "object of type '{t}' has no len()", store);
  return length(storedCollection(store, "__len__"));
}

export function storeContains(store: Value, item: Value): bool {
  if (isHashStore(store)) fail(Fault.Exception, 'Cannot use "in" with a Hash.');
  return isIn(item, storedCollection(store, "__contains__"));
}

export function storeItems(store: Value): Value {
  if (isHashStore(store)) fail(Fault.TypeError, "'{t}' object is not iterable", store);
  const collection = storedCollection(store, "__getitem__");
  // Xian iterates over a Variable by subscripts from 0, which in a dict can only end in a KeyError.
  if (is(collection, Kind.Dict)) fail(Fault.KeyError, "{s}", small(0));
  return collection;
}
