// Values as people type them, on a command line or into a form.
import { Datetime, decodeValue, encodeValue } from "../vm/index.js";

/** Text that cannot be read as its parameter's type. The message names the parameter. */
export class ArgumentError extends Error {
  override readonly name = "ArgumentError";
}

/** Gives the encoded value, or undefined if the text is not of its form. */
type Reader = (text: string) => string | undefined;

const WORDS = new Map(
  Object.entries({ true: "true", True: "true", false: "false", False: "false", null: "null", None: "null" }),
);
const DECIMAL = /^-?(\d+\.\d*|\.\d+)([eE][-+]?\d+)?$|^-?\d+[eE][-+]?\d{1,2}$/;
const TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6}))?)?(?:Z|([-+])(\d\d):?(\d\d))?)?$/;

const readDecimal: Reader = (text) => (DECIMAL.test(text) ? `{"__fixed__":"${text}"}` : undefined);

/** Where a number is expected, Python's spellings are safe to take too: `+5`, `007` and `1_000`. */
const readNumber: Reader = (text) => {
  const digits = text.replace(/^\+(?!-)|(?<=\d)_(?=\d)/g, "");
  return /^-?\d+$/.test(digits) ? String(BigInt(digits)) : readDecimal(digits);
};

/** ISO 8601. A time with a zone is taken to UTC. */
export const readTime: Reader = (text) => {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const fields = match.slice(1, 7).map((field) => Number(field ?? 0)) as [number, number, number];
  const date = new Datetime(...fields).toDate();
  const fieldsOf = (): number[] => Object.values(Datetime.fromDate(date)).slice(0, 6);
  if (fields[0] === 0 || String(fieldsOf()) !== String(fields)) return undefined;
  const [fraction = "", sign, hours, minutes] = match.slice(7);
  if (sign) date.setTime(date.getTime() - Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000);
  return `{"__time__":[${fieldsOf()},${Number(fraction.padEnd(6, "0"))}]}`;
};

const hexAs =
  (tag: string): Reader =>
  (text) =>
    /^(0x)?([0-9a-f]{2})*$/i.test(text) ? encodeValue({ [tag]: text.replace(/^0x/i, "").toLowerCase() }) : undefined;

const nothing: Reader = () => undefined;

/** What each annotation takes, apart from JSON. Text that it cannot read is a mistake, not a str. */
const FORMS = new Map<string, readonly [read: Reader, example: string]>([
  ["int", [readNumber, "a number such as 20"]],
  ["float", [readNumber, "a number such as 2.5"]],
  ["bool", [nothing, "true or false"]],
  ["bytes", [hexAs("__bytes__"), "hex digits such as 00ff"]],
  ["bytearray", [hexAs("__bytearray__"), "hex digits such as 00ff"]],
  ["datetime.datetime", [readTime, "a time such as 2030-01-31T12:00:00"]],
  ["datetime.timedelta", [nothing, `days and seconds such as '{"__delta__":[1,0]}'`]],
  ["list", [nothing, `JSON such as '[1,"a"]'`]],
  ["dict", [nothing, `JSON such as '{"a":1}'`]],
  ["set", [nothing, `JSON such as '{"__set__":[1,2]}'`]],
  ["frozenset", [nothing, `JSON such as '{"__frozenset__":[1,2]}'`]],
]);

const formOf = (annotation = ""): readonly [read: Reader, example: string] | undefined =>
  FORMS.get(annotation.replace(/\[.*/s, ""));

/** A shell needs quotes that a form's field must not have. */
export type Medium = "shell" | "form";

/** How to write a value of an annotation's type. */
export function exampleOf(annotation: string | undefined, medium: Medium = "shell"): string | undefined {
  const example = formOf(annotation)?.[1];
  return medium === "shell" ? example : example?.replaceAll("'", "");
}

/** JSON goes to the engine as it is, so that no number is rounded and no key moves. */
function checkedJson(name: string, text: string, medium: Medium): string {
  try {
    decodeValue(text);
    return text;
  } catch (error) {
    const remedy = `JSON needs double quotes${medium === "shell" ? ", and a shell needs single quotes around them" : ""}`;
    throw new ArgumentError(
      `The argument ${name} starts like JSON, but is not. ${(error as Error).message}. ${remedy}`,
    );
  }
}

/** Without an annotation, only what JSON would call a number is one, and an address of 64 hex digits never is. */
function guess(text: string): string {
  if (/^[0-9a-f]{64}$/i.test(text)) return JSON.stringify(text);
  return /^-?(0|[1-9]\d*)$/.test(text) ? text : (WORDS.get(text) ?? readDecimal(text) ?? JSON.stringify(text));
}

/** One value, encoded. `annotation` is its parameter's, if that is known. */
export function readArgument(name: string, text: string, annotation: string | undefined, medium: Medium): string {
  if (annotation === "str") return /^".*"$/s.test(text) ? checkedJson(name, text, medium) : JSON.stringify(text);
  const trimmed = text.trim();
  if (/^["[{]/.test(trimmed)) return checkedJson(name, trimmed, medium);
  const form = formOf(annotation);
  if (!form) return guess(text);
  const [read] = form;
  const encoded = read(trimmed) ?? WORDS.get(trimmed) ?? (annotation === "bool" ? readNumber(trimmed) : undefined);
  if (encoded !== undefined) return encoded;
  throw new ArgumentError(
    `The argument ${name} is annotated ${annotation} and takes ${exampleOf(annotation, medium)}, not ${JSON.stringify(text)}`,
  );
}

/** A step with one field that is encoded already. */
export const stepWith = (fields: object, name: string, encoded: string): string =>
  `${JSON.stringify(fields).slice(0, -1)},"${name}":${encoded}}`;
