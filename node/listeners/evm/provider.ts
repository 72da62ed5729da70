import { z } from "zod";
import { JsonRpc } from "../../client/json-rpc.js";

const hex = (pattern: RegExp) =>
  z
    .string()
    .regex(pattern)
    .transform((text) => text.toLowerCase());
const quantity = hex(/^0x[0-9a-f]{1,13}$/i).transform(Number);
const word = hex(/^0x[0-9a-f]{64}$/i);

const LOG = z.object({
  address: hex(/^0x[0-9a-f]{40}$/i),
  topics: z.array(word),
  data: hex(/^0x[0-9a-f]*$/i),
  blockNumber: quantity,
  blockHash: word,
  transactionHash: word,
  logIndex: quantity,
  removed: z.boolean().nullish(),
});

export type EvmLog = z.infer<typeof LOG>;

const toQuantity = (number: number): string => `0x${number.toString(16)}`;

/** The calls of Ethereum's JSON-RPC that deposits need. Hexadecimal text comes back in lower case. */
export class Provider {
  private readonly rpc: JsonRpc;

  constructor(url: string) {
    this.rpc = new JsonRpc(url);
  }

  chainId(): Promise<number> {
    return this.ask(quantity, "eth_chainId");
  }

  height(): Promise<number> {
    return this.ask(quantity, "eth_blockNumber");
  }

  /** Undefined if the provider does not have that block. */
  async blockHash(number: number): Promise<string | undefined> {
    return (await this.ask(z.object({ hash: word }).nullable(), "eth_getBlockByNumber", toQuantity(number), false))
      ?.hash;
  }

  logs(address: string, topic: string, from: number, to: number): Promise<EvmLog[]> {
    const filter = { address, topics: [topic], fromBlock: toQuantity(from), toBlock: toQuantity(to) };
    return this.ask(z.array(LOG), "eth_getLogs", filter);
  }

  private async ask<T>(shape: z.ZodType<T>, method: string, ...params: unknown[]): Promise<T> {
    const answer = shape.safeParse(await this.rpc.call(method, params));
    if (answer.success) return answer.data;
    const place = answer.error.issues[0].path.join(".");
    throw new Error(`${this.rpc.name} has given a malformed answer to ${method}${place && `, at ${place}`}`);
  }
}
