import { type Attribute, type Module, type Statement, walk } from "../../syntax/index.js";
import type { Report } from "../report.js";
import { freeNames } from "../scopes.js";
import { functionsOf, nameOf } from "../shapes.js";

/** A seed lasts for one transaction, so every entry point that reaches a draw must also reach a seed. */
export function checkUnseededRandom(module: Module, report: Report): void {
  const free = new Set<unknown>(freeNames(module).filter(({ name }) => name === "random"));
  if (free.size === 0) return;
  const functions = new Map(functionsOf(module).map((definition) => [definition.name, definition]));
  const callees = new Map<Statement, Statement[]>(module.body.map((statement) => [statement, []]));
  const callers = new Map<Statement, Statement[]>(module.body.map((statement) => [statement, []]));
  const seeders: Statement[] = [];
  const draws: [Statement, Attribute][] = [];
  for (const statement of module.body) {
    walk(statement, (node) => {
      const callee = functions.get(nameOf(node) ?? "");
      if (callee) {
        callees.get(statement)!.push(callee);
        callers.get(callee)!.push(statement);
      }
      if (node.kind !== "Attribute" || !free.has(node.value)) return;
      if (node.name === "seed") seeders.push(statement);
      else draws.push([statement, node]);
    });
  }

  const seeded = reachable(seeders, callers);
  if ([...seeded].some((statement) => statement.kind !== "FunctionDef")) return;
  const entries = module.body.filter(
    (statement) => statement.kind !== "FunctionDef" || statement.decorators.length > 0,
  );
  const unseeded = reachable(
    entries.filter((entry) => !seeded.has(entry)),
    callees,
  );
  for (const [statement, draw] of draws) {
    if (!unseeded.has(statement)) continue;
    report("W005", draw, "'random' fails here unless the same transaction has seeded it; call random.seed() first");
  }
}

function reachable(starts: Statement[], edges: Map<Statement, Statement[]>): Set<Statement> {
  const found = new Set(starts);
  for (const statement of found) for (const next of edges.get(statement)!) found.add(next);
  return found;
}
