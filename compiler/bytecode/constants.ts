import { attributeNumber, fitsSmall, Kind, tagged } from "../../runtime-asm/abi/index.js";
import type { Argument, Constant, Immediate } from "./types.js";

export const NONE: Constant = { kind: "none" };
export const MISSING: Constant = { kind: "missing" };

export const int = (value: bigint | number): Constant => ({ kind: "int", value: BigInt(value) });
export const bool = (value: boolean): Constant => ({ kind: "bool", value });
export const tuple = (items: readonly Constant[]): Constant => ({ kind: "tuple", items });
export const str = (text: string): Constant => ({
  kind: "str",
  codePoints: Array.from(text, (character) => character.codePointAt(0)!),
});
export const immediate = (value: number): Immediate => ({ kind: "immediate", value });

export const isImmediate = (argument: Argument): argument is Immediate =>
  typeof argument !== "number" && (argument.kind === "immediate" || argument.kind === "attribute");

export const immediateValue = (argument: Immediate): number =>
  argument.kind === "immediate" ? argument.value : attributeNumber(argument.name);

/** The tagged value of a constant that needs no memory. */
export function bitsOf(constant: Constant): bigint | undefined {
  switch (constant.kind) {
    case "none":
      return tagged("None");
    case "missing":
      return tagged("Missing");
    case "bool":
      return tagged("Bool", Number(constant.value));
    case "int":
      return fitsSmall(constant.value) ? constant.value << 1n : undefined;
    case "type":
      return tagged("Type", Kind[constant.of]);
    case "library":
      return tagged(constant.of);
    case "native":
      return tagged("Native", constant.native.id);
    default:
      return undefined;
  }
}
