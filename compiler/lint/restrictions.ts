import {
  type Assign,
  type FunctionDef,
  forEachChild,
  type Import,
  type Module,
  type Node,
  type Position,
  quote,
  type Statement,
} from "../syntax/index.js";
import { DECLARATIONS, FORBIDDEN_BUILTINS, PREDEFINED, STANDARD_MODULES } from "./names.js";
import type { Report } from "./report.js";
import { calleeOf, declarationOf, decoratorName, isExported, nameOf } from "./shapes.js";
import { checkDecorators, checkSignature } from "./signatures.js";

const FILE_START = { line: 1, column: 1 };

const FORBIDDEN_SYNTAX = new Map<Node["kind"], string>([
  ["With", "'with' is not allowed; write its statements without it"],
  ["Nonlocal", "'nonlocal' is not allowed; pass the value as an argument"],
  ["Lambda", "'lambda' is not allowed; define a function at the top level and pass its name"],
  ["Yield", "'yield' is not allowed; build a list and return it"],
  ["YieldFrom", "'yield from' is not allowed; build a list and return it"],
  ["Await", "'await' is not allowed; call the function directly"],
  ["Set", "A set literal is not allowed; write set([...])"],
  ["SetComp", "A set comprehension is not allowed; write set([... for ...])"],
  ["GeneratorExp", "A generator expression is not allowed; write a list comprehension, in square brackets"],
]);
const FORBIDDEN_AUGMENTED = new Set(["*", "**", "<<", ">>"]);

const BUILTIN_REMEDIES = new Map([
  ["enumerate", "loop over range(len(items))"],
  ["type", "use isinstance()"],
  ["repr", "use str() or an f-string with !r"],
  ["print", "return the value or emit a LogEvent"],
  ["hash", "use hashlib"],
  ["slice", "write items[start:stop]"],
  ["iter", "use a for loop"],
  ["next", "use a for loop or an index"],
]);

/** Xian's own rules, E001 to E021, with its choice of code and line for each finding. */
export function checkRestrictions(module: Module, report: Report, { allowsSemicolons = false } = {}): void {
  const functions: FunctionDef[] = [];
  const declared = new Set<string>();
  let inFunction = false;

  function visit(node: Node): void {
    switch (node.kind) {
      case "Name":
      case "Attribute":
        checkName(node.name, node, report);
        break;
      case "Call":
        checkCallee(calleeOf(node), node, report);
        break;
      case "Assign":
        checkAssignment(node, report);
        if (declarationOf(node) && node.targets[0].kind === "Name") declared.add(node.targets[0].name);
        break;
      case "Import":
        if (inFunction) report("E003", node, "A function cannot import; move this to the top level, or use importlib");
        else checkImport(node, report);
        break;
      case "ImportFrom":
        report("E004", node, "'from ... import' is not allowed; write 'import name', and then name.function()");
        break;
      case "ClassDef":
        report("E006", node, "A class is not allowed; use functions and dicts");
        return;
      case "FunctionDef":
        if (node.isAsync) {
          report("E007", node, "An async function is not allowed; remove 'async'");
          break;
        }
        if (inFunction) {
          report("E019", node, "A function cannot be defined inside another; move it to the top level");
          return;
        }
        functions.push(node);
        checkOwnLine(node, node.body, report);
        inFunction = true;
        forEachChild(node, visit);
        inFunction = false;
        return;
      default:
        checkSyntax(node, report);
    }
    forEachChild(node, visit);
  }

  module.body.forEach(visit);
  for (const position of allowsSemicolons ? [] : module.semicolons) {
    report("E001", position, "A semicolon is not allowed; put each statement on its own line");
  }
  checkFunctions(functions, declared, report);
}

function checkFunctions(functions: FunctionDef[], declared: Set<string>, report: Report): void {
  for (const definition of functions) checkDecorators(definition, report);
  const constructors = functions.filter(
    ({ decorators }) => decorators[0] && decoratorName(decorators[0]) === "construct",
  );
  for (const extra of constructors.slice(1)) {
    report("E009", extra, "A contract can have only one @construct function; merge this one into the first");
  }
  const exported = functions.filter(isExported);
  for (const definition of exported) checkSignature(definition, declared, report);
  if (exported.length === 0) report("E013", FILE_START, "The contract exports nothing; put @export above a function");
}

function checkSyntax(node: Node, report: Report): void {
  const message = FORBIDDEN_SYNTAX.get(node.kind);
  if (message) report("E001", node, message);
  switch (node.kind) {
    case "Try":
      if (!node.isStar) report("E001", node, "'try' is not allowed; test the condition first, with 'if' or 'assert'");
      break;
    case "If":
      for (const branch of node.branches) checkOwnLine(branch, branch.body, report);
      break;
    case "For":
    case "While":
      if (node.kind === "For" && node.isAsync) report("E001", node, "'async for' is not allowed; remove 'async'");
      else checkOwnLine(node, node.body, report);
      break;
    case "AugAssign":
      if (node.operator === "@") reportMatrixProduct(node, report);
      if (FORBIDDEN_AUGMENTED.has(node.operator)) {
        report("E001", node, `'${node.operator}=' is not allowed; write x = x ${node.operator} y`);
      }
      break;
    case "Binary":
      for (const { operator, position } of node.rest) if (operator === "@") reportMatrixProduct(position, report);
      break;
  }
}

/** Xian reports this one on the first line, so the message has to say where it is. */
function reportMatrixProduct({ line, column }: Position, report: Report): void {
  report("E001", FILE_START, `The '@' operator (line ${line}, column ${column}) is not allowed; use '*' and loops`);
}

function checkOwnLine(header: Position, [first]: Statement[], report: Report): void {
  if (first.line === header.line) {
    report("E001", first, "A block cannot start on the line of its ':'; move it to an indented line of its own");
  }
}

function checkName(name: string, position: Position, report: Report): void {
  if (name.startsWith("_") || name.endsWith("_")) {
    report("E002", position, `The name ${quote(name)} starts or ends with '_'; choose one that does not`);
  } else if (name === "rt") {
    report("E014", position, "The name 'rt' is reserved; choose another");
  }
}

function checkCallee(name: string | undefined, position: Position, report: Report): void {
  if (name === undefined || !FORBIDDEN_BUILTINS.has(name)) return;
  const usual = /^[A-Z]/.test(name) ? "use 'assert' or raise Exception(...)" : "do without it, or rename your function";
  report("E014", position, `The builtin '${name}' is not allowed; ${BUILTIN_REMEDIES.get(name) ?? usual}`);
}

function checkImport(statement: Import, report: Report): void {
  for (const { name } of statement.names) {
    if (!STANDARD_MODULES.has(name)) continue;
    const remedy = PREDEFINED.has(name) ? `remove this, as '${name}' is always in scope` : "import only contracts";
    report("E005", statement, `The standard module '${name}' cannot be imported; ${remedy}`);
  }
}

function checkAssignment(assignment: Assign, report: Report): void {
  const aliased = nameOf(assignment.value);
  if (aliased && DECLARATIONS.has(aliased)) {
    report("E014", assignment, `'${aliased}' cannot be given another name; call it, as in name = ${aliased}(...)`);
  }
  const call = declarationOf(assignment);
  if (!call) return;
  const type = calleeOf(call)!;
  if (assignment.targets.some((target) => target.kind === "Tuple")) {
    report("E012", assignment, `A ${type} cannot be unpacked; assign it to one name`);
  } else if (!type.startsWith("Foreign")) {
    for (const keyword of call.keywords) {
      if (keyword.name !== "contract" && keyword.name !== "name") continue;
      report("E011", keyword, `A ${type} takes its '${keyword.name}' from where it is declared; remove this argument`);
    }
  }
}
