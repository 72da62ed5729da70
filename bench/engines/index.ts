import type { Goal, SuiteOptions } from "../goal.js";
import { outputOf, ProcessError } from "../processes.js";
import { type Spread, spreadOf } from "../samples.js";
import type { Script } from "../workloads/index.js";
import { disagreement } from "./agreement.js";
import { LOCAL_PEERS, type Peer, PeerName, xianPeer } from "./peers.js";

/** Microseconds a call, or why there is no time. */
export type Cell = (Spread & { readonly calls: number }) | { readonly failure: string };

export interface Row {
  readonly workload: string;
  readonly budget?: number;
  readonly cells: Readonly<Record<string, Cell>>;
}

export interface Comparison {
  /** Each peer that took part, with its version. */
  readonly peers: Readonly<Record<string, string>>;
  /** Each one that did not, with the reason. */
  readonly absent: Readonly<Record<string, string>>;
  readonly rows: readonly Row[];
}

export interface EngineOptions extends SuiteOptions {
  readonly rounds: number;
  /** The command of a Python with Xian's packages. */
  readonly python?: readonly string[];
}

const XIAN_PACKAGES = {
  python: ["xian-tech-contracting", "contracting"],
  rust: ["xian-tech-vm-core", "xian_vm_core"],
} as const;

function gatherPeers({ python }: EngineOptions): Omit<Comparison, "rows"> & { present: Peer[] } {
  const present = [...LOCAL_PEERS];
  const peers: Record<string, string> = Object.fromEntries(
    present.map(({ name }) => [name, `Node ${process.versions.node}`]),
  );
  const absent: Record<string, string> = {};
  for (const engine of ["python", "rust"] as const) {
    const [distribution, module] = XIAN_PACKAGES[engine];
    try {
      if (!python) throw new ProcessError(`set KILN_PYTHON or --python to a Python 3.14 with ${distribution}`);
      const [version] = outputOf([
        ...python,
        "-c",
        `import ${module}, importlib.metadata as m; print(m.version("${distribution}"))`,
      ]);
      peers[PeerName[engine]] = `${distribution} ${version}`;
      present.push(xianPeer(python, engine));
    } catch (error) {
      if (!(error instanceof ProcessError)) throw error;
      absent[PeerName[engine]] = error.message;
    }
  }
  return { present, peers, absent };
}

/** Peers take turns in each round, so that a change in the machine's speed touches all alike. */
function measureRow(script: Script, peers: readonly Peer[], { rounds, progress }: EngineOptions): Row {
  const cells: Record<string, Cell> = {};
  const agreed: { peer: Peer; share: Script; samples: number[] }[] = [];
  for (const peer of peers) {
    progress(`${script.name}: checking the receipts of ${peer.name}`);
    try {
      const share = peer.share(script);
      const difference = share && disagreement(share, peer.receipts(share));
      if (difference) cells[peer.name] = { failure: `differs from Kiln at ${difference}` };
      else if (share) agreed.push({ peer, share, samples: [] });
    } catch (error) {
      if (!(error instanceof ProcessError)) throw error;
      cells[peer.name] = { failure: error.message };
    }
  }
  for (let round = 0; round < rounds; round++) {
    progress(`${script.name}: round ${round + 1} of ${rounds}`);
    for (const { peer, share, samples } of agreed)
      if (round < (peer.mostRounds ?? rounds)) samples.push(peer.time(share));
  }
  for (const { peer, share, samples } of agreed) {
    const spread = spreadOf(samples);
    const failure = "the script is too short to tell from the start of a process";
    cells[peer.name] = spread.median > 0 ? { ...spread, calls: share.calls.length } : { failure };
  }
  return { workload: script.name, budget: script.budget, cells };
}

export function compareEngines(scripts: readonly (() => Script)[], options: EngineOptions): Comparison {
  const { present, peers, absent } = gatherPeers(options);
  return { peers, absent, rows: scripts.map((script) => measureRow(script(), present, options)) };
}

export function timeOf({ cells }: Row, peer: string): number | undefined {
  const cell = cells[peer];
  return cell && "median" in cell ? cell.median : undefined;
}

export function ratioOf(row: Row, peer: string, other: string): number | undefined {
  const [first, second] = [timeOf(row, peer), timeOf(row, other)];
  return first === undefined || second === undefined ? undefined : first / second;
}

export function inProcessGoals({ rows }: Comparison): Goal[] {
  const transfer = rows.find(({ workload, budget }) => workload === "transfer" && budget !== undefined);
  const measured = transfer && ratioOf(transfer, PeerName.inProcess, PeerName.javascript);
  const name = "a transfer in process, to one in plain JavaScript";
  return measured === undefined ? [] : [{ name, measured, unit: "times", goal: "at most 1/3", met: measured <= 1 / 3 }];
}
