import type { Rules } from "../../gas/index.js";
import {
  type Assign,
  allParameters,
  type FunctionDef,
  type Import,
  MAX_INTEGER_DIGITS,
  type Module,
  type Node,
  type Position,
  quote,
  walk,
} from "../syntax/index.js";
import type { Report } from "./report.js";
import { freeNames } from "./scopes.js";
import { calleeOf, declarationOf, functionsOf, isExported } from "./shapes.js";
import { checkParameter, reportReturnType } from "./signatures.js";

type Refuse = (position: Position, message: string) => void;

const INTEGER_BOUND = 10n ** BigInt(MAX_INTEGER_DIGITS);
const NO_ZK = "Kiln does not support the 'zk' module; remove its use, or run this contract on Xian";

const UNSUPPORTED = new Map<Node["kind"], string>([
  ["Delete", "'del' is not supported; use pop() on a list or dict, or store None"],
  ["Global", "'global' is not supported; keep the value in a Variable"],
  ["Match", "'match' is not supported; use 'if' and 'elif'"],
  ["Try", "'try' is not supported; test the condition first, with 'if' or 'assert'"],
  ["TypeAlias", "A type alias is not supported; write the type where it is used"],
  ["AnnAssign", "An annotated assignment is not supported; remove the annotation"],
  ["NamedExpr", "':=' is not supported; assign in a statement of its own"],
  ["Starred", "Unpacking with '*' is not supported; use indexes, slices or '+'"],
  ["Imaginary", "A complex number is not supported; keep its two parts as separate numbers"],
  ["Ellipsis", "'...' is not supported; use 'pass' or None"],
  ["TemplateString", "A t-string is not supported; use an f-string"],
]);

/**
 * E022: whatever passes Xian's linter and is still not in the contract language. A module that passes both holds
 * only ContractStatement and ContractExpression nodes, and defines and imports only directly at its top level.
 */
export function checkSubset(module: Module, report: Report, rules: Rules): void {
  const refuse: Refuse = (position, message) => report("E022", position, message);
  const declared = new Set<string>();
  let mentionsZk = false;
  for (const statement of module.body) {
    walk(statement, (node) => {
      const message = UNSUPPORTED.get(node.kind);
      if (message) refuse(node, message);
      switch (node.kind) {
        case "Name":
          mentionsZk ||= node.name === "zk";
          break;
        case "Int":
          if (node.value >= INTEGER_BOUND)
            refuse(node, `This is over ${MAX_INTEGER_DIGITS} decimal digits; compute it`);
          break;
        case "Float":
          if (Number(node.text) === Infinity) refuse(node, "This number is too large; keep to 61 whole digits");
          break;
        case "ListComp":
        case "DictComp":
          for (const clause of node.clauses) if (clause.isAsync) refuse(clause, "'async' is not supported; remove it");
          break;
        case "Assign":
          checkDeclaration(node, refuse);
          if (node === statement && declarationOf(node) && node.targets[0].kind === "Name") {
            declared.add(node.targets[0].name);
          }
          break;
        case "Import":
        case "FunctionDef":
          if (node !== statement)
            refuse(node, "'def' and 'import' cannot stand in a block; move this to the top level");
          break;
      }
    });
  }
  checkTopLevel(module, refuse, rules);
  for (const definition of functionsOf(module)) checkFunction(definition, declared, refuse);
  if (!mentionsZk || rules.has("zk")) return;
  for (const use of freeNames(module)) if (use.name === "zk") refuse(use, NO_ZK);
}

function checkTopLevel(module: Module, refuse: Refuse, rules: Rules): void {
  const once = (what: string) => {
    const lines = new Map<string, number>();
    return (name: string, position: Position) => {
      const line = lines.get(name);
      if (line) refuse(position, `${quote(name)} is already ${what} on line ${line}; remove or rename one`);
      else lines.set(name, position.line);
    };
  };
  const [define, assign, bindImport] = [once("defined"), once("assigned"), once("imported")];
  for (const statement of module.body) {
    if (statement.kind === "FunctionDef") define(statement.name, statement);
    if (statement.kind === "Import") {
      checkImport(statement, refuse, rules);
      for (const imported of statement.names) bindImport(imported.alias ?? imported.name, imported);
    }
    if (statement.kind !== "Assign") continue;
    const [target, extra] = statement.targets;
    if (extra || target.kind !== "Name") {
      refuse(statement, "A top-level assignment must have one plain name as its target; split it, or use @construct");
    } else {
      assign(target.name, statement);
      checkEventName(statement, refuse);
    }
  }
}

function checkImport({ names }: Import, refuse: Refuse, rules: Rules): void {
  for (const imported of names) {
    if (imported.name === "zk" && !rules.has("zk")) refuse(imported, NO_ZK);
    if (imported.name.includes(".")) refuse(imported, "A contract's name has no dots; import the contract itself");
  }
}

function checkEventName({ value }: Assign, refuse: Refuse): void {
  if (value.kind !== "Call" || calleeOf(value) !== "LogEvent") return;
  const name = value.args[0] ?? value.keywords.find((keyword) => keyword.name === "event")?.value;
  if (name?.kind !== "Str")
    refuse(name ?? value, "An event's name must be a string literal; write LogEvent('Name', ...)");
}

function checkDeclaration(assignment: Assign, refuse: Refuse): void {
  const call = declarationOf(assignment);
  if (!call) return;
  const type = calleeOf(call);
  const [target] = assignment.targets;
  if (target.kind !== "Name") refuse(target, `A ${type} takes its name from its target; assign it to a plain name`);
  for (const keyword of call.keywords) {
    if (keyword.name !== "contract" && keyword.name !== "name") continue;
    refuse(keyword, `A ${type} has no argument '${keyword.name}'; write 'foreign_${keyword.name}'`);
  }
}

function checkFunction(definition: FunctionDef, declared: Set<string>, refuse: Refuse): void {
  const { parameters, typeParameters, returns } = definition;
  if (typeParameters.length > 0) refuse(typeParameters[0], "Type parameters are not supported; remove them");
  if (parameters.positionalOnly.length > 0) {
    refuse(parameters.positionalOnly[0], "Positional-only parameters are not supported; remove the '/'");
  }
  if (!isExported(definition)) return;
  const report: Report = (_code, position, message) => refuse(position, message);
  for (const parameter of allParameters(parameters)) checkParameter(parameter, declared, report);
  const outer = returns?.kind === "Subscript" ? returns.value : returns;
  if (outer?.kind === "Attribute" && outer.value.kind === "Attribute") reportReturnType(definition, report);
}
