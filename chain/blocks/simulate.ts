import { NEWEST_RULES } from "../../gas/index.js";
import { type EncodedReceipt, type Json, JsonError, naturalOf, parseJson, toAscii, writeJson } from "../../vm/index.js";
import { ContractCode, type EngineSettings } from "../code/index.js";
import { ChainError } from "../errors.js";
import { readRules } from "../store/layout.js";
import type { StateView } from "../store/view.js";
import { leastChi, withLeastChi } from "../transactions/fees.js";
import { isBlockTime } from "./genesis.js";
import { Runner } from "./runner.js";

export interface SimulationRequest {
  sender: string;
  contract: string;
  function: string;
  /** JSON text. */
  kwargs?: string;
  chi?: number;
  /** The time that the call sees, if that is later than the last block's. */
  now?: Date;
}

export interface SimulatorOptions {
  maxChi?: number;
  engine?: EngineSettings;
}

const DEFAULT_MAX_CHI = 1_000_000;

/** Runs calls on the last commit, with an engine of its own. It writes nothing and never sees a pending block. */
export class Simulator {
  private readonly runner: Runner;
  private readonly maxChi: number;

  constructor(
    private readonly view: StateView,
    { maxChi = DEFAULT_MAX_CHI, engine = {} }: SimulatorOptions = {},
  ) {
    this.runner = new Runner(new ContractCode(view.database.directory, engine, "reader"));
    this.maxChi = maxChi;
  }

  simulate(request: SimulationRequest, maxChi = this.maxChi): EncodedReceipt {
    const named = parse(request.kwargs ?? "{}", "kwargs");
    if (!(named instanceof Map)) throw new ChainError("input", "kwargs must be an object");
    const chi = Math.min(request.chi ?? maxChi, maxChi);
    if (!Number.isSafeInteger(chi) || chi < 1) throw new ChainError("input", "chi must be a whole number above 0");
    const { store, environment } = this.view.held();
    const { now } = request;
    if (now && !isBlockTime(now)) throw new ChainError("input", "now must be a date in the years 1 to 9999");
    const isLater = now && !(Number(environment.now) >= now.getTime());
    const rules = readRules(store);
    this.runner.enter(isLater ? { ...environment, now } : environment, rules ?? NEWEST_RULES);
    const call = { ...request, kwargs: writeJson(named), chi, inputHash: "0" };
    const { receipt, writes } = this.runner.call(store, call);
    // Clients take this for the chi to supply, and some of them will sign the arguments with escapes.
    const least = rules && receipt.gas > 0 ? leastChi({ ...call, kwargs: toAscii(call.kwargs) }, rules) : 0;
    return { ...withLeastChi(receipt, least), writes: Object.fromEntries(writes) };
  }
}

/** Reads the JSON that Xian's SDKs send to `/simulate_tx`. */
export function parseSimulation(text: string): SimulationRequest {
  const payload = parse(text, "the simulation");
  if (!(payload instanceof Map)) throw new ChainError("input", "the simulation must be an object");
  const member = (name: string): string => {
    const value = payload.get(name);
    if (typeof value !== "string") throw new ChainError("input", `the simulation needs a ${name} that is a string`);
    return value;
  };
  return {
    sender: member("sender"),
    contract: member("contract"),
    function: member("function"),
    kwargs: writeJson(payload.get("kwargs") ?? new Map()),
    chi: naturalOf(payload.get("chi_supplied")) || undefined,
  };
}

function parse(text: string, what: string): Json {
  try {
    return parseJson(text);
  } catch (error) {
    throw error instanceof JsonError ? new ChainError("input", `${what} is not JSON: ${error.message}`) : error;
  }
}
