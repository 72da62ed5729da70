import { Environment } from "../../../runtime-asm/abi/index.js";
import { immediate, NONE, str } from "../constants.js";
import type { Operand, Register } from "../types.js";
import type { Builder } from "./builder.js";
import type { Global } from "./scope.js";

const BLOCK_VALUES = ["now", "block_num", "block_hash", "chain_id"] as const;

function loadBuiltin(builder: Builder, name: string, target?: Register): Operand {
  const blockValue = BLOCK_VALUES.find((candidate) => candidate === name);
  if (blockValue) return builder.value("environment", [immediate(Environment[blockValue])], target);
  const builtin = builder.scope.builtin(name);
  if (!builtin) builder.effect("failUndefined", [str(name)]);
  return builtin ?? NONE;
}

function ifMissing(builder: Builder, register: Register, body: () => void): void {
  builder.block((present) => {
    builder.branchIf(present, "isMissing", [register], true);
    body();
  });
}

function loadGlobal(builder: Builder, name: string, global: Global): Operand {
  const definition = builder.definitionOf(name);
  const target = builder.temporary();
  if (definition?.kind === "function") return builder.value("makeFunction", [immediate(definition.index)], target);
  builder.emit({ op: "getGlobal", target, global: builder.scope.slotOf(global) });
  if (!definition) ifMissing(builder, target, () => builder.move(target, loadBuiltin(builder, name, target)));
  return target;
}

/** For a name that is not a constant. */
export function loadName(builder: Builder, name: string): Operand {
  const local = builder.locals.get(name);
  if (local !== undefined) {
    if (!builder.bound.has(local)) {
      builder.cleared.add(local);
      ifMissing(builder, local, () => builder.effect("failUnbound", [str(name)]));
    }
    return local;
  }
  if (builder.scope.functionNames.has(name)) builder.scope.functionsReachable = true;
  const global = builder.scope.globals.get(name);
  return global ? loadGlobal(builder, name, global) : loadBuiltin(builder, name);
}

export function storeName(builder: Builder, name: string, source: Operand): void {
  const local = builder.locals.get(name);
  if (local === undefined) {
    builder.emit({ op: "setGlobal", global: builder.scope.slotOf(builder.scope.globals.get(name)!), source });
  } else {
    builder.markBound(builder.move(local, source));
  }
}
