// CometBFT's language for choosing events: tm.event = 'Tx' AND Transfer.to = 'bea' AND tx.height > 5
import type { AbciEvent } from "../abci/index.js";
import { RpcError } from "./parameters.js";

const MOST_CHARACTERS = 512;
const CONDITION = new RegExp(
  String.raw`\s*(?<tag>[^\s\\()"'=<>]+)(?:\s+(?<exists>EXISTS)|\s*(?<operator><=|>=|[=<>]|(?<=\s)CONTAINS)\s*` +
    String.raw`(?:'(?<text>[^']*)'|(?<number>\d+(?:\.\d+)?)|(?:DATE|TIME)\s+(?<time>\d{4}-\d\d-\d\d\S*)))(?<and>\s+AND\s|\s*$)`,
  "y",
);

type Comparison = "=" | "<" | "<=" | ">" | ">=";
const HOLDS: Record<Comparison, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

export interface Condition {
  /** An event's type and an attribute's key, with a dot between. */
  tag: string;
  operator: Comparison | "CONTAINS" | "EXISTS";
  operand: string;
  holds(value: string): boolean;
}

/** The values of attributes by their tags. */
export type Tags = Map<string, string[]>;

export function parseQuery(query: string | undefined): Condition[] {
  const refuse = (problem: string): RpcError => new RpcError("internal", `failed to parse query: ${problem}`);
  if (query === undefined) throw refuse("it is not UTF-8");
  if (query.length > MOST_CHARACTERS)
    throw refuse(`it has ${query.length} characters; the limit is ${MOST_CHARACTERS}`);
  const conditions: Condition[] = [];
  for (let offset = 0; ; offset = CONDITION.lastIndex) {
    CONDITION.lastIndex = offset;
    const parts = CONDITION.exec(query)?.groups;
    const condition = parts && conditionOf(parts);
    if (!condition) throw refuse(`expected a condition such as Transfer.to = 'bea' at character ${offset + 1}`);
    conditions.push(condition);
    if (!parts.and.includes("AND")) return conditions;
  }
}

function conditionOf({
  tag,
  exists,
  operator: written,
  text,
  number,
  time,
}: Record<string, string>): Condition | undefined {
  const operator = (exists ?? written) as Condition["operator"];
  const given = { tag, operator, operand: text ?? number ?? time ?? "" };
  if (operator === "EXISTS") return { ...given, holds: () => true };
  if (operator === "CONTAINS")
    return text === undefined ? undefined : { ...given, holds: (value) => value.includes(text) };
  if (text !== undefined) return operator === "=" ? { ...given, holds: (value) => value === text } : undefined;
  if (number !== undefined) return { ...given, holds: (value) => HOLDS[operator](compareNumbers(value, number)) };
  const moment = Date.parse(time);
  const timeOf = (value: string): number => (/^\d{4}-\d\d-\d\d(T|$)/.test(value) ? Date.parse(value) : Number.NaN);
  return Number.isNaN(moment) ? undefined : { ...given, holds: (value) => HOLDS[operator](timeOf(value) - moment) };
}

/** Exactly, however many digits they have. It is NaN, for which no comparison holds, unless the value starts with one. */
function compareNumbers(value: string, operand: string): number {
  const [first, second] = [value, operand].map((text) => /^0*(\d+?)(?:\.(\d+))?(?!\d)/.exec(text));
  if (!first) return Number.NaN;
  const places = Math.max(first[2]?.length ?? 0, second![2]?.length ?? 0);
  const [left, right] = [first, second!].map(([, whole, fraction = ""]) => whole + fraction.padEnd(places, "0"));
  return left.length - right.length || Number(left > right) - Number(left < right);
}

export function tagsOf(events: readonly AbciEvent[], { onlyIndexed = false } = {}): Tags {
  const tags: Tags = new Map();
  for (const { type, attributes } of events) {
    for (const { key, value, index } of attributes) {
      if (onlyIndexed && !index) continue;
      const tag = `${type}.${key}`;
      tags.get(tag)?.push(value) ?? tags.set(tag, [value]);
    }
  }
  return tags;
}

export const matches = (conditions: readonly Condition[], tags: Tags): boolean =>
  conditions.every(({ tag, holds }) => tags.get(tag)?.some(holds));
