import { writeFileSync } from "node:fs";
import { createEngine, type Engine } from "../../index.js";
import { KILN, outputOf, projectPath, runCommand, scratchPath } from "../processes.js";
import { milliseconds } from "../samples.js";
import type { Script } from "../workloads/index.js";

export interface Peer {
  readonly name: string;
  /** A slow peer is timed fewer times. */
  readonly mostRounds?: number;
  /** The part of a script that it will run, or undefined if it has no way to run this one. */
  share(script: Script): Script | undefined;
  /** The receipts of the calls. */
  receipts(script: Script): string[];
  /** The microseconds that a call takes. */
  time(script: Script): number;
}

export const PeerName = {
  replay: "Kiln, replay",
  inProcess: "Kiln, in process",
  javascript: "plain JavaScript",
  python: "Xian interpreter",
  rust: "Xian Rust VM",
} as const;

const files = new WeakMap<Script, readonly [full: string, empty: string]>();

/** The script as a file, and the same without its calls. */
function filesOf(script: Script): readonly [full: string, empty: string] {
  if (!files.has(script)) {
    const [full, empty] = [script.calls, []].map((calls, index) => {
      const path = scratchPath(`${script.calls.length}-${index}.jsonl`);
      writeFileSync(path, `${[...script.setup, '{"op":"mark"}', ...calls].join("\n")}\n`);
      return path;
    });
    files.set(script, [full, empty]);
  }
  return files.get(script)!;
}

const receiptsBy =
  (command: readonly string[]) =>
  (script: Script): string[] =>
    outputOf([...command, filesOf(script)[0]]).slice(script.setup.length + 1);

/** Timed as a whole process with the calls, less one without: so it reads each step and prints each receipt. */
const processPeer = (name: string, command: readonly string[]): Peer => ({
  name,
  share: (script) => script,
  receipts: receiptsBy(command),
  time(script) {
    const [full, empty] = filesOf(script).map((path) => milliseconds(() => runCommand([...command, path])));
    return ((full - empty) * 1000) / script.calls.length;
  },
});

const BATCH_STEPS = 500;

/** One engine serves every run, as in a program that embeds Kiln. */
let engine: Engine | undefined;

function runInProcess({ setup, calls }: Script, receipts: (lines: Uint8Array) => void): number {
  engine ??= createEngine();
  engine.executeLines(Buffer.from(['{"op":"reset"}', ...setup].join("\n")), { receipts() {} });
  const batches = Array.from({ length: Math.ceil(calls.length / BATCH_STEPS) }, (_, index) =>
    Buffer.from(calls.slice(index * BATCH_STEPS, (index + 1) * BATCH_STEPS).join("\n")),
  );
  return milliseconds(() => {
    for (const batch of batches) engine!.executeLines(batch, { receipts });
  });
}

/** Encoded steps in and encoded receipts out, through `executeLines`. */
const inProcess: Peer = {
  name: PeerName.inProcess,
  share: (script) => script,
  receipts(script) {
    const pieces: Buffer[] = [];
    runInProcess(script, (lines) => pieces.push(Buffer.from(lines)));
    return Buffer.concat(pieces).toString().split("\n").slice(0, -1);
  },
  time: (script) => (runInProcess(script, () => {}) * 1000) / script.calls.length,
};

const javascript: Peer = {
  ...processPeer(PeerName.javascript, [process.execPath, projectPath("dist/bench/baseline/main.js")]),
  share: (script) => (script.budget === undefined ? undefined : script),
};

export const LOCAL_PEERS: readonly Peer[] = [processPeer(PeerName.replay, [...KILN, "replay"]), inProcess, javascript];

/** Only its calls are timed: not decoding a step, encoding a receipt, or committing. It gets about a second of them. */
export function xianPeer(python: readonly string[], engine: "python" | "rust"): Peer {
  const command = [...python, projectPath("tools/conformance/oracle.py"), engine];
  const time = (script: Script): number => {
    const { seconds, calls } = JSON.parse(outputOf([...command, filesOf(script)[0], "--timed"]).at(-1)!);
    return (seconds * 1e6) / calls;
  };
  const first = (script: Script, count: number): Script => ({ ...script, calls: script.calls.slice(0, count) });
  return {
    name: PeerName[engine],
    mostRounds: 3,
    share: (script) => first(script, Math.min(Math.ceil(2e6 / time(first(script, 1))), 500)),
    receipts: receiptsBy(command),
    time,
  };
}
