// The three ways to run a program. Each gives the microseconds that a call took in a round, and its result.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { createEngine } from "../../index.js";
import { ProcessError, projectPath } from "../processes.js";
import type { Twins } from "./twin.js";

export interface Round {
  readonly microseconds: number;
  readonly result: string;
}

export interface Side {
  readonly name: string;
  time(program: string, size: number, milliseconds: number): Round | Promise<Round>;
  close?(): void;
}

function repeat<Result>(run: () => Result, milliseconds: number, read: (result: Result) => string): Round {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    const result = run();
    const elapsed = performance.now() - start;
    if (elapsed >= milliseconds) return { microseconds: (elapsed * 1000) / calls, result: read(result) };
  }
}

export function kilnSide(path: string): Side {
  const engine = createEngine({ cacheDirectory: false });
  const deployment = engine.execute(
    JSON.stringify({ op: "deploy", name: "con_programs", code: readFileSync(path, "utf8") }),
  );
  if (JSON.parse(deployment).status !== 0) throw new Error(`${path} does not deploy: ${deployment}`);
  const read = (receipt: string): string => JSON.parse(receipt).result ?? receipt;
  return {
    name: "Kiln",
    time(program, n, milliseconds) {
      const step = JSON.stringify({ op: "call", contract: "con_programs", function: program, kwargs: { n } });
      return repeat(() => engine.execute(step), milliseconds, read);
    },
  };
}

export const javascriptSide = (twins: Twins): Side => ({
  name: "JavaScript",
  time: (program, size, milliseconds) => repeat(() => twins[program][1](size), milliseconds, String),
});

/** One process serves all rounds, so that its compiler is warm. */
export function pypySide(command: string, path: string): Side {
  const child = spawn(command, [projectPath("bench/programs/peer.py"), path], { stdio: ["pipe", "pipe", "inherit"] });
  let reason = "it ended early";
  for (const part of [child, child.stdin]) part.on("error", (error: Error) => (reason = error.message));
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    name: "PyPy",
    async time(program, size, milliseconds) {
      child.stdin.write(`${program} ${size} ${milliseconds}\n`);
      const { done, value } = await answers.next();
      if (done) throw new ProcessError(`PyPy failed on ${program}: ${reason}`);
      const [microseconds, result] = value.split(" ");
      return { microseconds: Number(microseconds), result };
    },
    close: () => child.stdin.end(),
  };
}
