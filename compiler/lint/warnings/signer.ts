import { type Expression, type Module, type Node, walk } from "../../syntax/index.js";
import type { Report } from "../report.js";
import { functionsOf, isMember } from "../shapes.js";

const MESSAGE = "Any contract that the signer calls passes this test of ctx.signer; authorize with ctx.caller";
const EXITS = new Set<Node["kind"]>(["Raise", "Return", "Assert"]);

export function checkSignerAuthorization(module: Module, report: Report): void {
  for (const definition of functionsOf(module)) {
    const grants: Expression[] = [];
    let requiresDirectCall = false;
    walk(definition, (node) => {
      if (node.kind === "Assert") findGrants(node.test, true, grants);
      if (node.kind === "If") {
        for (const { test, body } of node.branches) {
          const { kind } = body[0];
          // A block that leaves at once is a refusal, unless it answers the one signer that was singled out.
          const isAnswer = kind === "Return" && test.kind === "Compare" && test.rest[0].operator === "==";
          findGrants(test, isAnswer || !EXITS.has(kind), grants);
        }
      }
      if (node.kind === "Compare") {
        const sides = [node.first, node.rest[0].operand];
        requiresDirectCall ||= sides.some(isSigner) && sides.some((side) => isMember(side, "ctx", "caller"));
      }
    });
    if (!requiresDirectCall) for (const grant of grants) report("W006", grant, MESSAGE);
  }
}

function isSigner(node: Node): boolean {
  return isMember(node, "ctx", "signer");
}

/** Collects the uses of ctx.signer that let a call go on, which it does when `test` is `passes`. */
function findGrants(test: Expression, passes: boolean, grants: Expression[]): void {
  if (test.kind === "BoolOp") {
    for (const operand of test.operands) findGrants(operand, passes, grants);
  } else if (test.kind === "Unary" && test.operator === "not") {
    findGrants(test.operand, !passes, grants);
  } else if (test.kind === "Subscript") {
    if (passes && isSigner(test.index)) grants.push(test.index);
  } else if (test.kind === "Compare") {
    const [{ operator, operand }] = test.rest;
    const isEquality = operator === (passes ? "==" : "!=");
    if ((isEquality || operator === (passes ? "in" : "not in")) && isSigner(test.first)) grants.push(test.first);
    else if (isEquality && isSigner(operand)) grants.push(operand);
  }
}
