import type { OperationName } from "../../../gas/index.js";
import { Offset, tagged } from "../../../runtime-asm/abi/index.js";
import { type Argument, type Immediate, immediateValue, type Operand } from "../../bytecode/index.js";
import { DICTS } from "./dicts.js";
import { INTEGERS } from "./integers.js";
import type { Emit, Shortcut } from "./path.js";
import { SEQUENCES } from "./sequences.js";
import { TEXTS } from "./texts.js";

export { addField } from "./dicts.js";
export { type Emit, Path, type Scope, type Shortcut } from "./path.js";

const SHORTCUTS = new Map<string, readonly Shortcut[]>();
for (const [name, shortcuts] of [INTEGERS, SEQUENCES, TEXTS, DICTS].flatMap((table) => Object.entries(table))) {
  SHORTCUTS.set(name, [...(SHORTCUTS.get(name) ?? []), ...shortcuts]);
}

/** The paths for an operation, or for the runtime's function of a native, in the order that they are tried. */
export const shortcutsFor = (name: string): readonly Shortcut[] => SHORTCUTS.get(name) ?? [];

const isMissing: Emit = (path, operand) => path.i64.eq(path.get(operand), path.i64.const(tagged("Missing")));
const hasSameBits: Emit = (path, first, second) => path.i64.eq(path.get(first), path.get(second));

const itemAt: Emit = (path, items, index) => {
  const offset = immediateValue(index as unknown as Immediate) * 8;
  return path.i64.load(offset, 8, path.i32.load(Offset.listItems, 4, path.payload(items)));
};

const isSingleton = (operand: Operand): boolean =>
  typeof operand !== "number" && (operand.kind === "none" || operand.kind === "bool");

/** These never bail and are no larger than a call, so all code takes them. */
export function unconditional(name: OperationName, args: readonly Argument[]): Emit | undefined {
  if (name === "identical") return isSingleton(args[1] as Operand) ? hasSameBits : undefined;
  return name === "isMissing" ? isMissing : name === "itemAt" ? itemAt : undefined;
}
