import { allParameters, type Module, quote } from "../../syntax/index.js";
import type { Report } from "../report.js";
import { functionsOf, privateNames } from "../shapes.js";

export function checkHiddenParameters(module: Module, report: Report): void {
  const hidden = privateNames(module);
  for (const parameter of functionsOf(module).flatMap(({ parameters }) => allParameters(parameters))) {
    if (!hidden.has(parameter.name)) continue;
    const cause = "is also a private function, a store or an event, which hides this parameter";
    report("W007", parameter, `${quote(parameter.name)} ${cause}; rename one of them`);
  }
}
