// What the four kinds of store have in common, and how a contract declares one.
import { asDict } from "../collection/dict";
import {
  asList,
  asText,
  Builder,
  create,
  Fault,
  fail,
  is,
  Kind,
  kindOf,
  MISSING,
  matchesLiteral,
  NONE,
  payloadOf,
  Text,
  tagged,
  Value,
} from "../core";
import { runningContract } from "../execution/context";
import { encodeUtf8 } from "../text/utf8";

/** Never changed once made: a contract's constant stores outlive the transaction. */
@unmanaged
export class Store {
  defaultValue!: Value;
  /** The type that a Variable's values must have, or None. */
  type!: Value;
  /** `contract.name`, in UTF-8. */
  name!: Text;
}

// @inline
export function asStore(value: Value): Store {
  assert(kindOf(value) >= Kind.Variable && kindOf(value) <= Kind.ForeignHash);
  return changetype<Store>(payloadOf(value));
}

// @inline
export function isHashStore(value: Value): bool {
  return is(value, Kind.Hash) || is(value, Kind.ForeignHash);
}

export function failForeignWrite(store: Value): Value {
  return fail(Fault.ReferenceError, "A {t} cannot be written to", store);
}

export function newStore(kind: Kind, contract: Value, name: Value, defaultValue: Value, type: Value): Value {
  const fullName = Builder.begin();
  fullName.text(encodeUtf8(asText(contract)));
  fullName.byte(0x2e);
  fullName.text(encodeUtf8(asText(name)));
  const text = fullName.finishText();
  const store = create<Store>();
  store.name = text;
  store.defaultValue = defaultValue;
  store.type = is(type, Kind.Type) ? type : NONE;
  return tagged(kind, changetype<usize>(store));
}

/** `name = type(*positional, **keywords)`. No argument can make a store that writes to another contract. */
export function declareStore(type: Value, name: Value, positional: Value, keywords: Value): Value {
  assert(is(type, Kind.Type));
  const kind = <Kind>payloadOf(type);
  const example = tagged(kind, 0);
  if (asList(positional).length) fail(Fault.TypeError, "{t}() takes only keyword arguments", example);

  const isForeign = kind == Kind.ForeignVariable || kind == Kind.ForeignHash;
  let contract = isForeign ? MISSING : runningContract();
  let storeName = isForeign ? MISSING : name;
  let defaultValue = NONE;
  let valueType = NONE;
  const given = asDict(keywords);
  for (let index = 0; index < given.used; index++) {
    const keyword = given.keyAt(index);
    if (keyword == MISSING) continue;
    const value = given.valueAt(index);
    if (isForeign && isKeyword(keyword, "foreign_contract")) contract = value;
    else if (isForeign && isKeyword(keyword, "foreign_name")) storeName = value;
    else if (!isForeign && isKeyword(keyword, "default_value")) defaultValue = value;
    else if (kind == Kind.Variable && isKeyword(keyword, "t")) valueType = value;
    else fail(Fault.TypeError, "{t}() got an unexpected keyword argument {r}", example, keyword);
  }
  if (!is(contract, Kind.Str) || !is(storeName, Kind.Str)) {
    fail(Fault.TypeError, "{t}() requires foreign_contract and foreign_name, each a str", example);
  }
  return newStore(kind, contract, storeName, defaultValue, valueType);
}

/** For a dict's key, which can be any value. */
export function isKeyword(key: Value, word: string): bool {
  return is(key, Kind.Str) && matchesLiteral(asText(key), word);
}

export function storeWithoutName(_positional: Value, _keywords: Value): Value {
  return fail(Fault.TypeError, "A store takes its name from an assignment, as in: balances = Hash()");
}
