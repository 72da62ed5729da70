// Finds a contract by its name, and runs its body.
import {
  allocate,
  asText,
  charge,
  Fault,
  fail,
  Kind,
  MISSING,
  matchesLiteral,
  Offset,
  Price,
  RESERVED_NAMES,
  setValueAt,
  Text,
  tagged,
  Value,
  viewText,
} from "../core";
import { metadataKey, readText } from "../state/overlay";
import { moduleFor } from "./cache";
import { Instance, Module } from "./module";
import { enterRoutine, nextFrame } from "./stack";

export const MOST_NAME_CHARACTERS = 64;
/** The call depth that the runtime takes for itself when it runs a body or a constructor. */
export const IMPORT_PADDING = 3;

export function isSubmission(name: Value): bool {
  return matchesLiteral(asText(name), "submission");
}

/** Lowercase ASCII letters, digits and underscores, after a letter. For a name of bounded length. */
export function hasNameCharacters(name: Text): bool {
  for (let index = 0; index < name.length; index++) {
    const code = name.at(index);
    if (<u32>(code - 0x61) >= 26 && !(index > 0 && (code == 0x5f || <u32>(code - 0x30) < 10))) return false;
  }
  return name.length > 0;
}

function compareWithLiteral(name: Text, ascii: string): i32 {
  for (let index = 0; index < min(name.length, ascii.length); index++) {
    if (name.at(index) != ascii.charCodeAt(index)) return name.at(index) - ascii.charCodeAt(index);
  }
  return name.length - ascii.length;
}

export function isReservedName(name: Text): bool {
  let low = 0;
  for (let high = RESERVED_NAMES.length; low < high; ) {
    const middle = (low + high) >> 1;
    const order = compareWithLiteral(name, RESERVED_NAMES[middle]);
    if (!order) return true;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return false;
}

/** The stored text of a contract's source. That of `submission`, which is built in, is empty. */
export function findSource(name: Value): Text | null {
  return isSubmission(name) ? viewText(0, 0) : readText(metadataKey(name, "__source__"));
}

export function findModule(name: Value): Module | null {
  const source = findSource(name);
  return source ? moduleFor(name, source) : null;
}

export function requireModule(name: Value): Module {
  const module = findModule(name);
  if (!module) fail(Fault.ImportError, "Module {s} not found", name);
  return changetype<Module>(module);
}

/** Runs the body afresh, in the current context. */
export function instantiate(module: Module): Instance {
  charge(Price.moduleGlobal, module.globals);
  const instance = changetype<Instance>(allocate(<u64>Offset.instanceGlobals + ((<u64>module.globals) << 3)));
  instance.module = module;
  const globals = changetype<usize>(instance) + Offset.instanceGlobals;
  for (let index = 0; index < module.globals; index++) setValueAt(globals, index, MISSING);
  enterRoutine(instance, module.functionCount, nextFrame(IMPORT_PADDING));
  return instance;
}

export function importModule(name: Value): Value {
  charge(Price.importContract);
  return tagged(Kind.Module, changetype<usize>(instantiate(requireModule(name))));
}
