import type binaryen from "binaryen";
import type { Binaryen } from "../../gas/index.js";
import { MOST_PAGES } from "../../runtime-asm/abi/index.js";
import type { ConstantPool } from "../bytecode/index.js";

export type Code = binaryen.ExpressionRef;

export interface Import {
  readonly namespace: string;
  readonly name: string;
  /** As in the table of operations. */
  readonly parameters: string;
  readonly result: "value" | "flag" | "none" | "never";
}

/** The Wasm module that is being built. */
export class Unit {
  readonly module: binaryen.Module;
  readonly #imported = new Set<string>();

  constructor(
    readonly binaryen: Binaryen,
    readonly pool: ConstantPool,
  ) {
    this.module = new binaryen.Module();
    this.module.setFeatures(binaryen.Features.SignExt);
    this.module.setMemory(0, MOST_PAGES);
    this.module.addMemoryImport("0", "runtime", "memory");
    this.module.addGlobalImport("base", "contract", "base", binaryen.i32, false);
  }

  /** Imports a function at its first use. */
  call({ namespace, name, parameters, result }: Import, args: Code[]): Code {
    const { i32, i64, none } = this.binaryen;
    const type = { value: i64, flag: i32, none, never: none }[result];
    const internal = `${namespace}.${name}`;
    if (!this.#imported.has(internal)) {
      this.#imported.add(internal);
      const types = [...parameters].flatMap((letter) => (letter === "v" ? [i64] : letter === "i" ? [i32] : [i32, i32]));
      this.module.addFunctionImport(internal, namespace, name, this.binaryen.createType(types), type);
    }
    return this.module.call(internal, args, type);
  }
}
