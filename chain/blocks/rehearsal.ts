import type { Rules } from "../../gas/index.js";
import { contractsOf } from "../code/index.js";
import type { ReadableState } from "../store/state.js";
import type { Runner } from "./runner.js";

/** A worker and the runtime's cache of linked contracts have room for these, unless the constants are very large. */
const MOST = { contracts: 2000, characters: 4 << 20 };
/** Enough to read the largest source, and too little for a contract's top level to hold up the start. */
const CHI = 1000;

/**
 * Has an engine link a state's contracts, so that the first block after a start need not. Each is asked for a function
 * that no contract can have, and nothing of that is kept. It yields after each, where the caller may pause.
 */
export function* rehearse(runner: Runner, state: ReadableState, rules: Rules): Generator<void> {
  runner.enter({}, rules);
  let [contracts, characters] = [0, 0];
  for (const { name, source } of contractsOf(state)) {
    characters += source.length;
    if (++contracts > MOST.contracts || characters > MOST.characters) return;
    runner.call(state, { sender: "", contract: name, function: "", kwargs: "{}", chi: CHI, inputHash: "0" });
    yield;
  }
}
