import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Artefact } from "../../compiler/index.js";
import type { Refusal } from "../code/backend.js";

export interface Job {
  readonly source: string;
  readonly optimize: boolean;
  readonly rules: number;
}

export type Reply = Artefact | Refusal | { readonly fault: string };

const { port, signal } = workerData as { port: MessagePort; signal: Int32Array };

async function compileJob({ source, ...options }: Job): Promise<Reply> {
  const { CompileError, compile } = await import("../../compiler/index.js");
  try {
    return await compile(source, options);
  } catch (error) {
    if (error instanceof CompileError) return { refusal: error.message };
    throw error;
  }
}

const replyTo = (job: Job): Promise<Reply> =>
  compileJob(job).catch((error) => ({ fault: String(error?.stack ?? error) }));

/** Jobs in the background are answered in the order they came. */
let answered = Promise.resolve();
parentPort!.on("message", (job: Job) => {
  answered = answered.then(async () => parentPort!.postMessage(await replyTo(job)));
});

port.on("message", async (job: Job) => {
  port.postMessage(await replyTo(job));
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});
