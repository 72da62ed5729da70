// `ctx`: who is calling whom.
import { asText, charge, create, Fault, fail, matchesLiteral, NONE, Price, pair, Value } from "../core";
import { equal } from "../protocol/compare";
import { readKey, writeKey } from "../state/overlay";
import { Module, sameName } from "./module";
import { isFilledStr, require } from "./names";
import { runningInstance } from "./stack";

@unmanaged
export class Context {
  self!: Value;
  caller!: Value;
  owner!: Value;
  submissionName!: Value;
}

let current: Context = changetype<Context>(0);
let signer: Value = NONE;
let entryContract: Value = NONE;
let entryFunction: Value = NONE;

/** Gives the context that it replaces. */
export function pushContext(self: Value, caller: Value, owner: Value, submissionName: Value): Context {
  const outer = current;
  current = create<Context>();
  current.self = self;
  current.caller = caller;
  current.owner = owner;
  current.submissionName = submissionName;
  return outer;
}

export function restoreContext(outer: Context): void {
  current = outer;
}

export function openContext(sender: Value, contract: Value, name: Value, owner: Value): void {
  if (owner != NONE && !equal(owner, sender)) fail(Fault.Exception, "Caller {s} is not the owner {s}!", sender, owner);
  signer = sender;
  entryContract = contract;
  entryFunction = name;
  pushContext(contract, sender, owner, NONE);
}

/**
 * The context for a call to an export. Another contract's caller is always the contract whose code makes the call: an
 * imported body or a callback runs under its host's `ctx`, and must not be able to spend in the host's name.
 */
export function switchContext(callee: Module): Context {
  const isOwn = sameName(runningContract(), callee.name);
  if (isOwn && sameName(current.self, callee.name)) return current;
  charge(Price.contractCall);
  const caller = isOwn ? current.self : runningContract();
  const owner = readKey(callee.ownerKey);
  if (owner != NONE && !equal(owner, caller)) fail(Fault.Exception, "Caller is not the owner!");
  return pushContext(callee.name, caller, owner, current.submissionName);
}

/** The contract whose code is running. It differs from `ctx.this` in an imported body and in a callback. */
// @inline
export function runningContract(): Value {
  return runningInstance().module.name;
}

export function checkOwner(owner: Value): void {
  require(owner == NONE || isFilledStr(owner), "Owner must be None or a non-empty string!");
}

export function setContextAttribute(name: Value, value: Value): void {
  if (!matchesLiteral(asText(name), "owner")) fail(Fault.AttributeError, "ctx.{s} cannot be assigned to", name);
  checkOwner(value);
  writeKey(runningInstance().module.ownerKey, value);
  if (sameName(current.self, runningContract())) current.owner = value;
}

export function contextCaller(_context: Value): Value {
  return current.caller;
}

export function contextSigner(_context: Value): Value {
  return signer;
}

export function contextThis(_context: Value): Value {
  return current.self;
}

export function contextOwner(_context: Value): Value {
  return current.owner;
}

export function contextEntry(_context: Value): Value {
  return pair(entryContract, entryFunction);
}

export function contextSubmissionName(_context: Value): Value {
  return current.submissionName;
}
