// The meaning of one expression, from the meanings of its parts.
import type { KindName } from "../../../runtime-asm/abi/index.js";
import { constantAttribute, constructorOf, memberOf } from "../../bytecode/lower/builtins.js";
import type { Attribute, Binary, Call, Expression, FunctionDef } from "../../syntax/index.js";
import { argumentOf, calleeOf } from "../shapes.js";
import { resultOf } from "./library.js";
import { DATA, isAmong, isHash, type Meaning, NUMBERS, type Store, textOf, valueOfKind } from "./types.js";

export interface Context {
  meaningOf(expression: Expression | undefined): Meaning | undefined;
  contractNamed(name: string): Meaning & { kind: "contract" };
  returnsNothing(definition: FunctionDef): boolean;
}

const DISPLAYS: Partial<Record<Expression["kind"], KindName>> = {
  Int: "Int",
  Float: "Decimal",
  Bytes: "Bytes",
  Bool: "Bool",
  None: "None",
  FString: "Str",
  List: "List",
  ListComp: "List",
  Tuple: "Tuple",
  Dict: "Dict",
  DictComp: "Dict",
};

const storedIn = ({ hasDefault }: Store): Meaning => (hasDefault ? valueOfKind(...DATA) : valueOfKind(...DATA, "None"));

/** The kinds whose members a meaning has, if the gas table lists them. */
export function ownersOf(meaning: Meaning): readonly KindName[] | undefined {
  if (meaning.kind === "value") return meaning.kinds;
  if (meaning.kind === "event") return ["Event"];
  if (meaning.kind === "function" || meaning.kind === "native") return ["Function"];
  return meaning.kind === "contract" ? undefined : [meaning.of];
}

function ofAttribute({ value, name }: Attribute, { meaningOf }: Context): Meaning | undefined {
  const receiver = meaningOf(value);
  if (receiver?.kind === "contract") {
    const definition = receiver.surface?.exports.get(name);
    return definition && { kind: "function", definition };
  }
  const [owner, other] = (receiver && ownersOf(receiver)) ?? [];
  if (!receiver || !owner || other) return undefined;
  if (receiver.kind === "library" || receiver.kind === "type") {
    const constant = constantAttribute({ kind: receiver.kind, of: owner }, name);
    if (constant?.kind === "type") return constant;
    // A method that is reached through its type takes its receiver as a further argument.
    if (receiver.kind === "type" && !constant) return undefined;
  }
  const native = memberOf(owner, name);
  if (native?.form !== "attribute") return native && { kind: "native", native, owner, receiver };
  const result = resultOf(native, owner);
  return result && valueOfKind(result);
}

/** The kinds that an event's field takes: a type, a tuple of types, `indexed(...)`, or a dict with a "type". */
export function fieldKinds(schema: Expression, context: Context): KindName[] | undefined {
  const meaning = context.meaningOf(schema);
  if (meaning?.kind === "type") return [meaning.of];
  let parts: Expression[] | undefined;
  if (schema.kind === "Tuple") parts = schema.elements;
  if (schema.kind === "Call" && calleeOf(schema) === "indexed") parts = schema.args;
  if (schema.kind === "Dict") {
    parts = schema.entries.filter(({ key }) => textOf(context.meaningOf(key)) === "type").map(({ value }) => value);
  }
  const kinds = parts?.map((part) => fieldKinds(part, context));
  return kinds?.length && kinds.every((each) => each !== undefined) ? [...new Set(kinds.flat())] : undefined;
}

function ofEvent(call: Call, context: Context): Meaning {
  const schema = argumentOf(call, 1, "params");
  const names = schema?.kind === "Dict" ? schema.entries.map(({ key }) => textOf(context.meaningOf(key))) : [];
  if (schema?.kind !== "Dict" || names.includes(undefined)) return { kind: "event", fields: undefined };
  const fields = schema.entries.map(({ value }, index) => [names[index]!, fieldKinds(value, context)] as const);
  return { kind: "event", fields: new Map(fields) };
}

function ofCall(call: Call, context: Context): Meaning | undefined {
  const callee = context.meaningOf(call.callee);
  if (callee?.kind === "event") return valueOfKind("None");
  if (callee?.kind === "function") return context.returnsNothing(callee.definition) ? valueOfKind("None") : undefined;
  if (callee?.kind === "type") {
    if (callee.of === "Event") return ofEvent(call, context);
    const isData = DATA.includes(callee.of) || callee.of === "Exception";
    return isData && constructorOf(callee.of) ? valueOfKind(callee.of) : undefined;
  }
  if (callee?.kind !== "native") return undefined;
  const { native, owner, receiver } = callee;
  if (receiver?.kind === "store" && native.name === "get") return storedIn(receiver);
  if (owner === "Importlib" && native.name === "import_module") {
    const name = textOf(context.meaningOf(argumentOf(call, 0, "name")));
    return name === undefined ? undefined : context.contractNamed(name);
  }
  const result = resultOf(native, owner);
  return result && valueOfKind(result);
}

/** The result of one operator, where it is simple to say. */
export function ofOperation(
  left: Meaning | undefined,
  operator: string,
  right: Meaning | undefined,
): Meaning | undefined {
  if (left?.kind !== "value" || right?.kind !== "value") return undefined;
  const are = (first: readonly KindName[], second = first): boolean => isAmong(left, first) && isAmong(right, second);
  let kinds: readonly KindName[] | undefined;
  if (are(NUMBERS)) kinds = are(["Int"]) && operator !== "/" && operator !== "**" ? ["Int"] : NUMBERS;
  else if (operator === "+" && are(["Str"])) kinds = ["Str"];
  else if (operator === "-" && are(["Datetime"])) kinds = ["Timedelta"];
  else if (operator === "+" && are(["Datetime"], ["Timedelta"])) kinds = ["Datetime"];
  return kinds && { kind: "value", kinds, isDeclared: left.isDeclared || right.isDeclared };
}

const ofBinary = ({ first, rest }: Binary, { meaningOf }: Context): Meaning | undefined =>
  rest.reduce((left, { operator, operand }) => ofOperation(left, operator, meaningOf(operand)), meaningOf(first));

export function ofExpression(node: Expression, context: Context): Meaning | undefined {
  switch (node.kind) {
    case "Str":
      return {
        ...valueOfKind("Str"),
        origin: node,
        text: node.codePoints.map((at) => String.fromCodePoint(at)).join(""),
      };
    case "Attribute":
      return ofAttribute(node, context);
    case "Call":
      return ofCall(node, context);
    case "Binary":
      return ofBinary(node, context);
    case "Compare":
      return valueOfKind("Bool");
    case "Unary":
      if (node.operator === "not") return valueOfKind("Bool");
      return ofOperation(valueOfKind("Int"), "-", context.meaningOf(node.operand));
    case "Subscript": {
      const base = context.meaningOf(node.value);
      return isHash(base) ? storedIn(base) : undefined;
    }
    default: {
      const kind = DISPLAYS[node.kind];
      return kind && { kind: "value", kinds: [kind], origin: node };
    }
  }
}
