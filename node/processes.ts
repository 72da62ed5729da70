// The processes that do a node's work for clients, so that the thread which runs blocks does not.
import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { getPriority, setPriority } from "node:os";

/** Where such a process and a block compete for a core, this gives the block about three quarters of it. */
const NICENESS = 5;

export function startProcess(module: string, words: string[]): ChildProcess {
  const child = fork(createRequire(import.meta.url).resolve(module), words, {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  // A failure to start or to send shows as the process's end.
  child.on("error", () => {});
  lowerPriority(child);
  return child;
}

function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, Math.min(getPriority() + NICENESS, 19));
  } catch {
    // Some sandboxes forbid it, and the process is still of use.
  }
}

export function kill(child: ChildProcess): Promise<void> {
  return new Promise((resolve) => {
    if (child.kill("SIGKILL")) child.once("close", () => resolve());
    else resolve();
  });
}
