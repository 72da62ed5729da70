// W013: an event whose declaration is refused, or whose data does not fit its fields.
import { KIND_NAMES, type KindName } from "../../../runtime-asm/abi/index.js";
import { remedyFor } from "../../spelling.js";
import { type Call, type Expression, type Position, quote } from "../../syntax/index.js";
import { fieldKinds, howToRead, isOutside, type Meaning, type Meanings, phraseFor, textOf } from "../meanings/index.js";
import { EVENT_TYPES, MOST_INDEXED } from "../names.js";
import type { Report } from "../report.js";
import { argumentOf, calleeOf } from "../shapes.js";

type Fault = readonly [Position, string];
type Event = Meaning & { kind: "event" };

const spell = (kinds: readonly KindName[]): string => kinds.map((kind) => KIND_NAMES[kind]).join(", ");

function isIndexed(field: Expression, { meaningOf }: Meanings): boolean {
  if (field.kind !== "Dict") return calleeOf(field) === "indexed";
  return field.entries.some(
    ({ key, value }) => textOf(meaningOf(key)) === "idx" && value.kind === "Bool" && value.value,
  );
}

function declarationFault(call: Call, meanings: Meanings): Fault | undefined {
  const schema = argumentOf(call, 1, "params");
  if (schema?.kind !== "Dict") return undefined;
  const fields = schema.entries.flatMap(({ key, value }) => (key ? [value] : []));
  const extra = fields.filter((field) => isIndexed(field, meanings))[MOST_INDEXED];
  if (extra) return [extra, `An event may index at most ${MOST_INDEXED} fields, so this fails; leave this one plain`];
  const wrong = fields.find((field) => fieldKinds(field, meanings)?.some((kind) => !EVENT_TYPES.includes(kind)));
  return wrong && [wrong, `An event's field cannot have this type, so this fails; use one of ${spell(EVENT_TYPES)}`];
}

function dataFault(data: Expression, { fields }: Event, { meaningOf }: Meanings): Fault | undefined {
  if (isOutside(meaningOf(data), ["Dict"]))
    return [data, "An event takes a dict of its fields, so this fails; write one"];
  if (data.kind !== "Dict" || !fields) return undefined;
  const given = new Map(data.entries.map((entry) => [textOf(meaningOf(entry.key)), entry]));
  for (const [name, { key, value }] of given) {
    if (name === undefined) continue;
    if (!fields.has(name))
      return [key!, `The event has no field ${quote(name)}, so this fails; ${remedyFor(name, fields)}`];
    const [kinds, meaning] = [fields.get(name), meaningOf(value)];
    // A bool is an int. A decimal in a field of floats is for W003 to report, at the declaration.
    const alike: KindName[] = [
      ...(kinds?.includes("Int") ? ["Bool" as const] : []),
      ...(kinds?.includes("Float") ? ["Decimal" as const] : []),
    ];
    if (!kinds || !meaning || given.has(undefined) || !isOutside(meaning, [...kinds, ...alike])) continue;
    const remedy = howToRead(meaning) ?? "convert it, or add its type to the field";
    return [value, `The field ${quote(name)} takes ${spell(kinds)}, and is given ${phraseFor(meaning)}; ${remedy}`];
  }
  if (given.has(undefined)) return undefined;
  for (const name of fields.keys())
    if (!given.has(name)) return [data, `The event needs the field ${quote(name)}, so this fails; add it`];
  return undefined;
}

function faultOf(call: Call, meanings: Meanings): Fault | undefined {
  const callee = meanings.meaningOf(call.callee);
  if (callee?.kind === "type" && callee.of === "Event") return declarationFault(call, meanings);
  const event = callee?.kind === "native" ? callee.receiver : callee;
  if (event?.kind !== "event" || call.keywords.some(({ name }) => name === undefined)) return undefined;
  const [only, extra] = [...call.args, ...call.keywords.map(({ value }) => value)];
  if (only && !extra && (call.args.length === 1 || !isOutside(meanings.meaningOf(only), ["Dict"])))
    return dataFault(only, event, meanings);
  return event === callee
    ? [call, "An event takes one dict of its fields, so this fails; pass {'field': value}"]
    : undefined;
}

export function checkEvents(meanings: Meanings, report: Report): void {
  for (const { node } of meanings.sites) {
    const fault = node.kind === "Call" && faultOf(node, meanings);
    if (fault) report("W013", ...fault);
  }
}
