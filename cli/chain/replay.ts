import { fstatSync, openSync } from "node:fs";
import { MalformedStepError, type ScriptListener } from "../../vm/index.js";
import { createEngine } from "../../vm/node/index.js";
import { attempt, ExitCode, UserError } from "../errors.js";
import { printable } from "../receipts.js";
import { LineTooLongError, Output, readLines } from "../streams.js";

interface ReplayOptions {
  readonly engine: "wasm" | "interpreter";
}

function openScript(path: string): number {
  const descriptor = path === "-" ? 0 : attempt(`read ${path}`, () => openSync(path, "r"));
  if (fstatSync(descriptor).isDirectory()) throw new UserError(`Cannot read ${path}: it is a directory`);
  return descriptor;
}

export function replay(path: string, options: ReplayOptions): void {
  const script = openScript(path);
  const name = path === "-" ? "standard input" : path;
  const engine = createEngine({ mode: options.engine });
  const output = new Output(1);
  const listener: ScriptListener = {
    receipts: (lines) => output.write(lines),
    difference(at, description) {
      console.error(printable(`${name}, line ${at}: ${description}`));
      process.exitCode = ExitCode.failure;
    },
  };
  let line = 1;
  try {
    for (const lines of readLines(script)) {
      line = engine.executeLines(lines, listener, line);
      output.flush();
    }
  } catch (error) {
    output.flush();
    if (error instanceof MalformedStepError) throw new UserError(printable(`${name}, ${error.message}`));
    throw error instanceof LineTooLongError ? new UserError(`${name}, line ${line}: ${error.message}`) : error;
  }
}
