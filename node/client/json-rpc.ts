import { request as httpRequest, type IncomingMessage, type RequestOptions } from "node:http";
import { request as httpsRequest } from "node:https";
import { urlToHttpOptions } from "node:url";
import { NodeError } from "../errors.js";

/**
 * - `unreachable`: no connection was made, so nothing was sent.
 * - `unanswered`: the request may have arrived, but no answer came that could be read.
 * - `refused`: the server answered with an error.
 */
export type RpcFailure = "unreachable" | "unanswered" | "refused";

export class RpcCallError extends NodeError {
  constructor(
    readonly failure: RpcFailure,
    message: string,
    /** The server's own words, if it refused. */
    readonly reason = "",
  ) {
    super(message);
  }
}

const MOST_ANSWER_BYTES = 64 << 20;
const MOST_REASON_CHARACTERS = 500;
const NOT_CONNECTED = new Set(["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "EHOSTUNREACH", "ENETUNREACH", "ENOENT"]);

/** A URL's user, password, path and query can all be secrets, so only its host is left, and of a database's none. */
export const withoutSecrets = (text: string): string =>
  text
    .replace(/\b((?:http|ws)s?:\/\/)(?:[^\s"]*@)?([^\s/?#"']*)[^\s"']*/gi, "$1$2")
    .replace(/(postgres(?:ql)?:\/\/).*/is, "$1…");

export const isHttpUrl = (text: string): boolean => URL.canParse(text) && /^https?:$/.test(new URL(text).protocol);

/** A client of JSON-RPC over HTTP. It never repeats a request, and its messages name only the server's host. */
export class JsonRpc {
  readonly name: string;
  private readonly options: RequestOptions;

  /** `url` begins with `http://`, `https://` or `unix://`. */
  constructor(
    url: string,
    private readonly timeoutMs = 30_000,
  ) {
    const socketPath = /^unix:\/\/(.+)/.exec(url)?.[1];
    this.name = socketPath ? url : new URL(url).origin;
    this.options = socketPath ? { socketPath } : urlToHttpOptions(new URL(url));
  }

  async call(method: string, params: object = {}): Promise<unknown> {
    const { status, text } = await this.post(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }), method);
    const { result, error } = Object(parsed(text));
    if (!error && result !== undefined) return result;
    if (!error && (status < 400 || status >= 500)) {
      throw new RpcCallError("unanswered", `${this.name} gave no JSON-RPC answer to ${method} (HTTP ${status})`);
    }
    const words = error ? (typeof error.data === "string" && error.data) || error.message || error : `HTTP ${status}`;
    const reason = withoutSecrets(String(words)).slice(0, MOST_REASON_CHARACTERS);
    throw new RpcCallError("refused", `${this.name} refused ${method}: ${reason}`, reason);
  }

  private async post(body: string, method: string): Promise<{ status: number; text: string }> {
    const signal = AbortSignal.timeout(this.timeoutMs);
    const headers = { "content-type": "application/json", "content-length": Buffer.byteLength(body) };
    // A connection of its own for each request: one that is kept can be closed just as it is used again.
    const options = { ...this.options, method: "POST", headers, signal, agent: false };
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        (options.protocol === "https:" ? httpsRequest : httpRequest)(options, resolve).on("error", reject).end(body);
      });
      const pieces: Buffer[] = [];
      let size = 0;
      for await (const piece of response) {
        pieces.push(piece);
        size += piece.length;
        if (size > MOST_ANSWER_BYTES) throw new Error(`the answer has more than ${MOST_ANSWER_BYTES} bytes`);
      }
      return { status: response.statusCode!, text: Buffer.concat(pieces).toString() };
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      if (NOT_CONNECTED.has(code)) throw new RpcCallError("unreachable", `cannot reach ${this.name}: ${code}`);
      const cause = signal.aborted ? `${this.timeoutMs / 1000} s have passed` : message;
      throw new RpcCallError("unanswered", `${this.name} has not answered ${method}: ${cause}`);
    }
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
