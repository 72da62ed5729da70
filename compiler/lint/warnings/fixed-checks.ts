// W008: a condition whose outcome is the same in every transaction.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import type { Compare, Expression, Link, Node } from "../../syntax/index.js";
import {
  capitalized,
  howToRead,
  isAmong,
  isHash,
  isOutside,
  type Meaning,
  type Meanings,
  NUMBERS,
  phraseFor,
  type Store,
  textOf,
  type Value,
} from "../meanings/index.js";
import type { Report } from "../report.js";
import { calleeOf } from "../shapes.js";

/** Values of different kinds can be equal only within one of these groups. */
const EQUATABLE: readonly (readonly KindName[])[] = [NUMBERS, ["Bytes", "ByteArray"], ["Set", "FrozenSet"]];
const EQUALITIES = new Set(["==", "!=", "is", "is not"]);
const COLLECTIONS: readonly KindName[] = ["List", "Dict"];

function conditionsOf(node: Node): Expression[] {
  if (node.kind === "Assert" || node.kind === "While" || node.kind === "IfExp") return [node.test];
  if (node.kind === "If") return node.branches.map(({ test }) => test);
  return "clauses" in node ? node.clauses.flatMap(({ conditions }) => conditions) : [];
}

function isTrueLiteral(node: Expression): boolean {
  if (node.kind === "Tuple" || node.kind === "List") return node.elements.length > 0;
  if (node.kind === "FString") return node.parts.some(isTrueLiteral);
  return node.kind === "Str" && node.codePoints.length > 0;
}

/** How a contract uses what has no value of its own. */
interface Uses {
  /** Variables that may hold a list or a dict, whose truth is that of what they hold. */
  readonly collections: Set<Store>;
  /** Stores and functions that are passed around, so that an unknown value may be one of them. */
  readonly passed: Set<Meaning>;
}

function findUses({ sites, meaningOf }: Meanings): Uses {
  const uses: Uses = { collections: new Set(), passed: new Set() };
  const [scalars, unknowns] = [new Set<Store>(), new Set<Store>()];
  for (const { node, parent } of sites) {
    const meaning = meaningOf(node as Expression);
    const isLookedAt = ["Attribute", "Compare", "If", "Assert", "Unary"].includes(parent?.kind ?? "");
    const isUsed =
      (parent?.kind === "Subscript" && parent.value === node) || (parent?.kind === "Call" && parent.callee === node);
    if (meaning && meaning.kind !== "value" && !isLookedAt && !isUsed) uses.passed.add(meaning);
    if (meaning?.kind === "store" && parent?.kind === "Subscript") uses.collections.add(meaning);
    if (meaning?.kind === "store" && meaning.hasDefault) unknowns.add(meaning);

    const callee = node.kind === "Call" ? meaningOf(node.callee) : undefined;
    if (node.kind !== "Call" || callee?.kind !== "native" || callee.receiver?.kind !== "store") continue;
    if (callee.native.name === "get") continue;
    const given = meaningOf(node.args[0]);
    if (callee.native.name !== "set" || isAmong(given, COLLECTIONS)) uses.collections.add(callee.receiver);
    else if (!isOutside(given, COLLECTIONS)) unknowns.add(callee.receiver);
    else if (!isAmong(given, ["None"])) scalars.add(callee.receiver);
  }
  for (const meaning of uses.passed) if (meaning.kind === "store") unknowns.add(meaning);
  for (const store of unknowns) {
    const initial = meaningOf(store.declaration.keywords.find(({ name }) => name === "default_value")?.value);
    const startsAsScalar = store.hasDefault && isOutside(initial, COLLECTIONS);
    if (store.hasDefault ? !startsAsScalar : !scalars.has(store)) uses.collections.add(store);
  }
  return uses;
}

/** Whether two expressions are written alike, and read the same thing. */
function isSame(left: Expression, right: Expression, meanings: Meanings): boolean {
  if (left.kind === "Name" && right.kind === "Name") return left.name === right.name;
  if (left.kind === "Attribute" && right.kind === "Attribute") {
    return left.name === right.name && isSame(left.value, right.value, meanings);
  }
  if (left.kind === "Subscript" && right.kind === "Subscript") {
    return isSame(left.value, right.value, meanings) && isSame(left.index, right.index, meanings);
  }
  if (left.kind === "Call" && right.kind === "Call") {
    const callee = meanings.meaningOf(left.callee);
    const isRead = callee?.kind === "native" && callee.receiver?.kind === "store" && callee.native.name === "get";
    return isRead && isSame(left.callee, right.callee, meanings);
  }
  return (
    left.kind === "Str" &&
    right.kind === "Str" &&
    textOf(meanings.meaningOf(left)) === textOf(meanings.meaningOf(right))
  );
}

const mayBeEqual = (left: Value, right: Value): boolean =>
  !isOutside(right, [...left.kinds, ...EQUATABLE.filter((group) => !isOutside(left, group)).flat()]);

/** Why one side can never equal the other, and the remedy. */
function whyUnequal(side: Meaning, other: Meaning | undefined, { passed }: Uses): string | undefined {
  const remedy = howToRead(side);
  if (remedy) {
    const isCertain = other ? other.kind === "value" : side.kind === "store" && !passed.has(side);
    return isCertain ? `it compares ${phraseFor(side)} itself; ${remedy}` : undefined;
  }
  if (side.kind !== "value" || other?.kind !== "value" || side.isDeclared || other.isDeclared) return undefined;
  if (mayBeEqual(side, other)) return undefined;
  if (isAmong(side, ["None"]) && other.kinds.length > NUMBERS.length) {
    return "a store with a default_value never reads as None; compare with the default";
  }
  if (side.kinds.length > NUMBERS.length) return undefined;
  return `${phraseFor(side)} never equals ${phraseFor(other)}; compare values of one type`;
}

function checkLink(left: Expression, link: Link<string>, meanings: Meanings, uses: Uses): string | undefined {
  const { operator, operand: right } = link;
  const [first, second] = [meanings.meaningOf(left), meanings.meaningOf(right)];
  const always = (outcome: boolean, cause: string): string => `This is always ${outcome}, since ${cause}`;
  if (
    calleeOf(left) === "len" &&
    first &&
    right.kind === "Int" &&
    right.value === 0n &&
    [">=", "<"].includes(operator)
  ) {
    return always(operator === ">=", "a length is never negative; test for '> 0' or '== 0'");
  }
  // Comparing a number with itself is the way to find a NaN.
  if (
    /[=<>]/.test(operator) &&
    isSame(left, right, meanings) &&
    (left.kind !== "Name" || isOutside(first, ["Float"]))
  ) {
    return always(["==", "<=", ">="].includes(operator), "both sides are the same; correct one of them");
  }
  if (!EQUALITIES.has(operator)) return undefined;
  const cause = (first && whyUnequal(first, second, uses)) ?? (second && whyUnequal(second, first, uses));
  return cause && always(operator === "!=" || operator === "is not", cause);
}

function checkComparison({ first, rest }: Compare, meanings: Meanings, uses: Uses, report: Report): void {
  rest.forEach((link, index) => {
    const message = checkLink(rest[index - 1]?.operand ?? first, link, meanings, uses);
    if (message) report("W008", link.position, message);
  });
}

/** What is wrong with testing the truth of an expression. */
function truthFault(test: Expression, parent: Node, meanings: Meanings, { collections }: Uses): string | undefined {
  if (test.kind === "Tuple" && test.elements.length > 0 && parent.kind === "Assert") {
    return "This asserts a tuple, which is always true; remove the parentheses around the test and its message";
  }
  // `while 1` and `assert 0` are meant, but not the 2 of `n == 1 or 2`.
  if (isTrueLiteral(test) || (test.kind === "Int" && test.value !== 0n && parent.kind === "BoolOp")) {
    return "This literal is always true; write a whole comparison on each side of 'or' and 'and', or use 'in'";
  }
  const meaning = meanings.meaningOf(test);
  if (!meaning) return undefined;
  if (test.kind === "Call" && isAmong(meaning, ["None"])) {
    return "This call gives None, which is always false; call it in a statement of its own, or return a value";
  }
  const remedy = howToRead(meaning);
  if (meaning.kind === "store" && !isHash(meaning)) {
    if (meaning.of !== "Variable" || collections.has(meaning)) return undefined;
    return `Testing ${phraseFor(meaning)} itself raises TypeError unless it holds a list or a dict; ${remedy}`;
  }
  return remedy && `${capitalized(phraseFor(meaning))} itself is always true; ${remedy}`;
}

export function checkFixedChecks(meanings: Meanings, report: Report): void {
  const uses = findUses(meanings);
  const checkTruth = (test: Expression, parent: Node): void => {
    if (test.kind === "BoolOp") for (const operand of test.operands) checkTruth(operand, test);
    const message = truthFault(test, parent, meanings, uses);
    if (message) report("W008", test, message);
  };
  for (const { node } of meanings.sites) {
    if (node.kind === "Compare") checkComparison(node, meanings, uses, report);
    if (node.kind === "Unary" && node.operator === "not") checkTruth(node.operand, node);
    for (const test of conditionsOf(node)) checkTruth(test, node);
  }
}
