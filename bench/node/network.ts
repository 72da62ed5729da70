import { type InitOptions, initializeHomes } from "../../node/index.js";
import { Rpc } from "./client.js";
import { freePorts, installCometBft, Program, startKiln } from "./processes.js";

const PORTS_PER_NODE = 10;

/** One home, with Kiln and CometBFT. */
export class NetworkNode {
  kiln!: Awaited<ReturnType<typeof startKiln>>;
  comet!: Program;
  readonly rpc: Rpc;
  readonly cometMetrics: string;

  constructor(
    readonly home: string,
    peerPort: number,
  ) {
    this.rpc = new Rpc(`http://127.0.0.1:${peerPort + 1}`);
    this.cometMetrics = `http://127.0.0.1:${peerPort + 4}`;
  }

  async start(...words: string[]): Promise<void> {
    this.kiln = await startKiln(["--home", this.home, "--abci", ...words]);
    this.comet = new Program(await installCometBft(), ["start", "--home", this.home]);
    await this.comet.until("CometBFT's RPC", () => this.rpc.call("health").catch(() => undefined));
  }

  async reach(height: number): Promise<void> {
    await this.comet.until(`height ${height}`, async () => (await this.rpc.height()) >= height);
  }

  async stop(): Promise<void> {
    await this.comet.stop();
    await this.kiln.stop();
  }
}

/** Writes the homes of a network on free ports, and starts nothing. */
export async function planNetwork(directory: string, options: InitOptions): Promise<NetworkNode[]> {
  const count = (options.validators ?? 1) + (options.followers ?? 0);
  const basePort = await freePorts(count * (PORTS_PER_NODE + 1));
  const { homes } = initializeHomes(directory, {
    ...options,
    basePort,
    metricsPort: basePort + count * PORTS_PER_NODE,
  });
  return homes.map((home, index) => new NetworkNode(home, basePort + index * PORTS_PER_NODE));
}
