import { parse, TomlError } from "smol-toml";
import { withoutSecrets } from "./client/json-rpc.js";
import { NodeError } from "./errors.js";
import { SETTINGS, type Settings } from "./settings.js";

/** A number is a place in a list of tables. */
type Path = readonly (string | number)[];
interface Mistake {
  path: Path;
  problem: string;
}

const COMETBFT_TABLES = "rpc p2p mempool statesync blocksync consensus storage tx_index instrumentation".split(" ");

const KNOWN: Path[] = [
  ...pathsIn(SETTINGS.parse({ xian: { parallel_execution_workers: 0, history_enabled: true } })),
  ...["bytecode_version", "gas_schedule"].map((name) => ["xian", "execution", "engine", name]),
  ...COMETBFT_TABLES.map((name) => [name]),
];

/** Reads a node's config.toml. The error names every mistake, each with its line. */
export function parseSettings(source: string, file: string): Settings {
  let document: Record<string, unknown>;
  try {
    document = parse(source);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
    const line = withoutSecrets(source.split("\n")[error.line - 1]?.trim() ?? "").slice(0, 100);
    throw new NodeError(`${file}:${error.line}: ${JSON.stringify(line)} is not TOML: ${reason}`);
  }
  const result = SETTINGS.safeParse(document);
  const mistakes = [...strays(document)];
  for (const issue of result.error?.issues ?? []) {
    const whole = issue.path as Path;
    const value = valueAt(document, whole);
    // An item that is no table is named by its list.
    const path = typeof whole.at(-1) === "number" && !isTable(value) ? whole.slice(0, -1) : whole;
    if (issue.code === "unrecognized_keys") mistakes.push(...issue.keys.map((key) => unknown([...path, key])));
    else if (value === undefined) mistakes.push({ path: path.slice(0, -1), problem: `needs ${name(path.slice(-1))}` });
    else if (isPrivate(path, value)) mistakes.push({ path, problem: `must be ${issue.message}` });
    else mistakes.push({ path, problem: `must be ${issue.message}, not ${show(value)}` });
  }
  if (mistakes.length === 0) return result.data!;
  const located = mistakes.map((mistake) => ({ ...mistake, line: lineOf(source, mistake.path) }));
  located.sort((first, second) => first.line - second.line);
  throw new NodeError(located.map(({ line, path, problem }) => `${file}:${line}: ${name(path)} ${problem}`).join("\n"));
}

/**
 * CometBFT ignores what it does not know, and its releases add settings. So in its part of the file, the mistakes are
 * an unknown table, a setting of Kiln's, and a near miss of a setting that both read.
 */
function* strays(document: Record<string, unknown>): Generator<Mistake> {
  for (const path of pathsIn(document)) {
    const [first] = path;
    if (first === "xian" || path.length > 2 || KNOWN.some((known) => name(known) === name(path))) continue;
    if (path.length === 2 && !COMETBFT_TABLES.includes(String(first))) continue;
    const misplaced = KNOWN.some((known) => known[0] === "xian" && known.at(-1) === path.at(-1));
    if (isTable(valueAt(document, path)) || misplaced || nearest(path)) yield unknown(path);
  }
}

/** A listener's table, or its URL, may hold a password. */
const isPrivate = (path: Path, value: unknown): boolean =>
  path[1] === "listeners" && (typeof value === "object" || path.length < 4 || path.at(-1) === "rpc_url");

function unknown(path: Path): Mistake {
  const home = KNOWN.find((known) => known.at(-1) === path.at(-1));
  if (home) return { path, problem: `belongs ${home.length > 1 ? `in [${name(home.slice(0, -1))}]` : "at the top"}` };
  const near = nearest(path);
  return { path, problem: `is not a setting${near ? `: did you mean ${near}?` : ""}` };
}

function nearest(path: Path): string | undefined {
  const given = String(path.at(-1)).toLowerCase().replaceAll("-", "_");
  const siblings = KNOWN.filter((known) => name(known.slice(0, -1)) === name(path.slice(0, -1)));
  const scored = siblings.map((known) => String(known.at(-1))).map((key) => ({ key, edits: distance(given, key) }));
  return scored.filter(({ edits }) => edits <= 2).sort((first, second) => first.edits - second.edits)[0]?.key;
}

/** Levenshtein's. */
function distance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (const character of first) {
    const next = [row[0] + 1];
    for (let index = 0; index < second.length; index++) {
      next.push(Math.min(next[index] + 1, row[index + 1] + 1, row[index] + (character === second[index] ? 0 : 1)));
    }
    row = next;
  }
  return row[second.length];
}

/** The parser keeps no positions, so this finds the first statement after which the document has the setting. */
function lineOf(source: string, path: Path): number {
  const lines = source.split(/(?<=\n)/);
  let statement = 1;
  for (let count = 1; count <= lines.length; count++) {
    try {
      if (valueAt(parse(lines.slice(0, count).join("")), path) !== undefined) break;
      statement = count + 1;
    } catch {
      // The text ends inside a value of several lines.
    }
  }
  return statement;
}

function pathsIn(value: unknown, parent: Path = []): Path[] {
  if (!isTable(value)) return [];
  return Object.entries(value).flatMap(([key, item]) => [[...parent, key], ...pathsIn(item, [...parent, key])]);
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function valueAt(document: unknown, path: readonly PropertyKey[]): unknown {
  const step = (value: unknown, key: PropertyKey): unknown =>
    value && Object.hasOwn(value, key) ? (value as Record<PropertyKey, unknown>)[key] : undefined;
  return path.reduce(step, document);
}

function name(path: Path): string {
  const step = (key: string | number): string =>
    typeof key === "number" ? `[${key}]` : `.${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)}`;
  return path.map(step).join("").slice(1);
}

function show(value: unknown): string {
  return typeof value === "number" ? String(value) : withoutSecrets(JSON.stringify(value)).slice(0, 100);
}
