import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { withoutSecrets } from "../client/index.js";
import type { Log } from "../log.js";
import type { ListenerMessage, ListenerSetup } from "./context.js";
import { MOST_PENDING, type Outbox } from "./outbox.js";

export interface ListenerHealth {
  /** "failing" from an error until the listener has submitted again, or has run for a while. */
  status: "running" | "failing" | "finished";
  restarts: number;
  /** Ballots that the chain has not yet confirmed. */
  pending: number;
  error?: string;
}

/** The pause before a restart doubles from the least to the most. A run that lasts `steady` has recovered. */
const PAUSE_MS = { least: 250, most: 60_000, steady: 45_000, full: 500 };
const MOST_HEAP_MB = 1024;
const MOST_MESSAGE_CHARACTERS = 1000;

const forLog = (text: string): string => withoutSecrets(text).slice(0, MOST_MESSAGE_CHARACTERS);

/** Keeps one listener running on a thread of its own. */
export class Supervisor {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  private worker: Worker | undefined;
  private isFinished = false;
  private restarts = 0;
  /** The failures since the listener last made progress, and the latest of them. */
  private failures = 0;
  private error: string | undefined;

  constructor(
    readonly name: string,
    private readonly setup: Omit<ListenerSetup, "cursor">,
    readonly outbox: Outbox,
    private readonly log: Log,
  ) {
    this.running = this.supervise();
  }

  get health(): ListenerHealth {
    const status = this.isFinished ? "finished" : this.failures > 0 ? "failing" : "running";
    const error = status === "failing" ? this.error : undefined;
    return { status, restarts: this.restarts, pending: this.outbox.pending.size, error };
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.worker?.terminate();
    await this.running;
    await this.outbox.close();
  }

  private async supervise(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const error = await this.runOnce();
      if (signal.aborted) return;
      if (this.isFinished) return this.log("INFO", "A listener has finished", { listener: this.name });
      const pause = Math.min(PAUSE_MS.least * 2 ** this.failures++, PAUSE_MS.most);
      this.error = forLog(error);
      this.log("WARNING", "A listener has failed", { listener: this.name, error: this.error, restart_ms: pause });
      await setTimeout(pause, undefined, { signal }).catch(() => undefined);
      this.restarts++;
    }
  }

  /** Gives the reason why the thread ended. */
  private runOnce(): Promise<string> {
    const workerData: ListenerSetup = { ...this.setup, cursor: this.outbox.cursor };
    const resourceLimits = { maxOldGenerationSizeMb: MOST_HEAP_MB };
    const worker = new Worker(new URL("thread.js", import.meta.url), { workerData, resourceLimits, execArgv: [] });
    this.worker = worker;
    const ended = new AbortController();
    setTimeout(PAUSE_MS.steady, undefined, { signal: ended.signal }).then(
      () => (this.failures = 0),
      () => undefined,
    );
    let reason: string | undefined;
    const fail = (error: unknown): void => {
      reason ??= error instanceof Error ? error.message : String(error);
      void worker.terminate();
    };
    worker.on("error", fail).on("message", (message) => this.receive(message, worker, ended.signal).catch(fail));
    return new Promise((resolve) => {
      worker.once("exit", (code) => {
        ended.abort();
        resolve(reason ?? `it exited with the code ${code}`);
      });
    });
  }

  private async receive(message: ListenerMessage, worker: Worker, signal: AbortSignal): Promise<void> {
    if (message.kind === "log") return this.log(message.level, forLog(message.message), { listener: this.name });
    if (message.kind === "finished") {
      this.isFinished = true;
      return void worker.terminate();
    }
    const isFull = (): boolean => message.ballots.length > 0 && this.outbox.pending.size >= MOST_PENDING;
    while (isFull()) await setTimeout(PAUSE_MS.full, undefined, { signal });
    await this.outbox.add(message.ballots, message.cursor);
    if (!signal.aborted) this.failures = 0;
    worker.postMessage("saved");
  }
}
