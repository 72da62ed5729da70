import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { attempt, UserError } from "../errors.js";

/** A generated file is known by its header. Any other file is the user's, and is never overwritten. */
export function requireReplaceable(path: string, header: string, command: string): void {
  const present = attempt(`write ${path}`, () => (existsSync(path) ? readFileSync(path, "utf8") : ""));
  if (present && !present.includes(header)) {
    throw new UserError(`Cannot write ${path}: it is there already, and \`kiln ${command}\` did not write it`);
  }
}

export function writeFile(path: string, text: string, flag = "w"): void {
  attempt(`write ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag });
  });
}
