// Modules by name. State decides which code runs: a module is used only if it was compiled from the very text that is
// stored. Loading one takes no gas and none of the transaction's memory, so no receipt can tell a warm cache from a cold.
import {
  Address,
  allocate,
  arenaTop,
  asText,
  copyBytes,
  countMemory,
  Fault,
  failWith,
  hashText,
  liftAllowance,
  newText,
  releaseTo,
  sameText,
  setAllowance,
  strValue,
  suspendGas,
  Text,
  Value,
} from "../core";
import { fetch, link, prepare, unlinkAll } from "../host/code";
import { metadataKey } from "../state/overlay";
import { decodeUtf8 } from "../text/utf8";
import { readImage } from "./image";
import { Module } from "./module";

const MOST_MODULES = 4096;
/** A module takes no more than this for each byte of its source and its image. */
const GROWTH: u64 = 64;
const LEAST_BYTES: u64 = 4096;

const buckets = memory.data(MOST_MODULES * 4, 4);
let heapTop: usize = Address.modules;
let count = 0;
let transaction: u64 = 0;

/** Between transactions nothing points to a module, so a full cache can be emptied. */
export function trimModules(): void {
  transaction++;
  if (count < MOST_MODULES) return;
  memory.fill(buckets, 0, MOST_MODULES * 4);
  heapTop = Address.modules;
  count = 0;
  unlinkAll();
}

function copyText(text: Text): Text {
  const copy = newText(text.length, text.shift);
  copyBytes(copy.data, text.data, text.size);
  return copy;
}

function failRefused(size: i32): void {
  const reason = allocate(size);
  fetch(reason);
  failWith(Fault.LintingError, decodeUtf8(reason, size));
}

/** A module that the heap has no room for stays in the arena, and the cache is emptied after the transaction. */
function loadModule(name: Value, source: Text): Module {
  const size = prepare(source.data, source.length);
  if (size < 0) failRefused(~size);
  const gas = suspendGas();
  const allowance = liftAllowance();
  const mark = arenaTop();
  const image = allocate(size);
  fetch(image);

  const fits = (<u64>source.length + size) * GROWTH + LEAST_BYTES <= <u64>(Address.arena - heapTop);
  if (fits) releaseTo(heapTop);
  const module = readImage(image, strValue(copyText(asText(name))));
  module.source = copyText(source);
  module.ownerKey = metadataKey(module.name, "__owner__");
  module.lastUse = 0;
  module.entry = link(changetype<usize>(module));
  count = fits ? count + 1 : MOST_MODULES;
  if (fits) {
    heapTop = arenaTop();
    if (heapTop > Address.arena) unreachable();
    releaseTo(mark);
  }
  setAllowance(allowance);
  store<i64>(Address.gas, gas);
  return module;
}

/** `source` is the contract's `__source__` as stored, or empty for `submission`. */
export function moduleFor(name: Value, source: Text): Module {
  // A block that was the arena's newest must not stay so in a warm cache only: it could then grow in place.
  allocate(8);
  let place = buckets + ((<usize>(hashText(asText(name)) & (MOST_MODULES - 1))) << 2);
  let module = load<Module | null>(place);
  while (module && !sameText(asText(module.name), asText(name))) {
    place = changetype<usize>(module) + offsetof<Module>("nextInBucket");
    module = module.nextInBucket;
  }
  if (!module || !sameText(module.source, source)) {
    const next = module ? module.nextInBucket : null;
    module = loadModule(name, source);
    module.nextInBucket = next;
    store<Module>(place, module);
  }
  if (module.lastUse != transaction) countMemory(<usize>(<u64>(source.length & ~7) * GROWTH + LEAST_BYTES));
  module.lastUse = transaction;
  return module;
}
