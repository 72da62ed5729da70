import { existsSync } from "node:fs";
import { sections } from "../../../gas/index.js";
import type { AnyProbe } from "../probe.js";

/** The probes for each section of the gas table, from the file of the same name. */
export async function loadProbes(): Promise<Map<string, readonly AnyProbe[]>> {
  const probes = new Map<string, readonly AnyProbe[]>();
  for (const section of Object.keys(sections)) {
    const file = new URL(`./${section}.js`, import.meta.url);
    probes.set(section, existsSync(file) ? (await import(file.href)).probes : []);
  }
  return probes;
}
