// W011: an operation that its operands never allow, such as `in` on a Hash, or a sum with a Variable.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import type { Call, Expression, Position, Subscript } from "../../syntax/index.js";
import {
  capitalized,
  howToRead,
  isAmong,
  isHash,
  type Meaning,
  type Meanings,
  NUMBERS,
  ofOperation,
  phraseFor,
  type Site,
  textOf,
} from "../meanings/index.js";
import type { Report } from "../report.js";
import { isExported } from "../shapes.js";

type Fault = (position: Position, message: string) => void;

const FAMILIES = {
  number: NUMBERS,
  text: ["Str"],
  list: ["List"],
  time: ["Datetime"],
  span: ["Timedelta"],
  none: ["None"],
} as const;
const ORDERED = ["number number", "text text", "list list", "time time", "span span"];
/** For each operator, the pairs of families that it takes. Other operators and other kinds are not judged. */
const OPERANDS: Readonly<Record<string, readonly string[]>> = {
  "+": ["number number", "text text", "list list", "time span", "span time", "span span"],
  "-": ["number number", "time time", "span time", "span span"],
  "<": ORDERED,
  "<=": ORDERED,
  ">": ORDERED,
  ">=": ORDERED,
};
const ITERATING = new Set("len list tuple set frozenset dict sorted sum min max any all zip reversed".split(" "));
const CONVERTING = new Set("int float decimal str abs round".split(" "));
const WRITING = new Set("set append extend insert remove pop update clear clone_from".split(" "));
const UNSUBSCRIPTABLE: readonly KindName[] = [...NUMBERS, "None", "Datetime", "Timedelta"];
const NO_KEYS = "A Hash cannot be counted or iterated over, so this fails; use all() for its values";
const FOREIGN = "A foreign store can only be read, so this fails; call an export of its contract";

const familyOf = (meaning: Meaning | undefined): string | undefined =>
  Object.entries(FAMILIES).find(([, kinds]) => isAmong(meaning, kinds))?.[0];

/** Reports a store or a function where only its value would make sense. */
function requireValue(node: Expression | undefined, { meaningOf }: Meanings, fault: Fault): void {
  const meaning = meaningOf(node);
  const remedy = meaning && howToRead(meaning);
  if (remedy) fault(node!, `This uses ${phraseFor(meaning)} itself, and not a value; ${remedy}`);
}

function checkOperands(
  left: Meaning | undefined,
  operator: string,
  right: Meaning | undefined,
  at: Position,
  fault: Fault,
): void {
  const pair = [familyOf(left), familyOf(right)];
  if (!left || !right || pair.includes(undefined) || OPERANDS[operator]?.includes(pair.join(" ")) !== false) return;
  // A decimal reads a str that it meets as a number.
  const isNumeral = (meaning: Meaning): boolean =>
    isAmong(meaning, ["Str"]) && !/[a-df-z]{2}/i.test(textOf(meaning) ?? "");
  const mayBeDecimal = (meaning: Meaning): boolean => meaning.kind === "value" && meaning.kinds.includes("Decimal");
  if ((mayBeDecimal(left) && isNumeral(right)) || (mayBeDecimal(right) && isNumeral(left))) return;
  let remedy = "convert one of them, as with str() or int()";
  if (pair.includes("time") || pair.includes("span"))
    remedy = "write a span as datetime.timedelta(...), and a time as datetime.datetime(...)";
  if (operator === "-" && pair.join(" ") === "time span")
    remedy = "add a negative span, such as datetime.timedelta(days=-1)";
  fault(at, `'${operator}' cannot take ${phraseFor(left)} and ${phraseFor(right)}, so this fails; ${remedy}`);
}

function checkSubscript(node: Subscript, isTarget: boolean, meanings: Meanings, fault: Fault): void {
  const base = meanings.meaningOf(node.value);
  if (!base || base.kind === "type") return;
  if (base.kind === "value" ? isAmong(base, UNSUBSCRIPTABLE) : base.kind !== "store") {
    fault(node, `${capitalized(phraseFor(base))} takes no subscript, so this fails; ${howToRead(base) ?? "remove it"}`);
  }
  if (base.kind === "store" && isTarget && base.of.startsWith("Foreign")) fault(node, FOREIGN);
  if (!isHash(base)) return;
  for (const part of node.index.kind === "Tuple" ? node.index.elements : [node.index]) {
    requireValue(part, meanings, fault);
    const pieces = part.kind === "FString" ? part.parts : [part];
    if (pieces.some((piece) => piece.kind === "Str" && /[:.]/.test(textOf(meanings.meaningOf(piece))!))) {
      fault(part, "A Hash's key cannot hold ':' or '.', so this fails; separate its parts with commas");
    }
  }
}

function checkCall(call: Call, meanings: Meanings, fault: Fault): void {
  const callee = meanings.meaningOf(call.callee);
  if (!callee || callee.kind === "function" || callee.kind === "event") return;
  if (callee.kind !== "native" && callee.kind !== "type") {
    let remedy = howToRead(callee) ?? (callee.kind === "value" ? "remove the parentheses" : "call one of its members");
    if (callee.kind === "store" && callee.of === "Variable" && call.args.length > 0) remedy = "call its set()";
    fault(call, `${capitalized(phraseFor(callee))} cannot be called, so this fails; ${remedy}`);
  } else if (callee.kind === "native" && callee.receiver?.kind === "store") {
    if (callee.receiver.of.startsWith("Foreign") && WRITING.has(callee.native.name)) fault(call, FOREIGN);
    if (callee.native.name === "set") requireValue(call.args[0], meanings, fault);
  } else if (call.callee.kind === "Name" && !meanings.scopeOf(call.callee)) {
    if (ITERATING.has(call.callee.name) && isHash(meanings.meaningOf(call.args[0]))) fault(call, NO_KEYS);
    if (CONVERTING.has(call.callee.name)) requireValue(call.args[0], meanings, fault);
  }
}

function checkSite({ node, isTarget, within }: Site, meanings: Meanings, fault: Fault): void {
  const { meaningOf } = meanings;
  const value = (operand: Expression | undefined): void => requireValue(operand, meanings, fault);
  const iterate = (iterable: Expression): void => {
    if (isHash(meaningOf(iterable))) fault(iterable, NO_KEYS);
    else if (isAmong(meaningOf(iterable), NUMBERS))
      fault(iterable, "A number cannot be iterated over, so this fails; use range()");
    else if (meaningOf(iterable)?.kind !== "store") value(iterable);
  };
  switch (node.kind) {
    case "Binary": {
      let left = meaningOf(node.first);
      value(node.first);
      for (const { operator, operand, position } of node.rest) {
        value(operand);
        checkOperands(left, operator, meaningOf(operand), position, fault);
        left = ofOperation(left, operator, meaningOf(operand));
      }
      break;
    }
    case "Compare":
      node.rest.forEach(({ operator, operand, position }, index) => {
        const left = node.rest[index - 1]?.operand ?? node.first;
        if (operator.endsWith("in") && isHash(meaningOf(operand))) {
          fault(position, "A Hash does not allow 'in', so this fails; read the key, and compare it with the default");
        }
        if (!(operator in OPERANDS)) return;
        [left, operand].forEach(value);
        checkOperands(meaningOf(left), operator, meaningOf(operand), position, fault);
      });
      break;
    case "Subscript":
      checkSubscript(node, isTarget, meanings, fault);
      break;
    case "Call":
      checkCall(node, meanings, fault);
      break;
    case "For":
      iterate(node.iterable);
      break;
    case "ListComp":
    case "DictComp":
      for (const { iterable } of node.clauses) iterate(iterable);
      break;
    case "Assign":
      if (node.targets.some((target) => target.kind === "Subscript" && meaningOf(target.value)?.kind === "store"))
        value(node.value);
      break;
    case "FormattedValue":
      value(node.value);
      break;
    case "Return":
      // Another contract may be handed a function, and call it.
      if (within && isExported(within) && meaningOf(node.value)?.kind !== "function") value(node.value);
      break;
    case "Raise":
      if (isAmong(meaningOf(node.exception), ["Str"]))
        fault(node, "A str cannot be raised; write raise Exception(...)");
      break;
  }
}

export function checkOperations(meanings: Meanings, report: Report): void {
  const fault: Fault = (position, message) => report("W011", position, message);
  for (const site of meanings.sites) checkSite(site, meanings, fault);
}
