import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ParseError, parse } from "../../../compiler/syntax/index.js";

const SCRIPT = fileURLToPath(new URL("cpython_ast.py", import.meta.url));

/** For each source, `{tree}` or `{line, message}`. KILN_PYTHON chooses another interpreter. */
export function describeWithCPython(sources) {
  const options = { input: JSON.stringify(sources), encoding: "utf8", maxBuffer: 2 ** 29 } as const;
  return JSON.parse(execFileSync(process.env.KILN_PYTHON ?? "python3", [SCRIPT], options));
}

export function describeWithKiln(source) {
  try {
    return { tree: outline(parse(source).body, true) };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { line: error.line, message: error.message };
  }
}

/** Our tree in CPython's shape: its class names, its order of fields, and chains nested again. */
function outline(node, withPositions) {
  if (node === undefined) return null;
  const of = (child) => outline(child, withPositions);
  if (Array.isArray(node)) return node.map(of);
  const at = (kind, { line, column } = node) => (withPositions ? `${kind}@${line}:${column}` : kind);
  const fields = (kind, ...names) => [at(kind), ...names.map((name) => of(node[name]))];
  const async = node.isAsync ? "Async" : "";
  const clauses = () =>
    node.clauses.map((c) => ["comprehension", of(c.target), of(c.iterable), of(c.conditions), Number(c.isAsync)]);
  const parameter = (p) => (p ? [at("arg", p), p.name, of(p.annotation)] : null);
  const parameters = ({ positionalOnly, positional, restPositional, keywordOnly, restKeywords }) => [
    "arguments",
    positionalOnly.map(parameter),
    positional.map(parameter),
    parameter(restPositional),
    keywordOnly.map(parameter),
    keywordOnly.map((p) => of(p.default)),
    parameter(restKeywords),
    [...positionalOnly, ...positional].filter((p) => p.default).map((p) => of(p.default)),
  ];
  switch (node.kind) {
    case "Name":
      return [at("Name"), node.name];
    case "Int":
      return [at("Constant"), "int", `0x${node.value.toString(16)}`];
    case "Float":
      return [at("Constant"), "float", Math.min(Number(node.text), Number.MAX_VALUE)];
    case "Imaginary":
      return [at("Constant"), "complex"];
    case "Str":
      return [at("Constant"), "str", node.codePoints];
    case "Bytes":
      return [at("Constant"), "bytes", [...node.value]];
    case "Bool":
      return [at("Constant"), node.value ? "True" : "False"];
    case "None":
    case "Ellipsis":
      return [at("Constant"), node.kind];
    case "FString":
      return [at("JoinedStr"), outline(node.parts, false)];
    case "FormattedValue":
      return [node.kind, of(node.value), node.conversion?.charCodeAt(0) ?? -1, of(node.spec)];
    case "Dict":
      return [at("Dict"), node.entries.map(({ key }) => of(key)), node.entries.map(({ value }) => of(value))];
    case "ListComp":
    case "SetComp":
    case "GeneratorExp":
      return [...fields(node.kind, "element"), clauses()];
    case "DictComp":
      return [...fields(node.kind, "key", "value"), clauses()];
    case "Binary":
      return node.rest.reduce((left, link) => [at("BinOp"), left, link.operator, of(link.operand)], of(node.first));
    case "Unary":
      return [at("UnaryOp"), node.operator, of(node.operand)];
    case "BoolOp":
      return [at("BoolOp"), node.operator, of(node.operands)];
    case "Compare": {
      const operators = node.rest.map(({ operator }) => operator.replace(" ", ""));
      return [at("Compare"), of(node.first), operators, node.rest.map(({ operand }) => of(operand))];
    }
    case "Call": {
      const keywords = node.keywords.map((keyword) => [
        at("keyword", keyword),
        keyword.name ?? null,
        of(keyword.value),
      ]);
      return [...fields("Call", "callee", "args"), keywords];
    }
    case "Attribute":
      return [at("Attribute"), of(node.value), node.name];
    case "Lambda":
      return [at("Lambda"), parameters(node.parameters), of(node.body)];
    case "AugAssign":
      return [at("AugAssign"), of(node.target), node.operator, of(node.value)];
    case "If":
      return node.branches.reduceRight(
        (orelse, branch) => [[at("If", branch), of(branch.test), of(branch.body), orelse]],
        of(node.orelse),
      )[0];
    case "For":
      return fields(`${async}For`, "target", "iterable", "body", "orelse");
    case "FunctionDef": {
      const rest = [node.body, node.decorators, node.returns].map(of);
      return [at(`${async}FunctionDef`), node.name, parameters(node.parameters), ...rest];
    }
    case "Import":
      return [at("Import"), node.names.map((name) => [at("alias", name), name.name, name.alias ?? null])];
    case "Global":
    case "Nonlocal":
      return [at(node.kind), node.names];
    case "With":
      return [at(`${async}With`)];
    case "Try":
      return [at(node.isStar ? "TryStar" : "Try")];
    case "TemplateString":
      return [at("TemplateStr")];
    default:
      return fields(node.kind, ...(PLAIN_FIELDS[node.kind] ?? []));
  }
}

const PLAIN_FIELDS = {
  List: ["elements"],
  Tuple: ["elements"],
  Set: ["elements"],
  IfExp: ["test", "body", "orelse"],
  Subscript: ["value", "index"],
  Slice: ["lower", "upper", "step"],
  NamedExpr: ["target", "value"],
  Starred: ["value"],
  Await: ["value"],
  Yield: ["value"],
  YieldFrom: ["value"],
  Expr: ["value"],
  Return: ["value"],
  Assign: ["targets", "value"],
  AnnAssign: ["target", "annotation", "value"],
  While: ["test", "body", "orelse"],
  Assert: ["test", "message"],
  Raise: ["exception", "cause"],
};
