import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { UserError } from "../../cli/index.js";

/** The driver is not compiled, so it stays beside this file's source. */
export const ORACLE = fileURLToPath(new URL("../../../tools/conformance/oracle.py", import.meta.url));

/** Xian's interpreter in a child process, which answers steps in order. */
export class Interpreter {
  readonly #command: string;
  readonly #patience: number;
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #receipts: AsyncIterator<string>;
  #startError?: Error;

  /** `command` is a program and its arguments, separated by spaces. Each step may take `seconds`. */
  constructor(command: string, seconds: number) {
    const [program, ...flags] = command.trim().split(/\s+/);
    this.#command = command;
    this.#patience = seconds;
    this.#child = spawn(program, [...flags, ORACLE, "python", "-"], { stdio: ["pipe", "pipe", "inherit"] });
    this.#child.on("error", (error) => {
      this.#startError = error;
    });
    // If the pipe breaks, a receipt goes missing, and that is what is reported.
    this.#child.stdin.on("error", () => {});
    this.#receipts = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
  }

  async run(steps: readonly string[]): Promise<string[]> {
    this.#child.stdin.write(steps.map((step) => `${step}\n`).join(""));
    const receipts: string[] = [];
    for (const step of steps) receipts.push(await this.#receiptOf(step));
    return receipts;
  }

  close(): void {
    this.#child.stdin.end();
  }

  async #receiptOf(step: string): Promise<string> {
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), this.#patience * 1000);
    const { done, value } = await this.#receipts.next();
    clearTimeout(timer);
    if (!done) return value;
    if (this.#startError) throw new UserError(`Cannot run "${this.#command}": ${this.#startError.message}`);
    const cause = this.#child.killed ? `took more than ${this.#patience} s` : "stopped";
    throw new UserError(`The interpreter ("${this.#command}") ${cause} at this step: ${step.slice(0, 200)}`);
  }
}
