// The entry point of the index's process. Its first message tells it what to follow: an argument would show the
// database's password to every user of the machine.
import { openView } from "../../chain/store/index.js";
import type { Answer } from "../abci/index.js";
import { Follower, type FollowerOptions, type Progress } from "./follower.js";

export type ToIndex =
  | { kind: "start"; state: string; options: FollowerOptions }
  | { kind: "changed" }
  | { kind: "query"; id: number; path: string; deadline: number };

export type FromIndex =
  | { kind: "progress"; progress: Progress }
  | { kind: "log"; level: "INFO" | "WARNING"; message: string }
  | { kind: "answer"; id: number; answer: Answer };

/** The database recovers from a sudden end, so one that is slow to close does not hold up the next node. */
const MOST_CLOSING_MS = 2000;

const send = (message: FromIndex): unknown => process.connected && process.send!(message, () => {});
let follower: Follower | undefined;

process.on("message", async (message: ToIndex) => {
  if (message.kind === "changed") follower!.wake();
  else if (message.kind === "query") {
    send({ kind: "answer", id: message.id, answer: await follower!.answer(message.path, message.deadline) });
  } else {
    follower = new Follower(openView(message.state), message.options, {
      progressed: (progress) => send({ kind: "progress", progress }),
      logged: (level, message) => send({ kind: "log", level, message }),
    });
    await follower.run();
    process.exit();
  }
});
process.on("disconnect", () => {
  follower?.stop();
  setTimeout(() => process.exit(), follower ? MOST_CLOSING_MS : 0);
});
// A terminal sends Ctrl-C to the whole process group. The node decides when this process ends.
process.on("SIGINT", () => {});
