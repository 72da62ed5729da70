// Asks nodes on behalf of a thread that is blocked in a transaction.
import { type MessagePort, workerData } from "node:worker_threads";
import { NodeClient } from "../../node/client/index.js";

const QUESTIONS = {
  status: (client: NodeClient) => client.status(),
  read: (client: NodeClient, path: string, prove?: true) => client.read(path, prove),
};

export type Questions = typeof QUESTIONS;
export type Reply = { answer: unknown } | { fault: string };

const { port, signal } = workerData as { port: MessagePort; signal: Int32Array };

port.on("message", async ([url, question, ...details]: [string, keyof Questions, string, true?]) => {
  let reply: Reply;
  try {
    reply = { answer: await QUESTIONS[question](new NodeClient(url), ...details) };
  } catch (error) {
    reply = { fault: (error as Error).message };
  }
  port.postMessage(reply);
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});
