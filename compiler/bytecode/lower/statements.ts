import type * as ast from "../../syntax/index.js";
import { MISSING, NONE } from "../constants.js";
import type { Label, Operand, Register } from "../types.js";
import { lowerAssign, lowerAugAssign } from "./assignments.js";
import type { Builder } from "./builder.js";
import { lowerBranch } from "./conditions.js";
import { lowerExpression } from "./expressions.js";
import { lowerLoop, prepareIteration } from "./loops.js";

const LEAVES = new Set<ast.Statement["kind"] | undefined>(["Return", "Raise", "Break", "Continue"]);

function lowerIf(builder: Builder, { branches, orelse }: ast.If): void {
  let boundByAll: Register[] | undefined;
  const lowerArm = (body: readonly ast.Statement[]): boolean => {
    const bound = new Set(builder.tentatively(() => lowerStatements(builder, body)));
    const continues = !LEAVES.has(body.at(-1)?.kind);
    if (continues) boundByAll = (boundByAll ?? [...bound]).filter((register) => bound.has(register));
    return continues;
  };
  builder.block((done) => {
    branches.forEach((branch, index) => {
      builder.block((otherwise) => {
        builder.line = branch.line;
        if (index > 0) builder.prober?.mark("statement", branch);
        lowerBranch(builder, branch.test, false, otherwise);
        const isLast = index === branches.length - 1 && orelse.length === 0;
        if (lowerArm(branch.body) && !isLast) builder.branch(done);
      });
    });
    lowerArm(orelse);
  });
  for (const register of boundByAll ?? []) builder.markBound(register);
}

function lowerForOrWhile(builder: Builder, loop: ast.For | ast.While): void {
  builder.block((exit) => {
    const body = (next: Label): void => {
      builder.loops.push({ exit, next });
      lowerStatements(builder, loop.body);
      builder.loops.pop();
    };
    if (loop.kind === "For") {
      builder.releasing(() => lowerLoop(builder, prepareIteration(builder, loop.iterable), loop.target, body));
    } else {
      builder.block((exhausted) => {
        builder.block((next) => {
          lowerBranch(builder, loop.test, false, exhausted);
          builder.tentatively(() => body(next));
          builder.branch(next);
        }, "loop");
      });
    }
    builder.tentatively(() => lowerStatements(builder, loop.orelse));
  });
}

function lowerStatement(builder: Builder, statement: ast.Statement): void {
  const optional = (expression: ast.Expression | undefined, absent: Operand): Operand => {
    const operand = expression ? lowerExpression(builder, expression) : absent;
    builder.line = statement.line;
    return operand;
  };
  switch (statement.kind) {
    case "Pass":
      break;
    case "Expr":
      lowerExpression(builder, statement.value);
      break;
    case "Assign":
      lowerAssign(builder, statement);
      break;
    case "AugAssign":
      lowerAugAssign(builder, statement);
      break;
    case "If":
      lowerIf(builder, statement);
      break;
    case "For":
    case "While":
      lowerForOrWhile(builder, statement);
      break;
    case "Break":
      builder.branch(builder.loops.at(-1)!.exit);
      break;
    case "Continue":
      builder.branch(builder.loops.at(-1)!.next);
      break;
    case "Return":
      builder.emit({ op: "return", source: optional(statement.value, NONE) });
      break;
    case "Assert":
      builder.block((holds) => {
        lowerBranch(builder, statement.test, true, holds);
        builder.effect("failAssertion", [optional(statement.message, MISSING)]);
      });
      break;
    case "Raise":
      builder.effect("failRaise", [optional(statement.exception, MISSING), optional(statement.cause, MISSING)]);
      break;
    default:
      throw new Error(`Line ${statement.line}: the linter let a ${statement.kind} through`);
  }
}

/** A docstring is no statement to cover. */
export function markStatement(builder: Builder, statement: ast.Statement): void {
  if (statement.kind !== "Expr" || statement.value.kind !== "Str") builder.prober?.mark("statement", statement);
}

export function lowerStatements(builder: Builder, statements: readonly ast.Statement[]): void {
  for (const statement of statements) {
    builder.line = statement.line;
    markStatement(builder, statement);
    builder.releasing(() => lowerStatement(builder, statement));
  }
}
