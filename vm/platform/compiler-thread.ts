// A transaction cannot wait for a promise, and binaryen loads only through one. So the compiler has a thread, which
// starts at the first contract that is not cached. There it also has a whole stack, however deep the transaction is.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Artefact } from "../../compiler/index.js";
import type { Refusal } from "../code/backend.js";
import type { Job, Reply } from "./compiler-worker.js";

/** A thread that dies cannot say so to one that is blocked. */
const PATIENCE_MS = 120_000;

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly signal: Int32Array;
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
  worker.unref();
  return { worker, port: port1, signal };
}

export function compileInThread(job: Job): Artefact | Refusal {
  thread ??= start();
  const { worker, port, signal } = thread;
  Atomics.store(signal, 0, 0);
  port.postMessage(job);
  // The notice of the previous reply can come late, so a wake-up counts only once the signal has changed.
  while (Atomics.wait(signal, 0, 0, PATIENCE_MS) === "ok");
  const reply: Reply = receiveMessageOnPort(port)?.message ?? { fault: "its thread does not answer" };
  if (!("fault" in reply)) return reply;
  thread = undefined;
  void worker.terminate();
  throw new Error(`Kiln's compiler failed: ${reply.fault}`);
}
