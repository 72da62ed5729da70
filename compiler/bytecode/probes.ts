// Probes say which points of the source a run has passed. They lie on the edges between instructions, in a table beside
// the code, so the bytecode is the same with and without them, and a statement that lowers to nothing still has one.
//
//   if x:           branchIf end, not x ──jump──▶ [x is false]
//       pass          │ fall: [x is true] [pass]      │
//                   end ◀─────────────────────────────┘
import type { Position } from "../syntax/index.js";
import type { Instruction, Label } from "./types.js";

export interface Probe extends Readonly<Position> {
  /** The two outcomes of a condition, or of a loop's step to its next item, follow each other in a module's list. */
  readonly kind: "function" | "statement" | "true" | "false" | "item" | "exhausted";
  /** Of a function. */
  readonly name?: string;
}

export interface Edges {
  /** The probes that are passed on coming to an instruction in any way but a branch. */
  readonly falling: ReadonlyMap<Instruction, readonly Probe[]>;
  /** The probes that are passed when an instruction branches. */
  readonly jumping: ReadonlyMap<Instruction, readonly Probe[]>;
}

/** Places the probes of one routine, while its code grows. */
export class Prober {
  /** By the index of the next instruction. */
  readonly #falling = new Map<number, Probe[]>();
  readonly #jumping = new Map<Instruction, Probe[]>();

  /** `all` gathers the probes of the whole module. */
  constructor(
    private readonly code: readonly Instruction[],
    private readonly all: Probe[],
  ) {}

  mark(kind: Probe["kind"], { line, column }: Position, name?: string): void {
    const probe = { kind, line, column, name };
    this.all.push(probe);
    append(this.#falling, this.code.length, probe);
  }

  /** `lower` emits code that either branches to the label or falls through. */
  decide(at: Position, label: Label, jumped: Probe["kind"], fell: Probe["kind"], lower: () => void): void {
    const start = this.code.length;
    lower();
    const probe = { kind: jumped, line: at.line, column: at.column };
    this.all.push(probe);
    for (const instruction of this.code.slice(start)) {
      if ("label" in instruction && instruction.label === label) append(this.#jumping, instruction, probe);
    }
    this.mark(fell, at);
  }

  /** A probe before an instruction that was dropped goes to the next. After the last, it can never be passed. */
  edges(kept: readonly Instruction[]): Edges {
    const falling = new Map<Instruction, Probe[]>();
    let next = 0;
    this.code.forEach((instruction, index) => {
      for (const probe of this.#falling.get(index) ?? []) append(falling, kept[next], probe);
      if (instruction === kept[next]) next++;
    });
    return { falling, jumping: this.#jumping };
  }
}

function append<Key>(probes: Map<Key, Probe[]>, key: Key, probe: Probe): void {
  if (!probes.get(key)?.push(probe)) probes.set(key, [probe]);
}
