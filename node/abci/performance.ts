import type { BlockResult, Chain } from "../../chain/index.js";

const RECENT_BLOCKS = 32;

/** What `/perf_status` tells of the blocks that this process has committed. */
export class Performance {
  private readonly recent: object[] = [];
  private readonly totals = { blocks: 0, transactions: 0, execute_ms: 0, root_ms: 0, speculated: 0, accepted: 0 };

  constructor(
    private readonly chain: Chain,
    private readonly nodeName: string | undefined,
  ) {}

  add({ height, outcomes, statistics }: BlockResult): void {
    const { executeMs: execute_ms, rootMs: root_ms, speculated, accepted } = statistics;
    const metrics = { transactions: outcomes.length, execute_ms, root_ms, speculated, accepted };
    for (const [name, value] of Object.entries({ blocks: 1, ...metrics })) {
      this.totals[name as keyof Performance["totals"]] += value;
    }
    this.recent.push({ height, tx_count: outcomes.length, duration_ms: execute_ms + root_ms, metrics });
    if (this.recent.length > RECENT_BLOCKS) this.recent.shift();
  }

  status(): object {
    const { parameters } = this.chain;
    return {
      chain_id: parameters?.chainId ?? null,
      enabled: true,
      execution_mode: parameters?.engine.mode ?? null,
      global_metrics: this.totals,
      node_name: this.nodeName ?? null,
      recent_blocks: this.recent,
    };
  }
}
