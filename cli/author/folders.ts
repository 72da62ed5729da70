import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { NOT_CONTRACTS } from "../../author/index.js";
import { attempt, UserError } from "../errors.js";

/** Those that may be contracts, in a folder and the folders within it. */
export function contractsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !NOT_CONTRACTS.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return contractsIn(path);
      return /\.py$/i.test(path) ? [path] : [];
    })
    .sort();
}

/** The contracts in a folder and the folders within it, or undefined for a path that is not a folder. */
export function contractsUnder(path: string): string[] | undefined {
  const files = attempt(`read ${path}`, () => (statSync(path).isDirectory() ? contractsIn(path) : undefined));
  if (files?.length === 0) throw new UserError(`There are no contracts in ${path}`);
  return files;
}
