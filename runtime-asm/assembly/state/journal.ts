// What a transaction reads, writes and emits, in order, for a host that traces it. It lies outside the arena and costs
// no gas, so keeping it changes no receipt. runtime-asm/abi/journal.ts has its layout.
import { Access, Journal } from "../core";

const storage = memory.data(Journal.notes + Journal.capacity * Journal.noteBytes, 4);
let isKept = false;

/** Keeps the journal from now on, and gives its address. */
export function keepJournal(): usize {
  isKept = true;
  return storage;
}

function append(access: Access, key: usize, keySize: i32, text: usize, size: i32): void {
  const count = load<i32>(storage);
  store<i32>(storage, count + 1);
  if (count >= Journal.capacity) return;
  const at = storage + Journal.notes + count * Journal.noteBytes;
  store<i32>(at, access);
  store<usize>(at, key, 4);
  store<i32>(at, keySize, 8);
  store<usize>(at, text, 12);
  store<i32>(at, size, 16);
}

// @inline
export function noteAccess(access: Access, key: usize, keySize: i32, text: usize, size: i32): void {
  if (isKept) append(access, key, keySize, text, size);
}
