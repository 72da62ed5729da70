// Inline paths. Each handles only operands on which the runtime's operation neither charges nor allocates, and
// branches to the slow path for any other, so taking one can never change a receipt.
import type { OperationName } from "../../gas/index.js";
import { Offset, tagged, tagOf } from "../../runtime-asm/abi/index.js";
import { type Argument, isImmediate, type Operand } from "../bytecode/index.js";
import { ARITHMETIC, COMPARISONS } from "./integers.js";
import { type Path, Shape } from "./path.js";
import { SEQUENCES } from "./sequences.js";
import type { Code } from "./unit.js";

/** Gives the result (or the effect), or undefined if it has no path for these operands. */
export type Shortcut = (path: Path, first: Operand, second: Operand, third: Operand) => Code | undefined;
export type Shortcuts = Readonly<Partial<Record<OperationName, Shortcut>>>;

const isTrue: Shortcut = (path, operand) => {
  const { i32, i64 } = path;
  const tag = (): Code => i32.wrap(path.get(operand));
  path.bailIf(i32.and(tag(), i32.ne(tag(), i32.const(tagOf("Bool")))));
  const isZero = i64.eqz(path.get(operand));
  return i32.eqz(i32.or(isZero, i64.eq(path.get(operand), i64.const(tagged("Bool")))));
};

const HOT_SHORTCUTS: Shortcuts = { ...ARITHMETIC, ...COMPARISONS, ...SEQUENCES, isTrue };

const isSingleton = (operand: Operand): boolean =>
  typeof operand !== "number" && (operand.kind === "none" || operand.kind === "bool");

/** These have no slow path and are no larger than a call, so all code takes them. */
function unconditional(path: Path, name: OperationName, [first, second]: readonly Argument[]): Code | undefined {
  const { i32, i64 } = path;
  const operand = first as Operand;
  if (name === "isMissing") return i64.eq(path.get(operand), i64.const(tagged("Missing")));
  if (name === "identical" && isSingleton(second as Operand)) {
    return i64.eq(path.get(operand), path.get(second as Operand));
  }
  if (name !== "itemAt" || !isImmediate(second) || second.kind !== "immediate") return undefined;
  return i64.load(second.value * 8, 8, i32.load(Offset.listItems, 4, path.payload(operand)));
}

export function shortcut(path: Path, name: OperationName, args: readonly Argument[], isHot: boolean): Code | undefined {
  const [first, second, third] = args as Operand[];
  const result =
    unconditional(path, name, args) ?? (isHot ? HOT_SHORTCUTS[name]?.(path, first, second, third) : undefined);
  return path.hopeless ? undefined : result;
}

/** The shape of what an inline path gives, or 0. */
export const resultShape = (name: OperationName): number => (name in ARITHMETIC || name === "length" ? Shape.small : 0);

/** The bool for a test's flag. */
export function boolOf({ frame: { module } }: Pick<Path, "frame">, flag: Code, negated: boolean): Code {
  const [ifSet, ifClear] = [!negated, negated].map((truth) => module.i64.const(tagged("Bool", Number(truth))));
  return module.select(flag, ifSet, ifClear);
}
