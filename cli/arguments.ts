import { ArgumentError, readArgument } from "../author/index.js";
import { UserError } from "./errors.js";

export { exampleOf, readTime, stepWith } from "../author/index.js";

/** One value, encoded. `annotation` is its parameter's, if that is known. */
export function encodeArgument(name: string, text: string, annotation?: string): string {
  try {
    return readArgument(name, text, annotation, "shell");
  } catch (error) {
    throw error instanceof ArgumentError ? new UserError(error.message) : error;
  }
}

/** Words of the form `name=value`, as an encoded dict. */
export function encodeArguments(
  words: readonly string[],
  encode: (name: string, text: string) => string = encodeArgument,
): string {
  const members = new Map<string, string>();
  for (const word of words) {
    const [, given, text] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (given === undefined) {
      throw new UserError(`An argument has the form name=value, with no spaces, and ${JSON.stringify(word)} does not`);
    }
    // Python reads names in this form. Trimming also drops a byte-order mark.
    const name = given.trim().normalize("NFKC");
    if (members.has(name)) throw new UserError(`The argument ${name} is given twice`);
    if (word.includes("\ufffd")) throw new UserError(`The argument ${name} is not UTF-8. Set the terminal to UTF-8`);
    if (word.endsWith("\r")) {
      throw new UserError(`The argument ${name} ends with a carriage return. Save the script with LF line endings`);
    }
    members.set(name, `${JSON.stringify(name)}:${encode(name, text)}`);
  }
  return `{${[...members.values()]}}`;
}

export function parseChi(text: string | undefined): number | undefined {
  if (text === undefined || /^\d{1,12}$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new UserError(`--chi takes a whole number below 10^12, not ${JSON.stringify(text)}`);
}
