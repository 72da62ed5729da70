// LMDB maps its file and trusts it, so a page that is missing or overwritten ends the process with a signal. This reads
// the file with ordinary reads first. Sizes are in bytes, for 64-bit little-endian machines:
//
//     page  = its number (8), transaction (8), unused (2), flags (2), end of the offsets (2), start of the nodes (2), body
//     meta  = the body of pages 0 and 1: magic (4), version (4), address (8), map size (8), two trees, last page (8),
//             transaction (8). The one with the later transaction counts.
//     tree  = page size (4), flags (2), depth (2), four counts (32), root (8)
//     node  = a child's page (6) in a branch, or a value's size (4) and flags (2) in a leaf; the key's size (2), key, value
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { endianness } from "node:os";
import { join } from "node:path";
import { ChainError, messageOf } from "../errors.js";

export const DATA_FILE = "data.mdb";

const HEADER = 24;
const PAGE = { flags: 18, lower: 20, upper: 22 };
const FLAG = { branch: 1, leaf: 2, overflow: 4, meta: 8 };
const KINDS = 0xff;
const META = { magic: 24, version: 28, mapSize: 40, freeTree: 48, mainTree: 96, lastPage: 144, serial: 152, size: 160 };
const TREE = { flags: 4, depth: 6, root: 40, size: 48 };
const NODE = { flags: 4, keySize: 6, size: 8 };
/** In place of its value, a node may have the number of the first page that holds it, or a tree. */
const HOLDS = { overflow: 1, tree: 2 };
const OVERFLOW_REFERENCE = 24;
const LOCK_SERIAL = 8;
const MAGIC = 0xbeefc0de;
const VERSION = 2;
const MOST_DEPTH = 32;
const MOST_MAP_BYTES = 2 ** 46;
/** The flags in a meta page that would have LMDB map the file at a fixed address or decrypt it. */
const FOREIGN_FLAGS = 0x2001;
/** Unless the whole file is wanted, this many pages of each depth are read, evenly spread, so opening stays quick. */
const SAMPLE = 256;
const IS_KNOWN_LAYOUT = endianness() === "LE" && process.arch.includes("64");

class Damage extends Error {}

/** A page that a tree refers to, and how many levels the tree has from there down. An overflow page has none. */
interface Reference {
  page: number;
  depth: number;
}

/**
 * Throws a `ChainError` if the LMDB file in a directory is cut short or visibly damaged. A missing or new one passes.
 * It reads a small file whole, and a sample of a large one unless `whole` is set. A writer may be at work meanwhile.
 */
export function checkDataFile(directory: string, { whole = false } = {}): void {
  const file = join(directory, DATA_FILE);
  if (!existsSync(file)) return;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    // The size is taken again, since a new file's first commit may have come in between.
    const isEmptied = fstatSync(descriptor).size === 0 && hasCommitted(directory) && fstatSync(descriptor).size === 0;
    if (isEmptied) throw new Damage("it is cut short, at 0 bytes");
    new DataFile(descriptor).check(whole);
  } catch (error) {
    if (error instanceof Damage) throw damaged(directory, error.message);
    throw new ChainError("directory", `cannot read ${file}: ${messageOf(error)}`, { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const damaged = (directory: string, how: string): ChainError =>
  new ChainError("directory", `${join(directory, DATA_FILE)} is damaged: ${how}; restore it from a copy or a snapshot`);

/**
 * LMDB would take an empty file for a new one, but its lock file has the number of the last commit. Closing that file
 * drops this process's locks on it, which is safe only because no process can have an empty database open.
 */
function hasCommitted(directory: string): boolean {
  const file = join(directory, "lock.mdb");
  const lock = existsSync(file) ? readFileSync(file) : undefined;
  return lock !== undefined && lock.length >= LOCK_SERIAL + 8 && numberAt(lock, LOCK_SERIAL) > 0;
}

const numberAt = (bytes: Buffer, offset: number): number =>
  bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;

class DataFile {
  private pageSize = 0;
  private lastPage = 0;
  private size = 0;

  constructor(private readonly descriptor: number) {}

  check(whole: boolean): void {
    const metas = this.readMetas();
    if (metas.length === 0) return;
    try {
      this.checkCommit(metas, whole);
    } catch (error) {
      // This holds no reader's lock, so a writer that has committed since may have used the pages again. That writer
      // checked the file when it opened it.
      if (this.readMetas().equals(metas)) throw error;
    }
  }

  /** The starts of both meta pages, as far as the file has them. */
  private readMetas(): Buffer {
    const first = this.read(0, META.size);
    if (first.length < META.size) return first;
    return Buffer.concat([first, this.read(first.readUInt32LE(META.freeTree), META.size)]);
  }

  private checkCommit(metas: Buffer, whole: boolean): void {
    if (!IS_KNOWN_LAYOUT) {
      if (metas.subarray(0, 64).includes(Buffer.from(Uint32Array.of(MAGIC).buffer))) return;
      throw new Damage("it is not an LMDB database");
    }
    // A commit writes its pages before its meta, so a size that is taken after the metas covers those pages.
    this.size = fstatSync(this.descriptor).size;
    const meta = this.newestOf(metas);
    this.lastPage = numberAt(meta, META.lastPage);
    // A sound file may end before its last page, if the pages at its end were freed before they were ever written.
    // Only the trees can tell that from a file that has lost some.
    const limit = whole || this.size < (this.lastPage + 1) * this.pageSize ? Infinity : SAMPLE;
    const page = Buffer.allocUnsafe(this.pageSize);
    let references = [META.freeTree, META.mainTree].flatMap((tree) => rootOf(meta, tree));
    for (let count = 0; references.length > 0; ) {
      count += references.length;
      if (count > this.lastPage) throw new Damage("its trees hold more pages than it has");
      const stride = Math.max(1, references.length / limit);
      const below: Reference[] = [];
      for (let index = 0; index < references.length; index += stride) {
        this.checkPage(references[Math.floor(index)], page, below);
      }
      references = below;
    }
  }

  private newestOf(metas: Buffer): Buffer {
    if (metas.length >= META.version && metas.readUInt32LE(META.magic) !== MAGIC) {
      throw new Damage("it is not an LMDB database");
    }
    if (metas.length < META.size) throw this.cutShort();
    this.pageSize = metas.readUInt32LE(META.freeTree);
    const isPageSize = Number.isInteger(Math.log2(this.pageSize)) && this.pageSize >= 256 && this.pageSize <= 65_536;
    if (isPageSize && (metas.length < 2 * META.size || this.size < 2 * this.pageSize)) throw this.cutShort();
    const [first, second] = [0, 1].map((index) => {
      const meta = metas.subarray(index * META.size, (index + 1) * META.size);
      if (isPageSize && this.isMeta(meta)) return meta;
      throw new Damage(`its header on page ${index} is overwritten`);
    });
    const lead = numberAt(second, META.serial) - numberAt(first, META.serial);
    if (Math.abs(lead) > 1) throw new Damage("its two headers are not those of successive commits");
    return lead > 0 ? second : first;
  }

  private isMeta(meta: Buffer): boolean {
    return (
      (meta.readUInt16LE(PAGE.flags) & FLAG.meta) !== 0 &&
      meta.readUInt32LE(META.magic) === MAGIC &&
      meta.readUInt16LE(META.version) === VERSION &&
      meta.readUInt32LE(META.freeTree) === this.pageSize &&
      (meta.readUInt16LE(META.freeTree + TREE.flags) & FOREIGN_FLAGS) === 0 &&
      Math.max(numberAt(meta, META.mapSize), numberAt(meta, META.lastPage) * this.pageSize) <= MOST_MAP_BYTES
    );
  }

  /** Adds the pages that this one refers to. */
  private checkPage({ page: number, depth }: Reference, page: Buffer, below: Reference[]): void {
    const need = (holds: boolean): void => {
      if (!holds) throw new Damage(`page ${number}, at byte ${number * this.pageSize}, is overwritten`);
    };
    const refer = (reference: Reference, pages = 1): void => {
      need(reference.page >= 2 && reference.page + pages - 1 <= this.lastPage);
      if ((reference.page + pages) * this.pageSize > this.size) throw this.cutShort();
      below.push(reference);
    };
    if (number > this.lastPage) throw new Damage("its header is overwritten");
    if ((number + 1) * this.pageSize > this.size) throw this.cutShort();
    readSync(this.descriptor, page, 0, depth === 0 ? HEADER : page.length, number * this.pageSize);
    const kind = depth > 1 ? FLAG.branch : depth === 1 ? FLAG.leaf : FLAG.overflow;
    need(numberAt(page, 0) === number && (page.readUInt16LE(PAGE.flags) & KINDS) === kind);
    if (kind === FLAG.overflow) return;

    const [lower, upper] = [PAGE.lower, PAGE.upper].map((field) => HEADER + page.readUInt16LE(field));
    need(HEADER < lower && lower <= upper && upper <= page.length);
    for (let offset = HEADER; offset < lower; offset += 2) {
      const node = HEADER + page.readUInt16LE(offset);
      need(upper <= node && node + NODE.size <= page.length);
      const value = node + NODE.size + page.readUInt16LE(node + NODE.keySize);
      // Only the first node of a branch has no key, so this finds a stretch of zeros.
      need(value <= page.length && (value > node + NODE.size || (kind === FLAG.branch && offset === HEADER)));
      if (kind === FLAG.branch) {
        refer({ page: page.readUIntLE(node, 6), depth: depth - 1 });
        continue;
      }
      const [size, holds] = [page.readUInt32LE(node), page.readUInt16LE(node + NODE.flags)];
      need(holds <= HOLDS.tree && value + (holds === HOLDS.overflow ? OVERFLOW_REFERENCE : size) <= page.length);
      if (holds === HOLDS.overflow) {
        refer({ page: numberAt(page, value), depth: 0 }, Math.ceil((HEADER + size) / this.pageSize));
      } else if (holds === HOLDS.tree) {
        need(size === TREE.size);
        for (const root of rootOf(page, value)) refer(root);
      }
    }
  }

  private cutShort(): Damage {
    const expected = this.lastPage ? ` of ${(this.lastPage + 1) * this.pageSize}` : "";
    return new Damage(`it is cut short, at ${this.size}${expected} bytes`);
  }

  private read(position: number, size: number): Buffer {
    const bytes = Buffer.alloc(size);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, size, position));
  }
}

/** An empty tree has no root, which is written as the largest number. */
function rootOf(bytes: Buffer, tree: number): Reference[] {
  const [depth, page] = [bytes.readUInt16LE(tree + TREE.depth), numberAt(bytes, tree + TREE.root)];
  if (depth === 0 && page === 2 ** 64) return [];
  if (depth === 0 || depth > MOST_DEPTH) throw new Damage("the record of one of its trees is overwritten");
  return [{ page, depth }];
}
