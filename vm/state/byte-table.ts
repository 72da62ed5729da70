/** Bytes in some buffer, by both of the views that copying and comparing need. */
export interface Region {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export function newRegion(size: number): Region {
  const bytes = new Uint8Array(size);
  return { bytes, view: new DataView(bytes.buffer) };
}

/** A record is the size of its key, of its value and of the room for its value, then the key, then that room. */
const VALUE_SIZE = 4;
const VALUE_ROOM = 8;
const HEADER = 12;
/** Record 0 stands for none. */
const FIRST_RECORD = 4;

/** The shift before the secret multiplication keeps a change in the top bit from passing through it unchanged. */
function mix(state: number, word: number, multiplier: number): number {
  const joined = state ^ word;
  const product = Math.imul(joined ^ (joined >>> 16), multiplier);
  return product ^ (product >>> 15);
}

function copy(target: Region, to: number, source: Region, from: number, size: number): void {
  if (size > 192 || size < 4) {
    target.bytes.set(source.bytes.subarray(from, from + size), to);
    return;
  }
  const output = target.view;
  const input = source.view;
  const last = size - 4;
  for (let at = 0; at < last; at += 4) output.setInt32(to + at, input.getInt32(from + at, true), true);
  output.setInt32(to + last, input.getInt32(from + last, true), true);
}

/**
 * A hash table from bytes to bytes. It lives in two typed arrays, so it makes no strings, gives the collector nothing
 * to trace, and exchanges keys and values with the runtime's memory by plain copies.
 */
export class ByteTable {
  size = 0;
  #records = newRegion(1 << 16);
  #top = FIRST_RECORD;
  #garbage = 0;
  /** Pairs of a hash and a record, probed linearly. At most half are taken. */
  #slots = new Int32Array(2 * 1024);
  /** Secret, so that keys cannot be chosen to collide. */
  readonly #multiplier = crypto.getRandomValues(new Int32Array(1))[0] | 1;

  #hash(view: DataView, key: number, size: number): number {
    const multiplier = this.#multiplier;
    let even = multiplier ^ size;
    let odd = multiplier;
    let at = 0;
    // Two chains of multiplications overlap in the processor.
    for (; at + 8 <= size; at += 8) {
      even = mix(even, view.getInt32(key + at, true), multiplier);
      odd = mix(odd, view.getInt32(key + at + 4, true), multiplier);
    }
    if (size >= 8) {
      even = mix(even, view.getInt32(key + size - 8, true), multiplier);
      odd = mix(odd, view.getInt32(key + size - 4, true), multiplier);
    } else for (; at < size; at++) even = mix(even, view.getUint8(key + at), multiplier);
    return mix(mix(even, 0, multiplier), odd, multiplier);
  }

  #hasKey(record: number, view: DataView, key: number, size: number): boolean {
    const stored = this.#records.view;
    if (stored.getInt32(record, true) !== size) return false;
    const start = record + HEADER;
    let at = 0;
    for (; at + 4 <= size; at += 4)
      if (stored.getInt32(start + at, true) !== view.getInt32(key + at, true)) return false;
    for (; at < size; at++) if (stored.getUint8(start + at) !== view.getUint8(key + at)) return false;
    return true;
  }

  /** The key's slot, or the free one that it would take. */
  #find(hash: number, view: DataView, key: number, size: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.#hasKey(slots[slot + 1], view, key, size))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  /** Gives the size of the key's value, or -1. Copies the value to `target` if it fits. */
  read(region: Region, key: number, keySize: number, target: number, capacity: number): number {
    const { view } = region;
    const record = this.#slots[this.#find(this.#hash(view, key, keySize), view, key, keySize) + 1];
    if (record === 0) return -1;
    const size = this.#records.view.getInt32(record + VALUE_SIZE, true);
    if (size <= capacity) copy(region, target, this.#records, record + HEADER + keySize, size);
    return size;
  }

  /** A size of -1 deletes. */
  write(region: Region, key: number, keySize: number, value: number, size: number): void {
    const hash = this.#hash(region.view, key, keySize);
    const slot = this.#find(hash, region.view, key, keySize);
    let record = this.#slots[slot + 1];
    if (size < 0) {
      if (record !== 0) this.#remove(slot);
      return;
    }
    if (record === 0 || size > this.#records.view.getInt32(record + VALUE_ROOM, true)) {
      const room = (size + 15) & ~7;
      const fresh = this.#allocate(HEADER + keySize + room);
      if (record === 0) this.size++;
      else this.#garbage += this.#sizeOf(this.#slots[slot + 1]);
      record = fresh;
      this.#records.view.setInt32(record, keySize, true);
      this.#records.view.setInt32(record + VALUE_ROOM, room, true);
      copy(this.#records, record + HEADER, region, key, keySize);
      this.#slots[slot] = hash;
      this.#slots[slot + 1] = record;
      if (this.size * 4 > this.#slots.length) this.#growSlots();
    }
    this.#records.view.setInt32(record + VALUE_SIZE, size, true);
    copy(this.#records, record + HEADER + keySize, region, value, size);
  }

  *keys(): Generator<Uint8Array> {
    for (let slot = 1; slot < this.#slots.length; slot += 2) {
      const start = this.#slots[slot] + HEADER;
      if (start > HEADER)
        yield this.#records.bytes.subarray(start, start + this.#records.view.getInt32(start - HEADER, true));
    }
  }

  #sizeOf(record: number): number {
    const { view } = this.#records;
    return HEADER + view.getInt32(record, true) + view.getInt32(record + VALUE_ROOM, true);
  }

  /** When the records are full, the live ones move to a buffer with room to spare. */
  #allocate(size: number): number {
    if (this.#top + size > this.#records.bytes.length) {
      const needed = this.#top - this.#garbage + size;
      if (needed >= 2 ** 31) throw new RangeError("The state is too large for a store in memory, which holds 2 GiB");
      const moved = newRegion(Math.min(Math.max(needed * 2, this.#slots.length * 4), 2 ** 31 - 1));
      let top = FIRST_RECORD;
      for (let slot = 1; slot < this.#slots.length; slot += 2) {
        const record = this.#slots[slot];
        if (record === 0) continue;
        const length = this.#sizeOf(record);
        copy(moved, top, this.#records, record, length);
        this.#slots[slot] = top;
        top += length;
      }
      [this.#records, this.#top, this.#garbage] = [moved, top, 0];
    }
    this.#top += size;
    return this.#top - size;
  }

  #growSlots(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.#slots = slots;
  }

  /** Frees a slot, and moves back the later ones that it had displaced. */
  #remove(slot: number): void {
    const slots = this.#slots;
    const mask = slots.length - 2;
    this.#garbage += this.#sizeOf(slots[slot + 1]);
    this.size--;
    let hole = slot;
    for (let next = (hole + 2) & mask; slots[next + 1] !== 0; next = (next + 2) & mask) {
      if (((next - (slots[next] << 1)) & mask) < ((next - hole) & mask)) continue;
      slots.copyWithin(hole, next, next + 2);
      hole = next;
    }
    slots[hole + 1] = 0;
  }
}
