// A transaction cannot wait for a promise, and binaryen loads only through one. So the compiler has a thread, which
// starts at the first contract that is not cached. There it also has a whole stack, however deep the transaction is.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Artefact } from "../../compiler/index.js";
import type { Rules } from "../../gas/index.js";
import type { Refusal } from "../code/backend.js";
import { SUBMISSION_SOURCE } from "../code/submission.js";
import type { Job, Reply } from "./compiler-worker.js";

/** A thread that dies cannot say so to one that is blocked. */
const PATIENCE_MS = 120_000;

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly signal: Int32Array;
  /** Those who wait for a job in the background, in the order of their jobs. */
  readonly waiting: ((reply: Reply) => void)[];
  started?: Promise<unknown>;
}

let thread: Thread | undefined;

function start(): Thread {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("./compiler-worker.js", import.meta.url), {
    workerData: { port: port2, signal },
    transferList: [port2],
    execArgv: [],
    // Several times what the largest source needs. Under a higher limit V8 lets garbage pile up.
    resourceLimits: { maxOldGenerationSizeMb: 768 },
  });
  const started: Thread = { worker, port: port1, signal, waiting: [] };
  const end = (fault: string): void => {
    if (thread === started) thread = undefined;
    for (const answer of started.waiting.splice(0)) answer({ fault });
  };
  worker.on("message", (reply: Reply) => {
    started.waiting.shift()?.(reply);
    if (started.waiting.length === 0) worker.unref();
  });
  worker.on("error", (error) => end(String(error))).on("exit", () => end("its thread has ended"));
  worker.unref();
  return started;
}

/** After a fault binaryen's memory cannot be trusted, so the next job gets a new thread. */
function outcomeOf(reply: Reply, from: Thread): Artefact | Refusal {
  if (!("fault" in reply)) return reply;
  if (thread === from) thread = undefined;
  void from.worker.terminate();
  throw new Error(`Kiln's compiler failed: ${reply.fault}`);
}

export function compileInThread(job: Job): Artefact | Refusal {
  thread ??= start();
  const { port, signal } = thread;
  Atomics.store(signal, 0, 0);
  port.postMessage(job);
  // The notice of the previous reply can come late, so a wake-up counts only once the signal has changed.
  while (Atomics.wait(signal, 0, 0, PATIENCE_MS) === "ok");
  return outcomeOf(receiveMessageOnPort(port)?.message ?? { fault: "its thread does not answer" }, thread);
}

export async function compileInBackground(job: Job): Promise<Artefact | Refusal> {
  thread ??= start();
  const current = thread;
  current.worker.ref();
  current.worker.postMessage(job);
  return outcomeOf(await new Promise<Reply>((answer) => current.waiting.push(answer)), current);
}

/** Starts the thread and has it compile something, which takes about a second that no deployment's gas would cover. */
export async function startCompiler(rules: Rules): Promise<void> {
  thread ??= start();
  thread.started ??= compileInBackground({ source: SUBMISSION_SOURCE, optimize: false, rules: rules.version });
  await thread.started;
}
