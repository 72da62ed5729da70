import { rmSync } from "node:fs";
import { join } from "node:path";
import { Fault } from "./fault.js";
import { runHistory } from "./history.js";
import type { Tamper } from "./replica.js";

export interface Settings {
  seed: number;
  seconds: number;
  blocks: number;
  rules?: number;
  round?: number;
}

export interface Findings {
  counts: Map<string, number>;
  fault?: { report: string; command: string };
}

/** Runs histories until the time is up or one has a fault. Each has a folder of its own, which goes with it. */
export async function simulate(settings: Settings, parent: string, tamper?: Tamper): Promise<Findings> {
  const { seed, blocks, rules } = settings;
  const counts = new Map<string, number>();
  const count = (event: string): unknown => counts.set(event, (counts.get(event) ?? 0) + 1);
  const end = performance.now() + settings.seconds * 1000;
  for (let round = settings.round ?? 0; ; round++) {
    const directory = join(parent, String(round));
    try {
      await runHistory({ seed, round, blocks, rules, directory, tamper, count });
    } catch (error) {
      const { message, stack, cause } = error as Error;
      const report = error instanceof Fault ? message + (cause ? `\n${(cause as Error).stack}` : "") : String(stack);
      const flags = `--seed ${seed} --round ${round} --blocks ${blocks}${rules ? ` --rules ${rules}` : ""}`;
      return { counts, fault: { report, command: `npm run simulate -- ${flags}` } };
    } finally {
      rmSync(directory, { recursive: true, force: true });
    }
    if (settings.round !== undefined || performance.now() >= end) return { counts };
  }
}
