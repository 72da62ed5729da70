import { ALL_RULES, type Rules } from "../../gas/index.js";
import { toAscii } from "../../vm/index.js";
import { ChainError, quote } from "../errors.js";
import type { ReadableState } from "./state.js";

/** The chain's own keys begin with an underscore, which no contract's name does. */
export const PARAMETERS_KEY = "__chain__";
export const NONCE_PREFIX = "__n.";
export const SOURCE_SUFFIX = ".__source__";

/** The block at `height` is the first under that version of the rules. */
export interface Upgrade {
  height: number;
  rules: number;
}

/** A chain's terms, which genesis sets and the root covers. Only an upgrade changes them. */
export interface Parameters {
  chainId: string;
  fees: boolean;
  maxTransactionChi: number;
  /** A cap on the sum of `chi_supplied`; null for none. */
  maxBlockChi: number | null;
  /** Its `bytecode_version` and `gas_schedule` name the rules of the last block. */
  engine: Record<string, string>;
  /** Those that have happened, if any has. */
  upgrades?: Upgrade[];
}

export function readParameters(state: ReadableState): Parameters | undefined {
  const text = state.get(PARAMETERS_KEY);
  return text === undefined ? undefined : JSON.parse(text);
}

export const parametersText = (parameters: Parameters): string => toAscii(JSON.stringify(parameters));

export const namesOf = (rules: Rules): Record<"bytecode_version" | "gas_schedule", string> => ({
  bytecode_version: rules.bytecodeVersion,
  gas_schedule: rules.gasSchedule,
});

/** The rules that an engine's settings name, by either name or both, if they name any. Unknown ones are refused. */
export function rulesNamed(engine: Readonly<Record<string, string>> | undefined): Rules | undefined {
  const given = (["bytecode_version", "gas_schedule"] as const).filter((name) => engine?.[name] !== undefined);
  if (given.length === 0) return undefined;
  const rules = ALL_RULES.find((known) => given.every((name) => namesOf(known)[name] === engine![name]));
  if (rules) return rules;
  const named = given.map((name) => `${name} ${quote(String(engine![name]))}`).join(" and ");
  const known = ALL_RULES.map((each) => given.map((name) => `"${namesOf(each)[name]}"`).join(" with ")).join(" and ");
  throw new ChainError("format", `the chain has ${named}, but this Kiln has ${known}: install a release that has them`);
}

/** The rules that a state names. One that no chain has made names none. */
export const readRules = (state: ReadableState): Rules | undefined => rulesNamed(readParameters(state)?.engine);

/** A sender's key holds the last nonce that it used. */
export function nextNonce(state: ReadableState, sender: string): number {
  const last = state.get(NONCE_PREFIX + sender);
  return last === undefined ? 0 : Number(last) + 1;
}

/** Each name that comes before the first dot of a key. It takes one seek a name, however many keys begin with it. */
export function* keyOwners(state: ReadableState): Generator<string> {
  for (let key = state.nextKey(""); key !== undefined; ) {
    const dot = key.indexOf(".");
    if (dot >= 0) yield key.slice(0, dot);
    // The slash is the character that follows the dot.
    key = state.nextKey("", dot < 0 ? key : `${key.slice(0, dot)}/`);
  }
}
