// Signed transfers through CometBFT's RPC to one validator with Kiln's default settings. The client, CometBFT and
// Kiln share the machine.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Goal, SuiteOptions } from "../goal.js";
import type { Sender } from "./client.js";
import { flood, startValidator, type Transfer, transfers } from "./load.js";
import type { NetworkNode } from "./network.js";
import { installCometBft, Program } from "./processes.js";

/** Long enough for the empty block by which CometBFT publishes a new app hash. */
const IDLE_MILLISECONDS = 400;

type Metrics = (name: string) => number;

export async function benchNode({ quick, progress }: SuiteOptions): Promise<Goal[]> {
  progress("node: building CometBFT, unless it is in .cache/ already");
  await installCometBft();
  const directory = mkdtempSync(join(tmpdir(), "kiln-bench-"));
  try {
    const { node, senders } = await startValidator(directory);
    const probe = senders.pop()!;

    progress("node: warming up");
    await flood(node, transfers(senders, quick ? 500 : 5000));
    progress("node: time to finality");
    const idle: number[] = [];
    while (idle.length < (quick ? 3 : 21)) {
      await setTimeout(IDLE_MILLISECONDS);
      idle.push(await finality(node, probe));
    }
    progress("node: throughput");
    return [latency("idle", idle), ...(await underLoad(node, transfers(senders, quick ? 2000 : 40_000), probe))];
  } finally {
    await Program.killAll();
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Milliseconds from sending a transfer to the news that its block is committed. */
async function finality({ rpc }: NetworkNode, sender: Sender): Promise<number> {
  const transaction = sender.transfer("probe", 1);
  const started = performance.now();
  const { check_tx, tx_result } = await rpc.broadcast("commit", transaction);
  if (check_tx.code !== 0 || tx_result.code !== 0)
    throw new Error(`A transfer failed: ${check_tx.log}${tx_result.log}`);
  return performance.now() - started;
}

async function underLoad(node: NetworkNode, transactions: Transfer[], probe: Sender): Promise<Goal[]> {
  const read = (): Promise<Metrics[]> => Promise.all([node.kiln.metrics, node.cometMetrics].map(readMetrics));
  const [before, client, started] = [await read(), process.cpuUsage(), performance.now()];
  const waits: number[] = [];
  let seconds = 0;
  async function sample(): Promise<void> {
    while (seconds === 0) {
      // Polled, because broadcast_tx_commit gives up after ten seconds.
      const [transfer] = transfers([probe], 1);
      const sent = performance.now();
      await flood(node, [transfer]);
      waits.push(performance.now() - sent);
    }
  }
  const flooding = flood(node, transactions).finally(() => {
    seconds = (performance.now() - started) / 1000;
  });
  await Promise.all([flooding, sample()]);
  const { user, system } = process.cpuUsage(client);
  const [kiln, comet] = (await read()).map(
    (after, index): Metrics =>
      (name) =>
        after(name) - before[index](name),
  );

  const count = transactions.length + waits.length;
  const succeeded = kiln('kiln_transactions_total{outcome="ok"}');
  if (succeeded !== count) throw new Error(`${succeeded} of ${count} transfers succeeded`);
  const cost = (name: string, spent: number): Goal => ({
    name: `node: ${name}`,
    measured: (spent * 1e6) / count,
    unit: "µs a transaction",
  });
  const call = (method: string): number => kiln(`kiln_abci_seconds_sum{method="${method}"}`);
  const phase = (name: string): number => kiln(`kiln_block_phase_seconds_sum{phase="${name}"}`);
  const detail = `${count} transfers in ${kiln("kiln_height")} blocks`;
  return [
    latency("saturated", waits),
    { name: "node: transfers on one CometBFT validator", measured: count / seconds, unit: "a second", detail },
    cost("processor time of CometBFT", comet("process_cpu_seconds_total")),
    cost("processor time of Kiln", kiln("process_cpu_seconds_total")),
    cost("processor time of the client", (user + system) / 1e6),
    cost("in Kiln, CheckTx with its signature and rechecks", call("checkTx")),
    cost("in Kiln, proposals", call("prepareProposal") + call("processProposal")),
    cost("in Kiln, execution", phase("execute")),
    cost("in Kiln, state root", phase("root")),
    cost("in Kiln, results and events", call("finalizeBlock") - phase("execute") - phase("root")),
    cost("in Kiln, durable commit", call("commit")),
  ];
}

function latency(condition: string, samples: number[]): Goal {
  const sorted = samples.toSorted((first, second) => first - second);
  const detail = `median of ${sorted.length}; the slowest took ${Math.round(sorted.at(-1)!)} ms`;
  return { name: `node: time to finality, ${condition}`, measured: sorted[sorted.length >> 1], unit: "ms", detail };
}

async function readMetrics(url: string): Promise<Metrics> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n");
  return (name) => {
    const line = lines.find((each) => each.startsWith(`${name} `));
    if (!line) throw new Error(`${url} has no metric ${name}`);
    return Number(line.slice(name.length));
  };
}
