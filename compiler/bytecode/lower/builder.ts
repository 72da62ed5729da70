import { instructionGas, type OperationName } from "../../../gas/index.js";
import { FRAME_SLOTS } from "../../../runtime-asm/abi/index.js";
import type { Position } from "../../syntax/index.js";
import { vectorLength, withCharges } from "../charges.js";
import { NONE } from "../constants.js";
import { type Probe, Prober } from "../probes.js";
import type { Action, Argument, Constant, Instruction, Label, Operand, Register, Routine, Test } from "../types.js";
import { type Fold, folder } from "./fold.js";
import type { Definition, ModuleScope } from "./scope.js";

/** The code of one function, or of the module's body, as it is being lowered. */
export class Builder {
  line: number;
  /** In the module's body these are only the variables of comprehensions. */
  readonly locals = new Map<string, Register>();
  readonly loops: { readonly exit: Label; readonly next: Label }[] = [];
  readonly cleared = new Set<Register>();
  /** Locals that are bound on every path to here. */
  readonly bound = new Set<Register>();
  readonly fold: Fold = folder((name) => this.#constantNamed(name));
  readonly prober: Prober | undefined;

  readonly #code: Instruction[] = [];
  readonly #newlyBound: Register[] = [];
  readonly #targeted = new Set<Label>();
  #top = 0;
  #registers = 0;
  #labels = 0;

  constructor(
    readonly scope: ModuleScope,
    readonly isModuleBody: boolean,
    private readonly firstLine: number,
  ) {
    this.line = firstLine;
    this.prober = scope.probes && new Prober(this.#code, scope.probes);
  }

  /** What a global is known to be here, if it is certain to be bound. */
  definitionOf(name: string): Definition | undefined {
    const global = this.locals.has(name) ? undefined : this.scope.globals.get(name);
    return global?.settled || this.isModuleBody ? global?.definition : undefined;
  }

  #constantNamed(name: string): Constant | undefined {
    if (!this.locals.has(name) && !this.scope.globals.has(name)) return this.scope.builtin(name);
    const definition = this.definitionOf(name);
    return definition?.kind === "constant" ? definition.value : undefined;
  }

  emit(action: Action): void {
    if (action.op === "branch" || action.op === "branchIf" || action.op === "countDown")
      this.#targeted.add(action.label);
    this.#code.push(Object.assign(action, { line: this.line }));
  }

  temporary(): Register {
    this.#registers = Math.max(this.#registers, this.#top + 1);
    return this.#top++;
  }

  /** Frees the temporaries that `body` takes. Its operands stay good until the next one is taken. */
  releasing<T>(body: () => T): T {
    const top = this.#top;
    const result = body();
    this.#top = top;
    return result;
  }

  move(target: Register, source: Operand): Register {
    if (source !== target) this.emit({ op: "move", target, source });
    return target;
  }

  value(name: OperationName, args: readonly Argument[], target = this.temporary()): Register {
    this.emit({ op: "runtime", target, name, args });
    return target;
  }

  effect(name: OperationName, args: readonly Argument[]): void {
    this.emit({ op: "runtime", name, args });
  }

  /** A block that nothing leaves early is dropped at the end, so that it does not split a basic block. */
  block(body: (label: Label) => void, op: "block" | "loop" = "block"): void {
    const label = this.#labels++;
    this.emit({ op, label });
    body(label);
    this.emit({ op: "end", label });
  }

  branch(label: Label): void {
    this.emit({ op: "branch", label });
  }

  branchIf(label: Label, name: Test["name"], args: readonly Operand[], negated = false): void {
    this.emit({ op: "branchIf", label, test: { name, args, negated } });
  }

  /** Lowers a choice of the source's. Its outcome is `jumped` if it branches to the label, and otherwise `fell`. */
  choice(at: Position, label: Label, [jumped, fell]: readonly Probe["kind"][], lower: () => void): void {
    if (this.prober) this.prober.decide(at, label, jumped, fell, lower);
    else lower();
  }

  markBound(register: Register): void {
    if (this.bound.has(register)) return;
    this.bound.add(register);
    this.#newlyBound.push(register);
  }

  /** Lowers code that may not run: gives the locals that it bound, and forgets them. */
  tentatively(body: () => void): Register[] {
    const mark = this.#newlyBound.length;
    body();
    const bound = this.#newlyBound.splice(mark);
    for (const register of bound) this.bound.delete(register);
    return bound;
  }

  finish(parameters: number): Routine {
    if (this.#code.at(-1)?.op !== "return") this.emit({ op: "return", source: NONE });
    const code = this.#code.filter((instruction) => !("label" in instruction) || this.#targeted.has(instruction.label));
    const outgoing = code.reduce((most, instruction) => Math.max(most, vectorLength(instruction)), 0);
    return {
      line: this.firstLine,
      parameters,
      registers: this.#registers,
      cleared: [...this.cleared],
      frames: Math.max(1, Math.ceil((this.#registers + outgoing) / FRAME_SLOTS)),
      code: withCharges(code, this.cleared.size * instructionGas.clear),
      ...(this.prober && { edges: this.prober.edges(code) }),
    };
  }
}
