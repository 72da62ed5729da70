// Modules by name. State decides which code runs: a module is used only if it was compiled from the very text that is
// stored. The gas and memory that a transaction pays for one are the same whether or not it has to be loaded, so no
// receipt can tell a warm cache from a cold.
import {
  Address,
  allocate,
  arenaTop,
  asText,
  charge,
  copyBytes,
  countMemory,
  Fault,
  Feature,
  failWith,
  hashText,
  liftAllowance,
  newText,
  Price,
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
import { readImage, weightOfImage } from "./image";
import { Module } from "./module";

const MOST_MODULES = 4096;
/** A module takes no more than this for each byte of its source and its image. */
const GROWTH: u64 = 64;
const LEAST_BYTES: u64 = 4096;

/** Reading the source pays for loading this much weight: so much for a contract, and more for each stored byte. */
const FREE_WEIGHT: i64 = 16_384;
const FREE_WEIGHT_A_BYTE: i64 = 3;
/** A wide character is the most memory that a unit of weight stands for, with its share of the image. */
const BYTES_A_WEIGHT: i64 = 8;
/** How many contracts a transaction may use for no more than the price of importing them. */
const FREE_CONTRACTS = 32;

const buckets = memory.data(MOST_MODULES * 4, 4);
let heapTop: usize = Address.modules;
let count = 0;
let transaction: u64 = 0;
let contractsUsed = 0;

/** Between transactions nothing points to a module, so a full cache can be emptied. */
export function trimModules(): void {
  transaction++;
  contractsUsed = 0;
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

function excessWeight(weight: i32, source: Text): i64 {
  return Feature.paidLoading ? max<i64>(weight - FREE_WEIGHT - FREE_WEIGHT_A_BYTE * source.length, 0) : 0;
}

function build(image: usize, name: Value, source: Text): Module {
  const module = readImage(image, strValue(copyText(asText(name))));
  module.source = copyText(source);
  module.ownerKey = metadataKey(module.name, "__owner__");
  module.lastUse = 0;
  return module;
}

/**
 * Builds the module in the heap. Where the bound on its size is more than the heap has left, it is first built in the
 * arena to be measured. If it really has no room it stays there, and the cache is emptied after the transaction.
 */
function place(image: usize, size: i32, name: Value, source: Text): Module {
  const room = <u64>(Address.arena - heapTop);
  if ((<u64>source.length + size) * GROWTH + LEAST_BYTES > room) {
    const start = arenaTop();
    const trial = build(image, name, source);
    // A builder may reach past what it keeps.
    if (<u64>(arenaTop() - start) + LEAST_BYTES > room) {
      count = MOST_MODULES;
      return trial;
    }
  }
  releaseTo(heapTop);
  const module = build(image, name, source);
  heapTop = arenaTop();
  if (heapTop > Address.arena) unreachable();
  releaseTo(image);
  count++;
  return module;
}

/** The constants are paid for before they are built. */
function loadModule(name: Value, source: Text): Module {
  const size = prepare(source.data, source.length);
  if (size < 0) failRefused(~size);
  const allowance = liftAllowance();
  const image = allocate(size);
  fetch(image);
  releaseTo(image);
  setAllowance(allowance);
  charge(Price.loadWeight, excessWeight(weightOfImage(image), source));

  const gas = suspendGas();
  liftAllowance();
  // Nothing has been allocated since, so this is the block that holds the image.
  const module = place(allocate(size), size, name, source);
  module.entry = link(changetype<usize>(module));
  setAllowance(allowance);
  store<i64>(Address.gas, gas);
  return module;
}

/** `source` is the contract's `__source__` as stored, or empty for `submission`. */
export function moduleFor(name: Value, source: Text): Module {
  // A block that was the arena's newest must not stay so in a warm cache only: it could then grow in place.
  allocate(8);
  let slot = buckets + ((<usize>(hashText(asText(name)) & (MOST_MODULES - 1))) << 2);
  let module = load<Module | null>(slot);
  while (module && !sameText(asText(module.name), asText(name))) {
    slot = changetype<usize>(module) + offsetof<Module>("nextInBucket");
    module = module.nextInBucket;
  }
  const isCached = module != null && sameText(module.source, source);
  if (isCached && module!.lastUse == transaction) return changetype<Module>(module);

  if (Feature.paidLoading && ++contractsUsed > FREE_CONTRACTS) charge(Price.loadContract);
  if (isCached) charge(Price.loadWeight, excessWeight(module!.weight, source));
  else {
    const next = module ? module.nextInBucket : null;
    module = loadModule(name, source);
    module.nextInBucket = next;
    store<Module>(slot, module);
  }
  const used = changetype<Module>(module);
  const excess = excessWeight(used.weight, source) * BYTES_A_WEIGHT;
  countMemory(<usize>(<u64>(source.length & ~7) * GROWTH + LEAST_BYTES + excess));
  used.lastUse = transaction;
  return used;
}
