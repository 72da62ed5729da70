import type { Memory } from "../memory.js";

/** The runtime's exports: the operations and natives of the gas table, and those of assembly/exports.ts. */
export type RuntimeExports = Record<string, (...args: (bigint | number)[]) => unknown>;

export interface Runtime {
  readonly exports: RuntimeExports;
  readonly memory: Memory;
}

/** Runs one of a module's routines, whose arguments are in the frame. */
export type Enter = (routine: number, frame: number) => bigint;

export interface Code {
  readonly image: Uint8Array;
  /** Whether `link` gives a Wasm function, which the runtime can call without leaving Wasm. */
  readonly isWasm: boolean;
  /** `module` is where the runtime has built the image. */
  link(runtime: Runtime, module: number): Enter;
}

/** Why the compiler refuses a source. */
export interface Refusal {
  readonly refusal: string;
}

/** Turns source into code. It throws only for a fault of its own. */
export type Backend = (source: string) => Code | Refusal;
