// Evaluates at compile time what cannot fail and cannot change. Anything else gives undefined and runs as code.
import type * as ast from "../../syntax/index.js";
import { bool, int, NONE, tuple } from "../constants.js";
import type { Constant } from "../types.js";
import { constantAttribute } from "./builtins.js";
import { foldDeclaration } from "./declarations.js";

export type Fold = (expression: ast.Expression) => Constant | undefined;

const DECIMAL_DIGITS = 91;
const FOLDED_BITS = 512;

function foldDecimal(text: string): Constant | undefined {
  const [mantissa, exponent = "0"] = text.split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = digits && digits.length + Number(exponent) - fraction.length + 30;
  if (!kept || kept < 0) return { kind: "decimal", scaled: 0n };
  return kept > DECIMAL_DIGITS
    ? undefined
    : { kind: "decimal", scaled: BigInt(digits.slice(0, kept).padEnd(kept, "0")) };
}

const isModest = (value: bigint): boolean => BigInt.asIntN(FOLDED_BITS, value) === value;

function foldIntegers(left: bigint, operator: ast.BinaryOperator, right: bigint): bigint | undefined {
  if (!isModest(left) || !isModest(right)) return undefined;
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "*") return left * right;
  if (right < 0n || right > FOLDED_BITS) return undefined;
  if (operator === "<<") return left << right;
  return operator === "**" && left.toString(2).length * Number(right) <= 2 * FOLDED_BITS ? left ** right : undefined;
}

/** Tuples nest only as deep as one expression does: those that hold named tuples are built at run time. */
export function foldTuple(elements: readonly ast.Expression[], fold: Fold): Constant | undefined {
  const items: Constant[] = [];
  for (const element of elements) {
    const item = fold(element);
    if (!item || (element.kind === "Name" && (item.kind === "tuple" || item.kind === "store"))) return undefined;
    items.push(item);
  }
  return tuple(items);
}

function evaluate(expression: ast.Expression, fold: Fold): Constant | undefined {
  switch (expression.kind) {
    case "None":
      return NONE;
    case "Bool":
      return bool(expression.value);
    case "Int":
      return int(expression.value);
    case "Float":
      return foldDecimal(expression.text);
    case "Str":
      return { kind: "str", codePoints: expression.codePoints };
    case "Bytes":
      return { kind: "bytes", value: expression.value };
    case "Tuple":
      return foldTuple(expression.elements, fold);
    case "Unary": {
      const operand = expression.operator === "-" ? fold(expression.operand) : undefined;
      if (operand?.kind === "decimal") return { kind: "decimal", scaled: -operand.scaled };
      return operand?.kind === "int" && isModest(operand.value) ? int(-operand.value) : undefined;
    }
    case "Binary": {
      const first = fold(expression.first);
      let value = first?.kind === "int" ? first.value : undefined;
      for (const { operator, operand } of expression.rest) {
        const right = value === undefined ? undefined : fold(operand);
        if (right?.kind !== "int") return undefined;
        value = foldIntegers(value!, operator, right.value);
      }
      return value === undefined ? undefined : int(value);
    }
    case "Attribute": {
      const value = fold(expression.value);
      return value && constantAttribute(value, expression.name);
    }
    case "Call":
      return foldDeclaration(expression, fold);
    default:
      return undefined;
  }
}

/** Remembers each answer, so that asking again at every level of a tree stays linear. */
export function folder(lookUp: (name: string) => Constant | undefined): Fold {
  const known = new Map<ast.Expression, Constant | undefined>();
  const fold: Fold = (expression) => {
    if (expression.kind === "Name") return lookUp(expression.name);
    if (!known.has(expression)) known.set(expression, evaluate(expression, fold));
    return known.get(expression);
  };
  return fold;
}
