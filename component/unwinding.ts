// A step that fails must leave a deep stack at once. A trap would end the instance, and Node 20 and Wasmtime have no
// form of Wasm exceptions in common. So a global flag is raised, and each caller that finds it raised returns.
import type { Func } from "./object.js";

export const UNWINDING = "$unwinding";

/** Stands for whatever the table holds. */
const INDIRECT = "call_indirect";
const CALL = /\n *(?:call (\S+)|call_indirect).*/g;

/** The functions from which one of `raisers` can be reached. */
function mayUnwind(functions: readonly Func[], raisers: readonly string[]): Set<string> {
  const callers = new Map<string, Set<string>>();
  for (const { symbol, body } of functions) {
    if (body.includes("return_call")) throw new Error("A tail call cannot be linked into a component");
    for (const [, callee = INDIRECT] of body.matchAll(CALL)) {
      callers.set(callee, (callers.get(callee) ?? new Set<string>()).add(symbol));
    }
  }
  const found = new Set([INDIRECT, ...raisers]);
  for (const callee of found) for (const caller of callers.get(callee) ?? []) found.add(caller);
  return found;
}

/** The text of the functions, with a test of the flag after every call that may raise it. */
export function withUnwinding(functions: readonly Func[], raisers: readonly string[]): string[] {
  const unwinds = mayUnwind(functions, raisers);
  return functions.map(({ symbol, head, result, body }) => {
    if (!unwinds.has(symbol)) return `${head}${body})`;
    const checked = body.replace(CALL, (call, callee = INDIRECT) =>
      unwinds.has(callee) ? `${call}\nglobal.get ${UNWINDING} br_if $unwound` : call,
    );
    // The inner block takes the branches that left the function by depth.
    const zeros = result.replace(/\w+/g, (type) => (type === "v128" ? "v128.const i64x2 0 0" : `${type}.const 0`));
    return `${head}\nblock $unwound block (result ${result})${checked}\nend return end ${zeros})`;
  });
}
