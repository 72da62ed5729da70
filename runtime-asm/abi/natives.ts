import { type Feature, type NativeRow, sections } from "../../gas/index.js";
import { KIND_NAMES, type KindName } from "./layout.js";

export interface Parameter {
  readonly name: string;
  readonly optional: boolean;
}

/**
 * The implementation takes the receiver (if any), each parameter, a tuple for `*args` and a dict for `**kwargs`, in
 * that order. An absent parameter is the missing value.
 */
export interface Native {
  readonly id: number;
  readonly signature: string;
  readonly name: string;
  readonly gas: number;
  readonly implementation: string;
  /** The feature without which it does not exist. */
  readonly feature?: Feature;
  readonly owners: readonly KindName[];
  readonly form: "function" | "constructor" | "method" | "static" | "attribute";
  readonly parameters: readonly Parameter[];
  readonly positionalOnly: number;
  readonly positional: number;
  readonly rest: boolean;
  readonly keywordRest: boolean;
  /** The number of values that the implementation takes. */
  readonly arity: number;
  /** The import module that a contract takes it from, and its name there. */
  readonly namespace: "runtime" | "storage" | "crypto";
  readonly symbol: string;
}

/** Kinds with one value, which is in scope under the kind's name. */
export const LIBRARIES: readonly KindName[] = [
  "Context",
  "Hashlib",
  "Crypto",
  "Random",
  "Importlib",
  "DatetimeLibrary",
  "Zk",
];

/** Types that are in scope under their kind's name. `range` is a function, as it is in Xian. */
export const GLOBAL_TYPES: readonly KindName[] = [
  ...(["Int", "Bool", "Decimal", "Float", "Str", "Bytes", "ByteArray", "List", "Tuple", "Dict", "Set"] as const),
  ...(["FrozenSet", "Zip", "Reversed", "Exception", "Any", "Contract"] as const),
  ...(["Variable", "ForeignVariable", "Hash", "ForeignHash", "Event"] as const),
];

/** Types that are attributes of a library. */
export const LIBRARY_TYPES: readonly (readonly [library: KindName, attribute: string, type: KindName])[] = [
  ["DatetimeLibrary", "datetime", "Datetime"],
  ["DatetimeLibrary", "timedelta", "Timedelta"],
  ["Importlib", "Func", "InterfaceFunc"],
  ["Importlib", "Var", "InterfaceVar"],
];

const TYPES = [...GLOBAL_TYPES, ...LIBRARY_TYPES.map(([, , type]) => type)];
const STORES: readonly KindName[] = ["Variable", "ForeignVariable", "Hash", "ForeignHash", "Event"];

function kindsNamed(name: string): KindName[] {
  const kinds = (Object.keys(KIND_NAMES) as KindName[]).filter((kind) => KIND_NAMES[kind] === name);
  if (kinds.length === 0) throw new Error(`The gas table names an unknown type, ${name}`);
  return name === "int" ? [...kinds, "Bool"] : kinds;
}

function parseRow([signature, gas, implementation]: NativeRow, id: number, feature?: Feature): Native {
  const match = /^(static )?(?:([\w|]+)\.)?(\w+)(?:\((.*)\))?$/.exec(signature);
  if (!match) throw new Error(`The gas table has a malformed signature, ${signature}`);
  const [, isStatic, ownerNames, name, list] = match;
  const constructed = ownerNames ? undefined : TYPES.find((kind) => KIND_NAMES[kind] === name);
  const owners = constructed ? [constructed] : (ownerNames?.split("|").flatMap(kindsNamed) ?? []);

  let form: Native["form"] = "method";
  if (list === undefined) form = "attribute";
  else if (constructed) form = "constructor";
  else if (!ownerNames) form = "function";
  else if (isStatic || LIBRARIES.includes(owners[0])) form = "static";

  const parameters: Parameter[] = [];
  let [positionalOnly, positional, rest, keywordRest] = [0, -1, false, false];
  for (const word of list ? list.split(", ") : []) {
    if (word === "/") positionalOnly = parameters.length;
    else if (word.startsWith("**")) keywordRest = true;
    else if (word.startsWith("*")) [positional, rest] = [parameters.length, word !== "*"];
    else parameters.push({ name: word.replace("?", ""), optional: word.endsWith("?") });
  }
  if (positional < 0) positional = parameters.length;

  const takesReceiver = form === "method" || form === "attribute";
  const arity = Number(takesReceiver) + parameters.length + Number(rest) + Number(keywordRest);
  const cryptographic = owners[0] === "Hashlib" || owners[0] === "Crypto";
  const namespace = cryptographic ? "crypto" : STORES.includes(owners[0]) ? "storage" : "runtime";
  const symbol = signature.replace(/^static |\(.*/g, "").replace(/\W/g, "_");
  return {
    ...{ id, signature, name, gas, implementation, feature, owners, form },
    ...{ parameters, positionalOnly, positional, rest, keywordRest, arity, namespace, symbol: `native_${symbol}` },
  };
}

export const natives: readonly Native[] = Object.values(sections)
  .flatMap(({ natives, feature }) => natives.map((row) => ({ row, feature })))
  .map(({ row, feature }, id) => parseRow(row, id, feature));

/** Every attribute name that the runtime knows. Number 0 stands for any other name, and 1 for a type's constructor. */
export const attributeNames: readonly string[] = [
  ...new Set([
    "",
    "()",
    ...LIBRARY_TYPES.map(([, attribute]) => attribute),
    ...natives.filter(({ form }) => form !== "function" && form !== "constructor").map(({ name }) => name),
  ]),
];

const attributeNumbers = new Map(attributeNames.map((name, index) => [name, index]));
export const attributeNumber = (name: string): number => attributeNumbers.get(name) ?? 0;
