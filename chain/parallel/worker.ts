import { parentPort, workerData } from "node:worker_threads";
import { Runner } from "../blocks/runner.js";
import { Database } from "../store/database.js";
import { Overlay } from "../store/overlay.js";
import type { Job, WorkerSetup } from "./pool.js";
import { SignatureBatch } from "./signatures.js";
import { Board, type SpeculationJob, type SpeculationResult } from "./speculation.js";

const { directory, engine, results } = workerData as WorkerSetup;
const port = parentPort!;
let database: Database | undefined;
let runner: Runner | undefined;

function speculate({ serial, root, environment, steps, memory }: SpeculationJob): void {
  const board = new Board(memory);
  if (board.stopped) return;
  database ??= Database.openReader(directory);
  runner ??= new Runner(engine);
  const { state } = database.latest();
  if (state.root() !== root) return;
  const cached = new Overlay(state);
  runner.enter(environment);
  for (let index = steps.length - 1; index >= 0 && !board.stopped; index--) {
    const step = steps[index];
    if (step === undefined || !board.claim(index)) continue;
    try {
      results.postMessage({ serial, index, attempt: runner.attempt(cached, step) } satisfies SpeculationResult);
    } catch {
      // A fault of the engine is for the main thread to meet, if the transaction has it in its real place too.
      runner = undefined;
      return;
    } finally {
      board.finish(index);
    }
  }
}

port.on("message", (job: Job) => {
  if (job.kind === "verify") new SignatureBatch(job.memory).work();
  else if (job.kind === "speculate") speculate(job);
  else if (job.kind === "ping") port.postMessage("pong");
  else void Promise.resolve(database?.close()).then(() => process.exit());
});
