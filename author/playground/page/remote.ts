import type { Reply, Request } from "../worker/main.js";
import type { Services } from "../worker/services.js";

/** What those who wait on a worker get when it is stopped. */
export class Stopped extends Error {}

type Answer<Name extends keyof Services> = Awaited<ReturnType<Services[Name]>>;

declare const trustedTypes:
  | { createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string } }
  | undefined;

/** The page's policy takes a script's address from this one place. */
const WORKER_URL =
  typeof trustedTypes === "undefined"
    ? "worker.js"
    : trustedTypes.createPolicy("kiln-worker", { createScriptURL: () => "worker.js" }).createScriptURL("");

/** A worker that starts at the first request, and again after it was stopped. */
export class Remote {
  #worker: Worker | undefined;
  #lastId = 0;
  readonly #waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();

  ask<Name extends keyof Services>(name: Name, ...args: Parameters<Services[Name]>): Promise<Answer<Name>> {
    this.#worker ??= this.#start();
    const request: Request = { id: ++this.#lastId, name, args };
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.set(request.id, { resolve, reject }));
  }

  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #start(): Worker {
    const worker = new Worker(WORKER_URL, { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const waiter = this.#waiting.get(data.id);
      this.#waiting.delete(data.id);
      if ("fault" in data) waiter?.reject(new Error(data.fault));
      else waiter?.resolve(data.value);
    };
    worker.onerror = ({ message }) => this.stop(new Error(message || "worker.js did not load. Is the server running?"));
    return worker;
  }
}

/** Runs a task one at a time. However often it is asked for meanwhile, it runs once more, on things as they then are. */
export function coalesced(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    if (next) return next;
    next = running.then(() => {
      next = undefined;
      return task();
    });
    running = next.catch(() => {});
    return next;
  };
}
