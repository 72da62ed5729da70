import { type Module, type Node, quote, walk } from "../../syntax/index.js";
import { FORBIDDEN_BUILTINS, PREDEFINED } from "../names.js";
import type { Report } from "../report.js";
import { freeNames } from "../scopes.js";

/** These are errors already, and the names that they bind are not tracked. */
// biome-ignore format: a word list
const UNTRACKED = new Set<Node["kind"]>([
  "ClassDef", "Global", "ImportFrom", "Lambda", "Match", "NamedExpr", "Nonlocal", "Try", "TypeAlias", "With",
]);

export function checkUndefinedNames(module: Module, report: Report): void {
  const uses = freeNames(module).filter(({ name }) => !PREDEFINED.has(name) && name !== "zk");
  if (uses.length === 0 || hasUntrackedBindings(module)) return;
  for (const use of uses) {
    const remedy = FORBIDDEN_BUILTINS.has(use.name)
      ? "do without this builtin, which contracts lack"
      : "check its spelling, or define it";
    report("W001", use, `${quote(use.name)} is not defined, so this raises NameError; ${remedy}`);
  }
}

function hasUntrackedBindings(module: Module): boolean {
  let found = false;
  for (const statement of module.body) {
    walk(statement, ({ kind }) => {
      found ||= UNTRACKED.has(kind);
    });
  }
  return found;
}
