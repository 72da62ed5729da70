// The local database. The cursor is in it, and moves in the transaction that applies an event, so a process that is
// killed has either applied an event and passed it, or done neither.
import { hash } from "node:crypto";
import { type Database, open, type RootDatabase } from "lmdb";

export interface Activity {
  id: number;
  event: string;
  signer: string;
  tx_hash: string;
  block_height: number;
  time: string;
  record_id: string;
  proposal_id?: number;
}

export interface Proposal {
  proposal_id: number;
  action: "put" | "revoke";
  record_id: string;
  value: string | null;
  approvals: string[];
  expires: string;
  executed: boolean;
}

export interface RegistryRecord {
  record_id: string;
  value: string;
  active: boolean;
  version: number;
  changed: string;
}

/** An event, with the proposal or the record as its transaction left it. */
export interface Change {
  activity: Activity;
  proposal?: Proposal;
  record?: RegistryRecord;
}

export interface Page {
  limit: number;
  offset: number;
}

export class Projection {
  private readonly root: RootDatabase;
  private readonly activity: Database<Activity, number>;
  private readonly proposals: Database<Proposal, number>;
  /** The ids of the proposals that have not been carried out, each with when it expires. */
  private readonly open: Database<string, number>;
  /** A record's id may be longer than a key may be, so records are numbered by the event that made them. */
  private readonly records: Database<RegistryRecord, number>;
  private readonly recordNumbers: Database<number, string>;
  private readonly recordEvents: Database<null, [record: number, event: number]>;

  constructor(directory: string) {
    this.root = open({ path: directory, noSubdir: false });
    this.activity = this.root.openDB({ name: "activity" });
    this.proposals = this.root.openDB({ name: "proposals" });
    this.open = this.root.openDB({ name: "open" });
    this.records = this.root.openDB({ name: "records" });
    this.recordNumbers = this.root.openDB({ name: "recordNumbers" });
    this.recordEvents = this.root.openDB({ name: "recordEvents" });
  }

  /** The id of the last event that has been applied. */
  get cursor(): number {
    return [...this.activity.getKeys({ reverse: true, limit: 1 })][0] ?? 0;
  }

  apply({ activity, proposal, record }: Change): void {
    this.root.transactionSync(() => {
      if (activity.id <= this.cursor) return;
      const name = nameOf(activity.record_id);
      const number = this.recordNumbers.get(name) ?? activity.id;
      this.activity.putSync(activity.id, activity);
      this.recordNumbers.putSync(name, number);
      this.recordEvents.putSync([number, activity.id], null);
      if (record) this.records.putSync(number, record);
      if (!proposal) return;
      this.proposals.putSync(proposal.proposal_id, proposal);
      if (proposal.executed) this.open.removeSync(proposal.proposal_id);
      else this.open.putSync(proposal.proposal_id, proposal.expires);
    });
  }

  listRecords(page: Page): RegistryRecord[] {
    return valuesOf(this.records.getRange(page));
  }

  record(id: string): RegistryRecord | undefined {
    return this.records.get(this.recordNumbers.get(nameOf(id)) ?? 0);
  }

  listProposals(page: Page): Proposal[] {
    return valuesOf(this.proposals.getRange({ ...page, reverse: true }));
  }

  proposal(id: number): Proposal | undefined {
    return this.proposals.get(id);
  }

  /** Those that can still be approved at a time. */
  pending({ limit, offset }: Page, now: Date): Proposal[] {
    const live = this.open.getRange().filter(({ value }) => new Date(value) >= now);
    return Array.from(live.slice(offset, offset + limit), ({ key }) => this.proposals.get(key)!);
  }

  /** Newest first, of one record or of all. */
  listActivity(page: Page, recordId?: string): Activity[] {
    if (recordId === undefined) return valuesOf(this.activity.getRange({ ...page, reverse: true }));
    const number = this.recordNumbers.get(nameOf(recordId)) ?? 0;
    const keys = this.recordEvents.getKeys({ ...page, reverse: true, start: [number + 1, 0], end: [number, 0] });
    return Array.from(keys, ([, id]) => this.activity.get(id)!);
  }
}

const nameOf = (id: string): string => hash("sha256", id, "hex");
const valuesOf = <Value>(entries: Iterable<{ value: Value }>): Value[] => Array.from(entries, ({ value }) => value);
