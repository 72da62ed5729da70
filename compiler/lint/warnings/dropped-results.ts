// W010: a statement that works something out and drops it, such as a test without its `assert`.
import { type Call, type Expression, type FunctionDef, quote } from "../../syntax/index.js";
import { howToRead, type Meanings, resultOf } from "../meanings/index.js";
import type { Report } from "../report.js";

const UNCHECKED = "The outcome of this test is dropped, so it stops nothing; put 'assert' before it";
/** Conversions such as `int(text, 16)` are absent, since they are called to see whether they fail. */
const NEW_VALUES = new Set(["sorted", "round", "abs", "min", "max"]);

function isTest(node: Expression): boolean {
  if (node.kind === "BoolOp") return isTest(node.operands.at(-1)!);
  return node.kind === "Compare" || (node.kind === "Unary" && node.operator === "not");
}

/** A function that does nothing but answer a question. */
function isPredicate({ body }: FunctionDef): boolean {
  const last = body.at(-1)!;
  const hasDocstring = body.length === 2 && body[0].kind === "Expr" && body[0].value.kind === "Str";
  return (body.length === 1 || hasDocstring) && last.kind === "Return" && !!last.value && isTest(last.value);
}

function faultOfCall(call: Call, { meaningOf }: Meanings): string | undefined {
  const callee = meaningOf(call.callee);
  if (callee?.kind === "function") return isPredicate(callee.definition) ? UNCHECKED : undefined;
  if (callee?.kind === "type" && callee.of === "Exception")
    return "This exception is never raised; put 'raise' before it";
  if (callee?.kind !== "native") return undefined;
  const { native, owner } = callee;
  const result = resultOf(native, owner);
  if (result === "Bool") return UNCHECKED;
  const isNew = owner === "Str" ? result === "Str" : !owner && NEW_VALUES.has(native.name);
  return isNew ? `${quote(native.name)} changes nothing, and its result is dropped; assign the result` : undefined;
}

function faultOf(value: Expression, meanings: Meanings): string | undefined {
  if (value.kind === "Compare" && value.first.kind === "Subscript" && value.rest[0].operator === "==") {
    return "The outcome of this comparison is dropped; write '=' to assign, or put 'assert' before it";
  }
  if (isTest(value) || (value.kind === "Tuple" && value.elements.length > 0 && isTest(value.elements[0])))
    return UNCHECKED;
  if (value.kind === "Call") return faultOfCall(value, meanings);
  if (value.kind === "Binary") return "The result of this operation is dropped; assign it, as with '+='";
  const meaning = meanings.meaningOf(value);
  const isUncalled = meaning?.kind === "function" || meaning?.kind === "native";
  return isUncalled ? `This names a function, and does not run it; ${howToRead(meaning)}` : undefined;
}

export function checkDroppedResults(meanings: Meanings, report: Report): void {
  for (const { node } of meanings.sites) {
    const message = node.kind === "Expr" && faultOf(node.value, meanings);
    if (message) report("W010", node, message);
  }
}
