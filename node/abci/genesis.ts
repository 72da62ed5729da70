import { ChainError, type Genesis, PARAMETERS_KEY, parseGenesis, rulesNamed } from "../../chain/index.js";
import { rulesOf } from "../../gas/index.js";
import { type Request, toDate } from "./messages.js";
import { enginePolicy, policyDifference } from "./policy.js";
import { seatsOf } from "./validators.js";

/** What a node knows of its genesis that InitChain does not carry. */
export interface LocalGenesis {
  /** The `abci_genesis` of a file in Xian's form, as JSON. It is the state if `app_state` has none. */
  xianState?: string;
  /** Chooses the version of the rules, given the one that the genesis names. */
  rules(named: number | undefined): number;
}

export function readAppState({ appState, chainId, time }: Request<"initChain">): Genesis {
  const genesis = parseGenesis(Buffer.from(appState).toString(), { chainId, time: toDate(time) });
  const difference = policyDifference(genesis.engine);
  if (difference) throw new ChainError("genesis", `the genesis ${difference}`);
  return genesis;
}

/** Whether a genesis has no state and no contracts, as after `cometbft init`. */
export function isBare({ contracts, entries }: Genesis): boolean {
  return !contracts?.length && entries?.[Symbol.iterator]().next().done !== false;
}

export function genesisOf(request: Request<"initChain">, local: LocalGenesis): Genesis & { rules: number } {
  const genesis = readAppState(request);
  if (local.xianState && isBare(genesis)) genesis.entries = xianEntries(local.xianState, request.chainId);
  const rules = local.rules(genesis.rules ?? rulesNamed(genesis.engine)?.version ?? exportedRules(genesis));
  // On a bare chain nobody could ever pay a fee.
  const fees = genesis.fees ?? !isBare(genesis);
  const height = Math.max(request.initialHeight, 1) - 1;
  return {
    ...genesis,
    fees,
    height,
    rules,
    engine: enginePolicy(rulesOf(rules)),
    validators: seatsOf(request.validators),
  };
}

function xianEntries(text: string, chainId: string): Genesis["entries"] {
  try {
    return parseGenesis(text, { chainId }).entries;
  } catch (error) {
    if (!(error instanceof ChainError)) throw error;
    throw new ChainError("genesis", error.message.replace(/^genesis(, line \d+)?/, "abci_genesis"));
  }
}

function exportedRules({ entries = [] }: Genesis): number | undefined {
  for (const [key, text] of entries) if (key === PARAMETERS_KEY) return rulesNamed(JSON.parse(text)?.engine)?.version;
  return undefined;
}
