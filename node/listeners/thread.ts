// The entry point of a listener's thread. Whatever is thrown here ends the thread, and its supervisor starts another.
import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { type Ballot, idOf } from "./ballot.js";
import { type ListenerMessage, type ListenerSetup, SUBMIT_LIMITS } from "./context.js";

const { module, settings, cursor } = workerData as ListenerSetup;
const port = parentPort!;
const post = (message: ListenerMessage): void => port.postMessage(message);
let turn: Promise<unknown> = Promise.resolve();

/** The cursor goes with the last part of a long list, so a crash between two parts loses nothing. */
async function submit(given: readonly Ballot[], next?: unknown): Promise<void> {
  if (!Array.isArray(given)) throw new TypeError("submit takes a list of { type, body }");
  const ballots = given.map((ballot): [string, Ballot] => [
    idOf(ballot),
    { type: ballot.type, body: { ...ballot.body } },
  ]);
  const text = JSON.stringify(next);
  if (text?.length > SUBMIT_LIMITS.cursorCharacters) {
    throw new TypeError(`a cursor has at most ${SUBMIT_LIMITS.cursorCharacters} characters as JSON`);
  }
  turn = turn.then(async () => {
    do {
      const part = ballots.splice(0, SUBMIT_LIMITS.ballots);
      post({ kind: "submit", ballots: part, cursor: ballots.length === 0 && text ? JSON.parse(text) : undefined });
      await once(port, "message");
    } while (ballots.length > 0);
  });
  await turn;
}

// A listener that waits for an event must not end because nothing else keeps its thread alive.
port.on("message", () => {});
const listener = (await import(module)).default;
if (typeof listener !== "function") throw new TypeError("the module's default export must be a function");
await listener({
  settings,
  cursor,
  submit,
  log: (message: unknown) => post({ kind: "log", level: "INFO", message: String(message) }),
  warn: (message: unknown) => post({ kind: "log", level: "WARNING", message: String(message) }),
});
await turn;
post({ kind: "finished" });
