// Governance votes on the hash of a patch, and each node has the file. A node that lacks it must stop, because it cannot
// know the block's writes. Anything else that is wrong with a patch is wrong on every node, so the patch fails and the
// chain goes on.
import { join } from "node:path";
import type { BlockHeader } from "../blocks/block.js";
import { hexDigest } from "../bytes.js";
import { quote } from "../errors.js";
import { KeyMap } from "../store/key-map.js";
import type { Patch, PatchFiles } from "./patch-file.js";
import { type Lookup, textAt, valueAt } from "./stored.js";
import type { SystemSteps } from "./system.js";

export interface ScheduledPatch {
  id: string;
  height: number;
  /** Undefined if the state has no SHA-256 for it, so that no file could ever fit. */
  hash: string | undefined;
}

/** A scheduled patch with what this node has for it. */
export interface LocatedPatch extends ScheduledPatch {
  file?: string;
  patch?: Patch;
  /** Which file the node lacks, and what to do. */
  lack?: string;
}

export interface AppliedPatch extends Patch {
  /** It covers the patch's hash and the block that applied it. */
  executionHash: string;
}

type Listing = Lookup & { keys(prefix: string, after: string | undefined, limit: number): string[] };

const SCHEDULE = "governance.scheduled_patches:";
const MOST_SCHEDULED = 10_000;
/** The one key that begins like the chain's own and belongs to the network. */
const FEATURES_PREFIX = "__runtime_features.";

export const patchField = (id: string, field: string): string => `governance.patches:${id}:${field}`;
const isApproved = (state: Lookup, id: string): boolean => textAt(state, patchField(id, "status")) === "approved";

/** The patches of one height, or of all, whatever their status. */
export function scheduledPatches(state: Listing, height?: number): ScheduledPatch[] {
  const keys = state.keys(height === undefined ? SCHEDULE : `${SCHEDULE}${height}:`, undefined, MOST_SCHEDULED);
  return keys.flatMap((key) => {
    const [, at, id] = /^([1-9]\d{0,14}):([^:]+)$/.exec(key.slice(SCHEDULE.length)) ?? [];
    if (id === undefined || valueAt(state, key) === false) return [];
    const hash = textAt(state, patchField(id, "bundle_hash"))?.toLowerCase();
    return { id, height: Number(at), hash: hash && /^[0-9a-f]{64}$/.test(hash) ? hash : undefined };
  });
}

export const approvedPatches = (state: Listing, height?: number): ScheduledPatch[] =>
  scheduledPatches(state, height).filter(({ id }) => isApproved(state, id));

export function locatePatches(scheduled: readonly ScheduledPatch[], files: PatchFiles): LocatedPatch[] {
  const present = scheduled.length > 0 ? files.list() : [];
  return scheduled.map((wanted) => {
    const { id, height, hash } = wanted;
    const found = present.find(({ patch }) => patch && patch.hash === hash);
    if (found || hash === undefined) return { ...wanted, file: found?.file, patch: found?.patch };
    const altered = present.find(({ patch }) => patch?.id === id);
    const unreadable = present.flatMap(({ error }) => error ?? []).slice(0, 3);
    const name = `${/^[\w-]{1,100}$/.test(id) ? id : hash}.json`;
    const fact = altered
      ? `${altered.file} has the hash ${altered.patch!.hash}: replace it by the file that was voted on`
      : `no file has that hash: put the patch in ${join(files.directory ?? "the chain's patchDirectory", name)}`;
    const needs = `block ${height} applies the state patch ${quote(id)} with the hash ${hash}`;
    return { ...wanted, lack: [`${needs}, and ${fact}`, ...unreadable].join(". Not read: ") };
  });
}

/** Why a patch that has the voted hash cannot be applied as it was scheduled, if it cannot. */
export function objectionTo(
  patch: Patch,
  { id, height, chainId }: { id: string; height: number; chainId: string },
): string | undefined {
  if (patch.id !== id) return `its file has the patch_id ${quote(patch.id)}`;
  if (patch.activationHeight !== height) return `its file has the activation_height ${patch.activationHeight}`;
  if ((patch.chainId ?? chainId) !== chainId) return `it is for chain ${quote(patch.chainId!)}, not ${quote(chainId)}`;
  if (patch.governanceContract !== "governance") return `it is for the contract ${quote(patch.governanceContract)}`;
  if (patch.changes.length === 0) return "it has no changes";
  for (const [index, { key }] of patch.changes.entries()) {
    if (key.startsWith("__") && !key.startsWith(FEATURES_PREFIX)) return `${quote(key)} is one of the chain's own keys`;
    if (key === patch.changes[index + 1]?.key) return `it changes ${quote(key)} twice`;
  }
  return undefined;
}

export function applyPatches(
  system: SystemSteps,
  due: readonly LocatedPatch[],
  { height, time, hash: blockHash }: BlockHeader,
  chainId: string,
): void {
  // A transaction of this very block may have called a patch off.
  for (const { id, patch } of due.filter(({ id }) => isApproved(system.state, id))) {
    const writes = new KeyMap<string | null>();
    const objection = patch ? objectionTo(patch, { id, height, chainId }) : "its bundle_hash is not a SHA-256";
    if (!patch || objection) {
      system.notices.push(`The state patch ${quote(id)} has failed, and changes nothing: ${objection}`);
      system.apply({ origin: "patch", writes: writes.set(patchField(id, "status"), '"failed"'), events: [] });
      continue;
    }
    const executionHash = hexDigest([patch.hash, height, blockHash.toLowerCase()].join(":"));
    const facts = {
      status: '"applied"',
      applied_block_height: String(height),
      applied_block_hash: JSON.stringify(blockHash.toLowerCase()),
      applied_at_nanos: String(BigInt(time.getTime()) * 1_000_000n),
      execution_hash: `"${executionHash}"`,
    };
    for (const { key, value } of patch.changes) writes.set(key, value);
    for (const [field, text] of Object.entries(facts)) writes.set(patchField(id, field), text);
    system.apply({ origin: "patch", writes, events: [], patch: { ...patch, executionHash } });
  }
}
