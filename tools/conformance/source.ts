import type { Fields } from "./receipts.js";

/** A contract's top-level statements, each with its decorators and its body. */
export const declarationsOf = (code: string): string[] => code.split(/(?<!^@.*\n)^(?=[^\s)\]}])/m);

/** The declarations without the exports that nothing else names, other than `kept`. */
export function withoutOtherExports(code: string, kept: unknown): string {
  const isNeeded = (declaration: string): boolean => {
    const name = /^@export.*\ndef (\w+)/.exec(declaration)?.[1];
    return !name || name === kept || code.split(new RegExp(`\\b${name}\\b`)).length > 2;
  };
  return declarationsOf(code).filter(isNeeded).join("");
}

/** The code that a step brings, or the part of its contract that a call can reach. */
export function sourceOf(steps: readonly Fields[], index: number): string {
  const step = steps[index];
  if (step.op !== "call") return String(step.code ?? "");
  const deployment = steps.findLast(({ op, name }, at) => at < index && op === "deploy" && name === step.contract);
  return withoutOtherExports(String(deployment?.code ?? ""), step.function);
}
