// The annotations of a contract's ABI, which are text such as `dict[str, int | None]`.
import { type Json, JsonNumber, taggedOf } from "../vm/index.js";

/** One member of a union. `items` has the union in each place of its subscript. */
export interface Annotated {
  readonly name: string;
  readonly items: readonly (readonly Annotated[])[];
}

/** Splits at each separator that is outside all brackets. */
function split(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "[") - Number(character === "]");
    if (character === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

/** A parameter without an annotation has one member, with an empty name. */
export const parseAnnotation = (text: string | null): Annotated[] =>
  split(text ?? "", "|").map((member) => {
    const [, name = "", items] = /^([^[]*)(?:\[(.*)\])?$/s.exec(member) ?? [];
    return { name, items: items === undefined ? [] : split(items, ",").map(parseAnnotation) };
  });

const TAGGED_TYPES = {
  __big_int__: "int",
  __fixed__: "decimal",
  __bytes__: "bytes",
  __bytearray__: "bytearray",
  __time__: "datetime.datetime",
  __delta__: "datetime.timedelta",
  __set__: "set",
  __frozenset__: "frozenset",
};
const KNOWN = new Set([...Object.values(TAGGED_TYPES), "None", "bool", "str", "float", "list", "dict"]);

function typeOf(value: Json): string {
  if (value === null) return "None";
  if (value instanceof JsonNumber) return /^-?\d+$/.test(value.text) ? "int" : "float";
  if (typeof value !== "object") return typeof value === "string" ? "str" : "bool";
  if (Array.isArray(value)) return "list";
  // People write a decimal's body in more ways than an encoder does.
  if (value.size === 1 && value.has("__fixed__")) return "decimal";
  const tag = taggedOf(value)?.tag;
  return tag ? TAGGED_TYPES[tag] : "dict";
}

/** The type of the first part of an encoded value that `@export(typecheck=True)` would refuse, and its subscripts. */
export function misfitOf(value: Json, union: readonly Annotated[]): { place: string; type: string } | undefined {
  const type = typeOf(value);
  const takes = ({ name }: Annotated): boolean =>
    name === type || !KNOWN.has(name) || (name === "float" && (type === "int" || type === "decimal"));
  const member = union.find(takes);
  if (!member) return { place: "", type };
  const items = member.name === type ? member.items.at(-1) : undefined;
  if (!items || !(type === "list" || type === "dict")) return undefined;
  for (const [key, item] of (value as Json[] | Map<string, Json>).entries()) {
    const misfit = misfitOf(item, items);
    if (misfit) return { ...misfit, place: `[${JSON.stringify(key)}]${misfit.place}` };
  }
  return undefined;
}
