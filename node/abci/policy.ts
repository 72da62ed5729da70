import { namesOf } from "../../chain/index.js";
import type { Rules } from "../../gas/index.js";

/** How contracts run. Every node of a network must agree on it, so it is recorded in the state at genesis. */
export type EnginePolicy = Record<"mode" | "bytecode_version" | "gas_schedule" | "authority", string>;

/** The settings that have one value under every version of the rules. */
export const FIXED_POLICY = { mode: "kiln_vm_v1", authority: "native" } as const;

export function enginePolicy(rules: Rules): EnginePolicy {
  return { mode: FIXED_POLICY.mode, ...namesOf(rules), authority: FIXED_POLICY.authority };
}

/** Says how a recorded policy differs from ours, if it does. The chain judges the two names of the rules itself. */
export function policyDifference(recorded: Record<string, string> | undefined): string | undefined {
  const { bytecode_version: _bytecode, gas_schedule: _schedule, ...others } = recorded ?? {};
  for (const [name, value] of Object.entries(others)) {
    const ours = FIXED_POLICY[name as keyof typeof FIXED_POLICY];
    if (value === ours) continue;
    const running = typeof ours === "string" ? `runs ${JSON.stringify(ours)}` : "has no such setting";
    return `has the engine setting ${name} = ${JSON.stringify(value)}, but this node ${running}`;
  }
  return undefined;
}
