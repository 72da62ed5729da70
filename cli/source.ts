import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { attempt, UserError } from "./errors.js";

export function readSource(path: string): string {
  const bytes = attempt(`read ${path}`, () => readFileSync(path));
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new UserError(`Cannot read ${path}: it is not UTF-8`);
  }
}

/** `token` for `contracts/token.py`. */
export const stemOf = (path: string): string => basename(path).replace(/(?<=.)\.[^.]*$/, "");

/** The name that a file's contract is deployed under: `con_my_token` for `My Token.s.py`. */
export function contractNameOf(path: string): string {
  const name = stemOf(path)
    .replace(/\.s$/, "")
    .toLowerCase()
    .replace(/[^a-z0-9_]+/g, "_");
  return (name.startsWith("con_") ? name : `con_${name}`).slice(0, 64);
}
