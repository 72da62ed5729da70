// Finds a contract by its name, and runs its body.
import {
  allocate,
  asText,
  charge,
  Fault,
  fail,
  Kind,
  MISSING,
  Offset,
  Price,
  setValueAt,
  Text,
  tagged,
  Value,
  viewText,
} from "../core";
import { metadataKey, readText } from "../state/overlay";
import { moduleFor } from "./cache";
import { Instance, Module } from "./module";
import { isSubmission, MOST_NAME_CHARACTERS } from "./names";
import { enterRoutine, nextFrame } from "./stack";

/** The call depth that the runtime takes for itself when it runs a body or a constructor. */
export const IMPORT_PADDING = 3;

/** The stored text of a contract's source. That of `submission`, which is built in, is empty. */
export function findSource(name: Value): Text | null {
  if (asText(name).length > MOST_NAME_CHARACTERS) return null;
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
