// Stored values that a contract would fail to read. The runtime is asked, since it is what will read them.
import { type Engine, type Json, MalformedStepError, readValue, writeJson } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { printable } from "../receipts.js";

const MOST_NAMED = 20;
const FORMS = new Map([
  ["__fixed__", '{"__fixed__":"1.5"}'],
  ["__big_int__", '{"__big_int__":"18446744073709551616"}'],
  ["__time__", '{"__time__":[2030,1,31,12,0,0,0]}'],
  ["__delta__", '{"__delta__":[days,seconds]}'],
  ["__bytes__", '{"__bytes__":"00ff"}'],
  ["__bytearray__", '{"__bytearray__":"00ff"}'],
  ["__set__", '{"__set__":[1,2]}'],
  ["__frozenset__", '{"__frozenset__":[1,2]}'],
]);

let engine: Engine | undefined;

function refusalOf(text: string): string | undefined {
  engine ??= createEngine();
  try {
    engine.execute(`{"op":"set","key":"k","value":${text}}`, { simulate: true });
    return undefined;
  } catch (error) {
    if (error instanceof MalformedStepError) return error.reason;
    throw error;
  }
}

/** The first tagged part that is refused. A stored object with a tag beside other names is a dict, and is fine. */
function faultWithin(value: Json): string | undefined {
  if (!(value instanceof Map || Array.isArray(value))) return undefined;
  for (const part of value.values()) {
    const fault = faultWithin(part);
    if (fault) return fault;
  }
  const form = value instanceof Map && value.size === 1 && FORMS.get(value.keys().next().value!);
  const reason = form && refusalOf(writeJson(value));
  return reason
    ? `${writeJson(value).slice(0, 80)} is refused (${reason.slice(0, 120)}). Write it like ${form}`
    : undefined;
}

/** A warning, if a contract cannot read this stored text. */
export function undecodableWarning(key: string, text: string): string | undefined {
  const fault = /\{\s*"__/.test(text) && refusalOf(text) && faultWithin(readValue(text));
  return fault
    ? printable(`Warning: a contract that reads ${JSON.stringify(key)} will fail, since ${fault}`)
    : undefined;
}

/** Passes entries on as they are, and names on standard error those that no contract can read. */
export function* namingUndecodable<Entry extends readonly [string, string]>(
  entries: Iterable<Entry>,
): Generator<Entry> {
  let count = 0;
  for (const entry of entries) {
    const warning = undecodableWarning(entry[0], entry[1]);
    if (warning && ++count <= MOST_NAMED) console.error(warning);
    yield entry;
  }
  if (count > MOST_NAMED) console.error(`Warning: ${count - MOST_NAMED} more values cannot be read`);
}
