// Blocking reads and writes. A script's speed depends on them, and a step never waits for anything else.
import { isUtf8 } from "node:buffer";
import { constants, fstatSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { readSome, writeAll } from "../chain/files/index.js";
import { markedEncoding } from "../compiler/source/index.js";
import { MOST_STEP_BYTES } from "../vm/index.js";

const CHUNK_BYTES = 256 * 1024;
const MARK = Buffer.from("\ufeff");

/** The line after the last one given cannot be read. */
export class LineError extends Error {}

const LINE_FEEDS: Readonly<Record<string, Buffer>> = {
  "UTF-8": Buffer.of(10),
  "UTF-16LE": Buffer.of(10, 0),
  "UTF-16BE": Buffer.of(0, 10),
  "UTF-32LE": Buffer.of(10, 0, 0, 0),
  "UTF-32BE": Buffer.of(0, 0, 0, 10),
};

/**
 * Gives whole lines as soon as a read brings them: in UTF-8, ended by `\n` and without byte-order marks, however they
 * were saved. Each piece is good until the next is asked for. `beforeWaiting` is called before a read that may block.
 */
export function* readLines(descriptor: number, beforeWaiting: () => void = () => {}): Generator<Uint8Array> {
  const readWaiting = impatientReader(descriptor);
  let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  let encoding: string | undefined;
  for (let ended = false; !ended; ) {
    if (filled > MOST_STEP_BYTES) throw new LineError(`a step may be at most ${MOST_STEP_BYTES} bytes long`);
    if (filled === buffer.length) buffer = Buffer.concat([buffer], filled * 2);
    let count = readWaiting(buffer, filled);
    if (count === 0) {
      beforeWaiting();
      count = readSome(descriptor, buffer, filled);
    }
    const searched = encoding ? filled : 0;
    ended = count === 0;
    filled += count;
    if (filled < 4 && !encoding && !ended) continue;
    const held = buffer.subarray(0, filled);
    encoding ??= markedEncoding(held) ?? "UTF-8";
    const end = ended ? filled : endOfLines(held, searched, LINE_FEEDS[encoding]);
    if (end === 0) continue;
    yield* asPlainLines(held.subarray(0, end), encoding);
    filled = buffer.copy(buffer, 0, end, filled);
  }
}

/** Reads what is known to be waiting, and otherwise gives 0. Only Linux can open a pipe a second time, so as not to block. */
function impatientReader(descriptor: number): (buffer: Uint8Array, start: number) => number {
  const orNothing = (action: () => number): number => {
    try {
      return action();
    } catch {
      return 0;
    }
  };
  const status = fstatSync(descriptor);
  if (status.isFile()) return (buffer, start) => readSome(descriptor, buffer, start);
  const flags = constants.O_RDONLY | constants.O_NONBLOCK;
  const pipe = status.isFIFO() && orNothing(() => openSync(`/proc/self/fd/${descriptor}`, flags));
  return (buffer, start) => (pipe ? orNothing(() => readSync(pipe, buffer, start, buffer.length - start, null)) : 0);
}

/** Where the last whole line ends, or 0. The first `searched` bytes are known to hold none. */
function endOfLines(bytes: Buffer, searched: number, lineFeed: Buffer): number {
  const width = lineFeed.length;
  const start = searched - (searched % width);
  const fresh = bytes.subarray(start);
  let at = fresh.lastIndexOf(lineFeed);
  while (at > 0 && at % width !== 0) at = fresh.lastIndexOf(lineFeed, at - 1);
  return at < 0 ? 0 : start + at + width;
}

function* asPlainLines(saved: Buffer, encoding: string): Generator<Buffer> {
  const { bytes, isWhole } = encoding === "UTF-8" ? checkUtf8(saved) : transcode(saved, encoding);
  let lines = bytes;
  if (lines.includes(13) || lines.includes(MARK)) {
    // Scripts that were joined end to end have a mark at the start of each.
    const text = lines.toString("latin1").replace(/\r\n?/g, "\n");
    lines = Buffer.from(text.replace(/^(\xef\xbb\xbf)+/gm, ""), "latin1");
  }
  yield isWhole ? lines : lines.subarray(0, lines.lastIndexOf(10) + 1);
  if (!isWhole) throw new LineError(`this is not ${encoding} text. Unpack the file, or save it as UTF-8`);
}

/** UTF-8, as far as the text is sound. */
interface SoundPart {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
}

/** Decoding replaces what is unsound, so the first fault is where encoding again gives other bytes. */
const soundSize = (saved: Buffer, again: Buffer): number => saved.findIndex((byte, index) => byte !== again[index]);

function checkUtf8(saved: Buffer): SoundPart {
  if (isUtf8(saved)) return { bytes: saved, isWhole: true };
  return { bytes: saved.subarray(0, soundSize(saved, Buffer.from(saved.toString()))), isWhole: false };
}

function transcode(saved: Buffer, name: string): SoundPart {
  const iconv: typeof import("iconv-lite") = createRequire(import.meta.url)("iconv-lite");
  const encoding = name as "utf16le";
  const decode = (part: Buffer): Buffer => Buffer.from(iconv.decode(part, encoding, { stripBOM: false }));
  const bytes = decode(saved);
  const size = soundSize(saved, iconv.encode(bytes.toString(), encoding, { addBOM: false }));
  return size < 0 ? { bytes, isWhole: true } : { bytes: decode(saved.subarray(0, size)), isWhole: false };
}

/** Gathers small writes. `beforeFlush` runs before any byte leaves, and if it throws, those bytes never do. */
export class Output {
  readonly #buffer: Buffer;
  #filled = 0;

  constructor(
    private readonly descriptor: number,
    private readonly beforeFlush: () => void = () => {},
    capacity = 2 * CHUNK_BYTES,
  ) {
    this.#buffer = Buffer.allocUnsafe(capacity);
  }

  write(bytes: Uint8Array): void {
    if (this.#filled + bytes.length > this.#buffer.length) this.flush();
    if (bytes.length > this.#buffer.length) this.#send(bytes);
    else {
      this.#buffer.set(bytes, this.#filled);
      this.#filled += bytes.length;
    }
  }

  flush(): void {
    const pending = this.#buffer.subarray(0, this.#filled);
    this.#filled = 0;
    if (pending.length > 0) this.#send(pending);
  }

  #send(bytes: Uint8Array): void {
    this.beforeFlush();
    writeAll(this.descriptor, bytes);
  }
}
