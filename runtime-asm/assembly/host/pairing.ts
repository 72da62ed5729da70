import { Mcl } from "../generated/tables";

/** An address in the pairing library's own memory. */
export type Pointer = u32;

/**
 * Makes one of the calls that runtime-asm/abi/pairing.ts lists. They share one import because V8 compiles a wrapper for
 * each signature whenever an engine starts, whether or not it will verify a proof.
 */
declare function invoke(call: Mcl, first: u32, second: u32, third: u32, fourth: u32): u32;

// @inline
export function mcl(call: Mcl, first: u32 = 0, second: u32 = 0, third: u32 = 0, fourth: u32 = 0): u32 {
  return invoke(call, first, second, third, fourth);
}
