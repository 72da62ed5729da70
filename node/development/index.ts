import type { Server } from "node:http";
import type { Chain } from "../../chain/index.js";
import type { Application } from "../abci/index.js";
import type { GenesisFile, Home } from "../home.js";
import type { Settings } from "../settings.js";
import type { Clock } from "./clock.js";
import { developmentIdentity } from "./identity.js";
import { blockJson } from "./json.js";
import { noticesOf } from "./notices.js";
import { createRoutes } from "./routes.js";
import { Sequencer } from "./sequencer.js";
import { createRpcServer } from "./server.js";
import { BlockStore, type StoredBlock } from "./store.js";
import { createTestingRoutes } from "./testing.js";
import { Subscribers } from "./websocket.js";

export { Clock } from "./clock.js";

export interface DevelopmentParts {
  chain: Chain;
  application: Application;
  clock: Clock;
  home: Home;
  settings: Settings;
  genesis: GenesisFile;
  url(): string;
  failed(error: Error): void;
}

/** All that CometBFT would be to the application: a pool, blocks, their store, and the RPC. */
export class DevelopmentChain {
  private readonly store: BlockStore;
  private readonly sequencer: Sequencer;
  /** Each address to listen on needs a server of its own. */
  readonly createServer: () => Server;

  constructor(private readonly parts: DevelopmentParts) {
    const { chain, application, clock, home, settings, genesis, url, failed } = parts;
    const store = new BlockStore(home.path("developmentBlocks"));
    const identity = developmentIdentity(home, settings.moniker, url);
    const observer = { failed, made: (block: StoredBlock) => subscribers.publish(block) };
    const sequencer = new Sequencer({ chain, application, store, clock }, settings.mempool, observer);
    const jsonOf = (block: StoredBlock): ReturnType<typeof blockJson> =>
      blockJson(block, store.transactionsAt(block.height), chain.parameters!.chainId, identity.validator.address);
    const routes = {
      ...createRoutes({ chain, application, sequencer, store, genesisText: genesis.text, identity, jsonOf }),
      ...createTestingRoutes(chain, sequencer, clock, home),
    };
    const subscribers = new Subscribers({
      routes,
      limits: settings.rpc,
      noticesOf({ height, hash }) {
        const block = store.block(height);
        return block?.hash === hash ? noticesOf(block, store, jsonOf) : [];
      },
    });
    [this.store, this.sequencer] = [store, sequencer];
    this.createServer = () => subscribers.serve(createRpcServer(routes, settings.rpc));
  }

  start(): Promise<void> {
    return this.sequencer.start(this.parts.genesis.request);
  }

  /** What the pool has accepted still gets its block. */
  stop(): Promise<void> {
    return this.sequencer.stop();
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
