import type { Progress } from "./follower.js";
import { isoTime, nanoseconds } from "./queries/index.js";

/** A block or two behind is the ordinary state of an index. */
export const NOTABLE_LAG = 10;
const MOST_LISTED = 100;

export interface Standing extends Progress {
  database: "embedded" | "postgresql";
  isRunning: boolean;
  height: number;
  /** How many blocks have yet to be indexed. It is null until the database has said what it holds. */
  lag: number | null;
}

/** `/bds_status`. The changesets that wait are both the queue and the spool of Xian's node. */
export function statusOf({ database, isRunning, height, lag, extent, error, connections }: Standing): object {
  const waiting = lag ?? 0;
  const alerts = [
    ...(error ? [{ level: "error", code: "index_stopped", message: error }] : []),
    ...(waiting >= NOTABLE_LAG ? [{ level: "warning", code: "index_behind", message: `${lag} blocks wait` }] : []),
  ];
  const { first = null, tip } = extent ?? {};
  const indexed = {
    first_height: first,
    indexed_height: tip?.height ?? null,
    indexed_block_hash: tip?.hash ?? null,
    indexed_app_hash: tip?.app_hash ?? null,
    indexed_block_time: tip ? nanoseconds(tip.time) : null,
    indexed_block_time_iso: isoTime(tip?.time ?? null),
    indexed_block_count: tip ? tip.height - first! + 1 : 0,
    indexed_tx_count: tip?.total_transactions ?? 0,
  };
  return {
    ...{ worker_running: isRunning, catchup_running: lag !== 0 && !error, catching_up: lag !== 0 },
    ...{ current_block_height: height, height_lag: lag, indexed, alerts },
    ...{ database, db_status: error ? "error" : extent ? "ok" : "starting", db_error: error ?? null },
    ...{ queue_depth: waiting, spool_pending_count: waiting },
    pool: connections ? { ...connections, in_use: connections.size - connections.idle } : null,
  };
}

/** `/bds_spool`: the first of the blocks that wait. */
export function spoolOf({ height, lag }: Standing): object[] {
  return Array.from({ length: Math.min(lag ?? 0, MOST_LISTED) }, (_, index) => ({
    block_height: height - lag! + 1 + index,
  }));
}
