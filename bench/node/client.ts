import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { type KeyPair, keyPair, signTransaction } from "../../chain/index.js";
import type { Account } from "../../node/index.js";

// biome-ignore lint/suspicious/noExplicitAny: the answers are CometBFT's JSON, which callers pick from
type Answer = any;

/** A client of CometBFT's JSON-RPC. */
export class Rpc {
  private readonly agent = new Agent({ keepAlive: true, maxSockets: 256, timeout: 2000 });

  constructor(readonly url: string) {}

  async call(method: string, params: object = {}): Promise<Answer> {
    return resultOf(await this.post({ jsonrpc: "2.0", id: 0, method, params }));
  }

  async batch(method: string, each: object[]): Promise<Answer[]> {
    const answers = await this.post(each.map((params, id) => ({ jsonrpc: "2.0", id, method, params })));
    return [answers].flat().map(resultOf);
  }

  broadcast(mode: "sync" | "async" | "commit", transaction: Uint8Array): Promise<Answer> {
    return this.call(`broadcast_tx_${mode}`, { tx: Buffer.from(transaction).toString("base64") });
  }

  /** The value as text, or undefined if there is none. */
  async query(path: string): Promise<string | undefined> {
    const { code, log, value } = (await this.call("abci_query", { path })).response;
    if (code !== 0) throw new Error(log);
    return value === null ? undefined : Buffer.from(value, "base64").toString();
  }

  /** The height that the application has committed, or 0 if the node does not answer. */
  async height(): Promise<number> {
    const info = await this.call("abci_info").catch(() => undefined);
    return Number(info?.response.last_block_height ?? 0);
  }

  private post(message: object): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const options = { method: "POST", agent: this.agent, headers: { "content-type": "application/json" } };
      const sent = request(this.url, options, (response) => resolve(json(response)));
      // The server may close an idle connection just as it is used again.
      sent.on("error", (error) => (sent.reusedSocket ? resolve(this.post(message)) : reject(error)));
      sent.end(JSON.stringify(message));
    });
  }
}

function resultOf({ result, error }: Answer): Answer {
  if (error) throw new Error(error.data ?? error.message);
  return result;
}

/** An account that counts its own nonces. */
export class Sender {
  readonly keys: KeyPair;
  nonce = 0;

  constructor(
    readonly privateKey: string,
    private readonly chainId = "kiln-local",
  ) {
    this.keys = keyPair(Buffer.from(privateKey, "hex"));
  }

  static fundedIn(home: string): Sender[] {
    const accounts: Account[] = JSON.parse(readFileSync(join(home, "config/development_keys.json"), "utf8"));
    return accounts.map(({ private_key }) => new Sender(private_key));
  }

  sign(contract: string, name: string, kwargs: object = {}, chiSupplied = 1000): Uint8Array {
    const call = { contract, function: name, kwargs: JSON.stringify(kwargs) };
    return signTransaction({ ...call, chainId: this.chainId, nonce: this.nonce++, chiSupplied }, this.keys);
  }

  transfer(to: string, amount: number): Uint8Array {
    return this.sign("currency", "transfer", { to, amount });
  }

  deploy(name: string, code: string): Uint8Array {
    return this.sign("submission", "submit_contract", { name, code }, 100_000);
  }
}
