import { hexToBytes } from "@noble/hashes/utils.js";
import { Datetime, Timedelta } from "./time.js";
import { Decimal, type Value } from "./types.js";

const TOKEN = /\s*("[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^\s[\]{}:,"]+|$)/y;
const WORDS = new Map<string, Value>(
  Object.entries({ null: null, true: true, false: false, NaN, Infinity, "-Infinity": -Infinity }),
);

const numbers = (content: Value): number[] => (content as bigint[]).map(Number);

const TAGS = new Map<string, (content: Value) => Value>([
  ["__time__", (content) => new Datetime(...(numbers(content) as [number, number, number]))],
  ["__delta__", (content) => new Timedelta(...(numbers(content) as [number]))],
  ["__set__", (content) => new Set(content as Value[])],
  ["__frozenset__", (content) => new Set(content as Value[])],
  ["__bytes__", (content) => hexToBytes(content as string)],
  ["__bytearray__", (content) => hexToBytes(content as string)],
  ["__fixed__", (content) => new Decimal(String(content))],
  ["__big_int__", (content) => BigInt(content as string)],
]);

/** Reads Xian's JSON encoding. `JSON.parse` would round its integers and take `1.0` for `1`. */
export function decodeValue(text: string): Value {
  let [start, end] = [0, 0];
  let token = "";
  const fail = (): never => {
    throw new SyntaxError(`The encoded value is malformed at character ${start + 1}`);
  };
  const advance = (): string => {
    const previous = token;
    TOKEN.lastIndex = start = end;
    token = (TOKEN.exec(text) ?? fail())[1];
    end = TOKEN.lastIndex;
    return previous;
  };
  const accept = (wanted: string): boolean => token === wanted && advance() === wanted;
  const sequence = <Item>(closer: string, item: () => Item): Item[] => {
    const items: Item[] = [];
    if (accept(closer)) return items;
    do items.push(item());
    while (accept(","));
    return accept(closer) ? items : fail();
  };
  const member = (): [string, Value] => {
    const key: string = token.startsWith('"') ? JSON.parse(advance()) : fail();
    return accept(":") ? [key, value()] : fail();
  };
  const value = (): Value => {
    if (accept("[")) return sequence("]", value);
    if (accept("{")) {
      const members = sequence("}", member);
      const tagged = members.find(([key]) => TAGS.has(key));
      return tagged ? TAGS.get(tagged[0])!(tagged[1]) : Object.fromEntries(members);
    }
    if (WORDS.has(token)) return WORDS.get(advance())!;
    if (/^-?\d+$/.test(token)) return BigInt(advance());
    return /^["\d-]/.test(token) ? JSON.parse(advance()) : fail();
  };
  advance();
  const decoded = value();
  return token === "" ? decoded : fail();
}
