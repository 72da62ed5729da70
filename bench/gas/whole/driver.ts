// Takes CometBFT's place in front of a real node, over its socket.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import protobuf from "protobufjs";
import {
  Home,
  initializeHomes,
  MessageReader,
  type Method,
  type Request,
  type Response,
  SCHEMA,
  type TransactionResult,
} from "../../../node/index.js";

const { root } = protobuf.parse(SCHEMA, { keepCase: true });
const [requestType, responseType] = ["Request", "Response"].map((name) => root.lookupType(name));

const MOST_BLOCK_BYTES = 8 << 20;
/** A node is at rest when all its threads together use less than this share of a core. */
const REST = { milliseconds: 60, share: 0.1 };

export class NodeDriver {
  private readonly directory: string;
  private child!: ChildProcess;
  private socket!: Socket;
  private readonly waiting: ((message: Buffer) => void)[] = [];
  private height = 0;

  /** The home is on the project's disk, since the system's /tmp may be in memory. */
  constructor(accounts: readonly string[], rules: number) {
    mkdirSync(".cache", { recursive: true });
    this.directory = mkdtempSync(join(".cache", "gas-"));
    initializeHomes(this.directory, { rules, funds: accounts.map((account) => [account, "1000000000000"]) });
    writeFileSync(this.home.path("settings"), "[xian]\nmetrics_enabled = false\nsnapshot_interval = 0\n");
  }

  private get home(): Home {
    return new Home(this.directory, (file) => readFileSync(file, "utf8"));
  }

  /** Each start has an empty cache folder, as a new container would. */
  async start(): Promise<void> {
    const path = join(this.directory, "abci.sock");
    const env = { ...process.env, KILN_CACHE_DIR: mkdtempSync(join(this.directory, "cache-")) };
    this.child = fork(new URL("process.js", import.meta.url), [this.directory, path], { env });
    this.child.once("exit", (code) => {
      if (code !== 0) throw new Error(`The node ended with the status ${code}`);
    });
    await once(this.child, "message");
    const reader = new MessageReader();
    this.socket = connect(path).on("data", (data) => {
      for (const message of reader.read(data)) this.waiting.shift()!(message);
    });
    if (this.height === 0) await this.call("initChain", this.home.genesis().request);
  }

  async stop(): Promise<void> {
    this.socket.destroy();
    this.child.disconnect();
    await once(this.child, "exit");
  }

  remove(): void {
    rmSync(this.directory, { recursive: true });
  }

  /** Takes transactions through every call that a proposer makes for them, from CheckTx to Commit. */
  async block(offered: Uint8Array[]): Promise<TransactionResult[]> {
    const checks = await Promise.all(offered.map((tx) => this.call("checkTx", { tx, recheck: false })));
    const refused = checks.find(({ code }) => code !== 0);
    if (refused) throw new Error(`A transaction was not admitted: ${refused.log}`);
    const { txs } = await this.call("prepareProposal", { txs: offered, maxTxBytes: MOST_BLOCK_BYTES });
    if (txs.length < offered.length) throw new Error(`A block has room for ${txs.length} of ${offered.length}`);
    const height = ++this.height;
    const block = { txs, height, hash: Buffer.alloc(32, height), time: { seconds: 2e9 + height, nanos: 0 } };
    await this.call("processProposal", block);
    const { results } = await this.call("finalizeBlock", block);
    await this.call("commit", {});
    return results;
  }

  /** The nanoseconds of processor time that the node has used by the time that its background threads are done. */
  async processorTimeAtRest(): Promise<number> {
    for (let before = await this.processorTime(); ; ) {
      await setTimeout(REST.milliseconds);
      const after = await this.processorTime();
      if (after - before < REST.milliseconds * 1e6 * REST.share) return after;
      before = after;
    }
  }

  private async processorTime(): Promise<number> {
    this.child.send("report");
    return (await once(this.child, "message"))[0];
  }

  private async call<M extends Method>(method: M, request: Request<M>): Promise<Response<M>> {
    // CometBFT too sends what has gathered in one write.
    if (this.socket.writableCorked === 0) {
      this.socket.cork();
      process.nextTick(() => this.socket.uncork());
    }
    this.socket.write(requestType.encodeDelimited({ [method]: request }).finish());
    const message = await new Promise<Buffer>((resolve) => this.waiting.push(resolve));
    const answer = responseType.toObject(responseType.decode(message), { longs: Number, defaults: true });
    if (answer.exception) throw new Error(`${method} failed: ${answer.exception.message}`);
    return answer[method];
  }
}
