import {
  GLOBAL_TYPES,
  KIND_NAMES,
  type KindName,
  LIBRARIES,
  LIBRARY_TYPES,
  type Native,
  natives,
} from "../../../runtime-asm/abi/index.js";
import type { Constant } from "../types.js";

/** The names in every contract's scope, but for those of the block environment. */
export const BUILTINS: ReadonlyMap<string, Constant> = new Map([
  ...natives
    .filter(({ form }) => form === "function")
    .map((native): [string, Constant] => [native.name, { kind: "native", native }]),
  ...GLOBAL_TYPES.map((of): [string, Constant] => [KIND_NAMES[of], { kind: "type", of }]),
  ...LIBRARIES.map((of): [string, Constant] => [KIND_NAMES[of], { kind: "library", of }]),
]);

const members = new Map(
  natives.flatMap((native) =>
    native.owners.map((owner) => [`${owner}.${native.form === "constructor" ? "" : native.name}`, native] as const),
  ),
);

export const memberOf = (owner: KindName, name: string): Native | undefined => members.get(`${owner}.${name}`);
export const constructorOf = (type: KindName): Native | undefined => memberOf(type, "");

/** The kind whose members a constant has, if the compiler resolves them. */
export function ownerOf(constant: Constant): KindName | undefined {
  if (constant.kind === "library" || constant.kind === "store") return constant.of;
  return constant.kind === "str" ? "Str" : undefined;
}

/** An attribute that is itself a constant, such as `datetime.timedelta` or `hashlib.sha3`. */
export function constantAttribute(value: Constant, name: string): Constant | undefined {
  if (value.kind !== "library" && value.kind !== "type") return undefined;
  const type = LIBRARY_TYPES.find(([library, attribute]) => library === value.of && attribute === name);
  if (type) return { kind: "type", of: type[2] };
  const native = memberOf(value.of, name);
  return native?.form === "static" ? { kind: "native", native } : undefined;
}

export const isBuiltin = (constant: Constant | undefined, name: string): boolean =>
  constant?.kind === "native" && constant.native.form === "function" && constant.native.name === name;
