// Every recursion over values counts its depth here, so that the native stack is never the limit.
import { Fault, Limit } from "../generated/tables";
import { fail } from "./errors";
import { small } from "./value";

let depth = 0;

// @inline
export function enterNested(): void {
  if (++depth > Limit.valueNesting) {
    fail(Fault.RecursionError, "values are nested more than {s} deep", small(Limit.valueNesting));
  }
}

// @inline
export function leaveNested(): void {
  depth--;
}

export function resetNesting(): void {
  depth = 0;
}
