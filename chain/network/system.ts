import { type BareReceipt, encodeValue, type ValueInput, type Writes } from "../../vm/index.js";
import type { Runner } from "../blocks/runner.js";
import { quote } from "../errors.js";
import type { Overlay } from "../store/overlay.js";
import type { AppliedPatch } from "./patches.js";

/**
 * Who changed the state outside a transaction. The origin "chain" is the chain's own keys: its parameters at an upgrade,
 * its last good settings and its validators.
 */
export type Origin = "evidence" | "epoch" | "resolution" | "patch" | "hook" | "chain";

/** What one origin changed after a block's transactions. It is free, and has no receipt. */
export interface SystemStep {
  origin: Origin;
  writes: Writes;
  /** Encoded. */
  events: readonly string[];
  /** For a patch that was applied. */
  patch?: AppliedPatch;
}

/** No key has these names, so a contract can tell the node's calls from any transaction. */
const SIGNERS = {
  evidence: "__evidence_penalty_driver__",
  epoch: "__validator_epoch_driver__",
  resolution: "__resolution_driver__",
} as const;

type Caller = keyof typeof SIGNERS;

/** What one system call may use, and the total after which an origin begins no more work in a block. */
export const SYSTEM_CHI = { call: 200_000, block: 1_000_000 };

/** The steps that follow a block's transactions. A call that fails changes nothing, and leaves a notice. */
export class SystemSteps {
  readonly steps: SystemStep[] = [];
  private readonly spent: Record<Caller, number> = { evidence: 0, epoch: 0, resolution: 0 };

  constructor(
    private readonly runner: Runner,
    readonly state: Overlay,
    readonly notices: string[],
  ) {}

  hasChi(origin: Caller): boolean {
    return this.spent[origin] < SYSTEM_CHI.block;
  }

  call(origin: Caller, target: `${string}.${string}`, kwargs: Record<string, ValueInput> = {}): BareReceipt {
    const [contract, name] = target.split(".");
    const call = { contract, function: name, kwargs: encodeValue(kwargs), chi: SYSTEM_CHI.call, inputHash: "0" };
    const { receipt, writes } = this.runner.call(this.state, { ...call, sender: SIGNERS[origin] });
    this.spent[origin] += receipt.chi;
    if (receipt.status === 0) this.apply({ origin, writes, events: receipt.events });
    else this.notices.push(`The node's call of ${target} failed with ${receipt.error}: ${quote(receipt.message)}`);
    return receipt;
  }

  apply(step: SystemStep): void {
    if (step.writes.size === 0 && step.events.length === 0) return;
    this.state.apply(step.writes);
    this.steps.push(step);
  }
}
