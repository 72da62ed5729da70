import { findRules, type Rules } from "../../gas/index.js";
import { ChainError } from "../errors.js";
import {
  approvedPatches,
  BLANK_RECORD,
  type LocatedPatch,
  locatePatches,
  type NetworkRecord,
  type PatchFiles,
  readRecord,
  Standing,
  updatesBetween,
} from "../network/index.js";
import type { Tip } from "../store/database.js";
import { type Parameters, readParameters, rulesNamed, type Upgrade } from "../store/layout.js";
import { Overlay } from "../store/overlay.js";
import type { ReadableState, StoredState } from "../store/state.js";
import { type Head, headOf } from "../store/view.js";
import type { Terms } from "../transactions/admission.js";
import { readBalance } from "../transactions/fees.js";
import { checkSchedule, parametersAt, withVotedUpgrade } from "./upgrades.js";

const OTHER_VALIDATORS =
  "The genesis gives consensus other validators than validators.active_validators and their powers. " +
  "They stay until the state's first change, and then those of the state take over";

const differs = ({ settings, seated = [] }: NetworkRecord): boolean =>
  settings.validators.length > 0 && updatesBetween(seated, settings.validators).length > 0;

/** A committed state, and what it means for the block that follows. */
export class Outlook {
  /** The same state, for the nonces and balances that the pool and proposals ask for again and again. */
  readonly cached: ReadableState;
  readonly head: Head;
  /** Those of the last block. */
  readonly parameters: Parameters;
  /** Those of the next block. If this build lacks its rules, they are the last block's. */
  readonly terms: Terms;
  /** The upgrades that the chain's operators have set or its governance has voted for, and that are still to come. */
  readonly upgrades: Upgrade[];
  /** Absent under rules by which the state decides nothing. */
  readonly network: { record: NetworkRecord; standing: Standing } | undefined;
  readonly notices: string[] = [];
  private readonly lackedRules: ChainError | undefined;
  private due: LocatedPatch[] = [];

  constructor(
    readonly state: StoredState,
    tip: Tip,
    configured: readonly Upgrade[],
    private readonly patchFiles: PatchFiles,
  ) {
    this.cached = new Overlay(state);
    this.head = headOf(tip, state.root());
    this.parameters = readParameters(state)!;
    checkSchedule(configured, this.parameters, tip.height);
    const last = rulesNamed(this.parameters.engine)!;
    const wasGoverned = last.has("governedNetwork");
    const coming = configured.filter(({ rules }) => rules > last.version);
    this.upgrades = wasGoverned ? withVotedUpgrade(coming, state, last, tip.height, this.notices) : coming;

    const next = parametersAt(this.upgrades, this.parameters, tip.height + 1);
    this.lackedRules = next instanceof ChainError ? next : undefined;
    const parameters = next instanceof ChainError ? this.parameters : next;
    const rules = rulesNamed(parameters.engine)!;
    const record = wasGoverned ? readRecord(state) : BLANK_RECORD;
    if (rules.has("governedNetwork")) {
      this.network = { record, standing: new Standing(this.cached, record.settings) };
      if (tip.genesis && differs(record)) this.notices.push(OTHER_VALIDATORS);
      this.due = locatePatches(approvedPatches(state, tip.height + 1), patchFiles);
    }
    this.terms = { parameters, rules, rate: readBalance((this.network?.standing ?? record).settings.rate) };
  }

  /** The approved patches of the next block. A file that is missing is looked for again each time. */
  get patches(): readonly LocatedPatch[] {
    if (this.due.some(({ lack }) => lack)) {
      const scheduled = this.due.map(({ id, height, hash }) => ({ id, height, hash }));
      this.due = locatePatches(scheduled, this.patchFiles);
    }
    return this.due;
  }

  /** Why this node cannot run the next block, if it cannot. */
  get obstacle(): ChainError | undefined {
    const lack = this.patches.find((patch) => patch.lack)?.lack;
    return this.lackedRules ?? (lack ? new ChainError("format", lack) : undefined);
  }

  /** The rules of the next block, and of each upgrade after it that this build has. */
  get rulesAhead(): Rules[] {
    const first = this.terms.rules;
    return [first, ...this.upgrades.flatMap(({ rules }) => (rules > first.version && findRules(rules)) || [])];
  }
}
