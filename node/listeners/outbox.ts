import { existsSync, readFileSync } from "node:fs";
import { mkdir, open, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { syncDirectory } from "../../chain/files/index.js";
import { Turns } from "../../chain/index.js";
import { NodeError } from "../errors.js";
import { type Ballot, idOf } from "./ballot.js";

const FORMAT = 1;
/** A listener waits while so many of its ballots are unsettled. */
export const MOST_PENDING = 10_000;

/**
 * A listener's cursor, and its ballots that the chain has not yet confirmed. They are one file, which is replaced whole,
 * so the cursor is never past a ballot that is not kept.
 */
export class Outbox {
  cursor: unknown;
  /** By id. */
  readonly pending = new Map<string, Ballot>();
  private readonly saving = new Turns();

  constructor(private readonly file: string) {
    if (!existsSync(file)) return;
    try {
      const { format, cursor, pending } = JSON.parse(readFileSync(file, "utf8"));
      if (format !== FORMAT) throw new Error(`its format is ${format}, and this Kiln reads ${FORMAT}`);
      this.cursor = cursor;
      for (const ballot of pending) this.pending.set(idOf(ballot), ballot);
    } catch (error) {
      const remedy = "Remove it, and the listener begins again: nothing takes effect twice";
      throw new NodeError(`cannot read ${file}: ${(error as Error).message}. ${remedy}`);
    }
  }

  add(ballots: readonly [id: string, ballot: Ballot][], cursor: unknown): Promise<void> {
    for (const [id, ballot] of ballots) this.pending.set(id, ballot);
    if (cursor !== undefined) this.cursor = cursor;
    return this.save();
  }

  save(): Promise<void> {
    return this.saving.take(() => this.write());
  }

  /** Waits for the writes that are under way. */
  async close(): Promise<void> {
    await this.saving.idle();
  }

  /** The thread that runs blocks must not wait for the disk, so this is not `writeWhole`. */
  private async write(): Promise<void> {
    const text = JSON.stringify({ format: FORMAT, cursor: this.cursor, pending: [...this.pending.values()] });
    const isNew = !existsSync(this.file);
    await mkdir(dirname(this.file), { recursive: true });
    const handle = await open(`${this.file}.new`, "w", 0o600);
    try {
      await handle.writeFile(text);
      await handle.sync();
    } finally {
      await handle.close();
    }
    // If a crash undoes the renaming, the earlier file is still whole, and the listener repeats its last stretch.
    await rename(`${this.file}.new`, this.file);
    if (isNew) syncDirectory(dirname(this.file));
  }
}
