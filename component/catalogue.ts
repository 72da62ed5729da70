// The linked contracts, as one passive data segment: a sorted row of words for each, then the bytes that rows point to.

export interface Listing {
  /** The `__source__` text that state holds for the contract, or "" for `submission`. */
  readonly stored: string;
  /** The image, or the reason that the compiler refuses the source. */
  readonly payload: Uint8Array;
  /** The index of the contract's `enter` in the table, unless it is refused. */
  readonly entry?: number;
}

/** The offset of each word in a row. `source` and `payload` are offsets in the segment; a refusal's `entry` is 0. */
export const Row = { source: 0, sourceSize: 4, payload: 8, payloadSize: 12, entry: 16 } as const;
export const ROW_BYTES = 20;

/** A source as the runtime encodes it: JSON in printable ASCII. */
export const storedText = (source: string): string =>
  JSON.stringify(source).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Rows are in the order of their sources' sizes, and then of their bytes. */
export function buildCatalogue(listings: readonly Listing[]): Uint8Array {
  const sorted = listings.toSorted(
    ({ stored: first }, { stored: second }) => first.length - second.length || (first < second ? -1 : 1),
  );
  const rows = Buffer.alloc(sorted.length * ROW_BYTES);
  const parts: Uint8Array[] = [rows];
  let size = rows.length;
  for (const [index, { stored, payload, entry = 0 }] of sorted.entries()) {
    const row = rows.subarray(index * ROW_BYTES);
    row.writeUInt32LE(size, Row.source);
    row.writeUInt32LE(stored.length, Row.sourceSize);
    row.writeUInt32LE(size + stored.length, Row.payload);
    row.writeUInt32LE(payload.length, Row.payloadSize);
    row.writeUInt32LE(entry, Row.entry);
    parts.push(Buffer.from(stored), payload);
    size += stored.length + payload.length;
  }
  return Buffer.concat(parts);
}

/** Bytes as a string of the text format. Every one is escaped, so none can be read as code. */
export const dataString = (bytes: Uint8Array): string =>
  `"${Buffer.from(bytes).toString("hex").replace(/../g, "\\$&")}"`;
