// The user's cache of compiled contracts, which every engine shares. It is bounded, and drops its oldest files.
import { createHash } from "node:crypto";
import { readdirSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { Artefact } from "../../compiler/index.js";
import type { Refusal } from "../code/backend.js";
import { digestOf, readCodeFile, unlessDiskFails, writeCodeFile } from "./code-file.js";

/** Files go in 256 folders, so that keeping to the bound takes one short listing. */
const MOST_FOLDER_BYTES = 2 * 1024 * 1024;
const BLOCK_BYTES = 4096;

/** False for a user with no home directory, as a container's often is. */
export function defaultCacheDirectory(): string | false {
  const { KILN_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (KILN_CACHE_DIR) return KILN_CACHE_DIR;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "kiln");
  try {
    const home = homedir();
    return home !== "" && join(home, ".cache", "kiln");
  } catch {
    return false;
  }
}

function evictOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => ({ path: join(folder, name), ...statSync(join(folder, name)) }));
  let total = 0;
  for (const { path, size } of files.sort((first, second) => second.mtimeMs - first.mtimeMs)) {
    total += Math.max(size, BLOCK_BYTES);
    if (total > MOST_FOLDER_BYTES) rmSync(path, { force: true });
  }
}

export interface CacheEntry {
  read(): Artefact | Refusal | undefined;
  /** Gives the outcome back. Refusals are not kept. */
  keep(outcome: Artefact | Refusal): Artefact | Refusal;
}

/** `compiler` names everything but the source that the artefact depends on. */
export function cacheEntry(directory: string, compiler: string, source: string): CacheEntry {
  const name = createHash("sha256").update(compiler).update(digestOf(source)).digest("hex");
  const path = join(directory, name.slice(0, 2), name.slice(2));
  return {
    read: () => readCodeFile(path, name),
    keep(outcome) {
      if ("refusal" in outcome) return outcome;
      unlessDiskFails(() => evictOldest(dirname(path)));
      writeCodeFile(path, name, outcome);
      return outcome;
    },
  };
}
