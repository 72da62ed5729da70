import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import type { SimulationRequest } from "../../chain/index.js";
import type { EncodedReceipt } from "../../vm/index.js";
import type { Settings } from "../settings.js";
import type { Reply } from "./process.js";

export type SimulationOutcome = "done" | "disabled" | "busy" | "timeout" | "fault";

const START_TIMEOUT_MS = 60_000;

/**
 * Runs simulations in processes of their own, started when first needed. A process, unlike a thread, can be killed at
 * its time limit while it holds a reader of the database, and its memory is not the validator's.
 */
export class SimulationPool {
  private readonly processes = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private running = 0;
  private closed = false;

  constructor(
    private readonly directory: string,
    private readonly settings: Settings["xian"],
    private readonly report: (outcome: SimulationOutcome) => void,
  ) {}

  /** Gives the receipt, or the reason why there is none. */
  async simulate(request: SimulationRequest): Promise<EncodedReceipt | string> {
    const [outcome, result] = await this.attempt(request);
    this.report(outcome);
    return result;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.processes].map(kill));
  }

  private async attempt(request: SimulationRequest): Promise<[SimulationOutcome, EncodedReceipt | string]> {
    const { simulation_enabled, simulation_max_concurrency, simulation_timeout_ms } = this.settings;
    if (!simulation_enabled || this.closed) return ["disabled", "Simulation is disabled on this node"];
    if (this.running >= simulation_max_concurrency) {
      return ["busy", `Simulation capacity exceeded on this node: ${this.running} are running`];
    }
    this.running++;
    try {
      const idle = this.idle.pop();
      const child = idle ?? this.start();
      let reply = idle ? "ready" : await nextReply(child, START_TIMEOUT_MS);
      if (reply === "ready") {
        child.send(request);
        reply = await nextReply(child, simulation_timeout_ms);
      }
      if (typeof reply === "object") {
        this.idle.push(child);
        return ["done", "receipt" in reply ? reply.receipt : reply.refusal];
      }
      await kill(child);
      return reply === "timeout"
        ? ["timeout", `Simulation timed out on this node after ${simulation_timeout_ms} ms`]
        : ["fault", "Simulation failed on this node"];
    } finally {
      this.running--;
    }
  }

  private start(): ChildProcess {
    const entry = createRequire(import.meta.url).resolve("#dist/node/simulation/process.js");
    const child = fork(entry, [this.directory, String(this.settings.simulation_max_chi)], {
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.processes.add(child);
    // A failure to start or to send shows as the process's end.
    child.on("error", () => {});
    child.once("close", () => {
      this.processes.delete(child);
      if (this.idle.includes(child)) this.idle.splice(this.idle.indexOf(child), 1);
    });
    return child;
  }
}

function nextReply(child: ChildProcess, timeoutMs: number): Promise<Reply | "timeout" | "ended"> {
  return new Promise((resolve) => {
    const settle = (reply: Reply | "timeout" | "ended"): void => {
      clearTimeout(timer);
      child.off("message", settle).off("close", ended);
      resolve(reply);
    };
    const ended = (): void => settle("ended");
    // If a block held up this thread, an answer that came in time is read before the timer has its say.
    const timer = setTimeout(() => setImmediate(settle, "timeout"), timeoutMs);
    child.once("message", settle).once("close", ended);
  });
}

function kill(child: ChildProcess): Promise<void> {
  return new Promise((resolve) => {
    if (child.kill("SIGKILL")) child.once("close", () => resolve());
    else resolve();
  });
}
