import type { OperationName } from "../../../gas/index.js";
import type * as ast from "../../syntax/index.js";
import type { Label, Operand, Register, Test } from "../types.js";
import type { Builder } from "./builder.js";
import { lowerExpression, lowerInto } from "./expressions.js";

const COMPARISONS: Readonly<Record<ast.CompareOperator, readonly [OperationName, negated: boolean]>> = {
  "==": ["equal", false],
  "!=": ["notEqual", false],
  "<": ["less", false],
  "<=": ["lessEqual", false],
  ">": ["greater", false],
  ">=": ["greaterEqual", false],
  is: ["identical", false],
  "is not": ["identical", true],
  in: ["isIn", false],
  "not in": ["isIn", true],
};

/** Evaluates the operands of a chain in turn, and hands over each comparison before the next operand runs. */
function eachComparison(builder: Builder, chain: ast.Compare, use: (test: Test, isLast: boolean) => void): void {
  let left = lowerExpression(builder, chain.first);
  const carried = chain.rest.length > 1 ? builder.temporary() : undefined;
  chain.rest.forEach(({ operator, operand }, index) => {
    builder.releasing(() => {
      const right = lowerExpression(builder, operand);
      const [name, negated] = COMPARISONS[operator];
      const isLast = index === chain.rest.length - 1;
      builder.line = chain.line;
      use({ name, args: [left, right], negated }, isLast);
      if (!isLast) left = typeof right === "number" ? builder.move(carried!, right) : right;
    });
  });
}

const opposite = (test: Test): Test => ({ ...test, negated: !test.negated });

/** Lowers a branch that is taken if a condition's truth is `when`. A constant is no choice. */
function condition(builder: Builder, tested: ast.Expression, when: boolean, label: Label, lower: () => void): void {
  if (!builder.prober || builder.fold(tested)) lower();
  else builder.choice(tested, label, when ? ["true", "false"] : ["false", "true"], lower);
}

function branchOnChain(builder: Builder, chain: ast.Compare, when: boolean, label: Label): void {
  builder.block((failed) => {
    eachComparison(builder, chain, (test, isLast) => {
      if (isLast && when) builder.emit({ op: "branchIf", label, test });
      else builder.emit({ op: "branchIf", label: when ? failed : label, test: opposite(test) });
    });
  });
}

/** Branches to the label if the expression's truth is `when`, and otherwise falls through. */
export function lowerBranch(builder: Builder, expression: ast.Expression, when: boolean, label: Label): void {
  builder.releasing(() => {
    if (expression.kind === "Bool") {
      if (expression.value === when) builder.branch(label);
    } else if (expression.kind === "Unary" && expression.operator === "not") {
      lowerBranch(builder, expression.operand, !when, label);
    } else if (expression.kind === "BoolOp") {
      const decisive = expression.operator === "or";
      builder.block((decided) => {
        for (const operand of expression.operands.slice(0, -1)) {
          lowerBranch(builder, operand, decisive, decisive === when ? label : decided);
        }
        lowerBranch(builder, expression.operands.at(-1)!, when, label);
      });
    } else {
      condition(builder, expression, when, label, () => {
        if (expression.kind === "Compare") branchOnChain(builder, expression, when, label);
        else builder.branchIf(label, "isTrue", [lowerExpression(builder, expression)], !when);
      });
    }
  });
}

export function lowerCompare(builder: Builder, chain: ast.Compare): Operand {
  const target = builder.temporary();
  builder.releasing(() =>
    builder.block((done) => {
      eachComparison(builder, chain, (test, isLast) => {
        builder.emit({ op: "test", target, test });
        if (!isLast) builder.branchIf(done, "isTrue", [target], true);
      });
    }),
  );
  return target;
}

export function lowerBoolOp(builder: Builder, { operator, operands }: ast.BoolOp): Register {
  const target = builder.temporary();
  builder.block((done) => {
    operands.forEach((operand, index) => {
      lowerInto(builder, operand, target);
      if (index === operands.length - 1) return;
      const decisive = operator === "or";
      condition(builder, operand, decisive, done, () => builder.branchIf(done, "isTrue", [target], !decisive));
    });
  });
  return target;
}

export function lowerIfExp(builder: Builder, { test, body, orelse }: ast.IfExp): Register {
  const target = builder.temporary();
  builder.block((done) => {
    builder.block((otherwise) => {
      lowerBranch(builder, test, false, otherwise);
      lowerInto(builder, body, target);
      builder.branch(done);
    });
    lowerInto(builder, orelse, target);
  });
  return target;
}
