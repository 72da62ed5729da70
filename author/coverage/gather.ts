// Merges what the processes of a run have counted, and finds each source's place in a file.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CompileError, compileBytecode, type Probe } from "../../compiler/index.js";
import { SUBMISSION_SOURCE } from "../../vm/index.js";
import { CURRENCY_SOURCE } from "../currency.js";
import type { Origin, Probed } from "./counter.js";

export type Counted = Probe & { count: number };

export interface CoveredFile {
  readonly path: string;
  /** Their lines are the file's. */
  readonly probes: readonly Counted[];
  /** The text of a contract that is in no file. Its `path` is then only a name for one. */
  readonly source?: string;
}

/** Languages differ in how they read line endings, and tests often pad a source. */
const normalized = (source: string): string =>
  source
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .trimEnd();

/** Probes are matched by place, since rules may differ on which there are. Nested conditions can share a place. */
function add(sums: Map<string, Counted>, probes: readonly Probe[], counts?: Float64Array): void {
  const seen = new Map<string, number>();
  probes.forEach((probe, index) => {
    const place = `${probe.kind} ${probe.line} ${probe.column}`;
    seen.set(place, (seen.get(place) ?? 0) + 1);
    const key = `${place} ${seen.get(place)}`;
    sums.set(key, { ...probe, count: (sums.get(key)?.count ?? 0) + (counts?.[index] ?? 0) });
  });
}

/** A file that the compiler refuses, or that exports nothing, is other Python. */
function probesOf(source: string): Probe[] | undefined {
  if (!/@\s*export/.test(source)) return undefined;
  const probes: Probe[] = [];
  try {
    return compileBytecode(source, {}, probes).functions.some(({ role }) => role === "export") ? probes : undefined;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/**
 * Reads the folder that `Counter`s have filled. `files` gives the text of the project's Python files by path: one that
 * holds a source gets its counts, and a contract that never ran is given with none.
 */
export function gather(folder: string, files: ReadonlyMap<string, string>): { files: CoveredFile[]; hasRun: boolean } {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const read = (path: string) => JSON.parse(readFileSync(path, "utf8"));
  const origins: Origin[] = paths.filter((path) => path.endsWith(".origin")).map(read);
  const bases = new Map(origins.flatMap((origin) => ("extends" in origin ? [[origin.source, origin.extends]] : [])));

  const sources = new Map<string, { names: string[]; sums: Map<string, Counted> }>();
  for (const path of paths.filter((path) => path.endsWith(".json"))) {
    const { source, contract, probes }: Probed = read(path);
    const text = normalized(bases.get(source) ?? source);
    const entry = sources.get(text) ?? { names: [] as string[], sums: new Map<string, Counted>() };
    sources.set(text, entry);
    entry.names.push(contract);
    add(entry.sums, probes, new Float64Array(new Uint8Array(readFileSync(path.replace(/json$/, "counts"))).buffer));
  }

  const places = new Map<string, Map<string, { path: string; linesBefore: number }>>();
  const place = (source: string, path: string, linesBefore: number): void => {
    const text = normalized(source);
    places.set(text, (places.get(text) ?? new Map()).set(`${linesBefore} ${path}`, { path, linesBefore }));
  };
  for (const origin of origins) if ("path" in origin) place(origin.source, origin.path, origin.linesBefore);
  for (const [path, source] of files) place(source, path, 0);

  const covered = new Map<string, CoveredFile>();
  const credit = (path: string, probes: readonly Counted[], source?: string): void => {
    covered.set(path, { path, probes: [...(covered.get(path)?.probes ?? []), ...probes], source });
  };
  const supplied = [SUBMISSION_SOURCE, CURRENCY_SOURCE].map(normalized);
  for (const [text, { names, sums }] of sources) {
    if (supplied.includes(text)) continue;
    const lines = text.split("\n").length;
    const probes = [...sums.values()].filter(({ line }) => line <= lines);
    const digest = createHash("sha256").update(text).digest("hex").slice(0, 8);
    if (!places.has(text))
      credit(`${names.sort()[0].replace(/\W/g, "_").slice(0, 64)}.${digest}.py`, probes, `${text}\n`);
    for (const { path, linesBefore } of places.get(text)?.values() ?? []) {
      credit(
        path,
        probes.map((probe) => ({ ...probe, line: probe.line + linesBefore })),
      );
    }
  }
  for (const [path, source] of files) {
    const probes = covered.has(path) || supplied.includes(normalized(source)) ? undefined : probesOf(source);
    if (probes)
      credit(
        path,
        probes.map((probe) => ({ ...probe, count: 0 })),
      );
  }
  return { files: [...covered.values()], hasRun: sources.size > 0 };
}
