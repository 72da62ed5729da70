import { findRules, NEWEST_RULES, type Rules } from "../../gas/index.js";
import { compareKeys, type Json, naturalOf, writeJson } from "../../vm/index.js";
import { ChainError, quote } from "../errors.js";
import { JsonStream } from "../json-stream.js";
import type { Seat } from "../network/index.js";
import { namesOf, type Parameters, rulesNamed } from "../store/layout.js";
import type { Entry } from "../store/state.js";
import { readEntries } from "../store/transfer.js";

export interface GenesisContract {
  name: string;
  code: string;
  /** JSON text. */
  args?: string;
  owner?: string;
}

export interface Genesis {
  chainId: string;
  time?: Date;
  /** The height before the first block. */
  height?: number;
  fees?: boolean;
  maxTransactionChi?: number;
  maxBlockChi?: number;
  /** The version of the rules. By default the one that `engine` or the entries name, or else the newest. */
  rules?: number;
  /** Settings to record in the state. `bytecode_version` and `gas_schedule` name the rules. */
  engine?: Record<string, string>;
  /** Keys and encoded values, which are stored before any contract is deployed. */
  entries?: Iterable<Entry>;
  contracts?: GenesisContract[];
  /** Those that the consensus engine starts with. By default the ones that the state lists. */
  validators?: readonly Seat[];
}

/** Xian's: a ceiling on any transaction, and the caps that stand in for fees. */
const PAID_CAPS = { transaction: 50_000_000, block: null };
const FREE_CAPS = { transaction: 1_000_000, block: 20_000_000 };

function rulesOfGenesis({ rules: version, engine }: Genesis): Rules | undefined {
  const named = rulesNamed(engine);
  if (version === undefined) return named;
  demand(findRules(version) !== undefined, `this Kiln has no rules ${version}: install a release that has them`);
  demand(!named || named.version === version, `it has rules ${version}, but its engine names rules ${named?.version}`);
  return findRules(version);
}

/** `inherited` gives the rules that the entries name, as those of a chain's export do. */
export function parametersOf(genesis: Genesis, inherited?: () => Rules | undefined): Parameters {
  const { chainId, fees = true, height = 0, time } = genesis;
  const caps = fees ? PAID_CAPS : FREE_CAPS;
  const maxBlockChi = genesis.maxBlockChi ?? caps.block;
  const maxTransactionChi = genesis.maxTransactionChi ?? Math.min(caps.transaction, maxBlockChi ?? caps.transaction);
  const isCap = (cap: number): boolean => Number.isSafeInteger(cap) && cap > 0;
  demand(typeof chainId === "string" && chainId !== "", "it has no chain id");
  demand(Number.isSafeInteger(height) && height >= 0, "the height must be a whole number");
  demand(time === undefined || isBlockTime(time), "the time must be a date in the years 1 to 9999");
  demand(isCap(maxTransactionChi) && isCap(maxBlockChi ?? 1), "a cap on chi must be a whole number above 0");
  demand(maxTransactionChi <= (maxBlockChi ?? maxTransactionChi), "a transaction's cap on chi exceeds the block's");
  const names = namesOf(rulesOfGenesis(genesis) ?? inherited?.() ?? NEWEST_RULES);
  const settings = Object.entries({ ...genesis.engine, ...names }).sort(([a], [b]) => compareKeys(a, b));
  return { chainId, fees, maxTransactionChi, maxBlockChi, engine: Object.fromEntries(settings) };
}

export function isBlockTime(time: Date): boolean {
  return time instanceof Date && time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999;
}

function demand(condition: boolean, problem: string): void {
  if (!condition) throw new ChainError("genesis", `genesis is invalid: ${problem}`);
}

/** Members of Xian's exports that describe the block they were taken at. */
const IGNORED = new Set(["hash", "number", "origin", "nanos"]);

/** Reads a genesis file, or the `app_state` of CometBFT's. A state export is one too. */
export function parseGenesis(text: string, defaults: { chainId?: string; time?: Date } = {}): Genesis {
  const body = text.replace(/^\ufeff/, "").trimEnd();
  const stream = new JsonStream([body === "" || body === "null" ? "{}" : body].values(), "genesis");
  const genesis: Genesis = { chainId: defaults.chainId ?? "", time: defaults.time };
  let entries: Entry[] = [];
  const read = <T>(name: string, kind: string, convert: (value: Json) => T | undefined): T => {
    const value = convert(stream.value());
    if (value === undefined) throw stream.error(`${name} must be ${kind}`);
    return value;
  };
  for (const name of stream.members()) {
    if (name === "genesis" || name === "nonces") entries = entries.concat([...readEntries(stream, name)]);
    else if (name === "chain_id") genesis.chainId = read(name, "a string", stringOf);
    else if (name === "fees") genesis.fees = read(name, "true or false", booleanOf);
    else if (name === "max_transaction_chi") genesis.maxTransactionChi = read(name, "a whole number", naturalOf);
    else if (name === "max_block_chi") genesis.maxBlockChi = read(name, "a whole number", naturalOf);
    else if (name === "rules") genesis.rules = read(name, "a whole number", naturalOf);
    else if (name === "engine") genesis.engine = read(name, "an object of strings", settingsOf);
    else if (name === "contracts") {
      const kind = 'an object with a "name" and "code", and perhaps "args" and an "owner"';
      genesis.contracts = Array.from(stream.items(), () => read("a contract", kind, contractOf));
    } else if (IGNORED.has(name)) stream.value();
    else throw stream.error(`there is no setting ${quote(name)}`);
  }
  stream.end();
  const { chainId = genesis.chainId } = defaults;
  demand(chainId === genesis.chainId, `its chain_id is ${quote(genesis.chainId)}, not ${quote(chainId)}`);
  parametersOf(genesis);
  return { ...genesis, entries };
}

function stringOf(value: Json | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

function booleanOf(value: Json): boolean | undefined {
  return typeof value === "boolean" ? value : undefined;
}

function settingsOf(value: Json): Record<string, string> | undefined {
  if (!(value instanceof Map) || ![...value.values()].every((item) => typeof item === "string")) return undefined;
  return Object.fromEntries(value) as Record<string, string>;
}

function contractOf(value: Json): GenesisContract | undefined {
  if (!(value instanceof Map)) return undefined;
  const { name, code, args, owner = null, ...others } = Object.fromEntries(value);
  const named = args ?? new Map();
  if (typeof name !== "string" || typeof code !== "string" || !(named instanceof Map)) return undefined;
  if ((owner !== null && typeof owner !== "string") || Object.keys(others).length > 0) return undefined;
  return { name, code, args: writeJson(named), owner: owner ?? undefined };
}
