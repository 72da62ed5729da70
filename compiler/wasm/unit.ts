import type binaryen from "binaryen";
import { appendToBlock, type Binaryen } from "../../gas/index.js";
import { MOST_PAGES } from "../../runtime-asm/abi/index.js";
import type { ConstantPool } from "../bytecode/index.js";
import type { Import } from "./imports.js";

export type Code = binaryen.ExpressionRef;

/** The Wasm module that is being built. */
export class Unit {
  readonly module: binaryen.Module;
  /** How many loops have been tried for a call-free body. */
  speculations = 0;
  readonly #imported = new Map<Import, string>();

  constructor(
    readonly binaryen: Binaryen,
    readonly pool: ConstantPool,
    /** Of the version of the rules, by name. */
    readonly prices: Readonly<Record<string, number>>,
  ) {
    this.module = new binaryen.Module();
    this.module.setFeatures(binaryen.Features.SignExt);
    this.module.setMemory(0, MOST_PAGES);
    this.module.addMemoryImport("0", "runtime", "memory");
    this.module.addGlobalImport("base", "contract", "base", binaryen.i32, false);
  }

  typeOf(result: Import["result"]): binaryen.Type {
    return result === "value" ? this.binaryen.i64 : result === "flag" ? this.binaryen.i32 : this.binaryen.none;
  }

  /**
   * A block without a value. binaryen would search all that it is made with for branches to its label, which is
   * quadratic in blocks that nest deeply, so this one is filled afterwards.
   */
  block(label: string, children: readonly Code[]): Code {
    const block = this.module.block(label, [], this.binaryen.none);
    for (const child of children) appendToBlock(this.binaryen, block, child);
    return block;
  }

  call(callee: Import, args: Code[]): Code {
    return this.module.call(this.#imported.get(callee) ?? this.#import(callee), args, this.typeOf(callee.result));
  }

  #import(callee: Import): string {
    const { namespace, name, parameters, result } = callee;
    const { i32, i64, createType } = this.binaryen;
    const internal = `${namespace}.${name}`;
    const types = [...parameters].flatMap((letter) => (letter === "v" ? [i64] : letter === "i" ? [i32] : [i32, i32]));
    this.module.addFunctionImport(internal, namespace, name, createType(types), this.typeOf(result));
    this.#imported.set(callee, internal);
    return internal;
  }
}
