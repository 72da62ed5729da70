// The options that show what a transaction did, which `run`, `call` and `deploy` share.
import type { Command } from "commander";
import type { SourceOf } from "../../author/index.js";
import type { Rerun } from "../../author/profile/index.js";

export interface InspectOptions {
  readonly trace?: boolean;
  readonly profile?: boolean;
  readonly flameGraph?: string;
  readonly json?: boolean;
}

export const withInspectOptions = (command: Command): Command =>
  command
    .option("--trace", "show the tree of calls, with their reads, writes, events and gas")
    .option("--profile", "show gas by function and by line, and write a flame graph")
    .option("--flame-graph <file>", "profile, and write the graph there (default: NAME.speedscope.json)");

export interface Inspector {
  /** Runs the transaction again, on the state as it was before. Gives the fields that its receipt gains. */
  inspect(rerun: Rerun): object;
  /** Prints for a person what `inspect` found, if it has run. */
  print(): void;
}

/** Undefined unless the options ask for something. `name` is the contract's that is called or deployed. */
export async function inspectorFor(
  { trace, profile, flameGraph, json }: InspectOptions,
  name: string,
  sourceOf: SourceOf,
): Promise<Inspector | undefined> {
  if (!trace && !profile && !flameGraph) return undefined;
  const [{ traceStep }, { profileWithGraph }] = await Promise.all([
    import("../../author/profile/index.js"),
    import("./profile.js"),
  ]);
  const target = flameGraph ?? `${name.replace(/\W/g, "_")}.speedscope.json`;
  let parts: ({ format(): string } | undefined)[] = [];
  return {
    inspect(rerun) {
      const traced = trace ? traceStep(rerun) : undefined;
      const profiled = profile || flameGraph ? profileWithGraph(rerun, sourceOf, target) : undefined;
      parts = [traced, profiled];
      return { trace: traced?.trace, profile: profiled?.profile };
    },
    print() {
      for (const part of json ? [] : parts) if (part) console.log(`\n${part.format()}`);
    },
  };
}
