import type { StateView } from "../../chain/store/index.js";
import type { Answer } from "../abci/index.js";
import { type IndexDatabase, type Location, openDatabase } from "./database/index.js";
import { type Extent, Indexer } from "./indexing/index.js";
import { answerFromIndex } from "./queries/index.js";
import { reasonFor } from "./secrets.js";

/** What the index says of itself. */
export interface Progress {
  /** The last that was known, even while the database is away. */
  extent?: Extent;
  /** Why nothing is being indexed. */
  error?: string;
  connections?: ReturnType<IndexDatabase["connections"]>;
}

export interface FollowerOptions extends Location {
  /** On a development chain, blocks can be taken back, and a query waits for those that came before it. */
  isDevelopment: boolean;
}

export interface FollowerObserver {
  progressed(progress: Progress): void;
  logged(level: "INFO" | "WARNING", message: string): void;
}

const RETRY_MS = { first: 250, most: 5000 };
/** The database is asked this often whether it is still there, and holds what it did. */
const HEARTBEAT_MS = 2000;
const KEYS_BETWEEN_REPORTS = 100_000;

/** Follows a chain for as long as it runs: it indexes each block, opens the database again after a fault, and answers. */
export class Follower {
  private progress: Progress = {};
  /** Set while the index is known to be of this chain. */
  private database: IndexDatabase | undefined;
  /** They wait for the next pass over the new blocks to end, in success or not. */
  private waiting: (() => void)[] = [];
  private isWanted = false;
  private isStopped = false;
  private interrupt = (): void => {};

  constructor(
    private readonly view: StateView,
    private readonly options: FollowerOptions,
    private readonly observer: FollowerObserver,
  ) {}

  async run(): Promise<void> {
    for (let delay = RETRY_MS.first; !this.isStopped; delay = Math.min(2 * delay, RETRY_MS.most)) {
      try {
        await this.follow(() => (delay = RETRY_MS.first));
      } catch (error) {
        if (!this.isStopped) this.report({ error: reasonFor(error, this.options.url) });
        for (const release of this.waiting.splice(0)) release();
        if (!this.isStopped) await this.rest(delay);
      }
    }
  }

  /** The chain has changed. */
  wake(): void {
    this.isWanted = true;
    if (!this.progress.error) this.interrupt();
  }

  /** `run` ends once the block that is being indexed is done. */
  stop(): void {
    this.isStopped = true;
    this.interrupt();
  }

  /** A query whose deadline passes before its turn comes is not run. */
  async answer(path: string, deadline: number): Promise<Answer> {
    if (!this.progress.error && (this.options.isDevelopment || !this.database)) {
      await new Promise<void>((resolve) => {
        this.waiting.push(resolve);
        this.wake();
      });
    }
    const { database } = this;
    if (!database) return { code: 1, log: `The history index is not available: ${this.progress.error}` };
    try {
      const read: IndexDatabase["read"] = (work) =>
        database.read((sql) => (Date.now() > deadline ? Promise.reject(new Error("it came too late")) : work(sql)));
      return { ...(await answerFromIndex(path, { read })), height: this.progress.extent?.tip.height };
    } catch (error) {
      return { code: 1, log: `The query failed: ${reasonFor(error, this.options.url)}` };
    }
  }

  private async follow(succeeded: () => void): Promise<void> {
    const { logged } = this.observer;
    const warn = (message: string): void => logged("WARNING", message);
    const database = await openDatabase(this.options, warn);
    let reported = 0;
    const indexer = new Indexer(database, this.view, {
      mayRevert: this.options.isDevelopment,
      warn,
      starting(keys) {
        if (keys < reported + KEYS_BETWEEN_REPORTS) return;
        reported = keys;
        logged("INFO", `The history index has read ${keys} keys of its first state`);
      },
      indexed: (extent) => {
        this.database = database;
        // After a fault it may get this far and fail again. Only a new block, or having none to do, shows it to be well.
        const isWell = extent.tip.height !== this.progress.extent?.tip.height;
        this.report({ extent, connections: database.connections(), error: isWell ? undefined : this.progress.error });
        if (!this.options.isDevelopment) for (const release of this.waiting.splice(0)) release();
        if (this.isStopped) throw new Error("the index is stopping");
      },
    });
    try {
      for (let verified = 0; !this.isStopped; ) {
        const served = this.waiting.length;
        const verify = Date.now() >= verified + HEARTBEAT_MS;
        if (verify) verified = Date.now();
        this.isWanted = false;
        await indexer.catchUp({ verify });
        this.report({ error: undefined, connections: database.connections() });
        for (const release of this.waiting.splice(0, served)) release();
        succeeded();
        if (!this.isWanted) await this.rest(HEARTBEAT_MS);
      }
    } finally {
      this.database = undefined;
      await database.close();
    }
  }

  private report(changes: Progress): void {
    this.progress = { ...this.progress, ...changes };
    this.observer.progressed(this.progress);
  }

  private rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
