import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { type RulesOption, rulesOf } from "../../gas/index.js";
import { runtimeFile } from "../../runtime-asm/abi/index.js";
import { Engine, MalformedStepError, MemoryStore } from "../../vm/index.js";
import { engineParts } from "../../vm/platform/index.js";
import { Random } from "./random.js";
import type { Script, Step } from "./script.js";

export interface Fault {
  /** What went wrong, without the details that change as a script shrinks. */
  readonly kind: string;
  readonly detail: string;
  /** The index of the step. */
  readonly at: number;
}

export interface Member {
  readonly name: string;
  /** The receipt. It throws `MalformedStepError` for a malformed step, and anything else for a fault. */
  run(step: Uint8Array): Uint8Array;
}

const PATIENCE_MS = 60_000;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true });

/** V8 stops a script at its timeout even in a Wasm loop. */
const withTimeout = (action: () => void): void => {
  Object.assign(globalThis, { fuzzedAction: action });
  runInThisContext("fuzzedAction()", { timeout: PATIENCE_MS, displayErrors: false });
};

const member = (name: string, engine: Engine): Member => ({ name, run: (step) => engine.executeBytes(step) });

/**
 * A malformed step stays where the next transaction's values will lie. So this member gives another receipt if the
 * runtime reads memory that it has not written.
 */
function soiled(name: string, engine: Engine): Member {
  const random = new Random(name);
  const noise = Uint8Array.from({ length: 1 << 16 }, () => random.below(256));
  return {
    name,
    run(step) {
      try {
        engine.executeBytes(noise.subarray(random.below(256)).fill(0xff, 0, 1));
      } catch (error) {
        if (!(error instanceof MalformedStepError)) throw error;
      }
      return engine.executeBytes(step);
    },
  };
}

/** Each engine keys its dict hashes at random, so no two of these have the same. */
export function standardMembers({ optimize = false, rules }: RulesOption & { optimize?: boolean } = {}): Member[] {
  const checked = new WebAssembly.Module(
    readFileSync(new URL(`../../${runtimeFile(rulesOf(rules), "checked")}`, import.meta.url)),
  );
  const wasm = engineParts({ cacheDirectory: false, rules });
  return [
    member("checked", new Engine({ ...wasm, runtime: checked, store: new MemoryStore() })),
    soiled("release", new Engine(wasm)),
    member("interpreter", new Engine(engineParts({ mode: "interpreter", runtime: checked, rules }))),
    ...(optimize ? [member("optimized", new Engine(engineParts({ cacheDirectory: false, optimize, rules })))] : []),
  ];
}

function answer({ run }: Member, step: Uint8Array): string {
  try {
    return decoder.decode(run(step));
  } catch (error) {
    if (!(error instanceof MalformedStepError)) throw error;
    return JSON.stringify({ error: "malformed", message: error.message });
  }
}

/** The part of a text around its first difference from another. */
function excerpt(text: string, other: string): string {
  let at = 0;
  while (text[at] === other[at]) at++;
  return text.slice(Math.max(at - 150, 0), at + 150);
}

/** Engines that must agree on every receipt, byte for byte. */
export class Panel {
  constructor(private readonly members: readonly Member[]) {}

  /** Runs a script as far as its first fault. `observe` sees each outcome: `ok`, `malformed` or an error's name. */
  firstFault(script: Script, observe?: (outcome: string, step: Step) => void): Fault | undefined {
    let fault: Fault | undefined;
    let at = 0;
    let running = "";
    const runAll = (): void => {
      for (; at < script.length && !fault; at++) {
        const step = script[at];
        const bytes = typeof step === "string" ? encoder.encode(step) : step;
        const answers = this.members.map((each) => {
          running = each.name;
          return answer(each, bytes);
        });
        fault = this.#disagreement(answers, at);
        const { status, error } = JSON.parse(answers[0]);
        observe?.(error ?? (status ? "LintingError" : "ok"), step);
      }
    };
    try {
      withTimeout(runAll);
    } catch (error) {
      const stack = String((error as Error).stack ?? error).split("\n");
      const kind = `${running} threw ${stack.slice(0, 2).join("").replace(/ \(.*/, "").replace(/\s+/g, " ")}`;
      return { kind, detail: stack.slice(1, 8).join("\n"), at };
    }
    return fault;
  }

  #disagreement(answers: readonly string[], at: number): Fault | undefined {
    const other = answers.findIndex((text) => text !== answers[0]);
    if (other < 0) return undefined;
    const [first, second] = [this.members[0].name, this.members[other].name];
    const detail = `${first}: ${excerpt(answers[0], answers[other])}\n${second}: ${excerpt(answers[other], answers[0])}`;
    return { kind: `${first} and ${second} disagree`, detail, at };
  }
}
