import { type Call, type Expression, type FunctionDef, type Parameter, quote } from "../syntax/index.js";
import { EXPORT_TYPES } from "./names.js";
import type { Report } from "./report.js";
import { decoratorName, nameOf } from "./shapes.js";

const USE_EXPORT_TYPE = `use one of ${[...EXPORT_TYPES].join(", ")}`;
const CONSTANTS = new Set(["Int", "Float", "Imaginary", "Bytes", "Bool", "None", "Ellipsis"]);

export function checkDecorators(definition: FunctionDef, report: Report): void {
  const [decorator, extra] = definition.decorators;
  if (!decorator) return;
  if (extra) report("E010", definition, "A function can have only one decorator; keep either @export or @construct");
  const name = decoratorName(decorator);
  if (name !== "export" && name !== "construct") {
    report(
      "E008",
      decorator,
      "This decorator is not allowed; use @export or @construct, or none for a private function",
    );
  } else if (decorator.kind === "Call" && name === "export") {
    checkExportArguments(decorator, report);
  } else if (decorator.kind === "Call" && decorator.args.length + decorator.keywords.length > 0) {
    report("E021", decorator, "@construct takes no arguments; remove them");
  }
}

function checkExportArguments(decorator: Call, report: Report): void {
  const remedy = "write @export or @export(typecheck=True)";
  if (decorator.args.length > 0) report("E021", decorator, `@export takes no positional arguments; ${remedy}`);
  for (const keyword of decorator.keywords) {
    if (keyword.name !== "typecheck") report("E021", keyword, `@export has no such option; ${remedy}`);
    else if (keyword.value.kind !== "Bool")
      report("E021", keyword.value, `'typecheck' must be True or False; ${remedy}`);
  }
}

/** Xian's linter looks only at the ordinary parameters of an export; it refuses the others later. */
export function checkSignature(definition: FunctionDef, declared: Set<string>, report: Report): void {
  for (const parameter of definition.parameters.positional) checkParameter(parameter, declared, report);
  if (definition.returns && classify(definition.returns) === "forbidden") reportReturnType(definition, report);
}

export function checkParameter(parameter: Parameter, declared: Set<string>, report: Report): void {
  const name = quote(parameter.name);
  if (declared.has(parameter.name)) {
    report("E015", parameter, `The parameter ${name} has the name of a store or an event; rename one of them`);
  }
  const verdict = parameter.annotation ? classify(parameter.annotation) : "unreadable";
  if (verdict === "forbidden")
    report("E016", parameter, `An export cannot take the type of ${name}; ${USE_EXPORT_TYPE}`);
  if (verdict === "unreadable") {
    report(
      "E017",
      parameter,
      `The parameter ${name} of an export needs one type as its annotation; ${USE_EXPORT_TYPE}`,
    );
  }
}

export function reportReturnType(definition: FunctionDef, report: Report): void {
  report("E018", definition, `An export cannot declare this return type; leave it out, or ${USE_EXPORT_TYPE}`);
}

/** Only the outer type counts: `list[anything]` is a list, also when it is written as a string. */
function classify(annotation: Expression): "allowed" | "forbidden" | "unreadable" {
  if (annotation.kind === "Subscript") return classify(annotation.value);
  if (CONSTANTS.has(annotation.kind)) return "forbidden";
  let name = nameOf(annotation);
  if (annotation.kind === "Attribute" && annotation.value.kind === "Name") {
    name = `${annotation.value.name}.${annotation.name}`;
  } else if (annotation.kind === "Str") {
    [name] = annotation.codePoints
      .map((codePoint) => String.fromCodePoint(codePoint))
      .join("")
      .split("[", 1);
  }
  if (name === undefined) return "unreadable";
  return EXPORT_TYPES.has(name) ? "allowed" : "forbidden";
}
