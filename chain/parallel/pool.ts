import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { EngineSettings } from "../code/index.js";
import type { SpeculationJob } from "./speculation.js";
import type { SubtreeJob } from "./subtrees.js";

export type Job =
  | { kind: "verify"; memory: SharedArrayBuffer }
  | SpeculationJob
  | SubtreeJob
  | { kind: "rehearse"; rules: number }
  | { kind: "ping" }
  | { kind: "close" };

export interface TaskResult {
  serial: number;
  index: number;
  value: unknown;
}

export interface WorkerSetup {
  directory: string;
  engine: EngineSettings;
  results: MessagePort;
}

interface Member {
  worker: Worker;
  results: MessagePort;
  exited: Promise<void>;
}

const CLOSING_MILLISECONDS = 2000;

/** Worker threads, started at their first job. They only ever save time: whatever one leaves undone, the caller does. */
export class Pool {
  private members: Member[] | undefined;
  private serial = 0;

  constructor(
    private readonly wanted: number,
    private readonly setup: Omit<WorkerSetup, "results">,
  ) {}

  get size(): number {
    return this.members?.length ?? this.wanted;
  }

  broadcast(job: Job): void {
    this.members ??= Array.from({ length: this.wanted }, () => this.start());
    for (const { worker } of this.members) worker.postMessage(job);
  }

  /** Numbers a job, and drops what has come too late for earlier ones. */
  nextSerial(): number {
    this.collect(++this.serial, new Map());
    return this.serial;
  }

  /** Takes the results of a job that have arrived, by task, without waiting for the event loop. */
  collect<Value>(serial: number, values: Map<number, Value>): void {
    for (const { results } of this.members ?? []) {
      for (let next = receiveMessageOnPort(results); next; next = receiveMessageOnPort(results)) {
        const result: TaskResult = next.message;
        if (result.serial === serial) values.set(result.index, result.value as Value);
      }
    }
  }

  /** Resolves when the workers have done all they were given. */
  async idle(): Promise<void> {
    this.broadcast({ kind: "ping" });
    await Promise.all(
      this.members!.map(async ({ worker }) => {
        worker.ref();
        await new Promise<void>((resolve) => {
          const settle = (): void => {
            worker.off("message", settle).off("exit", settle);
            resolve();
          };
          worker.on("message", settle).on("exit", settle);
        });
        worker.unref();
      }),
    );
  }

  async close(): Promise<void> {
    const members = this.members ?? [];
    this.members = [];
    await Promise.all(
      members.map(async ({ worker, exited }) => {
        const timer = setTimeout(() => void worker.terminate(), CLOSING_MILLISECONDS);
        worker.ref();
        worker.postMessage({ kind: "close" } satisfies Job);
        await exited;
        clearTimeout(timer);
      }),
    );
  }

  private start(): Member {
    const { port1, port2 } = new MessageChannel();
    const workerData: WorkerSetup = { ...this.setup, results: port2 };
    const worker = startWorker("parallel/worker.js", workerData, [port2]);
    worker.on("error", (error) => process.emitWarning(`a worker thread has stopped: ${error}`, "KilnWarning"));
    worker.unref();
    const exited = new Promise<void>((resolve) => {
      worker.once("exit", () => {
        this.members = this.members?.filter((member) => member.worker !== worker);
        port1.close();
        resolve();
      });
    });
    return { worker, results: port1, exited };
  }
}

/** Starts one of chain/'s built files on a thread, without the flags that say how the main script was given. */
export function startWorker(file: string, workerData: unknown, transferList: MessagePort[] = []): Worker {
  return new Worker(new URL(`../${file}`, import.meta.url), { workerData, transferList, execArgv: [] });
}
