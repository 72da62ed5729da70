import { differenceFrom } from "../../index.js";

/** A step or a receipt, as `JSON.parse` reads it. */
export type Fields = Record<string, unknown>;

/** Only the messages that a contract writes itself bind. */
const OWN_MESSAGES = ["AssertionError", "Exception"];

export function bindingPart(xian: Fields): Fields {
  const { message, ...rest } = xian;
  return OWN_MESSAGES.includes(xian.error as string) ? xian : rest;
}

export const agree = (kiln: Fields, xian: Fields): boolean => !differenceFrom(bindingPart(xian), kiln);

/** The receipt with each of its texts rewritten. */
export const rewritten = (receipt: Fields, rewrite: (text: string) => string): Fields =>
  JSON.parse(JSON.stringify(receipt), (_, value) => (typeof value === "string" ? rewrite(value) : value));

/** With plain integers in every encoded value that holds a list. */
export const withoutBigIntTags = (receipt: Fields): Fields =>
  rewritten(receipt, (text) => (text.includes("[") ? text.replace(/\{"__big_int__":"(-?\d+)"\}/g, "$1") : text));
