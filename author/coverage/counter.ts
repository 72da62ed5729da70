// Counts the probes that a process passes, and leaves the counts in the folder that `kiln coverage` has named. Test
// runners end their workers without notice, so the counts are saved after each transaction, and no file is shared.
//
//   ID.json     a source, its contract's name and its probes, written once
//   ID.counts   a float64 for each probe, overwritten in place
//   ID.origin   where a source came from, if a client knows
import { randomUUID } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BytecodeModule, type Instruction, type Probe, type Routine, routinesOf } from "../../compiler/index.js";
import type { Memory } from "../../vm/index.js";
import type { Observer } from "../../vm/interpreter/index.js";
import { nameOfModule } from "../profile/values.js";

export interface Probed {
  readonly source: string;
  /** The first name under which it ran. */
  readonly contract: string;
  readonly probes: readonly Probe[];
}

/** The file that holds a source after so many other lines, or the source that this one adds lines to. */
export type Origin = { readonly source: string } & (
  | { readonly path: string; readonly linesBefore: number }
  | { readonly extends: string }
);

interface Tally {
  readonly source: string;
  readonly probes: readonly Probe[];
  readonly counts: Float64Array;
  contract?: string;
  /** Its files' path without the ending, once they are there. */
  stem?: string;
}

interface Activation {
  readonly routine: Routine;
  readonly tally: Tally;
  readonly numbers: ReadonlyMap<Probe, number>;
  running?: Instruction;
  hasJumped: boolean;
}

/** A process may be ended at any moment, and must not leave half a file. */
function publish(path: string, content: Probed | Origin): void {
  writeFileSync(`${path}.part`, JSON.stringify(content));
  renameSync(`${path}.part`, path);
}

/** It serves one engine, so a source always has the same probes. */
export class Counter implements Observer {
  readonly #tallies = new Map<string, Tally>();
  readonly #routines = new WeakMap<Routine, Pick<Activation, "tally" | "numbers">>();
  readonly #stack: Activation[] = [];
  readonly #unsaved = new Set<Tally>();
  readonly #origins = new Set<string>();

  constructor(private readonly folder: string) {}

  load(source: string, bytecode: BytecodeModule, probes: readonly Probe[]): void {
    const tally = this.#tallies.get(source) ?? { source, probes, counts: new Float64Array(probes.length) };
    this.#tallies.set(source, tally);
    const numbers = new Map(probes.map((probe, index) => [probe, index]));
    for (const routine of routinesOf(bytecode)) this.#routines.set(routine, { tally, numbers });
  }

  enter(routine: Routine, module: number, memory: Memory): void {
    const { tally, numbers } = this.#routines.get(routine)!;
    tally.contract ??= nameOfModule(memory, module);
    this.#unsaved.add(tally);
    this.#stack.push({ routine, tally, numbers, hasJumped: false });
  }

  step(index: number): void {
    const activation = this.#stack.at(-1)!;
    const { routine, running, hasJumped } = activation;
    const next = routine.code[index];
    const passed = hasJumped ? routine.edges?.jumping.get(running!) : routine.edges?.falling.get(next);
    for (const probe of passed ?? []) activation.tally.counts[activation.numbers.get(probe)!]++;
    activation.running = next;
    activation.hasJumped = false;
  }

  jump(): void {
    this.#stack.at(-1)!.hasJumped = true;
  }

  leave(): void {
    this.#stack.pop();
  }

  /** To be called between transactions. */
  save(): void {
    for (const tally of this.#unsaved) {
      const { source, contract, probes, counts, stem = join(this.folder, randomUUID()) } = tally;
      writeFileSync(`${stem}.counts`, counts, { flag: tally.stem ? "r+" : "wx" });
      if (!tally.stem) publish(`${stem}.json`, { source, contract: contract!, probes });
      tally.stem = stem;
    }
    this.#unsaved.clear();
    this.#stack.length = 0;
  }

  noteFile(source: string, path: string): void {
    const key = `${path}\0${source}`;
    if (!this.#origins.has(key)) publish(join(this.folder, `${randomUUID()}.origin`), { source, path, linesBefore: 0 });
    this.#origins.add(key);
  }
}
