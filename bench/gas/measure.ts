import { BASE_CHI, GAS_PER_CHI } from "../../gas/index.js";
import type { EncodedReceipt, Engine } from "../../vm/index.js";
import type { AnyProbe, Probe, TransactionProbe } from "./probe.js";

/** Nanoseconds a gas that no probe may exceed. */
export const CEILING = 4;

const LOOP_GAS = 10_000_000;
/** Enough that only the probe decides where a set-up or a single round ends. */
const AMPLE_CHI = 20_000_000;
const RUNS = 3;
/** A probe that seems slow is run again up to this many times, since noise only ever adds time. */
const MOST_RUNS = 8;
const SLOW = CEILING / 2;
const EXHAUSTION = ["ChiExceededError", "MemoryError"];

export interface Measurement {
  readonly gas: number;
  readonly nanoseconds: number;
}

/** A probe that does not run as it should. */
export class ProbeError extends Error {}

/** The process's CPU time leaves out other processes, and the clock leaves out V8's helper threads: take the less. */
export function timed(work: () => void): number {
  const [usage, start] = [process.cpuUsage(), process.hrtime.bigint()];
  work();
  const elapsed = Number(process.hrtime.bigint() - start);
  const { user, system } = process.cpuUsage(usage);
  return Math.min(elapsed, (user + system) * 1000);
}

function checked(receiptText: string, allowed: readonly string[] = []): EncodedReceipt {
  const receipt: EncodedReceipt = JSON.parse(receiptText);
  if (receipt.status !== 0 && !allowed.includes(receipt.error)) {
    throw new ProbeError(`${receipt.error}: ${receipt.message.slice(0, 300)}`);
  }
  return receipt;
}

function deploy(engine: Engine, name: string, code: string | undefined): void {
  if (code !== undefined) checked(engine.execute(JSON.stringify({ op: "deploy", name, code })));
}

const indented = (statements: string): string => statements.replace(/^/gm, "    ");

/** The shorter two end by failing, so that they leave the state as they found it. */
function contractOf({ module = "", setup = "pass", body }: Probe): string {
  const exported = (name: string, rest: string): string =>
    `@export\ndef ${name}():\n${indented(`${setup}\n${rest}`)}\n`;
  const stop = 'assert False, "probe ended"';
  return [
    `${module}\nstore = Hash()\n`,
    exported("probe_setup", stop),
    exported("probe_once", `for probe_round in range(1):\n${indented(body)}\n${stop}`),
    exported("probe_forever", `while True:\n${indented(body)}`),
  ].join("\n");
}

function install(engine: Engine, probe: Probe): void {
  const stored = Object.entries(probe.stored ?? {});
  engine.store.apply(new Map(stored.map(([key, text]) => [`con_probe.store:${key}`, text])));
  engine.store.apply(new Map(Object.entries(probe.state ?? {})));
  deploy(engine, "con_peer", probe.peer);
  deploy(engine, "con_probe", contractOf(probe));
}

const callStep = (name: string, chi: number): string =>
  JSON.stringify({ op: "call", contract: "con_probe", function: name, chi });

function measureLoop(engine: Engine, probe: Probe): Measurement {
  install(engine, probe);
  const run = (name: string, chi = AMPLE_CHI): Measurement => {
    const step = callStep(name, chi);
    let text = "";
    const nanoseconds = timed(() => {
      text = engine.execute(step);
    });
    const ended = text.includes('"message":"probe ended"');
    return {
      gas: checked(text, ended ? ["AssertionError"] : name === "probe_setup" ? [] : EXHAUSTION).gas,
      nanoseconds,
    };
  };

  const setup = run("probe_setup");
  const budget = probe.gas ?? Math.max(LOOP_GAS, setup.gas);
  // Work is paid for before it is done, so a limit that fell inside a long round would count gas that bought nothing.
  const round = run("probe_once").gas - setup.gas;
  const loopGas = Math.floor(budget / round) * round;
  const chi = Math.ceil((setup.gas + loopGas) / GAS_PER_CHI) + BASE_CHI;

  let [bestSetup, best, gas] = [setup.nanoseconds, Number.POSITIVE_INFINITY, 0];
  for (let runs = 0; runs < RUNS || (runs < MOST_RUNS && best - bestSetup > SLOW * gas); runs++) {
    const loop = round * 2 > budget ? run("probe_once") : run("probe_forever", chi);
    [best, gas] = [Math.min(best, loop.nanoseconds), loop.gas - setup.gas];
    bestSetup = Math.min(bestSetup, run("probe_setup").nanoseconds);
  }
  if (!(gas > 0)) throw new ProbeError("its loop used no gas");
  return { gas, nanoseconds: Math.max(best - bestSetup, 0) };
}

let serial = 0;

function measureTransaction(engine: Engine, probe: TransactionProbe): Measurement {
  deploy(engine, "con_probe", probe.module);
  const nextStep = (): string => JSON.stringify(probe.step(serial++));
  const receipt = checked(engine.execute(nextStep()), probe.error ? [probe.error] : []);
  if (probe.error && receipt.status === 0) throw new ProbeError(`did not end in ${probe.error}`);
  const each = receipt.gas + BASE_CHI * GAS_PER_CHI;
  const count = Math.ceil(LOOP_GAS / each);

  let best = Number.POSITIVE_INFINITY;
  for (let runs = 0; runs < RUNS || (runs < MOST_RUNS && best > SLOW * each * count); runs++) {
    const steps = Array.from({ length: count }, nextStep);
    const nanoseconds = timed(() => {
      for (const step of steps) engine.execute(step);
    });
    best = Math.min(best, nanoseconds);
  }
  return { gas: each * count, nanoseconds: best };
}

/** The receipt of the set-up and one round, within a limit. The engine's store must be empty. */
export function runOnce(engine: Engine, probe: AnyProbe, chi: number): EncodedReceipt {
  if (!("step" in probe)) install(engine, probe);
  else deploy(engine, "con_probe", probe.module);
  return JSON.parse(engine.execute("step" in probe ? JSON.stringify(probe.step(0)) : callStep("probe_once", chi)));
}

/** The best of a few runs, less the set-up. The engine's store must be empty. */
export function measure(engine: Engine, probe: AnyProbe): Measurement {
  return "step" in probe ? measureTransaction(engine, probe) : measureLoop(engine, probe);
}
