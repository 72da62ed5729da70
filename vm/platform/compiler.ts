import { readFileSync } from "node:fs";
import type { Artefact } from "../../compiler/index.js";
import type { Rules } from "../../gas/index.js";
import type { Refusal } from "../code/backend.js";
import type { Compile } from "../code/wasm.js";
import { compileInBackground, compileInThread } from "./compiler-thread.js";
import { cacheEntry, defaultCacheDirectory } from "./disk-cache.js";

export interface CompilerOptions {
  /** Where compiled contracts are kept: `KILN_CACHE_DIR`, or `kiln` in the user's cache. Only the user may write there. */
  readonly cacheDirectory?: string | false;
  /** Runs binaryen's optimizer on contracts. */
  readonly optimize?: boolean;
}

/** The compiler's thread, behind the user's cache. */
export interface Compiler {
  /** Names everything but the source that an outcome depends on. It can be a file's name. */
  readonly name: string;
  readonly compile: Compile;
  /** As `compile`, while the event loop goes on. */
  compileInBackground(source: string): Promise<Artefact | Refusal>;
}

export function compilerFor(
  rules: Rules,
  { cacheDirectory = defaultCacheDirectory(), optimize = false }: CompilerOptions,
): Compiler {
  const fingerprint = readFileSync(new URL("../../compiler/fingerprint", import.meta.url), "latin1");
  const name = `rules-${rules.version}-${fingerprint.slice(0, 32)}${optimize ? "-optimized" : ""}`;
  const jobOf = (source: string) => ({ source, optimize, rules: rules.version });
  if (cacheDirectory === false) {
    return {
      name,
      compile: (source) => compileInThread(jobOf(source)),
      compileInBackground: (source) => compileInBackground(jobOf(source)),
    };
  }
  return {
    name,
    compile(source) {
      const entry = cacheEntry(cacheDirectory, name, source);
      return entry.read() ?? entry.keep(compileInThread(jobOf(source)));
    },
    async compileInBackground(source) {
      const entry = cacheEntry(cacheDirectory, name, source);
      return entry.read() ?? entry.keep(await compileInBackground(jobOf(source)));
    },
  };
}
