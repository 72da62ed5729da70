import { fstatSync, openSync } from "node:fs";
import { coverageEngine, type TestEngine } from "../../author/index.js";
import type { RulesOption } from "../../gas/index.js";
import { MalformedStepError, type ScriptListener } from "../../vm/index.js";
import { createEngine, type EngineOptions } from "../../vm/platform/index.js";
import { attempt, ExitCode, UserError } from "../errors.js";
import { printable } from "../receipts.js";
import { LineError, Output, readLines } from "../streams.js";
import { remarker } from "./remarks.js";

interface ReplayOptions extends RulesOption {
  readonly engine: "wasm" | "interpreter";
  readonly state?: string;
}

/**
 * A commit rewrites each page that it touches, so in a large state a small one costs nearly as much as a large one.
 * While more steps are waiting, they share a commit up to these bounds, which limit memory and the wait for a receipt.
 */
const COMMIT = { bytes: 16 << 20, milliseconds: 2000 };

const engineFor = (options: EngineOptions): TestEngine => coverageEngine(options) ?? { engine: createEngine(options) };

export async function replay(path: string, { engine: mode, state: directory, rules }: ReplayOptions): Promise<void> {
  const script = openScript(path);
  const name = path === "-" ? "standard input" : path;
  if (directory === undefined) return runScript(script, name, engineFor({ mode, rules }), new Output(1));
  const { changing, rulesFor } = await import("./directory.js");
  await changing(directory, ({ store, flush }) =>
    runScript(
      script,
      name,
      engineFor({ mode, store, rules: rulesFor(store, rules) }),
      new Output(1, flush, COMMIT.bytes),
    ),
  );
}

function openScript(path: string): number {
  const descriptor = path === "-" ? 0 : attempt(`read ${path}`, () => openSync(path, "r"));
  if (fstatSync(descriptor).isDirectory()) throw new UserError(`Cannot read ${path}: it is a directory`);
  return descriptor;
}

function runScript(script: number, name: string, { engine, counter }: TestEngine, output: Output): void {
  const remarksOn = remarker();
  const listener: ScriptListener = {
    inspect(at, step) {
      for (const remark of remarksOn(step)) console.error(printable(`${name}, line ${at}: warning: ${remark}`));
    },
    receipts(lines) {
      counter?.save();
      output.write(lines);
    },
    difference(at, description) {
      console.error(printable(`${name}, line ${at}: ${description}`));
      process.exitCode = ExitCode.failure;
    },
  };
  let line = 1;
  let [bytes, since] = [0, performance.now()];
  const flush = (): void => {
    output.flush();
    [bytes, since] = [0, performance.now()];
  };
  try {
    for (const lines of readLines(script, flush)) {
      line = engine.executeLines(lines, listener, line);
      bytes += lines.length;
      if (bytes >= COMMIT.bytes || performance.now() >= since + COMMIT.milliseconds) flush();
    }
    flush();
  } catch (error) {
    output.flush();
    if (error instanceof MalformedStepError) throw new UserError(printable(`${name}, ${error.message}`));
    throw error instanceof LineError ? new UserError(`${name}, line ${line}: ${error.message}`) : error;
  }
}
