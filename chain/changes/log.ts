// The changesets of a state directory. Each is written by the transaction that commits its block, so neither can be
// there without the other, and any reader of the state can follow them.
//
//     "log"                    the run of heights that is kept
//     "c" + serial + part      the bytes of a changeset, a page at a time
//
// Serials rise with each changeset, whatever its height. A restore therefore only begins a new run, and what lies
// before the run is removed a little with each commit.
import { toHex } from "../bytes.js";
import { ChainError } from "../errors.js";
import type { Database, Tip } from "../store/database.js";
import type { Records } from "../store/records.js";
import {
  type Changeset,
  type ChangesetEntry,
  isSamePoint,
  type Point,
  readChangesets,
  writeChangeset,
} from "./format.js";

const RUN_KEY = "log";
const PREFIX = "c";
/** A part fills one page, since LMDB is slow to find free pages that lie in a row. */
const PART_BYTES = 16_000;
/** A commit removes as many old parts as it adds, and so many more. */
const SPARE_REMOVALS = 256;

interface Run {
  first: number;
  /** The serial of the changeset at `first`. */
  serial: number;
  last: Point;
  nextEvent: number;
}

const digits = (number: number): string => number.toString(16).padStart(14, "0");
const serialOf = (run: Run, height: number): number => run.serial + height - run.first;

export function pointOf({ height, time, blockHash, genesis }: Tip, root: string): Point {
  return { height, time, hash: blockHash, root: toHex(Buffer.from(root, "latin1")), genesis };
}

export const tipOf = ({ height, time, hash, genesis }: Point): Tip => ({ height, time, blockHash: hash, genesis });

export class ChangeLog {
  private readonly records: Records;

  /** @internal */
  constructor(private readonly database: Database) {
    this.records = database.latest().state.records;
  }

  /** The last commit; undefined unless the state is that of a chain. */
  head(): Point | undefined {
    const { state, tip } = this.database.latest();
    return tip && pointOf(tip, state.root());
  }

  /** The heights that have changesets, and the number of the first event in them. With none, `first` is past `last`. */
  extent(): { first: number; last: number; firstEvent: number } | undefined {
    const run = this.current();
    if (!run) return undefined;
    const [first, last] = [run.first, run.last.height];
    return { first, last, firstEvent: first > last ? run.nextEvent : this.open(run, first).header.first_event };
  }

  /** The block at a height, if that is the last or the next has a changeset. */
  point(height: number): Point | undefined {
    const run = this.current();
    if (!run || height > run.last.height || height < run.first - 1) return undefined;
    return height === run.last.height ? run.last : this.open(run, height + 1).header.previous;
  }

  /** Its entries may be read over many commits. If it is removed meanwhile, they end with an error. */
  read(height: number): Changeset {
    const run = this.current();
    if (run && height >= run.first && height <= run.last.height) return this.open(run, height);
    throw new ChainError("input", `${this.database.directory} has no changeset for block ${height}`);
  }

  /** @internal Call it inside the transaction that commits the block. It numbers the events on from those before. */
  append({ header, entries }: Changeset): number {
    const run = this.runUpTo(header.previous, header.first_event);
    const numbered = { ...header, first_event: run.nextEvent };
    function* counted(): Generator<ChangesetEntry> {
      for (const entry of entries) {
        if ("events" in entry) run.nextEvent += entry.events.length;
        yield entry;
      }
    }
    const stem = PREFIX + digits(serialOf(run, header.block.height));
    let parts = 0;
    for (const piece of writeChangeset({ header: numbered, entries: counted() })) {
      for (let start = 0; start < piece.length; start += PART_BYTES) {
        this.records.put(stem + digits(parts++), piece.subarray(start, start + PART_BYTES));
      }
    }
    this.save({ ...run, last: header.block });
    return parts;
  }

  /** @internal Inside a transaction, gives up the changesets below a height. */
  prune(height: number, partsAdded: number): void {
    const run = this.stored();
    if (!run) return;
    const first = Math.min(Math.max(height, run.first), run.last.height + 1);
    const serial = serialOf(run, first);
    if (first > run.first) this.save({ ...run, first, serial });
    for (let count = 0; count < partsAdded + SPARE_REMOVALS; count++) {
      const [key] = this.records.keys(PREFIX, "", 1);
      if (key === undefined || key >= digits(serial)) return;
      this.records.remove(PREFIX + key);
    }
  }

  /** @internal Inside the transaction that takes the last block back, removes its changeset. */
  removeLast({ block, previous, first_event }: Changeset["header"]): void {
    const run = this.stored()!;
    const stem = PREFIX + digits(serialOf(run, block.height));
    for (const part of this.records.keys(stem, "", Number.MAX_SAFE_INTEGER)) this.records.remove(stem + part);
    this.save({ ...run, last: previous, nextEvent: first_event });
  }

  private current(): Run | undefined {
    const head = this.head();
    return head && this.runUpTo(head);
  }

  /** The stored run if it ends at this block, and otherwise an empty one that does. */
  private runUpTo(last: Point, firstEvent = 1): Run {
    const run = this.stored();
    if (run && isSamePoint(run.last, last)) return run;
    const serial = run ? serialOf(run, run.last.height + 1) : 0;
    return { first: last.height + 1, serial, last, nextEvent: run?.nextEvent ?? firstEvent };
  }

  private open(run: Run, height: number): Changeset {
    const source = `the changeset of block ${height} in ${this.database.directory}`;
    const { value } = readChangesets(this.text(serialOf(run, height)), source).next();
    if (value?.header.block.height === height) return value;
    throw this.records.missing(`the changeset of block ${height}`);
  }

  private *text(serial: number): Generator<string> {
    const decoder = new TextDecoder();
    for (let part = 0; ; part++) {
      const bytes = this.records.peek(PREFIX + digits(serial) + digits(part));
      if (!bytes) return;
      yield decoder.decode(bytes.subarray(0, bytes.length), { stream: true });
    }
  }

  private stored(): Run | undefined {
    const bytes = this.records.peek(RUN_KEY);
    return bytes && JSON.parse(bytes.toString("utf8", 0, bytes.length));
  }

  private save(run: Run): void {
    this.records.put(RUN_KEY, Buffer.from(JSON.stringify(run)));
  }
}
