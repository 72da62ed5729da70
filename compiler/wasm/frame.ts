import type binaryen from "binaryen";
import { type Counter, publishGas, readGas, refreshGas } from "../../gas/index.js";
import { Address, Offset, siteOf, tagged } from "../../runtime-asm/abi/index.js";
import { bitsOf, type Operand, type Register, type Routine } from "../bytecode/index.js";
import { chooseLocals, directParameters } from "./registers.js";
import type { Code, Unit } from "./unit.js";

/** How much of its routine a Wasm function is. See pieces.ts. */
export type Share = "whole" | "skeleton" | "piece";

/** Where one function keeps its registers. Local 0 is the address of its frame. */
export class Frame {
  readonly module: binaryen.Module;
  readonly counter: Counter;
  /** An i64 and an i32 local that hold nothing between instructions. */
  readonly scratch: number;
  readonly pointer: number;
  /** How many registers arrive as Wasm parameters. */
  readonly parameters: number;
  readonly localTypes: binaryen.Type[];
  /** The least gas that a turn costs in any loop of an inline path. See pace.ts. */
  leastInlineGas = Infinity;
  readonly #locals: ReadonlyMap<Register, number>;
  readonly #spares = new Map<string, number>();
  #labels = 0;
  /** What the frame's site and `Address.frame` are known to hold here. */
  #recordedLine = 0;
  #announced = false;

  constructor(
    readonly unit: Unit,
    readonly routine: Routine,
    share: Share,
    holdsGas: boolean,
  ) {
    const { i32, i64 } = unit.binaryen;
    const locals = share === "whole" ? chooseLocals(routine) : [];
    this.parameters = share === "piece" ? 0 : directParameters(routine);
    this.module = unit.module;
    this.#locals = new Map(locals.map((register, index) => [register, index + 1]));
    this.scratch = Math.max(locals.length, this.parameters) + 1;
    this.pointer = this.scratch + 1;
    this.counter = { address: Address.gas, local: holdsGas ? this.pointer + 1 : undefined };
    this.localTypes = [...locals.slice(this.parameters).map(() => i64), i64, i32, ...(holdsGas ? [i64] : [])];
  }

  /** A further local, made at its first use. */
  spare(type: "i32" | "i64", purpose: string): number {
    const name = `${type} ${purpose}`;
    if (!this.#spares.has(name))
      this.#spares.set(name, this.parameters + this.localTypes.push(this.unit.binaryen[type]));
    return this.#spares.get(name)!;
  }

  /** One of the locals that hold nothing between instructions. */
  temporary(type: "i32" | "i64", index: number): number {
    if (index > 0) return this.spare(type, `temporary ${index}`);
    return type === "i64" ? this.scratch : this.pointer;
  }

  /** Nonzero if less than this amount, an i64, is left. */
  lacksGas(amount: Code): Code {
    return this.module.i64.lt_s(readGas(this.unit.binaryen, this.module, this.counter), amount);
  }

  /** The bool for a test's flag. */
  boolOf(flag: Code, negated = false): Code {
    const [ifSet, ifClear] = [!negated, negated].map((truth) => this.module.i64.const(tagged("Bool", Number(truth))));
    return this.module.select(flag, ifSet, ifClear);
  }

  turnsFor(gas: number): void {
    this.leastInlineGas = Math.min(this.leastInlineGas, gas);
  }

  newLabel(): string {
    return `i${this.#labels++}`;
  }

  address(): Code {
    return this.module.local.get(0, this.unit.binaryen.i32);
  }

  loadSlot(slot: number): Code {
    return this.module.i64.load(Offset.frameSlots + slot * 8, 8, this.address());
  }

  storeSlot(slot: number, value: Code): Code {
    return this.module.i64.store(Offset.frameSlots + slot * 8, 8, this.address(), value);
  }

  #globals(): Code {
    return this.module.i32.load(Address.instance, 4, this.module.i32.const(0));
  }

  loadGlobal(global: number): Code {
    return this.module.i64.load(Offset.instanceGlobals + global * 8, 8, this.#globals());
  }

  storeGlobal(global: number, value: Code): Code {
    return this.module.i64.store(Offset.instanceGlobals + global * 8, 8, this.#globals(), value);
  }

  isLocal(register: Register): boolean {
    return this.#locals.has(register);
  }

  get(operand: Operand): Code {
    const { module, unit } = this;
    if (typeof operand === "number") {
      const local = this.#locals.get(operand);
      return local === undefined ? this.loadSlot(operand) : module.local.get(local, unit.binaryen.i64);
    }
    const bits = bitsOf(operand);
    if (bits !== undefined) return module.i64.const(bits);
    const offset = Offset.moduleConstants + unit.pool.indexOf(operand) * 8;
    return module.i64.load(offset, 8, module.global.get("base", unit.binaryen.i32));
  }

  set(register: Register, value: Code): Code {
    const local = this.#locals.get(register);
    return local === undefined ? this.storeSlot(register, value) : this.module.local.set(local, value);
  }

  site(line: number): number {
    return siteOf(line, this.routine.frames);
  }

  storeSite(site: Code): Code {
    return this.module.i32.store(Offset.frameSite, 4, this.address(), site);
  }

  announce(): Code {
    return this.module.i32.store(Address.frame, 4, this.module.i32.const(0), this.address());
  }

  /** Where paths meet, nothing is known of what was stored. */
  forget(): void {
    this.#recordedLine = 0;
    this.#announced = false;
  }

  /**
   * Surrounds a call with what its callee needs: the gas, this function's place for tracebacks, and for the runtime,
   * which frame is the innermost. A call on a slow path may be skipped, so later code cannot count on its stores.
   */
  around(call: Code, type: binaryen.Type, line: number, callee: "runtime" | "direct", isSlow: boolean): Code {
    const { module, unit, counter } = this;
    const steps = publishGas(unit.binaryen, module, counter);
    if (this.#recordedLine !== line) steps.push(this.storeSite(module.i32.const(this.site(line))));
    if (!this.#announced && callee === "runtime") steps.push(this.announce());
    this.#recordedLine = !isSlow || this.#recordedLine === line ? line : 0;
    this.#announced = callee === "runtime" && (!isSlow || this.#announced);

    const refresh = refreshGas(module, counter);
    if (refresh.length === 0 || type === unit.binaryen.none) steps.push(call, ...refresh);
    else {
      const held = type === unit.binaryen.i64 ? this.scratch : this.pointer;
      steps.push(module.local.set(held, call), ...refresh, module.local.get(held, type));
    }
    return steps.length === 1 ? call : module.block(null, steps, type);
  }
}
