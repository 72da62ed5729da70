// The bytecode is a register machine with Wasm's structured control flow: a branch leaves a block or restarts a loop.
import type { OperationName, Rules } from "../../gas/index.js";
import type { KindName, Native } from "../../runtime-asm/abi/index.js";
import type { Edges } from "./probes.js";

export type StoreKind = "Variable" | "Hash" | "ForeignVariable" | "ForeignHash";

export interface EventField {
  readonly name: string;
  readonly types: readonly KindName[];
  readonly indexed: boolean;
}

/** A value that exists before any transaction does. All are immutable, so transactions can share them. */
export type Constant =
  | { readonly kind: "none" | "missing" }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "int"; readonly value: bigint }
  /** The value times 10^30. */
  | { readonly kind: "decimal"; readonly scaled: bigint }
  | { readonly kind: "str"; readonly codePoints: readonly number[] }
  | { readonly kind: "bytes"; readonly value: Uint8Array }
  | { readonly kind: "tuple"; readonly items: readonly Constant[] }
  | { readonly kind: "type" | "library"; readonly of: KindName }
  | { readonly kind: "native"; readonly native: Native }
  | {
      readonly kind: "store";
      readonly of: StoreKind;
      /** Absent for the contract's own stores: one artefact serves under any name. */
      readonly contract?: string;
      readonly name: string;
      readonly default: Constant;
      readonly type: Constant;
    }
  | { readonly kind: "event"; readonly name: string; readonly fields: readonly EventField[] }
  /** `importlib.Func` and `importlib.Var`. */
  | { readonly kind: "interfaceFunc" | "interfaceVar"; readonly name: string; readonly detail: Constant };

export type Register = number;
export type Operand = Register | Constant;
export type Immediate =
  { readonly kind: "immediate"; readonly value: number } | { readonly kind: "attribute"; readonly name: string };
export type Argument = Operand | Immediate;
export type Label = number;

/** A runtime operation that gives a flag. */
export interface Test {
  readonly name: OperationName;
  readonly args: readonly Operand[];
  readonly negated: boolean;
}

export type Action =
  | { readonly op: "charge"; readonly gas: number }
  | { readonly op: "move"; readonly target: Register; readonly source: Operand }
  | { readonly op: "getGlobal"; readonly target: Register; readonly global: number }
  | { readonly op: "setGlobal"; readonly global: number; readonly source: Operand }
  | {
      readonly op: "runtime";
      readonly target?: Register;
      readonly name: OperationName;
      readonly args: readonly Argument[];
    }
  | { readonly op: "test"; readonly target: Register; readonly test: Test }
  | { readonly op: "native"; readonly target: Register; readonly native: Native; readonly args: readonly Operand[] }
  | { readonly op: "call"; readonly target: Register; readonly callee: number; readonly args: readonly Operand[] }
  | { readonly op: "block" | "loop" | "end" | "branch"; readonly label: Label }
  | { readonly op: "branchIf"; readonly label: Label; readonly test: Test }
  /** Branches if the counter, a small int, is 0; otherwise takes 1 from it. */
  | { readonly op: "countDown"; readonly label: Label; readonly counter: Register }
  | { readonly op: "return"; readonly source: Operand };

export type Instruction = Action & { readonly line: number };

/** A parameter's default: a constant, or a global that the module's body sets when it reaches the `def`. */
export type Default = Constant | { readonly kind: "global"; readonly global: number };

/** Parameters take the first registers: positional, keyword-only, then `*args` and `**kwargs`. */
export interface Signature {
  readonly names: readonly string[];
  readonly positional: number;
  readonly defaults: readonly Default[];
  readonly rest: boolean;
  readonly keywordRest: boolean;
}

export interface Routine {
  readonly line: number;
  readonly parameters: number;
  readonly registers: number;
  /** Registers that may be read before they are set. They start out missing. */
  readonly cleared: readonly Register[];
  /** How much of the call-depth limit a call takes. */
  readonly frames: number;
  readonly code: readonly Instruction[];
  /** Only if the module was lowered with probes. */
  readonly edges?: Edges;
}

export interface BytecodeFunction extends Routine {
  readonly name: string;
  readonly role: "private" | "export" | "constructor";
  readonly signature: Signature;
  /** For `typecheck=True`: an annotation for each parameter, and one for the result. */
  readonly annotations?: readonly Constant[];
  /** What the source says of each parameter, in the same form. Nothing checks these, so they only guide guesses. */
  readonly hints?: readonly Constant[];
}

export interface BytecodeModule {
  readonly rules: Rules;
  readonly globals: number;
  readonly functions: readonly BytecodeFunction[];
  /** Its index in calls follows the last function's. */
  readonly body: Routine;
  /** The stores declared at the top level, for `importlib.enforce_interface`. */
  readonly stores: readonly { readonly name: string; readonly of: StoreKind }[];
  /** The names that events are assigned to there, for the same. */
  readonly eventNames: readonly string[];
  readonly events: readonly Extract<Constant, { kind: "event" }>[];
  /** Whether its code can reach the `zk` module by that name. */
  readonly usesZk: boolean;
}

export const routinesOf = (module: BytecodeModule): readonly Routine[] => [...module.functions, module.body];
