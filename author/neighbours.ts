// Other contracts are looked for in the folder of the one that imports them.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { contractNameOf, decodePython, MOST_FILE_BYTES } from "../compiler/source/index.js";
import { SUBMISSION_SOURCE } from "../vm/index.js";

/** The names of files and folders that hold tests and tools. */
export const NOT_CONTRACTS =
  /^(\..*|node_modules|__pycache__|venv|tests?|test_.*\.py|.*_test\.py|conftest\.py|__init__\.py)$/;

/** Gives, for a contract's name, those of the files that it may be in. */
export function indexByContract(paths: readonly string[]): (contract: string) => string[] {
  const index = new Map<string, string[]>();
  for (const path of new Set(paths))
    index.set(contractNameOf(path), [...(index.get(contractNameOf(path)) ?? []), path]);
  return (contract) => [...(index.get(contract) ?? []), ...(index.get(`con_${contract}`) ?? [])];
}

export function filesBeside(path: string): string[] {
  const folder = dirname(path);
  return readdirSync(folder)
    .filter((name) => /^[^.].*\.py$/i.test(name))
    .map((name) => join(folder, name));
}

/** A file that cannot be read is the concern of whoever opens that file, and not of a check of another. */
export function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function readSmall(path: string): string | undefined {
  const status = statSync(path);
  return status.isFile() && status.size <= MOST_FILE_BYTES ? decodePython(readFileSync(path)) : undefined;
}

export interface FinderOptions {
  /** The files to try for a contract that is not in the folder. */
  readonly elsewhere?: (contract: string) => string[];
  /** The text of a file that an editor has open. */
  readonly unsaved?: (path: string) => string | undefined;
}

/** The linter's `findContract` for a file. A name that two files could have is not found. */
export function contractFinder(
  path: string | undefined,
  { elsewhere, unsaved }: FinderOptions = {},
): (contract: string) => string | undefined {
  let beside: ReturnType<typeof indexByContract> | undefined;
  return (contract) => {
    if (contract === "submission") return SUBMISSION_SOURCE;
    beside ??= indexByContract(path === undefined ? [] : (quietly(() => filesBeside(path)) ?? []));
    const near = beside(contract);
    const [file, other] = near.length > 0 ? near : (elsewhere?.(contract) ?? []);
    return file === undefined || other !== undefined ? undefined : (unsaved?.(file) ?? quietly(() => readSmall(file)));
  };
}
