import { decodeValue } from "../vm/index.js";
import { UserError } from "./errors.js";

const INTEGER = /^-?(0|[1-9]\d*)$/;
const DECIMAL = /^-?(\d+\.\d*|\.\d+)([eE][-+]?\d+)?$|^-?\d+[eE][-+]?\d{1,2}$/;

/** Text that is JSON goes to the engine as it is, so that no number is rounded and no key moves. */
function encodeArgument(name: string, text: string): string {
  if (INTEGER.test(text) || ["true", "false", "null"].includes(text)) return text;
  if (DECIMAL.test(text)) return `{"__fixed__":"${text}"}`;
  if (!/^["[{]/.test(text)) return JSON.stringify(text);
  try {
    decodeValue(text);
    return text;
  } catch (error) {
    throw new UserError(`The argument ${name} starts like JSON, but is not. ${(error as Error).message}`);
  }
}

/** Words of the form `name=value`, as an encoded dict. */
export function encodeArguments(words: readonly string[]): string {
  const members = new Map<string, string>();
  for (const word of words) {
    const [, name, text] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (name === undefined)
      throw new UserError(`An argument has the form name=value, and ${JSON.stringify(word)} does not`);
    if (members.has(name)) throw new UserError(`The argument ${name} is given twice`);
    members.set(name, `${JSON.stringify(name)}:${encodeArgument(name, text)}`);
  }
  return `{${[...members.values()]}}`;
}

export function parseChi(text: string | undefined): number | undefined {
  if (text === undefined || /^\d{1,12}$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new UserError(`--chi takes a whole number below 10^12, not ${JSON.stringify(text)}`);
}

/** A step with one field that is encoded already. */
export const stepWith = (fields: object, name: string, encoded: string): string =>
  `${JSON.stringify(fields).slice(0, -1)},"${name}":${encoded}}`;
