import { type Module, quote } from "../../syntax/index.js";
import { FORBIDDEN_BUILTINS, PREDEFINED } from "../names.js";
import type { Report } from "../report.js";
import { freeNames } from "../scopes.js";

export function checkUndefinedNames(module: Module, report: Report): void {
  for (const use of freeNames(module)) {
    if (PREDEFINED.has(use.name)) continue;
    const remedy = FORBIDDEN_BUILTINS.has(use.name)
      ? "contracts lack this builtin"
      : "check its spelling, or define it";
    report("W001", use, `${quote(use.name)} is not defined, so this raises NameError; ${remedy}`);
  }
}
