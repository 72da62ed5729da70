// Whole transactions of Kiln's that call `zk`, beside bare calls of Xian's native library.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { createEngine, type Engine } from "../../index.js";
import { timed } from "../gas/measure.js";
import type { Goal, SuiteOptions } from "../goal.js";
import { ProcessError, projectPath } from "../processes.js";
import { elementOf, scalarNamed, statementNamed } from "./prover.js";

const CONTRACT = `
@export
def verify(proof_hex: str, public_inputs: list):
    return zk.verify_groth16("key", proof_hex, public_inputs)

@export
def append(note_count: int, filled_subtrees: list, commitments: list):
    return zk.shielded_note_append_commitments(note_count, filled_subtrees, commitments)["root"]
`;

interface Case {
  readonly name: string;
  /** The most that Kiln may take, as a multiple of the native time. */
  readonly most: number;
  readonly function: "verify" | "append";
  readonly key?: string;
  readonly kwargs: object;
}

function verification(inputCount: number): Case {
  const { key, proof, inputs } = statementNamed("bench", inputCount);
  const name = `Verifying a proof of ${inputCount} inputs with a known key`;
  return { name, most: 2, function: "verify", key, kwargs: { proof_hex: proof, public_inputs: inputs } };
}

function appending(count: number): Case {
  const elements = (length: number): string[] =>
    Array.from({ length }, (_, index) => elementOf(scalarNamed(`${length} ${index}`)));
  const name = `Appending ${count === 1 ? "a commitment" : `${count} commitments`} to the note tree`;
  return {
    name,
    most: 1,
    function: "append",
    kwargs: { note_count: 1000, filled_subtrees: elements(20), commitments: elements(count) },
  };
}

type Sample = readonly [result: unknown, milliseconds: number];

function sampleKiln(engine: Engine, { key, function: name, kwargs }: Case): Sample {
  const record = { vk_hex: key ?? null, scheme: "groth16", curve: "bn254", vk_hash: "unused", active: true };
  for (const [field, value] of Object.entries(record)) engine.set(`zk_registry.verifying_keys:key:${field}`, value);
  const step = JSON.stringify({ op: "call", contract: "con_zk", function: name, kwargs });
  let text = "";
  const nanoseconds = timed(() => {
    text = engine.execute(step);
  });
  const receipt = JSON.parse(text);
  if (receipt.status !== 0) throw new Error(`The benchmark's call failed: ${receipt.message}`);
  return [JSON.parse(receipt.result), nanoseconds / 1e6];
}

/** One process answers every case, so that its samples and Kiln's can take turns. */
function startNative([command, ...args]: readonly string[]): { sample(test: Case): Promise<Sample>; stop(): void } {
  const child = spawn(command, [...args, projectPath("bench/zk/native.py")]);
  let complaint = "";
  child.stderr.on("data", (data) => (complaint += data));
  child.on("error", ({ message }) => (complaint += message));
  // A process that has ended is reported when its answer is missed.
  child.stdin.on("error", () => {});
  const ended = new Promise((resolve) => child.on("close", resolve));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async sample(test) {
      child.stdin.write(`${JSON.stringify(test)}\n`);
      const line = await Promise.race([lines.next().then(({ value }) => value), ended.then(() => undefined)]);
      if (line !== undefined) return JSON.parse(line);
      await ended;
      throw new ProcessError(complaint.trim().split("\n").at(-1));
    },
    stop: () => child.stdin.end(),
  };
}

/** Each figure is the least of its rounds. Without a Python that has xian-tech-zk, Kiln is timed alone. */
export async function benchZk({ quick, progress }: SuiteOptions, python?: readonly string[]): Promise<Goal[]> {
  const engine = createEngine();
  engine.deploy({ name: "con_zk", code: CONTRACT });
  let native = python && startNative(python);
  const goals: Goal[] = [];
  try {
    for (const test of [...[32, 16, 2].map(verification), ...[1, 4].map(appending)]) {
      progress(test.name);
      let [ours, theirs] = [Infinity, Infinity];
      for (let round = 0; round < (quick ? 5 : 100); round++) {
        const [result, time] = sampleKiln(engine, test);
        ours = Math.min(ours, time);
        const [expected, nativeTime] = (await native?.sample(test).catch((error) => {
          if (!(error instanceof ProcessError)) throw error;
          progress(`Xian's native zk is left out: ${error.message}`);
          native = undefined;
        })) ?? [result, Infinity];
        if (!result || result !== expected) throw new Error(`${test.name} gave ${result}, and Xian ${expected}`);
        theirs = Math.min(theirs, nativeTime);
      }
      const { name, most } = test;
      const detail = `${ours.toFixed(2)} ms against ${theirs.toFixed(2)}`;
      const measured = ours / theirs;
      goals.push(
        native
          ? { name, measured, unit: "× Xian's native", goal: `at most ${most}`, met: measured <= most, detail }
          : { name, measured: ours, unit: "ms" },
      );
    }
  } finally {
    native?.stop();
  }
  return goals;
}
