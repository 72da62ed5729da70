// Runs a transaction again on the reference interpreter, whose gas is every engine's, to see where that went.
import { GAS_PER_CHI, rulesOf } from "../../../gas/index.js";
import { Engine, type EngineParts, type Memory } from "../../../vm/index.js";
import { gasLeft, interpret } from "../../../vm/interpreter/index.js";
import { Recorder } from "../../profile/recorder.js";
import type { Step } from "./steps.js";

/** The interpreter is slow, so it follows a long transaction only this far. */
const MOST_INSTRUCTIONS = 500_000;

export interface LineGas {
  readonly lines: readonly { readonly contract: string; readonly line: number; readonly gas: number }[];
  /** The gas that was followed, if the transaction went on beyond it. */
  readonly cutAt?: number;
}

class Cut {
  constructor(readonly gasLeft: number) {}
}

class BoundedRecorder extends Recorder {
  #memory: Memory | undefined;
  #instructions = 0;

  override enter(...args: Parameters<Recorder["enter"]>): void {
    this.#memory = args[2];
    super.enter(...args);
  }

  override step(index: number): void {
    if (++this.#instructions > MOST_INSTRUCTIONS) throw new Cut(gasLeft(this.#memory!));
    super.step(index);
  }
}

export function gasByLine(parts: EngineParts, { text, chi }: Step): LineGas {
  const limit = chi * GAS_PER_CHI;
  const recorder = new BoundedRecorder(limit);
  const engine = new Engine({ ...parts, backend: (source) => interpret(source, rulesOf(parts.rules), recorder) });
  let gas: number;
  let cutAt: number | undefined;
  try {
    ({ gas } = JSON.parse(engine.execute(text, { simulate: true })));
  } catch (thrown) {
    if (!(thrown instanceof Cut)) throw thrown;
    gas = cutAt = limit - thrown.gasLeft;
  }
  const nodes = [recorder.finish(gas)];
  for (const { callees } of nodes) nodes.push(...callees.values());
  const lines = [...new Set(nodes.map(({ site }) => site))].flatMap(({ contract, gasByLine }) =>
    Array.from(gasByLine, ([line, spent]) => ({ contract, line, gas: spent })),
  );
  return { lines, cutAt };
}
