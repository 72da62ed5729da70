import { join } from "node:path";
import { LRUCache } from "lru-cache";
import type { Artefact } from "../../compiler/index.js";
import type { Rules } from "../../gas/index.js";
import type { Backend, Code, Refusal } from "../../vm/index.js";
import {
  type Compiler,
  digestOf,
  idleRuntime,
  loadPaced,
  readCodeFile,
  wasmCode,
  writeCodeFile,
} from "../../vm/platform/index.js";

const MIB = 1024 * 1024;

/**
 * The directory's writer keeps its code, and the others read it. A simulator compiles a deployment for itself. A
 * speculator leaves it to the writer, so that no source is compiled once for each core.
 */
export type Role = "writer" | "reader" | "speculator";

/** How much of the state's code a thread holds in memory. Beyond that, the least recently used is read again. */
export interface Bounds {
  readonly contracts: number;
  readonly bytes: number;
}

/** A module takes two memory mappings, of which Linux allows 65,530, and a writer may hold two generations. */
export const BOUNDS: Readonly<Record<Role, Bounds>> = {
  writer: { contracts: 8192, bytes: 1024 * MIB },
  reader: { contracts: 2048, bytes: 256 * MIB },
  speculator: { contracts: 2048, bytes: 256 * MIB },
};

/** For code that is not the state's, or not yet. It has room of its own, so that it can crowd out no contract. */
const UNCOMMITTED: Bounds = { contracts: 1024, bytes: 256 * MIB };

/** A speculator has met a source that the state has no code for. */
export class UncompiledError extends Error {
  override readonly name = "UncompiledError";
}

type Outcome = Artefact | Refusal;

/** V8's baseline code and its tables take about this much for a module, and for each byte of its Wasm. */
const MODULE_BYTES = 48 * 1024;
const GROWTH = 5;

const memoryOf = (outcome: Outcome): number =>
  "refusal" in outcome
    ? 256 + 2 * outcome.refusal.length
    : MODULE_BYTES + outcome.image.length + GROWTH * outcome.wasm.length;

const load = (outcome: Outcome): Code | Refusal => ("refusal" in outcome ? outcome : wasmCode(outcome, loadPaced));

/** A state's code from one compiler under one version of the rules: a folder with a file for each source. */
export class Generation {
  readonly folder: string;
  private readonly resident: LRUCache<string, Code | Refusal>;
  private readonly uncommitted = new LRUCache<string, { outcome: Outcome; code: Code | Refusal }>({
    max: UNCOMMITTED.contracts,
    maxSize: UNCOMMITTED.bytes,
  });
  private idle: ReturnType<typeof idleRuntime> | undefined;
  private hasWarned = false;

  constructor(
    root: string,
    private readonly rules: Rules,
    private readonly compiler: Compiler,
    private readonly role: Role,
    private readonly bounds: Bounds,
  ) {
    this.folder = join(root, compiler.name);
    this.resident = new LRUCache({ max: bounds.contracts, maxSize: bounds.bytes });
  }

  readonly backend: Backend = (source) => {
    const digest = digestOf(source);
    const held = this.resident.get(digest) ?? this.uncommitted.get(digest)?.code;
    if (held) return held;
    const stored = this.read(digest);
    if (stored) return this.hold(digest, stored, load(stored));
    if (this.role === "speculator") throw new UncompiledError("the state has no code for a source");
    const outcome = this.compiler.compile(source);
    const code = load(outcome);
    this.uncommitted.set(digest, { outcome, code }, { size: memoryOf(outcome) });
    return code;
  };

  /**
   * Makes sure that a source of the state has its file, and gives that file's name. Its code is made ready to run too,
   * unless it would have to take another's place and `evicts` is false.
   */
  async keep(source: string, { evicts }: { evicts: boolean }): Promise<string> {
    const digest = digestOf(source);
    const compiled = this.uncommitted.get(digest);
    this.uncommitted.delete(digest);
    const stored = this.read(digest);
    const outcome = stored ?? compiled?.outcome ?? (await this.compiler.compileInBackground(source));
    if (!stored) this.write(digest, outcome);
    if (this.resident.has(digest)) return digest;
    if (compiled) this.hold(digest, outcome, compiled.code);
    else if (evicts || this.hasRoomFor(outcome)) this.hold(digest, outcome, this.primed(load(outcome)));
    return digest;
  }

  /** V8 makes a module's baseline code when it is first linked. */
  private primed(code: Code | Refusal): Code | Refusal {
    this.idle ??= idleRuntime(this.rules);
    if ("link" in code) code.link(this.idle, 0);
    return code;
  }

  private hasRoomFor(outcome: Outcome): boolean {
    const { resident, bounds } = this;
    return resident.size < bounds.contracts && resident.calculatedSize + memoryOf(outcome) <= bounds.bytes;
  }

  private hold(digest: string, outcome: Outcome, code: Code | Refusal): Code | Refusal {
    this.resident.set(digest, code, { size: memoryOf(outcome) });
    return code;
  }

  private read(digest: string): Outcome | undefined {
    return readCodeFile(join(this.folder, digest), this.compiler.name + digest);
  }

  private write(digest: string, outcome: Outcome): void {
    if (writeCodeFile(join(this.folder, digest), this.compiler.name + digest, outcome) || this.hasWarned) return;
    this.hasWarned = true;
    process.emitWarning(`cannot keep compiled contracts in ${this.folder}: they will be compiled again`, "KilnWarning");
  }
}
