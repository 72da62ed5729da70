import type { ChildProcess } from "node:child_process";
import type { Answer } from "../abci/index.js";
import { kill, startProcess } from "../processes.js";
import type { FollowerObserver } from "./follower.js";
import type { FromIndex, ToIndex } from "./process.js";

const QUEUE = { queries: 256, characters: 16 << 20 };
const RESTART_MS = { first: 500, most: 30_000 };
const MOST_CLOSING_MS = 5000;

/** Keeps the index's process running, and passes queries to it. The node never waits for that process. */
export class IndexProcess {
  private child: ChildProcess | undefined;
  private restart: NodeJS.Timeout | undefined;
  private restartMs = RESTART_MS.first;
  private isClosed = false;
  /** A query counts until the process has answered it, even if its sender has been told that it took too long. */
  private readonly asked = new Map<number, (answer: Answer) => void>();
  private askedCharacters = 0;
  private nextId = 0;
  /** A process that is stuck must not have a message queued for every block. */
  private isTelling = false;

  constructor(
    private readonly task: Extract<ToIndex, { kind: "start" }>,
    private readonly observer: FollowerObserver,
  ) {}

  get isRunning(): boolean {
    return this.child !== undefined;
  }

  /** Does nothing while it runs, or waits to be started again. */
  start(): void {
    if (this.child || this.restart || this.isClosed) return;
    const child = startProcess("#dist/node/history/process.js", []);
    this.child = child;
    child.on("message", (message: FromIndex) => this.receive(message));
    child.once("close", (code, signal) => this.ended(signal ?? `the status ${code}`));
    this.send(this.task);
  }

  changed(): void {
    if (!this.child || this.isTelling) return;
    this.isTelling = true;
    this.send({ kind: "changed" }, () => (this.isTelling = false));
  }

  answer(path: string, timeoutMs: number): Promise<Answer> {
    const refusal = (log: string): Answer => ({ code: 1, log });
    return new Promise((resolve) => {
      if (!this.child) return resolve(refusal("The history index is not available: its process is about to restart"));
      if (this.asked.size >= QUEUE.queries || this.askedCharacters + path.length > QUEUE.characters) {
        return resolve(refusal("The history index has too many queries waiting: try again later"));
      }
      const id = this.nextId++;
      const timer = setTimeout(resolve, timeoutMs, refusal(`The history index did not answer within ${timeoutMs} ms`));
      this.askedCharacters += path.length;
      this.asked.set(id, (answer) => {
        clearTimeout(timer);
        this.asked.delete(id);
        this.askedCharacters -= path.length;
        resolve(answer);
      });
      this.send({ kind: "query", id, path, deadline: Date.now() + timeoutMs });
    });
  }

  async close(): Promise<void> {
    const { child } = this;
    this.isClosed = true;
    clearTimeout(this.restart);
    if (!child) return;
    const timer = setTimeout(kill, MOST_CLOSING_MS, child);
    await new Promise((resolve) => child.once("exit", resolve).connected && child.disconnect());
    clearTimeout(timer);
  }

  private send(message: ToIndex, sent: () => unknown = () => {}): void {
    this.child!.send(message, sent);
  }

  private receive(message: FromIndex): void {
    if (message.kind === "answer") this.asked.get(message.id)?.(message.answer);
    else if (message.kind === "log") this.observer.logged(message.level, message.message);
    else {
      if (!message.progress.error) this.restartMs = RESTART_MS.first;
      this.observer.progressed(message.progress);
    }
  }

  private ended(cause: string): void {
    const error = `its process has ended with ${cause}`;
    this.child = undefined;
    this.isTelling = false;
    for (const settle of this.asked.values()) settle({ code: 1, log: `The history index is not available: ${error}` });
    if (this.isClosed) return;
    this.observer.progressed({ error });
    this.restart = setTimeout(() => {
      this.restart = undefined;
      this.start();
    }, this.restartMs);
    this.restartMs = Math.min(2 * this.restartMs, RESTART_MS.most);
  }
}
