// What a name means when a contract gives it two meanings, under `separateNames`. Xian keeps the names of stores,
// events and private functions apart from those of exports and imports. Code always reaches the former, and a
// transaction the latter.
import type * as ast from "../../syntax/index.js";
import type { BytecodeFunction } from "../types.js";
import { Builder } from "./builder.js";
import { boundNames, roleOf } from "./names.js";
import type { ModuleScope } from "./scope.js";
import { loadName } from "./variables.js";

export interface Rivals {
  /** Exports and imports that leave their name as it is, since a store, an event or a private function has it. */
  readonly yielding: ReadonlySet<ast.FunctionDef | ast.Import["names"][number]>;
  /** Exports whose name a later statement binds to something else, which a transaction then calls. */
  readonly replaced: readonly ast.FunctionDef[];
  /** Stores and events whose name a later private function takes. */
  readonly lost: ReadonlySet<string>;
}

export const NO_RIVALS: Rivals = { yielding: new Set(), replaced: [], lost: new Set() };

export function findRivals(module: ast.Module, privateNames: ReadonlySet<string>): Rivals {
  const yielding = new Set<ast.FunctionDef | ast.Import["names"][number]>();
  const [taken, lost] = [new Set<string>(), new Set<string>()];
  const exports = new Map<string, ast.FunctionDef>();
  const replaced = new Set<ast.FunctionDef>();
  const rebind = (name: string): void => {
    if (exports.has(name) && !privateNames.has(name)) replaced.add(exports.get(name)!);
  };
  for (const statement of module.body) {
    if (statement.kind === "Import") {
      for (const imported of statement.names) {
        const name = imported.alias ?? imported.name;
        if (taken.has(name)) yielding.add(imported);
        rebind(name);
      }
    } else if (statement.kind === "FunctionDef" && roleOf(statement) === "export") {
      if (taken.has(statement.name)) yielding.add(statement);
      exports.set(statement.name, statement);
    } else {
      boundNames([statement], (name) => {
        if (statement.kind === "FunctionDef" && taken.has(name)) lost.add(name);
        if (privateNames.has(name)) taken.add(name);
        rebind(name);
      });
    }
  }
  return { yielding, replaced: [...replaced], lost };
}

/** An export that passes its arguments on to whatever its name holds. The runtime calls the last function of a name. */
export function forwarder(scope: ModuleScope, { name, line }: ast.FunctionDef): BytecodeFunction {
  const builder = new Builder(scope, false, line);
  const args = [builder.temporary(), builder.temporary()];
  builder.emit({ op: "return", source: builder.value("callSpread", [loadName(builder, name), ...args]) });
  const signature = { names: [], positional: 0, defaults: [], rest: true, keywordRest: true };
  return { ...builder.finish(args.length), name, role: "export", signature };
}
