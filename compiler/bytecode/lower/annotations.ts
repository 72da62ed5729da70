import type * as ast from "../../syntax/index.js";
import { MISSING, NONE, tuple } from "../constants.js";
import type { Constant } from "../types.js";
import { BUILTINS } from "./builtins.js";
import { folder } from "./fold.js";

const typeOf = (of: "List" | "Dict" | "TypeUnion" | "None"): Constant => ({ kind: "type", of });

/**
 * What the runtime checks a value against: a type; a tuple of `list` or `dict` and the annotations of its contents;
 * a tuple of `Union` and types; the missing value for no check; or None for an annotation that is no type.
 */
export function lowerAnnotation(annotation: ast.Expression | undefined): Constant {
  if (!annotation) return MISSING;
  if (annotation.kind === "Subscript") {
    const base = lowerAnnotation(annotation.value);
    const parts = (annotation.index.kind === "Tuple" ? annotation.index.elements : [annotation.index]).map(
      lowerAnnotation,
    );
    if (base.kind === "type" && base.of === "List" && parts.length > 0) return tuple([base, parts[0]]);
    return base.kind === "type" && base.of === "Dict" && parts.length === 2 ? tuple([base, ...parts]) : base;
  }
  if (annotation.kind === "Binary" && annotation.rest.every(({ operator }) => operator === "|")) {
    const members = [annotation.first, ...annotation.rest.map(({ operand }) => operand)];
    const types = members.map((member) => (member.kind === "None" ? typeOf("None") : lowerAnnotation(member)));
    return types.every(({ kind }) => kind === "type") ? tuple([typeOf("TypeUnion"), ...types]) : NONE;
  }
  const constant = folder((name) => BUILTINS.get(name))(annotation);
  if (constant?.kind !== "type") return NONE;
  return constant.of === "Any" ? MISSING : constant;
}
