import { BYTECODE_VERSION, GAS_SCHEDULE } from "../../gas/index.js";

/** How contracts run. Every node of a network must agree on it, so it is recorded in the state at genesis. */
export type EnginePolicy = Record<"mode" | "bytecode_version" | "gas_schedule" | "authority", string>;

/** The one policy that this release implements. */
export const ENGINE_POLICY: Readonly<EnginePolicy> = {
  mode: "kiln_vm_v1",
  bytecode_version: BYTECODE_VERSION,
  gas_schedule: GAS_SCHEDULE,
  authority: "native",
};

/** Says how a policy that a state or a genesis records differs from ours, if it does. */
export function policyDifference(recorded: Record<string, string> | undefined): string | undefined {
  for (const [name, value] of Object.entries(recorded ?? {})) {
    const ours = ENGINE_POLICY[name as keyof EnginePolicy];
    if (value === ours) continue;
    const running = typeof ours === "string" ? `runs ${JSON.stringify(ours)}` : "has no such setting";
    return `has the engine setting ${name} = ${JSON.stringify(value)}, but this node ${running}`;
  }
  return undefined;
}
