import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Chain } from "../../chain/index.js";
import { NodeClient } from "../client/index.js";
import { demand } from "../errors.js";
import type { Home } from "../home.js";
import { keysOf } from "../keys.js";
import type { Log } from "../log.js";
import { EVM_DEPOSITS, type Settings } from "../settings.js";
import { Outbox } from "./outbox.js";
import { type ListenerHealth, Supervisor } from "./supervisor.js";
import { Voter } from "./voter.js";

export { type Ballot, idOf } from "./ballot.js";
export type { Listener, ListenerContext } from "./context.js";

/** A node's listeners, and the voter that brings their ballots to the chain. */
export class Listeners {
  private readonly supervisors: Supervisor[];
  private readonly voter: Voter;

  /** `rpc` is the URL of this node's own RPC. */
  constructor(home: Home, tables: Settings["xian"]["listeners"], chain: Chain, rpc: string, log: Log) {
    const account = home.account();
    demand(account, `listeners vote with the key in ${home.path("validatorKey")}, which is missing or holds none`);
    // Everything that can be wrong is found before the first thread starts.
    const plans = Object.entries(tables).map(([name, { module = name, ...settings }]) => ({
      name,
      setup: { module: moduleUrl(module, name, home), settings },
      outbox: new Outbox(join(home.path("listeners"), `${name}.json`)),
    }));
    this.supervisors = plans.map(({ name, setup, outbox }) => new Supervisor(name, setup, outbox, log));
    const outboxes = plans.map(({ outbox }) => outbox);
    this.voter = new Voter(chain, outboxes, new NodeClient(rpc), keysOf(account), log);
  }

  get health(): Record<string, ListenerHealth> {
    return Object.fromEntries(this.supervisors.map(({ name, health }) => [name, health]));
  }

  get votingProblem(): string | undefined {
    return this.voter.problem;
  }

  async close(): Promise<void> {
    await this.voter.close();
    await Promise.all(this.supervisors.map((supervisor) => supervisor.close()));
  }
}

function moduleUrl(module: string, name: string, home: Home): string {
  if (module === EVM_DEPOSITS) return new URL("evm/deposits.js", import.meta.url).href;
  const file = resolve(home.directory, module);
  demand(existsSync(file), `${home.path("settings")}: the module of the listener ${name}, ${file}, does not exist`);
  return pathToFileURL(file).href;
}
