const PLAIN_FIELDS = ["status", "result", "events", "error", "message", "gas", "chi"];

type Fields = Record<string, unknown>;

const show = (value: unknown): string => JSON.stringify(value) ?? "nothing";

/** Contracts' code differs between engines, and keys that start with two underscores are a node's own. */
const isCompared = (key: string): boolean => !/^__|\.__source__$|\.__xian_ir_v1__$/.test(key);

const sortedWrites = (writes: unknown): Fields =>
  Object.fromEntries(
    Object.entries(writes ?? {})
      .filter(([key]) => isCompared(key))
      .sort(([first], [second]) => (first < second ? -1 : 1)),
  );

const placesOf = (diagnostics: unknown): string[] =>
  (Array.isArray(diagnostics) ? diagnostics : [])
    .map((diagnostic) => `${diagnostic?.code} at line ${diagnostic?.line}`)
    .sort();

const framesOf = (traceback: unknown): string[] =>
  (Array.isArray(traceback) ? traceback : []).map((frame) => `${frame?.contract}.${frame?.function}:${frame?.line}`);

const COMPARISONS: readonly (readonly [field: string, normalize: (value: unknown) => unknown])[] = [
  ...PLAIN_FIELDS.map((field) => [field, (value: unknown) => value ?? null] as const),
  ["writes", sortedWrites],
  ["diagnostics", placesOf],
  ["warnings", placesOf],
  ["traceback", framesOf],
];

/** How a receipt differs from a step's `expect`, if it does. Only the fields that are expected count. */
export function differenceFrom(expect: Fields, receipt: Fields): string | undefined {
  for (const [field, normalize] of COMPARISONS) {
    if (!(field in expect)) continue;
    const [wanted, found] = [expect, receipt].map((fields) => show(normalize(fields[field])));
    const cause = field === "status" && receipt.error ? ` (${receipt.error}: ${show(receipt.message)})` : "";
    if (wanted !== found) return `${field}: expected ${wanted}, got ${found}${cause}`;
  }
  return undefined;
}
