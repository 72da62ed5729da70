// Compiled code belongs with the state, and is ready before a block needs it. It is still only a cache: whatever is
// missing or damaged is compiled again from the source in the state.
//
//     <state directory>/code/rules-<version>-<compiler's fingerprint>/<SHA-256 of the source>
import { readdir, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Rules } from "../../gas/index.js";
import { Engine, type StateStore, type Writes } from "../../vm/index.js";
import { compilerFor, engineParts, startCompiler } from "../../vm/platform/index.js";
import { messageOf } from "../errors.js";
import type { ReadableState } from "../store/state.js";
import { BOUNDS, type Bounds, Generation, type Role } from "./generation.js";
import { sourcesOf, sourcesWritten } from "./sources.js";

export { UncompiledError } from "./generation.js";
export { contractsOf } from "./sources.js";

export interface EngineSettings {
  mode?: "wasm" | "interpreter";
  /** The user's cache, which saves compiling a source that another state has. A state keeps its own code either way. */
  cacheDirectory?: string | false;
}

/** Loading goes on for no longer than this, and one more contract, before the event loop has a turn. */
const SLICE_MILLISECONDS = 20;

/** A fault here only costs time. If it lasts, the block that needs the code meets it again. */
function warn(error: unknown): void {
  process.emitWarning(`cannot prepare a contract's code: ${messageOf(error)}`, "KilnWarning");
}

async function removeAllBut(folder: string, wanted: ReadonlySet<string>): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!wanted.has(name)) await rm(join(folder, name), { recursive: true, force: true }).catch(warn);
  }
}

/** One thread's compiled code for the contracts of a state directory. */
export class ContractCode {
  private readonly root: string;
  private readonly generations = new Map<Rules, Generation>();
  /** The rules that were last prepared for. */
  private ahead: readonly Rules[] = [];
  private removing: Promise<unknown> = Promise.resolve();

  constructor(
    readonly directory: string,
    private readonly settings: EngineSettings,
    readonly role: Role,
    private readonly bounds: Bounds = BOUNDS[role],
  ) {
    this.root = join(directory, "code");
  }

  engine(rules: Rules, store: StateStore): Engine {
    const parts = engineParts({ ...this.settings, rules: rules.version, store });
    if (this.interprets) return new Engine(parts);
    // Only the writer works under two versions at once.
    if (this.role !== "writer" && !this.generations.has(rules)) this.generations.clear();
    return new Engine({ ...parts, backend: this.generation(rules).backend });
  }

  /** Resolves when every contract of the state is ready under these rules: those of the next block, and any to come. */
  async prepare(state: ReadableState, rules: readonly Rules[]): Promise<void> {
    if (this.interprets) return;
    await this.removing;
    this.ahead = rules;
    await removeAllBut(this.root, new Set(rules.map((each) => basename(this.generation(each).folder))));
    await startCompiler(rules[0]).catch(warn);
    for (const generation of rules.map((each) => this.generation(each))) {
      await removeAllBut(generation.folder, await this.keep(generation, sourcesOf(state), { evicts: false }));
    }
  }

  /** Hears of a block's writes once they are committed, with the rules that `prepare` would now be given. */
  async committed(writes: Writes, rules: readonly Rules[]): Promise<void> {
    if (this.interprets) return;
    // Simulations follow the last block's rules, so those are kept for one commit longer than blocks need them.
    for (const [old, { folder }] of this.generations) {
      if (this.ahead.includes(old) || rules.includes(old)) continue;
      this.generations.delete(old);
      this.removing = Promise.all([this.removing, rm(folder, { recursive: true, force: true }).catch(warn)]);
    }
    this.ahead = rules;
    const sources = sourcesWritten(writes);
    for (const each of rules) await this.keep(this.generation(each), sources, { evicts: true });
  }

  async close(): Promise<void> {
    this.generations.clear();
    await this.removing;
  }

  private get interprets(): boolean {
    return this.settings.mode === "interpreter";
  }

  private generation(rules: Rules): Generation {
    let generation = this.generations.get(rules);
    if (!generation) {
      generation = new Generation(this.root, rules, compilerFor(rules, this.settings), this.role, this.bounds);
      this.generations.set(rules, generation);
    }
    return generation;
  }

  /** Gives the names of the sources' files. */
  private async keep(
    generation: Generation,
    sources: Iterable<string>,
    options: { evicts: boolean },
  ): Promise<Set<string>> {
    const files = new Set<string>();
    let sliceStart = performance.now();
    for (const source of sources) {
      await generation.keep(source, options).then((file) => files.add(file), warn);
      if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
      await setImmediate();
      sliceStart = performance.now();
    }
    return files;
  }
}
