// A transaction cannot wait for a promise, so a node is asked from another thread while this one blocks.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Questions, Reply } from "./worker.js";

/** Longer than the client waits for a node, so it passes only if the thread has died. */
const PATIENCE_MS = 60_000;

/** The node could not be read. The transaction that needed it has no receipt, and has changed nothing. */
export class ForkError extends Error {
  override readonly name = "ForkError";
}

let thread: { worker: Worker; port: MessagePort; signal: Int32Array } | undefined;

function start(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const options = { workerData: { port: port2, signal }, transferList: [port2], execArgv: [] };
  const worker = new Worker(new URL("./worker.js", import.meta.url), options);
  worker.unref();
  return { worker, port: port1, signal };
}

type Details<Question extends keyof Questions> =
  Parameters<Questions[Question]> extends [unknown, ...infer Rest] ? Rest : never;

export function ask<Question extends keyof Questions>(
  url: string,
  question: Question,
  ...details: Details<Question>
): Awaited<ReturnType<Questions[Question]>> {
  thread ??= start();
  const { worker, port, signal } = thread;
  Atomics.store(signal, 0, 0);
  port.postMessage([url, question, ...details]);
  while (Atomics.wait(signal, 0, 0, PATIENCE_MS) === "ok");
  const reply: Reply | undefined = receiveMessageOnPort(port)?.message;
  if (reply && "answer" in reply) return reply.answer as Awaited<ReturnType<Questions[Question]>>;
  if (!reply) {
    // A late reply must not be taken for the next question's.
    thread = undefined;
    void worker.terminate();
  }
  throw new ForkError(`Cannot read the node's state: ${reply?.fault ?? "the thread that asks does not answer"}`);
}
