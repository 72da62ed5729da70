import { parentPort, workerData } from "node:worker_threads";
import { rulesOf } from "../../gas/index.js";
import { rehearse } from "../blocks/rehearsal.js";
import { Runner } from "../blocks/runner.js";
import { ContractCode, UncompiledError } from "../code/index.js";
import { updateSubtree } from "../merkle/update.js";
import { Database } from "../store/database.js";
import { Overlay } from "../store/overlay.js";
import type { StoredState } from "../store/state.js";
import { Board } from "./board.js";
import type { Job, TaskResult, WorkerSetup } from "./pool.js";
import { ReadingBatch } from "./reading.js";
import type { SpeculationJob } from "./speculation.js";
import type { SubtreeJob } from "./subtrees.js";

const { directory, engine, results } = workerData as WorkerSetup;
const port = parentPort!;
const code = new ContractCode(directory, engine, "speculator");
let database: Database | undefined;
let runner: Runner | undefined;

/** Does a job's tasks from the last, on the state that the job is for, until it is stopped or none is free. */
function work<Task>(
  { serial, root, memory }: SpeculationJob | SubtreeJob,
  tasks: readonly (Task | undefined)[],
  prepare: (state: StoredState) => (task: Task) => unknown,
): void {
  const board = new Board(memory);
  if (board.stopped) return;
  database ??= Database.openReader(directory);
  const { state } = database.latest();
  if (state.root() !== root) return;
  const perform = prepare(state);
  for (let index = tasks.length - 1; index >= 0 && !board.stopped; index--) {
    const task = tasks[index];
    if (task === undefined || !board.claim(index)) continue;
    try {
      results.postMessage({ serial, index, value: perform(task) } satisfies TaskResult);
    } catch (error) {
      // Only the main thread compiles, so a deployment is left to it.
      if (error instanceof UncompiledError) continue;
      // A fault is for the main thread to meet, if the task has it in its real place too.
      runner = undefined;
      return;
    } finally {
      board.finish(index);
    }
  }
}

function speculate(job: SpeculationJob): void {
  work(job, job.calls, (state) => {
    runner ??= new Runner(code);
    runner.enter(job.environment, rulesOf(job.rules));
    const cached = new Overlay(state);
    return (call) => runner!.call(cached, call);
  });
}

function getReady(rules: number): void {
  try {
    database ??= Database.openReader(directory);
    runner ??= new Runner(code);
    Array.from(rehearse(runner, database.latest().state, rulesOf(rules)));
  } catch {
    // This only saves time later, and the main thread meets the same fault.
    runner = undefined;
  }
}

port.on("message", (job: Job) => {
  if (job.kind === "verify") new ReadingBatch(job.memory).work();
  else if (job.kind === "speculate") speculate(job);
  else if (job.kind === "rehearse") getReady(job.rules);
  else if (job.kind === "hash") work(job, job.parts, (state) => (part) => updateSubtree(state.tree.reader(), part));
  else if (job.kind === "ping") port.postMessage("pong");
  else void Promise.resolve(database?.close()).then(() => process.exit());
});
