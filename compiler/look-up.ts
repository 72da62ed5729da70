// Which builtin a name in a source stands for, for an editor to describe.
import { type Native, natives } from "../runtime-asm/abi/index.js";
import { constructorOf, memberOf } from "./bytecode/lower/builtins.js";
import { findMeanings, type Meaning, ownersOf } from "./lint/meanings/index.js";
import { type Module, ParseError, type Position, parse } from "./syntax/index.js";

/** The rows of the gas table that a meaning stands for: a function's own, a type's constructor, a library's members. */
function nativesOf(meaning: Meaning | undefined): Native[] {
  if (meaning?.kind === "native") return [meaning.native];
  if (meaning?.kind === "event") return [memberOf("Event", "write_event")!];
  if (meaning?.kind !== "type" && meaning?.kind !== "library" && meaning?.kind !== "store") return [];
  const constructs = meaning.kind === "type" && constructorOf(meaning.of);
  if (constructs) return [constructs];
  return natives.filter(({ form, owners }) => form !== "constructor" && owners.includes(meaning.of));
}

/**
 * The natives that the name which starts at a position may be. There are several for a method of a value whose type is
 * not known. Undefined if the source does not parse.
 */
export function nativesAt(source: string, { line, column }: Position): Native[] | undefined {
  let module: Module;
  try {
    module = parse(source);
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
  const { sites, meaningOf } = findMeanings(module);
  for (const { node } of sites) {
    if (node.kind !== "Name" && node.kind !== "Attribute") continue;
    const start = node.kind === "Name" ? node : node.namePosition;
    if (start.line !== line || start.column !== column) continue;
    const meaning = meaningOf(node);
    if (node.kind === "Name" || (meaning && meaning.kind !== "value")) return nativesOf(meaning);
    const receiver = meaningOf(node.value);
    const owners = receiver && (ownersOf(receiver) ?? []);
    const isOwn = (native: Native): boolean =>
      owners ? owners.some((owner) => native.owners.includes(owner)) : ["method", "attribute"].includes(native.form);
    return natives.filter((native) => native.name === node.name && isOwn(native));
  }
  return [];
}
