// What follows a block's transactions. None of it can fail the block, whatever the state holds.
import {
  applyPatches,
  beginEpoch,
  formerValidators,
  NETWORK_KEY,
  type NetworkRecord,
  recordText,
  reportEvidence,
  type Seat,
  type Standing,
  SystemSteps,
  seatsOf,
  settleResolutions,
  updatesBetween,
} from "../network/index.js";
import { PARAMETERS_KEY, parametersText } from "../store/layout.js";
import type { Block, BlockResult } from "./block.js";
import type { BlockExecution, Outcome } from "./execute.js";
import { HookNetwork, type Hooks, runHook } from "./network.js";
import type { Outlook } from "./outlook.js";
import type { Runner } from "./runner.js";

export interface EndingOptions {
  hooks?: Hooks;
  /**
   * The consensus engine's validators at genesis. A chain that began under rules 1 has no record of them, and needs them
   * once, to work out its first validator updates. The root does not depend on them.
   */
  genesisValidators?: readonly Seat[];
}

interface RunBlock {
  block: Block;
  outlook: Outlook;
  execution: BlockExecution;
  outcomes: readonly Outcome[];
  runner: Runner;
}

type Ending = Pick<BlockResult, "steps" | "events" | "validatorUpdates" | "notices">;

export function endBlock({ block, outlook, execution, outcomes, runner }: RunBlock, options: EndingOptions): Ending {
  const { parameters } = outlook.terms;
  const record = outlook.network?.record;
  const system = new SystemSteps(runner, execution.overlay, [...outlook.notices, ...execution.notices]);
  if (parameters !== outlook.parameters) {
    system.apply({ origin: "chain", writes: new Map([[PARAMETERS_KEY, parametersText(parameters)]]), events: [] });
  }

  let exhaustedEpoch: number | undefined;
  if (record) {
    const known = [record.seated ?? [], record.settings.validators, execution.standing!.settings.validators].flat();
    reportEvidence(system, block.evidence ?? [], known);
    exhaustedEpoch = beginEpoch(system, block.height, record.exhaustedEpoch);
    settleResolutions(system, outcomes, outlook.cached, block.time);
    applyPatches(system, outlook.patches, block, parameters.chainId);
  }
  runEndHook(system, runner, block, options.hooks);
  const validatorUpdates = record ? seat(system, record, execution.standing!, exhaustedEpoch, options) : [];

  const { steps, notices } = system;
  return { steps, events: steps.flatMap(({ events }) => events), validatorUpdates, notices: [...new Set(notices)] };
}

function runEndHook(system: SystemSteps, runner: Runner, { height, time, hash }: Block, hooks: Hooks = {}): void {
  const network = new HookNetwork(runner, system.state, "block");
  runHook("end-of-block", () => hooks.endBlock?.(network, { height, time, hash }));
  system.apply({ origin: "hook", writes: network.writes, events: network.events });
}

/**
 * Records the settings that the block leaves, and gives the validator updates. A genesis may give the consensus engine
 * other validators than its state lists. They stay until that list first changes, and from then on it alone counts.
 */
function seat(
  system: SystemSteps,
  before: NetworkRecord,
  afterTransactions: Standing,
  exhaustedEpoch: number | undefined,
  { genesisValidators }: EndingOptions,
): Seat[] {
  const { state, notices } = system;
  const { settings, problems } = system.steps.reduce(
    (last, { writes }) => last.after(writes, state),
    afterTransactions,
  );
  notices.push(...problems);
  const listed = seatsOf(settings.validators);
  const changes = updatesBetween(before.settings.validators, listed);
  const seated = changes.length > 0 ? listed : before.seated;
  const updates = changes.length > 0 ? updatesBetween(before.seated ?? genesisValidators ?? [], listed) : [];

  const writes = new Map<string, string | null>(formerValidators(before.seated ? updates : []));
  const text = recordText({ settings, seated, exhaustedEpoch });
  if (text !== (state.get(NETWORK_KEY) ?? null)) writes.set(NETWORK_KEY, text);
  system.apply({ origin: "chain", writes, events: [] });
  return updates;
}
