import { createServer, type Server } from "node:http";
import { LRUCache } from "lru-cache";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { BlockResult, Chain, Head } from "../chain/index.js";
import { CODES, type Method, type Observer, type TransactionResult, toHex } from "./abci/index.js";
import type { History } from "./history/index.js";
import type { Listeners } from "./listeners/index.js";
import { measureListeners } from "./listeners/metrics.js";
import type { Log } from "./log.js";
import { patchHealth, warnOfPatches } from "./patches.js";
import type { QueryOutcome } from "./queries/index.js";
import type { NodeRules } from "./rules.js";

const SECONDS = [0.0001, 0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];
const MAX_CONNECTIONS = 32;
/** A notice that every block repeats is logged this often. */
const REMINDER_MS = 60_000;
const CODE_NAMES = new Map<number, string>(Object.entries(CODES).map(([name, code]) => [code, name]));

export interface Health {
  /** "waiting" while there is no consensus engine or no state, and "syncing" until state sync has restored one. */
  status: "ok" | "waiting" | "syncing" | "stopping";
  [detail: string]: unknown;
}

/** Turns what the application does into log entries and Prometheus metrics. */
export class Monitor implements Observer {
  /** Set once the chain is open. */
  rules: NodeRules | undefined;
  listeners: Listeners | undefined;
  history: History | undefined;
  private chain: Chain | undefined;
  private readonly noticed = new LRUCache<string, true>({ max: 1000, ttl: REMINDER_MS });
  private readonly registry = new Registry();
  private readonly calls = this.histogram("abci_seconds", "Time spent answering ABCI calls", "method");
  private readonly phases = this.histogram("block_phase_seconds", "Time spent in the parts of FinalizeBlock", "phase");
  private readonly transactions = this.counter("transactions_total", "Transactions in committed blocks");
  private readonly checks = this.counter("checks_total", "New transactions offered to the pool");
  private readonly speculation = this.counter("speculations_total", "Transactions executed ahead on a worker");
  private readonly simulations = this.counter("simulations_total", "Simulations asked for");
  private readonly reads = this.counter("costly_queries_total", "Queries given to a reading process");
  private readonly chi = new Counter({ name: "kiln_chi_total", help: "Chi used", registers: [this.registry] });

  constructor(
    private readonly log: Log,
    private readonly traceTransactions: boolean,
    readonly failed: (error: Error) => void,
  ) {}

  watch(chain: Chain, rules: NodeRules): void {
    [this.chain, this.rules] = [chain, rules];
    warnOfPatches(chain, this.notice);
  }

  called(method: Method, seconds: number): void {
    if (method !== "flush") this.calls.observe({ method }, seconds);
  }

  checked({ code, log: reason }: TransactionResult, recheck: boolean): void {
    if (!recheck) this.checks.inc({ outcome: CODE_NAMES.get(code)! });
    if (code !== CODES.ok) this.log("DEBUG", recheck ? "Evicted a transaction" : "Refused a transaction", { reason });
  }

  committed(block: BlockResult): void {
    const { height, root, outcomes, statistics } = block;
    const counts = { ok: 0, failed: 0, refused: 0 };
    let chi = 0;
    for (const outcome of outcomes) {
      const kind = outcome.refusal ? "refused" : outcome.receipt.status === 0 ? "ok" : "failed";
      counts[kind]++;
      chi += outcome.refusal ? 0 : outcome.receipt.chi;
      if (this.traceTransactions) this.trace(outcome, kind);
    }
    for (const [outcome, count] of Object.entries(counts)) this.transactions.inc({ outcome }, count);
    this.chi.inc(chi);
    this.phases.observe({ phase: "execute" }, statistics.executeMs / 1000);
    this.phases.observe({ phase: "root" }, statistics.rootMs / 1000);
    this.speculation.inc({ outcome: "accepted" }, statistics.accepted);
    this.speculation.inc({ outcome: "discarded" }, statistics.speculated - statistics.accepted);
    this.log(outcomes.length > 0 ? "INFO" : "DEBUG", "Committed a block", {
      height,
      ...counts,
      chi,
      root: toHex(root),
    });
    this.governed(block);
  }

  ruled(version: number): void {
    this.rules?.announce(version);
    if (this.chain) warnOfPatches(this.chain, this.notice);
  }

  restored({ height, root }: Head): void {
    this.log("INFO", "Restored a snapshot", { height, root: toHex(root) });
  }

  queried(kind: "read" | "simulation", outcome: QueryOutcome): void {
    (kind === "read" ? this.reads : this.simulations).inc({ outcome });
    if (outcome === "fault") this.warn(`A ${kind === "read" ? "query" : kind} process ended before it answered`);
  }

  warn(message: string): void {
    this.log("WARNING", message);
  }

  /** A warning that may come again and again. */
  readonly notice = (message: string): void => {
    if (this.noticed.has(message)) return;
    this.noticed.set(message, true);
    this.warn(message);
  };

  /** Serves /metrics and /health. */
  createServer(head: () => Head | undefined, health: () => Health): Server {
    collectDefaultMetrics({ register: this.registry });
    this.gauge("height", "The last committed height", () => head()?.height ?? 0);
    this.gauge("block_time_seconds", "The time of the last block", () => Number(head()?.time ?? 0) / 1000);
    this.gauge("rules", "The version of the rules", () => this.rules?.version ?? 0);
    this.gauge("upgrade_height", "The height of the next upgrade, or 0", () => this.rules?.coming?.height ?? 0);
    this.gauge("upgrade_rules", "The rules of the next upgrade, or 0", () => this.rules?.coming?.rules ?? 0);
    this.gauge("validators", "The validators that the state lists", () => this.chain?.settings?.validators.length ?? 0);
    this.gauge("missing_patches", "Approved patches whose file this node lacks", () =>
      this.chain ? patchHealth(this.chain).filter(({ available }) => !available).length : 0,
    );
    if (this.listeners) measureListeners(this.listeners, this.registry);
    if (this.history?.standing) this.watchHistory(this.history);
    const server = createServer({ requestTimeout: 10_000 }, async (request, response) => {
      const send = (status: number, type: string, body: string): unknown =>
        response.writeHead(status, { "content-type": type }).end(body);
      const [path] = request.url!.split("?");
      if (path === "/metrics") return send(200, this.registry.contentType, await this.registry.metrics());
      if (path !== "/health") return send(404, "text/plain", "Try /metrics or /health\n");
      const report = health();
      return send(report.status === "ok" ? 200 : 503, "application/json", `${JSON.stringify(report)}\n`);
    });
    server.maxConnections = MAX_CONNECTIONS;
    return server;
  }

  private governed({ height, notices, validatorUpdates, steps }: BlockResult): void {
    for (const notice of notices) this.notice(notice);
    for (const { key, power } of validatorUpdates) this.log("INFO", "Updated a validator", { height, key, power });
    for (const { patch } of steps) {
      if (patch) this.log("INFO", "Applied a state patch", { height, id: patch.id, hash: patch.hash });
    }
  }

  private watchHistory(history: History): void {
    const gauges = {
      history_height: ["The last height in the history index", () => history.standing!.extent?.tip.height ?? 0],
      history_lag_blocks: [
        "Blocks that the index has yet to take in",
        () => history.standing!.lag ?? history.standing!.height,
      ],
      history_up: [
        "Whether the index is running",
        () => Number(history.standing!.extent !== undefined && !history.standing!.error),
      ],
    } as const;
    for (const [name, [help, read]] of Object.entries(gauges)) this.gauge(name, help, read);
  }

  private trace(outcome: BlockResult["outcomes"][number], kind: string): void {
    const fields = { hash: outcome.hash, outcome: kind };
    if (outcome.refusal) {
      this.log("INFO", "Transaction", { ...fields, reason: outcome.refusal.message });
      return;
    }
    const { transaction, receipt } = outcome;
    const call = `${transaction.contract}.${transaction.function}`;
    const reason = receipt.status === 0 ? undefined : `${receipt.error}: ${receipt.message}`;
    this.log("INFO", "Transaction", { ...fields, sender: transaction.sender, call, chi: receipt.chi, reason });
  }

  private counter(name: string, help: string): Counter<"outcome"> {
    return new Counter({ name: `kiln_${name}`, help, labelNames: ["outcome"], registers: [this.registry] });
  }

  private histogram(name: string, help: string, label: string): Histogram {
    const registers = [this.registry];
    return new Histogram({ name: `kiln_${name}`, help, labelNames: [label], buckets: SECONDS, registers });
  }

  private gauge(name: string, help: string, read: () => number): void {
    const registers = [this.registry];
    const gauge: Gauge = new Gauge({ name: `kiln_${name}`, help, registers, collect: () => gauge.set(read()) });
  }
}
