import { fstatSync, openSync } from "node:fs";
import type { RulesOption } from "../../gas/index.js";
import { type Engine, MalformedStepError, type ScriptListener } from "../../vm/index.js";
import { createEngine } from "../../vm/platform/index.js";
import { attempt, ExitCode, UserError } from "../errors.js";
import { printable } from "../receipts.js";
import { LineError, Output, readLines } from "../streams.js";
import { remarker } from "./remarks.js";

interface ReplayOptions extends RulesOption {
  readonly engine: "wasm" | "interpreter";
  readonly state?: string;
}

export async function replay(path: string, { engine: mode, state: directory, rules }: ReplayOptions): Promise<void> {
  const script = openScript(path);
  const name = path === "-" ? "standard input" : path;
  if (directory === undefined) return runScript(script, name, createEngine({ mode, rules }), new Output(1));
  const { changing, rulesFor } = await import("./directory.js");
  await changing(directory, ({ store, flush }) =>
    runScript(script, name, createEngine({ mode, store, rules: rulesFor(store, rules) }), new Output(1, flush)),
  );
}

function openScript(path: string): number {
  const descriptor = path === "-" ? 0 : attempt(`read ${path}`, () => openSync(path, "r"));
  if (fstatSync(descriptor).isDirectory()) throw new UserError(`Cannot read ${path}: it is a directory`);
  return descriptor;
}

function runScript(script: number, name: string, engine: Engine, output: Output): void {
  const remarksOn = remarker();
  const listener: ScriptListener = {
    inspect(at, step) {
      for (const remark of remarksOn(step)) console.error(printable(`${name}, line ${at}: warning: ${remark}`));
    },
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
    throw error instanceof LineError ? new UserError(`${name}, line ${line}: ${error.message}`) : error;
  }
}
