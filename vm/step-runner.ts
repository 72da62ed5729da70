import { Address, StepOutcome } from "../runtime-asm/abi/index.js";
import { differenceFrom } from "./expectation.js";
import { type Call, type ContractGas, fieldsOf, readReceipt, readSpending, roomFor, writeFields } from "./fields.js";
import { Machine, type MachineParts } from "./machine.js";
import { decoder, encoder } from "./memory.js";
import type { BareReceipt } from "./receipt.js";
import type { StateStore } from "./state/store.js";
import { answerStep, type Lint, MalformedStepError, MOST_STEP_BYTES, parseStep, TOO_LONG } from "./steps.js";

export interface EngineParts extends MachineParts {
  readonly lint: Lint;
}

export interface ScriptListener {
  /** Receipts as lines of UTF-8, in order. The bytes are good only until it returns. */
  receipts(lines: Uint8Array): void;
  /** A receipt differs from its step's `expect`. */
  difference?(line: number, description: string): void;
  /** Is shown at least every step that has an `expect`, or a field that its `op` does not read. */
  inspect?(line: number, step: Record<string, unknown>): void;
}

/** The half of an engine that takes and gives encoded steps and receipts, as docs/replay.md defines them. */
export class StepRunner {
  readonly #machine: Machine;
  readonly #lint: Lint;

  constructor(parts: EngineParts) {
    this.#machine = new Machine(parts);
    this.#lint = parts.lint;
    this.restoreEnvironment("null");
  }

  /** The version of the rules that it follows. */
  get rules(): number {
    return this.#machine.rules;
  }

  /** It may be changed or replaced between steps. */
  get store(): StateStore {
    return this.#machine.storage.store;
  }

  set store(store: StateStore) {
    this.#machine.storage.store = store;
  }

  /** Runs one step and gives its receipt. With `simulate`, a transaction's writes are dropped. */
  execute(step: string, options?: { simulate?: boolean }): string {
    const outcome = this.#run(step, options?.simulate);
    return outcome === StepOutcome.receipt ? this.#machine.outputText : answerStep(step, this.store, this.#lint);
  }

  /** As `execute`, in UTF-8. */
  executeBytes(step: Uint8Array, options?: { simulate?: boolean }): Uint8Array {
    return this.#answer(step, this.#run(step, options?.simulate)).slice();
  }

  /** As `execute`, for a call whose fields the caller has already read. Its writes go to the store alone. */
  executeCall(call: Call): BareReceipt {
    const machine = this.#machine;
    const fields = fieldsOf(call);
    const room = roomFor(fields);
    if (room > 3 * MOST_STEP_BYTES) throw new MalformedStepError(TOO_LONG);
    const address = machine.reserve(room);
    writeFields(machine.memory, fields, address);
    machine.storage.isSimulating = false;
    machine.runFields(address, call.chi);
    this.#checkedOutcome();
    return readReceipt(machine.memory);
  }

  /** Where the gas of the `executeCall` that has just returned went. It is empty after a failure, and under rules 1. */
  calledGas(): ContractGas {
    return readSpending(this.#machine.memory);
  }

  /**
   * Runs whole lines of a script, which is the fastest way to run many steps. `firstLine` numbers them for errors, and
   * the result is the number of the line that follows. The receipts of the steps before a malformed one are delivered.
   */
  executeLines(script: Uint8Array, listener: ScriptListener, firstLine = 1): number {
    const machine = this.#machine;
    const { memory } = machine;
    let line = firstLine;
    let start = machine.reserve(script.length);
    const end = start + script.length;
    memory.bytes.set(script, start);
    machine.storage.isSimulating = false;
    while (start < end) {
      try {
        if (machine.runLines(start, end)) break;
      } finally {
        line += memory.word(Address.batchLines);
        const size = memory.word(Address.batchSize);
        if (size > 0) listener.receipts(memory.slice(Address.arena, size));
      }
      this.#finishLine(line - 1, listener);
      start = memory.word(Address.lineEnd) + 1;
    }
    return line;
  }

  /** Sets the default `env` from its encoded text, and leaves the state alone. */
  protected restoreEnvironment(encoded: string): void {
    this.#run(`{"op":"reset","env":${encoded}}`);
  }

  #finishLine(line: number, listener: ScriptListener): void {
    const { memory } = this.#machine;
    const start = memory.word(Address.lineStart);
    const step = memory.slice(start, memory.word(Address.lineEnd) - start);
    try {
      const fields = memory.word(Address.needsHost) ? parseStep(decoder.decode(step)) : undefined;
      if (fields) listener.inspect?.(line, fields);
      const expect = fields?.expect;
      const receipt = this.#answer(step, this.#checkedOutcome());
      const ended = new Uint8Array(receipt.length + 1).fill(0x0a, -1);
      ended.set(receipt);
      listener.receipts(ended);
      const difference = expect && differenceFrom(expect as Record<string, unknown>, JSON.parse(decoder.decode(ended)));
      if (difference) listener.difference?.(line, difference as string);
    } catch (error) {
      throw error instanceof MalformedStepError ? new MalformedStepError(error.reason, line) : error;
    }
  }

  #run(step: string | Uint8Array, simulate = false): number {
    const machine = this.#machine;
    if (step.length > MOST_STEP_BYTES) throw new MalformedStepError(TOO_LONG);
    let size = typeof step === "string" ? step.length * 3 : step.length;
    const start = machine.reserve(size);
    if (typeof step === "string") size = machine.memory.offer(step, start, size);
    else machine.memory.bytes.set(step, start);
    machine.storage.isSimulating = simulate;
    machine.runStep(start, start + size);
    return this.#checkedOutcome();
  }

  #checkedOutcome(): number {
    const { outcome } = this.#machine;
    if (outcome === StepOutcome.malformed) throw new MalformedStepError(JSON.parse(this.#machine.outputText));
    return outcome;
  }

  #answer(step: string | Uint8Array, outcome: number): Uint8Array {
    if (outcome === StepOutcome.receipt) return this.#machine.output;
    return encoder.encode(answerStep(typeof step === "string" ? step : decoder.decode(step), this.store, this.#lint));
  }
}
