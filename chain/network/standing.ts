// What a network stands on between two transactions: its last good settings, and the validators that the consensus
// engine has been given. It is stored under one key, so every node has the same after a restart or a restore.
import { toAscii, type Writes } from "../../vm/index.js";
import { DEFAULT_SETTINGS, readSettings, type Seat, type Settings } from "./settings.js";
import type { Lookup } from "./stored.js";

export const NETWORK_KEY = "__network__";

export interface NetworkRecord {
  settings: Settings;
  /** The consensus engine's validators. Absent while they are those of a genesis that did not record them. */
  seated?: Seat[];
  /** An epoch whose rebalancing ran out of chi, and is not tried again. */
  exhaustedEpoch?: number;
}

export const BLANK_RECORD: NetworkRecord = { settings: DEFAULT_SETTINGS };

export function readRecord(state: Lookup): NetworkRecord {
  const text = state.get(NETWORK_KEY);
  return text === undefined ? BLANK_RECORD : JSON.parse(text);
}

/** Null for a network that has decided nothing, so that its state is that of a chain without system contracts. */
export function recordText({ settings, seated, exhaustedEpoch }: NetworkRecord): string | null {
  const text = toAscii(JSON.stringify({ settings, seated, exhaustedEpoch }));
  return text === JSON.stringify(BLANK_RECORD) ? null : text;
}

/** The settings that one state has, with the keys that they were read from. */
export class Standing {
  readonly settings: Settings;
  /** Why a setting is not the one that the state has. */
  readonly problems: string[] = [];
  private readonly keys = new Set<string>();

  constructor(state: Lookup, lastGood: Settings) {
    const get = (key: string): string | undefined => {
      this.keys.add(key);
      return state.get(key);
    };
    this.settings = readSettings({ get }, lastGood, this.problems);
  }

  /** The standing once these writes have been applied to the state. It is this one if they touch none of its keys. */
  after(writes: Writes, state: Lookup): Standing {
    for (const [key] of writes) if (this.keys.has(key)) return new Standing(state, this.settings);
    return this;
  }
}
