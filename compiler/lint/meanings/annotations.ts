import type { KindName } from "../../../runtime-asm/abi/index.js";
import { lowerAnnotation } from "../../bytecode/lower/annotations.js";
import type { Expression } from "../../syntax/index.js";

/** The kinds that an annotation's outer type accepts, if it names one. Contracts annotate every amount as float. */
export function annotatedKinds(annotation: Expression | undefined): KindName[] | undefined {
  const outer = lowerAnnotation(annotation?.kind === "Subscript" ? annotation.value : annotation);
  if (outer.kind !== "type") return undefined;
  return outer.of === "Float" ? ["Int", "Decimal", "Float"] : [outer.of];
}
