import { instructionGas, operations, sections } from "../../gas/index.js";
import type { AnyProbe } from "./probe.js";

const rowName = (signature: string): string => signature.replace(/^static |\(.*/g, "");

/** Instructions and operations belong to no section of the table, and are counted with `execution`. */
function rowsOf(section: string): string[] {
  const { natives, prices } = sections[section];
  const bytecode = section === "execution" ? [...Object.keys(instructionGas), ...Object.keys(operations)] : [];
  return [...new Set([...natives.map(([signature]) => rowName(signature)), ...Object.keys(prices), ...bytecode])];
}

/** For the chosen sections, the rows that no probe of any section covers, and what their probes name that is no row. */
export function coverageProblems(
  probes: ReadonlyMap<string, readonly AnyProbe[]>,
  chosen: readonly string[],
): string[] {
  const named = (list: readonly AnyProbe[]): Set<string> => new Set(list.flatMap(({ covers }) => covers.map(rowName)));
  const covered = named([...probes.values()].flat());
  const rows = new Set(Object.keys(sections).flatMap(rowsOf));
  return chosen.flatMap((section) => {
    const missing = rowsOf(section).filter((row) => !covered.has(row));
    const unknown = [...named(probes.get(section) ?? [])].filter((name) => !rows.has(name));
    return [
      ...(missing.length > 0 ? [`${section}: no probe covers ${missing.join(", ")}`] : []),
      ...(unknown.length > 0 ? [`${section}: the table has no row named ${unknown.join(", ")}`] : []),
    ];
  });
}
