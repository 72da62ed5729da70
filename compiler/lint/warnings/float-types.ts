import { type Expression, type Module, type Node, walk } from "../../syntax/index.js";
import type { Report } from "../report.js";
import { calleeOf, nameOf } from "../shapes.js";

export function checkFloatTypes(module: Module, report: Report): void {
  const constants = new Map<string | undefined, Expression>();
  const schemas = new Set<Expression>();
  for (const statement of module.body) {
    if (statement.kind === "Assign") constants.set(nameOf(statement.targets[0]) ?? "", statement.value);
    const tests: Expression[][] = [];
    walk(statement, (node) => {
      if (node.kind !== "Call") return;
      if (calleeOf(node) === "isinstance" && node.args.length === 2) tests.push(node.args);
      if (calleeOf(node) === "LogEvent") {
        const schema = node.args[1] ?? node.keywords.find(({ name }) => name === "params")?.value;
        if (schema) schemas.add(constants.get(nameOf(schema)) ?? schema);
      }
    });
    checkTests(tests, report);
  }
  for (const schema of schemas) checkSchema(schema, report);
}

/** A function that also tests the same variable for `decimal` knows the difference. */
function checkTests(tests: Expression[][], report: Report): void {
  const testedForDecimal = new Set(tests.filter(([, types]) => find("decimal", types)).map(([value]) => nameOf(value)));
  for (const [value, types] of tests) {
    const float = floatWithoutDecimal(types);
    if (float && !(value.kind === "Name" && testedForDecimal.has(value.name))) {
      report("W003", float, "A decimal such as 1.5 is not an instance of 'float'; add 'decimal' to the types");
    }
  }
}

/** A field's types stand alone, under the key "type", or as the arguments of `indexed`. */
function checkSchema(schema: Expression, report: Report): void {
  if (schema.kind === "Dict") {
    for (const { value } of schema.entries) checkSchema(value, report);
    return;
  }
  const float = floatWithoutDecimal(schema);
  if (float) report("W003", float, "This event field refuses a decimal such as 1.5; add 'decimal' to its types");
}

function floatWithoutDecimal(types: Expression): Node | undefined {
  return find("decimal", types) ? undefined : find("float", types);
}

function find(name: string, types: Expression): Node | undefined {
  let members: Expression[] = [];
  if (types.kind === "Tuple") members = types.elements;
  if (types.kind === "Call" && calleeOf(types) === "indexed") members = types.args;
  if (types.kind === "Binary") members = [types.first, ...types.rest.map(({ operand }) => operand)];
  return nameOf(types) === name ? types : members.map((member) => find(name, member)).find(Boolean);
}
