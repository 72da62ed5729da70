// The queries about a network's contracts, validators and patches, in the shapes that Xian's node gives.
import {
  ChainError,
  locatePatches,
  type PatchFiles,
  patchField,
  readRecord,
  type StateView,
  scheduledPatches,
} from "../../chain/index.js";
import { compareKeys } from "../../vm/index.js";
import { identityOf } from "../keys.js";
import { plainJson } from "./values.js";

const PAGE = { usual: 100, largest: 1000 };

/** A stored value as clients see it, or null. */
export const shownAt = (state: StateView, key: string): unknown => JSON.parse(plainJson(state.get(key) ?? null));

/** `[limit=N][/offset=N][/sort=submitted_at|name][/order=desc|asc]` */
export function contractPage(argument: string, state: StateView): object {
  const option = (name: string): string | undefined => new RegExp(`(?:^|/)${name}=([^/]*)`).exec(argument)?.[1];
  const whole = (name: string): number | undefined =>
    /^\d{1,15}$/.test(option(name) ?? "") ? Number(option(name)) : undefined;
  const limit = Math.max(1, Math.min(whole("limit") ?? PAGE.usual, PAGE.largest));
  const offset = whole("offset") ?? 0;
  const sort = option("sort") === "name" ? "name" : "submitted_at";
  const order = option("order") === "asc" ? "asc" : "desc";
  const all = Array.from(state.contracts(), (name) => ({
    name,
    submitted_at: shownAt(state, `${name}.__submitted__`),
  }));
  const rank = (contract: (typeof all)[number]): string => String(contract[sort] ?? "");
  all.sort((first, second) => compareKeys(rank(first), rank(second)) || compareKeys(first.name, second.name));
  const items = (order === "asc" ? all : all.reverse()).slice(offset, offset + limit).map((contract) => ({
    developer: shownAt(state, `${contract.name}.__developer__`),
    has_source: true,
    ...contract,
  }));
  return { items, limit, offset, order, sort, total: all.length };
}

/** Those that the node acts on, which are the last good ones. */
export function activeValidators(state: StateView): object[] {
  return readRecord(state).settings.validators.map(
    ({ key, power, rewardKey, commissionBps, selfBond, delegations }) => ({
      account: key,
      address: identityOf(Buffer.from(key, "hex")).address,
      power,
      reward_key: rewardKey,
      commission_bps: commissionBps,
      self_bond: selfBond,
      delegator_count: delegations.length,
    }),
  );
}

export function patchBundles(files: PatchFiles): object[] {
  const bundles = files.list().flatMap(({ file, patch }) => (patch ? { file, ...patch } : []));
  bundles.sort((first, second) => first.activationHeight - second.activationHeight || compareKeys(first.id, second.id));
  return bundles.map((bundle) => ({
    activation_height: bundle.activationHeight,
    bundle_hash: bundle.hash,
    chain_id: bundle.chainId,
    change_count: bundle.changes.length,
    file_path: bundle.file,
    governance_contract: bundle.governanceContract,
    patch_id: bundle.id,
    summary: bundle.summary,
    uri: bundle.uri,
  }));
}

export function patchesAt(argument: string, state: StateView, files: PatchFiles): object[] {
  if (!/^\d{1,15}$/.test(argument)) throw new ChainError("input", "The height must be a whole number");
  const listing = { get: (key: string) => state.get(key), keys: keysOf(state) };
  return locatePatches(scheduledPatches(listing, Number(argument)), files).map(({ id, height, file }) => {
    const field = (name: string): unknown => shownAt(state, patchField(id, name));
    return {
      activation_height: height,
      bundle_hash: field("bundle_hash"),
      emergency: field("emergency") ?? false,
      governance_contract: "governance",
      local_bundle_available: file !== undefined,
      local_file_path: file ?? null,
      patch_id: id,
      proposal_id: field("proposal_id"),
      status: field("status"),
      summary: field("summary") ?? "",
      uri: field("uri") ?? "",
    };
  });
}

const keysOf =
  (state: StateView) =>
  (prefix: string, after: string | undefined, limit: number): string[] =>
    state.keys(prefix, { after, limit });
