import { DEFAULT_SETTINGS, NETWORK_KEY, recordText, Standing, seatsOf } from "../network/index.js";
import type { Tip } from "../store/database.js";
import { PARAMETERS_KEY, parametersText, readRules, rulesNamed, type Upgrade } from "../store/layout.js";
import { Overlay } from "../store/overlay.js";
import type { ReadableState } from "../store/state.js";
import { environmentOf } from "../store/view.js";
import { type Genesis, parametersOf } from "./genesis.js";
import { HookNetwork, type Hooks, runHook } from "./network.js";
import type { Runner } from "./runner.js";
import { checkSchedule } from "./upgrades.js";

/** What a genesis writes over its entries: the chain's parameters, its contracts, and the network's first settings. */
export function genesisWrites(
  genesis: Genesis,
  entries: ReadableState,
  tip: Tip,
  { runner, upgrades, hooks }: { runner: Runner; upgrades: readonly Upgrade[]; hooks?: Hooks },
): Overlay["writes"] {
  const parameters = parametersOf(genesis, () => readRules(entries));
  const rules = rulesNamed(parameters.engine)!;
  checkSchedule(upgrades, parameters, tip.height);
  const overlay = new Overlay(entries);
  overlay.set(PARAMETERS_KEY, parametersText(parameters));
  const network = new HookNetwork(runner, overlay, "genesis");
  runner.enter(environmentOf(tip, parameters.chainId), rules);
  for (const { name, code, args = "{}", owner } of genesis.contracts ?? []) {
    network.deployEncoded(name, code, args, owner);
  }
  runHook("genesis", () => hooks?.genesis?.(network));
  if (!rules.has("governedNetwork")) return overlay.writes;

  // The entries may be another chain's export, whose record says nothing of this chain's validators.
  const { settings } = new Standing(overlay, DEFAULT_SETTINGS);
  const seats = seatsOf(genesis.validators?.length ? genesis.validators : settings.validators);
  const seated = seats.length > 0 ? seats.sort((first, second) => (first.key < second.key ? -1 : 1)) : undefined;
  overlay.set(NETWORK_KEY, recordText({ settings, seated }));
  return overlay.writes;
}
