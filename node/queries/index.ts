import type { StateView } from "../../chain/index.js";
import { type Answer, answerQuery, isSimulation, type Query } from "../abci/index.js";
import type { Settings } from "../settings.js";
import { type PoolFailure, type PoolLimits, ProcessPool } from "./pool.js";

export type QueryOutcome = "done" | "disabled" | PoolFailure;

const READING: PoolLimits = {
  processes: 2,
  timeoutMs: 5000,
  queue: { queries: 256, characters: 16 << 20, waitMs: 10_000 },
};
/** A simulation's path of this length is read and written out again in well under a millisecond. */
const SHORT_PATH = 2048;
const NO_QUEUE = { queries: 0, characters: 0, waitMs: 0 };

const READING_FAILURES: Record<PoolFailure, string> = {
  busy: "The node has too many queries waiting: try again later",
  timeout: `The query took more than ${READING.timeoutMs} ms`,
  fault: "The query failed on this node",
};

/** Answers the queries that are too costly for the thread that runs blocks. Simulations have processes of their own. */
export class QueryProcesses {
  private readonly readers: ProcessPool;
  private readonly simulators: ProcessPool;

  constructor(
    [directory, patchDirectory]: [state: string, patches: string],
    private readonly state: StateView,
    private readonly settings: Settings["xian"],
    private readonly report: (kind: "read" | "simulation", outcome: QueryOutcome) => void,
  ) {
    const { simulation_max_concurrency: processes, simulation_timeout_ms: timeoutMs, simulation_max_chi } = settings;
    this.readers = new ProcessPool([directory, "", patchDirectory], READING);
    this.simulators = new ProcessPool([directory, `${simulation_max_chi}`], {
      processes,
      timeoutMs,
      queue: NO_QUEUE,
    });
  }

  async answer(query: Query): Promise<Answer> {
    if (!isSimulation(query.path)) return this.read(query);
    const answer = this.settings.simulation_enabled ? await this.simulators.answer(query) : "disabled";
    this.report("simulation", typeof answer === "string" ? answer : "done");
    if (typeof answer !== "string") return answer;
    // SDKs expect the reason beside a copy of their payload, so a reader writes the answer to a long one.
    const refused = { ...query, notRun: this.reason(answer) };
    return query.path.length <= SHORT_PATH ? answerQuery(refused, { state: this.state }) : this.read(refused);
  }

  async close(): Promise<void> {
    await Promise.all([this.readers.close(), this.simulators.close()]);
  }

  private async read(query: Query): Promise<Answer> {
    const answer = await this.readers.answer(query);
    this.report("read", typeof answer === "string" ? answer : "done");
    return typeof answer === "string" ? { code: 1, log: READING_FAILURES[answer] } : answer;
  }

  private reason(outcome: Exclude<QueryOutcome, "done">): string {
    return {
      disabled: "Simulation is disabled on this node",
      busy: `Simulation capacity exceeded on this node: ${this.settings.simulation_max_concurrency} are running`,
      timeout: `Simulation timed out on this node after ${this.settings.simulation_timeout_ms} ms`,
      fault: "Simulation failed on this node",
    }[outcome];
  }
}
