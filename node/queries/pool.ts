import type { ChildProcess } from "node:child_process";
import type { Answer, Query } from "../abci/index.js";
import { kill, startProcess } from "../processes.js";
import type { Reply } from "./process.js";

export interface PoolLimits {
  processes: number;
  /** For one query, from when a process that is ready takes it. */
  timeoutMs: number;
  /** What may wait for a process: so many queries, with paths of so many characters in all, each for so long. */
  queue: { queries: number; characters: number; waitMs: number };
}

export type PoolFailure = "busy" | "timeout" | "fault";

const START_TIMEOUT_MS = 60_000;

/**
 * Answers queries in processes of their own, started when first needed. A process, unlike a thread, can be killed at
 * its time limit while it holds a reader of the database, and its memory is not the validator's.
 */
export class ProcessPool {
  private readonly processes = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  /** Oldest first. Each is told whether it has got a place. */
  private readonly waiting = new Set<(placed: boolean) => void>();
  private waitingCharacters = 0;
  private running = 0;
  private closed = false;

  constructor(
    private readonly words: string[],
    private readonly limits: PoolLimits,
  ) {}

  async answer(query: Query): Promise<Answer | PoolFailure> {
    if (this.running < this.limits.processes) this.running++;
    else if (!(await this.waitForPlace(query.path.length))) return "busy";
    try {
      return this.closed ? "busy" : await this.run(query);
    } finally {
      const [next] = this.waiting;
      if (next) next(true);
      else this.running--;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.processes].map(kill));
  }

  private async waitForPlace(characters: number): Promise<boolean> {
    const { queue } = this.limits;
    if (this.waiting.size >= queue.queries || this.waitingCharacters + characters > queue.characters) return false;
    return new Promise((resolve) => {
      const settle = (placed: boolean): void => {
        clearTimeout(timer);
        this.waiting.delete(settle);
        this.waitingCharacters -= characters;
        resolve(placed);
      };
      const timer = setTimeout(settle, queue.waitMs, false);
      this.waiting.add(settle);
      this.waitingCharacters += characters;
    });
  }

  private async run(query: Query): Promise<Answer | PoolFailure> {
    const idle = this.idle.pop();
    const child = idle ?? this.start();
    let reply = idle ? "ready" : await nextReply(child, START_TIMEOUT_MS);
    if (reply === "ready") {
      child.send(query);
      reply = await nextReply(child, this.limits.timeoutMs);
    }
    if (typeof reply === "object") {
      this.idle.push(child);
      return reply;
    }
    await kill(child);
    return reply === "timeout" ? "timeout" : "fault";
  }

  private start(): ChildProcess {
    const child = startProcess("#dist/node/queries/process.js", this.words);
    this.processes.add(child);
    child.once("close", () => {
      this.processes.delete(child);
      if (this.idle.includes(child)) this.idle.splice(this.idle.indexOf(child), 1);
    });
    return child;
  }
}

function nextReply(child: ChildProcess, timeoutMs: number): Promise<Reply | "timeout" | "ended"> {
  return new Promise((resolve) => {
    const settle = (reply: Reply | "timeout" | "ended"): void => {
      clearTimeout(timer);
      child.off("message", settle).off("close", ended);
      resolve(reply);
    };
    const ended = (): void => settle("ended");
    // If a block held up this thread, an answer that came in time is read before the timer has its say.
    const timer = setTimeout(() => setImmediate(settle, "timeout"), timeoutMs);
    child.once("message", settle).once("close", ended);
  });
}
