import { type Module, ParseError, parse, walk } from "../../syntax/index.js";
import { STORES } from "../names.js";
import { countBindings } from "../scopes.js";
import { calleeOf, functionsOf, isExported, nameOf } from "../shapes.js";
import type { Surface } from "./types.js";

/** Gives the source of another contract by its name, if it can be found. */
export type FindContract = (name: string) => string | undefined;

function surfaceOf(module: Module): Surface {
  const bindings = countBindings(module.body);
  const exported = functionsOf(module).filter(isExported);
  const stores = new Map<string, string>();
  for (const statement of module.body) {
    walk(statement, (node) => {
      if (node.kind !== "Assign" || !STORES.has(calleeOf(node.value) ?? "")) return;
      stores.set(nameOf(node.targets[0]) ?? "", calleeOf(node.value)!);
    });
  }
  return {
    exports: new Map(exported.map((each) => [each.name, bindings.get(each.name) === 1 ? each : undefined])),
    stores,
  };
}

/** Undefined for a source that does not parse. */
export function readSurface(source: string): Surface | undefined {
  try {
    return surfaceOf(parse(source));
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

/** Each contract is looked for and parsed once. */
export function surfaceFinder(find: FindContract | undefined): (name: string) => Surface | undefined {
  const surfaces = new Map<string, Surface | undefined>();
  return (name) => {
    if (!surfaces.has(name)) {
      const source = find?.(name);
      const surface = source === undefined ? undefined : readSurface(source);
      // A file that exports nothing is some other Python of the same name.
      surfaces.set(name, surface?.exports.size ? surface : undefined);
    }
    return surfaces.get(name);
  };
}
