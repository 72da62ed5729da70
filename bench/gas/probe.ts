/** Python statements that exercise rows of the gas table, in a contract named `con_probe`. */
export interface Probe {
  /** Names of operations, instructions and prices, and natives' signatures up to the parenthesis. */
  readonly covers: readonly string[];
  /** Top-level statements. `store = Hash()` is always among them. */
  readonly module?: string;
  /** The source of a second contract, `con_peer`. */
  readonly peer?: string;
  /** Encoded values that `store` holds beforehand, by key. */
  readonly stored?: Readonly<Record<string, string>>;
  /** Other encoded values of the state, by their whole keys. */
  readonly state?: Readonly<Record<string, string>>;
  readonly setup?: string;
  /** Runs in an endless loop. */
  readonly body: string;
  /** The gas to give the loop, if the usual amount would take it to another limit, such as that on bytes written. */
  readonly gas?: number;
}

/** For what happens once in a transaction. Its gas includes the base chi. */
export interface TransactionProbe {
  readonly covers: readonly string[];
  readonly name: string;
  /** The source of `con_probe`. */
  readonly module?: string;
  /** A step as `kiln replay` takes it. The serial number is never the same twice. */
  readonly step: (serial: number) => object;
  /** The error that the step is meant to end in. */
  readonly error?: string;
}

export type AnyProbe = Probe | TransactionProbe;

export function labelOf(probe: AnyProbe): string {
  const short = (text: string): string => text.replace(/\s*\n\s*/g, "; ").replace(/^(.{69}).{2,}$/su, "$1…");
  if ("step" in probe) return `${probe.covers[0]}: ${probe.name}`;
  const given = probe.setup ?? Object.values(probe.stored ?? {})[0];
  return `${probe.covers[0]}: ${short(probe.body)}${given ? `   [${short(given)}]` : ""}`;
}
