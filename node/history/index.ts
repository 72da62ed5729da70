// A node's history. A process of its own indexes the changesets that the chain has committed, and answers queries:
//
//     block ─ commit ─▶ changesets in the state directory ◀─ reads ─ index process ─▶ PGlite or PostgreSQL
//                                                                         ▲
//     query ─────────────────── History ──────────────────────────────────┘
//
// A block waits for none of it. All that the node does for the index is to keep the changesets that it still needs.
import type { Chain } from "../../chain/index.js";
import { type Answer, type Application, QUERY_LIMITS, type Query, splitPath } from "../abci/index.js";
import type { Home } from "../home.js";
import type { Log } from "../log.js";
import type { Settings } from "../settings.js";
import { QUERY_TIMEOUT_MS } from "./database/sql.js";
import type { Progress } from "./follower.js";
import { locationOf } from "./location.js";
import { answerOf, isIndexRoute } from "./queries/index.js";
import { NOTABLE_LAG, type Standing, spoolOf, statusOf } from "./status.js";
import { IndexProcess } from "./supervisor.js";

export { type IndexDatabase, openDatabase } from "./database/index.js";
export { Indexer } from "./indexing/index.js";
export { answerFromIndex } from "./queries/index.js";
export { reindex } from "./reindex.js";

/** A new embedded database takes seconds to make, which a node that a test stops at once should not pay for. */
const EMBEDDED_DELAY_MS = 3000;
/** On a development chain a query waits for the index, even for one that is still being made. */
const DEVELOPMENT_TIMEOUT_MS = 60_000;
const REMINDER_MS = 10_000;

const OWN_ROUTES = new Map([
  ["bds_status", statusOf],
  ["bds_spool", spoolOf],
]);

/** Xian's SDK looks for the first three words, and then asks CometBFT for a block instead. */
const turnedOff = (route: string): string =>
  `Unknown query path: ${route}. This node keeps no history: set history_enabled = true under [xian] in its config.toml`;

export interface HistoryOptions {
  home: Home;
  settings: Settings["xian"];
  isDevelopment: boolean;
  log: Log;
}

export class History {
  /** Absent if the node keeps no index. */
  private readonly index: IndexProcess | undefined;
  private readonly database: Standing["database"];
  private readonly timers: NodeJS.Timeout[] = [];
  private progress: Progress = {};
  private isDue: boolean;

  constructor(
    private readonly chain: Chain,
    private readonly options: HistoryOptions,
  ) {
    const { home, settings, isDevelopment, log } = options;
    const location = settings.history_enabled === false ? undefined : locationOf(home, settings);
    this.database = location?.url ? "postgresql" : "embedded";
    this.isDue = location?.url !== undefined;
    if (!location || !(settings.history_enabled || isDevelopment || location.url)) return;
    this.index = new IndexProcess(
      { kind: "start", state: home.path("state"), options: { ...location, isDevelopment } },
      { progressed: (progress) => this.progressed(progress), logged: log },
    );
    chain.changesets.hold(this, 0);
    this.timers.push(
      setTimeout(() => this.demand(), this.isDue ? 0 : EMBEDDED_DELAY_MS),
      setInterval(() => this.remind(), REMINDER_MS),
    );
  }

  /** Undefined if the node keeps no index. */
  get standing(): Standing | undefined {
    if (!this.index) return undefined;
    const height = this.chain.head?.height ?? 0;
    const { extent } = this.progress;
    const lag = extent ? Math.max(height - extent.tip.height, 0) : null;
    return { ...this.progress, database: this.database, isRunning: this.index.isRunning, height, lag };
  }

  /** The application, with the queries of history answered here, and the index told of each commit. */
  around(application: Application): Application {
    const call: Application["call"] = (method, request) => {
      const answer = method === "query" ? this.answer(request as Query) : undefined;
      const response =
        (answer as ReturnType<typeof application.call<typeof method>>) ?? application.call(method, request);
      return method === "commit" ? response.finally(() => this.changed()) : response;
    };
    return { ...application, call };
  }

  async close(): Promise<void> {
    for (const timer of this.timers) clearTimeout(timer);
    await this.index?.close();
  }

  private demand(): void {
    this.isDue = true;
    this.changed();
  }

  /** Until the first block, a genesis can still be replaced, so there is nothing to index. */
  private changed(): void {
    if (this.isDue && !this.index?.isRunning && this.chain.state.hasBlock()) this.index?.start();
    this.index?.changed();
  }

  private answer({ path, height, prove }: Query): Promise<Answer> | undefined {
    const { route } = splitPath(path);
    if (!OWN_ROUTES.has(route) && !isIndexRoute(route)) return undefined;
    const refuse = async (log: string): Promise<Answer> => ({ code: 1, log });
    const size = Buffer.byteLength(path);
    if (!this.index) return refuse(turnedOff(route));
    if (size > QUERY_LIMITS.path) return refuse(`The path has ${size} bytes; the limit is ${QUERY_LIMITS.path}`);
    if (prove) return refuse("Only /get can give a proof");
    if (height !== 0 && height !== this.chain.head?.height) return refuse("A query of history takes no height");
    if (!this.isDue) this.demand();
    return OWN_ROUTES.has(route) ? this.describe(route) : this.ask(path);
  }

  private async ask(path: string): Promise<Answer> {
    if (!this.chain.state.hasBlock()) return { code: 1, log: "The chain has no block yet" };
    const answer = await this.index!.answer(
      path,
      this.options.isDevelopment ? DEVELOPMENT_TIMEOUT_MS : QUERY_TIMEOUT_MS,
    );
    // A message may quote half of a surrogate pair, and a protobuf string must be UTF-8.
    return { ...answer, log: answer.log && Buffer.from(answer.log).toString() };
  }

  private async describe(route: string): Promise<Answer> {
    const standing = this.standing!;
    return { ...answerOf(OWN_ROUTES.get(route)!(standing)), height: standing.height };
  }

  private progressed(progress: Progress): void {
    const { log } = this.options;
    const before = this.progress;
    this.progress = { ...progress, extent: progress.extent ?? before.extent };
    const { extent, error } = this.progress;
    if (extent) this.chain.changesets.hold(this, extent.tip.height);
    const lag = this.standing!.lag ?? undefined;
    if (error && error !== before.error)
      log("WARNING", `The history index has stopped, and tries again: ${error}`, { lag });
    if (error || !extent || (!before.error && extent.first === before.extent?.first)) return;
    log("INFO", "The history index is running", {
      database: this.database,
      from: extent.first,
      height: extent.tip.height,
      lag,
    });
  }

  private remind(): void {
    const { lag, error } = this.standing!;
    if (lag !== null && lag >= NOTABLE_LAG)
      this.options.log("WARNING", "The history index is behind", { lag, reason: error });
  }
}
