import { hash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import { decodeTransaction, type KeyPair, signTransaction, type Transaction } from "../../chain/index.js";
import { JsonRpc, RpcCallError } from "./json-rpc.js";

export interface ContractCall {
  contract: string;
  function: string;
  /** Encoded JSON text. */
  kwargs?: string;
}

/** A result or a simulation, with its values as Xian's clients see them. */
export interface CallResult {
  status: number;
  result?: unknown;
  chi_used: number;
  /** The node's whole answer, with every digit of its numbers. */
  json: string;
}

export type Sending =
  /** It is in a block. One that failed has still paid its fee, and `reason` says why it failed. */
  | { outcome: "done" | "failed"; hash: string; height: number; data: CallResult; reason: string }
  /** It has cost nothing and will not run: its simulation failed, or the pool or a block turned it away. */
  | { outcome: "refused"; reason: string }
  /** It was sent and may still run. To send it anew could make it happen twice. */
  | { outcome: "unseen"; hash: string; reason: string };

export interface SendOptions {
  /** By default the call is simulated, and given room above what that used. */
  chi?: number;
  waitMs?: number;
  signal?: AbortSignal;
}

const POLL_MS = 150;
const DEFAULT_WAIT_MS = 60_000;
/** The state may change before the call runs, as when another's vote makes this one decide. Unused chi costs nothing. */
const withRoom = (used: number): number => used + Math.min(used, 20_000) + 200;

const fromBase64 = z
  .string()
  .nullish()
  .transform((text) => (text ? Buffer.from(text, "base64").toString() : undefined));
const verdict = z.object({ code: z.number().default(0), log: z.string().default("") });
const callResult = z.object({ status: z.number(), result: z.unknown(), chi_used: z.number() });
const ANSWERS = {
  status: z.object({
    node_info: z.object({ network: z.string() }),
    sync_info: z.object({
      latest_block_height: z.coerce.number(),
      latest_block_time: z.string(),
      latest_block_hash: z.string().default(""),
      catching_up: z.boolean(),
    }),
  }),
  abci_query: z.object({ response: verdict.extend({ value: fromBase64, height: z.coerce.number().default(0) }) }),
  broadcast_tx_sync: verdict,
  tx: z.object({ height: z.coerce.number(), tx: fromBase64, tx_result: verdict.extend({ data: fromBase64 }) }),
  block: z.object({
    block_id: z.object({ hash: z.string() }),
    block: z.object({ header: z.object({ time: z.string() }) }),
  }),
  dev_home: z.object({ directory: z.string() }),
};

/** Queries and transactions, over the RPC of CometBFT or of the development chain. */
export class NodeClient {
  private readonly rpc: JsonRpc;

  constructor(url: string) {
    this.rpc = new JsonRpc(url);
  }

  async status(): Promise<{ chainId: string; height: number; time: Date; hash: string; catchingUp: boolean }> {
    const { node_info, sync_info } = await this.ask("status");
    const { latest_block_height: height, latest_block_time, catching_up: catchingUp } = sync_info;
    const block = { height, time: new Date(latest_block_time), hash: sync_info.latest_block_hash };
    return { chainId: node_info.network, ...block, catchingUp };
  }

  /** The answer's text, or undefined if there is no such value. */
  async query(path: string): Promise<string | undefined> {
    return (await this.read(path)).value;
  }

  /** As `query`, with the height that the answer is from. With `prove`, `/get` gives the text exactly as it is stored. */
  async read(path: string, prove?: true): Promise<{ value: string | undefined; height: number }> {
    const { code, log, value, height } = (await this.ask("abci_query", { path, prove })).response;
    if (code === 0) return { value, height };
    throw new RpcCallError("refused", `${this.rpc.name} refused the query ${path.slice(0, 100)}: ${log}`, log);
  }

  /** What follows `PREFIX:` in each key that starts so. */
  async *keys(prefix: string): AsyncGenerator<string> {
    for (let after = ""; ; ) {
      const page = JSON.parse((await this.query(`/keys/${prefix}/limit=200${after}`))!);
      yield* page.items;
      if (!page.has_more) return;
      after = `/after=${page.next_after}`;
    }
  }

  async simulate({ contract, function: name, kwargs = "{}" }: ContractCall, sender: string): Promise<CallResult> {
    const payload = `${JSON.stringify({ sender, contract, function: name }).slice(0, -1)},"kwargs":${kwargs}}`;
    return resultOf((await this.query(`/simulate_tx/${Buffer.from(payload).toString("hex")}`))!);
  }

  /** Signs the call, sends it once and waits for its block. It throws only while nothing has been sent. */
  async send(call: ContractCall, keys: KeyPair, options: SendOptions = {}): Promise<Sending> {
    const { chainId, catchingUp } = await this.status();
    if (catchingUp) return { outcome: "refused", reason: "the node is still catching up with its network" };
    let chiSupplied = options.chi;
    if (chiSupplied === undefined) {
      const { status, result, chi_used } = await this.simulate(call, keys.publicKey);
      if (status !== 0) return { outcome: "refused", reason: `its simulation failed: ${result}` };
      chiSupplied = withRoom(chi_used);
    }
    const nonce = Number(await this.query(`/get_next_nonce/${keys.publicKey}`));
    const bytes = Buffer.from(signTransaction({ ...call, chainId, nonce, chiSupplied }, keys));
    try {
      const { code, log } = await this.ask("broadcast_tx_sync", { tx: bytes.toString("base64") });
      if (code !== 0) return { outcome: "refused", reason: log };
    } catch (error) {
      if (!(error instanceof RpcCallError) || error.failure === "unreachable") throw error;
      const isKnown = error.reason.includes("already exists");
      if (error.failure === "refused" && !isKnown) return { outcome: "refused", reason: error.reason };
    }
    return this.wait(hash("sha256", bytes).toUpperCase(), options);
  }

  /** A transaction as a block holds it, with that block's time and hash. */
  async included(hash: string): Promise<{ transaction: Transaction | undefined; time: Date; blockHash: string }> {
    const { height, tx = "" } = await this.ask("tx", { hash: Buffer.from(hash, "hex").toString("base64") });
    const { block_id, block } = await this.ask("block", { height: String(height) });
    const decoded = decodeTransaction(Buffer.from(tx));
    const transaction = "sender" in decoded ? decoded : undefined;
    return { transaction, time: new Date(block.header.time), blockHash: block_id.hash };
  }

  /** The home of a development chain, on its own machine. Undefined for any other node. */
  async developmentHome(): Promise<string | undefined> {
    try {
      return (await this.ask("dev_home")).directory;
    } catch (error) {
      if (error instanceof RpcCallError && error.failure === "refused") return undefined;
      throw error;
    }
  }

  private async wait(hash: string, { waitMs = DEFAULT_WAIT_MS, signal }: SendOptions): Promise<Sending> {
    const deadline = performance.now() + waitMs;
    let reason = `it is in no block after ${waitMs / 1000} s`;
    do {
      try {
        const { height, tx_result } = await this.ask("tx", { hash: Buffer.from(hash, "hex").toString("base64") });
        const { code, log, data } = tx_result;
        if (data === undefined) return { outcome: "refused", reason: log };
        return { outcome: code === 0 ? "done" : "failed", hash, height, data: resultOf(data), reason: log };
      } catch (error) {
        if (!(error instanceof RpcCallError)) throw error;
        if (!error.reason.includes("not found")) reason = error.message;
      }
      await setTimeout(POLL_MS);
    } while (performance.now() < deadline && !signal?.aborted);
    return { outcome: "unseen", hash, reason };
  }

  private async ask<M extends keyof typeof ANSWERS>(method: M, params?: object): Promise<z.infer<(typeof ANSWERS)[M]>> {
    const answer = ANSWERS[method].safeParse(await this.rpc.call(method, params));
    if (answer.success) return answer.data as z.infer<(typeof ANSWERS)[M]>;
    throw new RpcCallError("unanswered", `${this.rpc.name} does not answer ${method} as a node does`);
  }
}

const resultOf = (json: string): CallResult => ({ ...callResult.parse(JSON.parse(json)), json });
