// A changeset is what one block did, as lines of JSON, so that it can be written and read a line at a time:
//
//     {"kind":"changeset", "format":1, …}     the block, and the one before it
//     {"kind":"split", …}                     a list of rewards, which any later transaction may name by its number
//     {"kind":"transaction", …}               or "refusal", in the block's order
//     {"kind":"system", …}                    each step that the chain took after them
//     {"kind":"change", "key", "old", "new"}  each key whose value differs after the block
//     {"kind":"end", "sha256"}                of the lines above, each with its line feed
//
// Stored values stand inside strings, because the root covers their exact text.
import { createHash } from "node:crypto";
import { z } from "zod";
import { isBlockTime } from "../blocks/genesis.js";
import { ChainError } from "../errors.js";

export const CHANGESET_FORMAT = 1;
/** In characters. It leaves room for the old and the new text of any value that a state can be given. */
export const MAX_LINE = 256 << 20;
const PIECE_CHARACTERS = 256 << 10;

const count = z.int().nonnegative();
const stored = z.string().nullable();
const effects = { events: z.array(z.string()).readonly(), writes: z.array(z.tuple([z.string(), stored])) };

const POINT = z.object({
  height: count,
  /** Milliseconds since 1970. */
  time: z.int().refine((time) => isBlockTime(new Date(time)), "it must be in the years 1 to 9999"),
  hash: z.string(),
  root: z.string().regex(/^[0-9a-f]{64}$/),
  genesis: z.boolean().optional(),
});

const HEADER = z.object({
  kind: z.literal("changeset"),
  format: z.literal(CHANGESET_FORMAT),
  chain_id: z.string(),
  rules: count,
  block: POINT,
  previous: POINT,
  /** The number of the block's first event, among all of the chain's that this node has recorded. */
  first_event: count,
});

const REWARD = z.object({
  type: z.string(),
  recipient_key: z.string(),
  source_contract: z.string().optional(),
  value: z.string().regex(/^\d+(\.\d+)?$/),
  validator_key: z.string().optional(),
  delegator_key: z.string().optional(),
});

const TRANSACTION = z.object({
  kind: z.literal("transaction"),
  hash: z.string(),
  payload: z.string(),
  signature: z.string(),
  /** A failure has an error in place of a result. */
  result: z.string().optional(),
  error: z.object({ name: z.string(), message: z.string() }).optional(),
  chi: count,
  fee: z.string(),
  /** Its writes include the sender's balance after the fee. */
  ...effects,
  split: count.optional(),
  /** For each reward of the split, the stored balance that it left its recipient with. */
  credited: z.array(z.string()).readonly().optional(),
});

const SYSTEM_STEP = z.object({
  kind: z.literal("system"),
  origin: z.string(),
  patch: z.object({ hash: z.string(), content: z.string() }).optional(),
  ...effects,
});

const ENTRY = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("split"), rewards: z.array(REWARD) }),
  TRANSACTION,
  z.object({ kind: z.literal("refusal"), hash: z.string(), code: z.string(), message: z.string() }),
  SYSTEM_STEP,
  z.object({ kind: z.literal("change"), key: z.string(), old: stored, new: stored }),
  z.object({ kind: z.literal("end"), sha256: z.string() }),
]);

/** A block and the state that it left. */
export type Point = z.infer<typeof POINT>;
export type ChangesetHeader = z.infer<typeof HEADER>;
export type RewardEntry = z.infer<typeof REWARD>;
export type TransactionEntry = z.infer<typeof TRANSACTION>;
export type SystemEntry = z.infer<typeof SYSTEM_STEP>;
export type ChangesetEntry = Exclude<z.infer<typeof ENTRY>, { kind: "end" }>;

export interface Changeset {
  header: ChangesetHeader;
  /** They can be read once. Damage may show only after the last, so nothing made of them may be kept before then. */
  entries: Iterable<ChangesetEntry>;
}

export const isSamePoint = (first: Point, second: Point): boolean =>
  first.height === second.height && first.root === second.root && first.hash === second.hash;

/** In pieces that end where lines do. */
export function* writeChangeset({ header, entries }: Changeset): Generator<Buffer> {
  const hash = createHash("sha256");
  let piece = `${JSON.stringify(header)}\n`;
  const take = (): Buffer => {
    const bytes = Buffer.from(piece);
    hash.update(bytes);
    piece = "";
    return bytes;
  };
  for (const entry of entries) {
    piece += `${JSON.stringify(entry)}\n`;
    if (piece.length >= PIECE_CHARACTERS) yield take();
  }
  yield Buffer.concat([take(), Buffer.from(`{"kind":"end","sha256":"${hash.digest("hex")}"}\n`)]);
}

/** Reads a text of any number of changesets. Entries that the caller leaves unread are still checked. */
export function* readChangesets(pieces: Iterable<string>, source: string): Generator<Changeset> {
  const lines = new Lines(pieces, source);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const header = lines.parse(line, HEADER);
    const rest = readEntries(lines, line, header.block.height);
    // A caller that stops early must not end the generator, as it would if it were handed that itself.
    yield { header, entries: { [Symbol.iterator]: () => ({ next: () => rest.next() }) } };
    for (const _ of rest);
  }
}

function* readEntries(lines: Lines, header: string, height: number): Generator<ChangesetEntry> {
  const hash = createHash("sha256").update(`${header}\n`);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const entry = lines.parse(line, ENTRY);
    if (entry.kind === "end") {
      if (entry.sha256 === hash.digest("hex")) return;
      throw lines.error(`the changeset of block ${height} is damaged: its lines do not have this SHA-256`);
    }
    hash.update(`${line}\n`);
    yield entry;
  }
  throw lines.error(`the changeset of block ${height} is cut short`);
}

/** The lines of a text that are not blank, without the white space at their ends. */
class Lines {
  private readonly pieces: Iterator<string>;
  private text = "";
  private start = 0;
  private number = 0;

  constructor(
    pieces: Iterable<string>,
    private readonly source: string,
  ) {
    this.pieces = pieces[Symbol.iterator]();
  }

  next(): string | undefined {
    let line = "";
    for (;;) {
      const end = this.text.indexOf("\n", this.start);
      line += this.text.slice(this.start, end < 0 ? undefined : end);
      this.start = end + 1;
      if (end < 0) {
        if (line.length > MAX_LINE) throw this.error(`the next line has more than ${MAX_LINE} characters`);
        const piece = this.pieces.next();
        this.text = piece.done ? "" : piece.value;
        if (!piece.done) continue;
        if (line.trim() === "") return undefined;
      }
      this.number++;
      line = line.trim();
      if (line !== "") return line;
    }
  }

  parse<Value>(line: string, schema: z.ZodType<Value>): Value {
    let json: { kind?: unknown; format?: unknown } | null;
    try {
      json = JSON.parse(line);
    } catch {
      throw this.error("this is not a line of a changeset: it is not JSON");
    }
    const { data, error } = schema.safeParse(json);
    if (!error) return data;
    if (json?.kind === "changeset" && typeof json.format === "number" && json.format !== CHANGESET_FORMAT) {
      throw this.error(`the changeset has format ${json.format}, and this Kiln reads ${CHANGESET_FORMAT}`, "format");
    }
    const { path, message } = error.issues[0];
    throw this.error(`this is not a line of a changeset: ${[...path, message].join(": ")}`);
  }

  error(problem: string, code: "input" | "format" = "input"): ChainError {
    return new ChainError(code, `${this.source}, line ${this.number}: ${problem}`);
  }
}
