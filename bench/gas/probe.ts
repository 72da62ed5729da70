/** Python statements that exercise rows of the gas table. `store = Hash()` is in scope. */
export interface Probe {
  /** Names of operations and prices, and natives' signatures up to the parenthesis. */
  readonly covers: readonly string[];
  readonly setup?: string;
  /** Runs in an endless loop. */
  readonly body: string;
}
