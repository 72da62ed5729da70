import type { OperationName } from "../../../gas/index.js";
import type * as ast from "../../syntax/index.js";
import { immediate, NONE, str } from "../constants.js";
import type { Argument, Operand, Register } from "../types.js";
import type { Builder } from "./builder.js";
import { constructorOf, memberOf, ownerOf } from "./builtins.js";
import { lowerCall } from "./calls.js";
import { lowerBoolOp, lowerCompare, lowerIfExp } from "./conditions.js";
import { lowerComprehension, lowerDict, lowerFString, lowerSequence } from "./displays.js";
import { loadName } from "./variables.js";

export const BINARY: Readonly<Partial<Record<ast.BinaryOperator, OperationName>>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "//": "floorDivide",
  "%": "modulo",
  "**": "power",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  "&": "bitAnd",
  "|": "bitOr",
  "^": "bitXor",
};
const UNARY = { "+": "positive", "-": "negate", "~": "invert" } as const;

export const lowerAll = (builder: Builder, expressions: readonly ast.Expression[]): Operand[] =>
  expressions.map((expression) => lowerExpression(builder, expression));

export const attribute = (name: string): Argument[] => [{ kind: "attribute", name }, str(name)];

export const isHash = (operand: Operand): boolean =>
  typeof operand !== "number" && operand.kind === "store" && operand.of.endsWith("Hash");

/** Applies an operation to arguments whose temporaries it frees. */
export function apply(
  builder: Builder,
  at: ast.Position,
  name: OperationName,
  args: () => readonly Argument[],
  target?: Register,
): Register {
  const evaluated = builder.releasing(args);
  builder.line = at.line;
  return builder.value(name, evaluated, target);
}

function lowerBinary(builder: Builder, chain: ast.Binary, target?: Register): Operand {
  const result = builder.releasing(() => {
    const accumulator = builder.temporary();
    let left = lowerExpression(builder, chain.first, accumulator);
    chain.rest.forEach(({ operator, operand }, index) => {
      const into = index === chain.rest.length - 1 ? (target ?? accumulator) : accumulator;
      left = apply(builder, chain, BINARY[operator]!, () => [left, lowerExpression(builder, operand)], into);
    });
    return left;
  });
  return target ?? builder.move(builder.temporary(), result);
}

function lowerAttribute(builder: Builder, expression: ast.Attribute, target?: Register): Operand {
  const constant = builder.fold(expression.value);
  const owner = constant && ownerOf(constant);
  const native = owner && memberOf(owner, expression.name);
  if (constant && native?.form === "attribute") {
    const into = target ?? builder.temporary();
    builder.emit({ op: "native", target: into, native, args: [constant] });
    return into;
  }
  const args = (): Argument[] => [lowerExpression(builder, expression.value), ...attribute(expression.name)];
  return apply(builder, expression, "getAttribute", args, target);
}

/**
 * Gives an operand that holds the value: a constant, a local's own register, or a temporary. The last instruction may
 * write to `target` instead of a new temporary; nothing writes to it earlier, so the expression may read it.
 */
export function lowerExpression(builder: Builder, expression: ast.Expression, target?: Register): Operand {
  const constant = builder.fold(expression);
  if (constant) return constant;
  builder.line = expression.line;
  switch (expression.kind) {
    case "Name":
      return loadName(builder, expression.name);
    case "Float": {
      // Out of range, which is an error only when the literal is reached.
      const into = builder.temporary();
      builder.emit({ op: "native", target: into, native: constructorOf("Decimal")!, args: [str(expression.text)] });
      return into;
    }
    case "Binary":
      return lowerBinary(builder, expression, target);
    case "Unary": {
      const args = (): Operand[] => [lowerExpression(builder, expression.operand)];
      if (expression.operator !== "not") return apply(builder, expression, UNARY[expression.operator], args, target);
      const test = { name: "isTrue", args: builder.releasing(args), negated: true } as const;
      const into = target ?? builder.temporary();
      builder.emit({ op: "test", target: into, test });
      return into;
    }
    case "BoolOp":
      return lowerBoolOp(builder, expression);
    case "Compare":
      return lowerCompare(builder, expression);
    case "IfExp":
      return lowerIfExp(builder, expression);
    case "Call":
      return lowerCall(builder, expression, target);
    case "Attribute":
      return lowerAttribute(builder, expression, target);
    case "Subscript": {
      const name = isHash(builder.fold(expression.value) ?? NONE) ? "hashGet" : "getItem";
      return apply(builder, expression, name, () => lowerAll(builder, [expression.value, expression.index]), target);
    }
    case "Slice": {
      const bounds = [expression.lower, expression.upper, expression.step];
      const args = (): Operand[] => bounds.map((bound) => (bound ? lowerExpression(builder, bound) : NONE));
      return apply(builder, expression, "buildSlice", args);
    }
    case "List":
    case "Tuple":
      return lowerSequence(builder, expression, expression.kind, expression.elements);
    case "Dict":
      return lowerDict(builder, expression);
    case "ListComp":
    case "DictComp":
      return lowerComprehension(builder, expression);
    case "FString":
      return lowerFString(builder, expression);
    case "FormattedValue": {
      const { value, conversion, spec } = expression;
      if (!conversion && !spec) return apply(builder, expression, "toStr", () => [lowerExpression(builder, value)]);
      return apply(builder, expression, "formatField", () => [
        lowerExpression(builder, value),
        immediate(conversion?.charCodeAt(0) ?? 0),
        spec ? lowerFString(builder, spec) : str(""),
      ]);
    }
    default:
      throw new Error(`Line ${expression.line}: the linter let a ${expression.kind} through`);
  }
}

export function lowerInto(builder: Builder, expression: ast.Expression, target: Register): void {
  builder.releasing(() => builder.move(target, lowerExpression(builder, expression, target)));
}
