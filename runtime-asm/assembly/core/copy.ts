/** Copies between blocks that do not overlap. `memory.copy` leaves Wasm, which costs more than a short copy does. */
export function copyBytes(target: usize, source: usize, size: usize): void {
  if (size >= 16) {
    if (size > 256) {
      memory.copy(target, source, size);
      return;
    }
    const last = size - 16;
    for (let at: usize = 0; at < last; at += 16) v128.store(target + at, v128.load(source + at));
    v128.store(target + last, v128.load(source + last));
  } else if (size >= 8) {
    store<u64>(target, load<u64>(source));
    store<u64>(target + size - 8, load<u64>(source + size - 8));
  } else if (size >= 4) {
    store<u32>(target, load<u32>(source));
    store<u32>(target + size - 4, load<u32>(source + size - 4));
  } else {
    for (let at: usize = 0; at < size; at++) store<u8>(target + at, load<u8>(source + at));
  }
}

/** The offset of the first byte that differs, or `size`. */
export function mismatch(first: usize, second: usize, size: usize): usize {
  for (let at: usize = 0; at < size; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(first + at), v128.load(second + at)));
    if (differing) return min(at + ctz(differing), size);
  }
  return size;
}

// @inline
export function sameBytes(first: usize, second: usize, size: usize): bool {
  if (size > 16) return mismatch(first, second, size) == size;
  return !(i8x16.bitmask(i8x16.ne(v128.load(first), v128.load(second))) & ((1 << (<i32>size)) - 1));
}
