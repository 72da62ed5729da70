// Follows the events of approval.py and records.py. What an event changed is read from the writes of its transaction,
// and not from the present state, so the projection depends only on the chain and not on when it was read.
import type { Change, Projection, Proposal, RegistryRecord } from "./projection.js";

const SOURCES = [
  "con_approval/Proposed",
  "con_approval/Approved",
  "con_approval/Executed",
  "con_records/RecordChanged",
];

interface IndexedEvent extends Record<"event" | "signer" | "tx_hash" | "created_at" | "data_indexed", string> {
  id: number;
  block_height: number;
}

async function ask<Answer>(rpc: string, path: string): Promise<Answer> {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 0, method: "abci_query", params: { path } });
  const { result, error } = await (
    await fetch(rpc, { method: "POST", body, signal: AbortSignal.timeout(60_000) })
  ).json();
  if (error || result.response.code !== 0) throw new Error(`${path}: ${error?.data ?? result.response.log}`);
  return JSON.parse(Buffer.from(result.response.value, "base64").toString());
}

/** Applies some of the events after the cursor, and gives how many. It gives 0 only if there are no more. */
export async function project(rpc: string, projection: Projection): Promise<number> {
  const { cursor } = projection;
  const [newest] = (await ask<{ items: IndexedEvent[] }>(rpc, "/recent_events/limit=1")).items;
  const pages: IndexedEvent[][] = [];
  for (const source of SOURCES) pages.push(await ask(rpc, `/events/${source}/after_id=${cursor}`));
  // The pages were read at different times and end at different events. Only up to here is none of them missing any.
  const complete = Math.min(newest?.id ?? 0, ...pages.flatMap((page) => page.at(-1)?.id ?? []));
  const events = pages.flat().filter(({ id }) => id <= complete);
  for (const event of events.sort((first, second) => first.id - second.id))
    projection.apply(await changeOf(rpc, event));
  return events.length;
}

async function changeOf(
  rpc: string,
  { id, event, signer, tx_hash, block_height, ...row }: IndexedEvent,
): Promise<Change> {
  const { proposal_id, record_id } = JSON.parse(row.data_indexed);
  const writes = await ask<{ key: string; value: string }[]>(rpc, `/state_for_tx/${tx_hash}`);
  const written = <Value>(key: string): Value =>
    JSON.parse(writes.find((write) => write.key === key)!.value, withTimes);
  const activity = { id, event, signer, tx_hash, block_height, time: row.created_at };
  if (event === "RecordChanged") {
    const record = { ...written<RegistryRecord>(`con_records.records:${record_id}`), record_id };
    return { activity: { ...activity, record_id }, record };
  }
  const proposal = { ...written<Proposal>(`con_approval.proposals:${proposal_id}`), proposal_id };
  return { activity: { ...activity, record_id: proposal.record_id, proposal_id }, proposal };
}

/** A stored time is a list of its fields. Beside strings, small ints and lists, these contracts store nothing else. */
function withTimes(_: string, value: { __time__?: number[] } | null): unknown {
  if (!value?.__time__) return value;
  const [year, month, day, hour, minute, second] = value.__time__;
  return new Date(Date.UTC(year, month - 1, day, hour, minute, second)).toISOString();
}
