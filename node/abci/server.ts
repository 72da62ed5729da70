import { createServer, type Server, type Socket } from "node:net";
import type { Application, Request } from "./messages.js";
import { type Decoded, decodeRequest, encodeResponse, MessageReader } from "./wire.js";

/** CometBFT opens four. The rest leave room for a restart, and for tools such as abci-cli. */
export const MAX_CONNECTIONS = 16;
/** A connection is not read while this many of its requests wait for an answer. */
const MAX_UNANSWERED = 1024;

/**
 * Serves ABCI's socket protocol. A request that fails is answered with an exception, which ends its connection. The
 * server emits "peer" with the socket of each connection that has sent a request.
 */
export function createAbciServer(application: Application, onError: (error: Error) => void): Server {
  const server = createServer({ noDelay: true }, (socket) => {
    new Connection(socket, application, onError, () => server.emit("peer", socket));
  });
  server.maxConnections = MAX_CONNECTIONS;
  return server;
}

/** Answers in the order of the requests. Each runs after those before it, except that queries overlap one another. */
class Connection {
  private readonly reader = new MessageReader();
  private answered: Promise<void> = Promise.resolve();
  private lastExclusive: Promise<void> = this.answered;
  private unanswered = 0;
  private carriesMempool = false;
  private broken = false;

  constructor(
    private readonly socket: Socket,
    private readonly application: Application,
    private readonly onError: (error: Error) => void,
    private onFirstRequest: (() => void) | undefined,
  ) {
    socket.on("data", (data) => this.receive(data));
    socket.on("drain", () => this.regulate());
    // A reset is how a killed CometBFT leaves. `close` follows.
    socket.on("error", () => {});
    socket.on("close", () => {
      if (this.carriesMempool) void this.answered.then(() => application.forgetPending());
    });
  }

  private receive(data: Buffer): void {
    if (this.broken) return;
    const candidates: Uint8Array[] = [];
    try {
      for (const message of this.reader.read(data)) {
        const decoded = decodeRequest(message);
        if (decoded.method === "checkTx" && "request" in decoded) {
          const { tx, recheck } = decoded.request as Request<"checkTx">;
          if (!recheck) candidates.push(tx);
        }
        this.enqueue(decoded);
      }
      if (candidates.length > 1) this.application.anticipate(candidates);
    } catch (error) {
      this.broken = true;
      this.answered = this.answered.then(() => this.fail(error as Error));
    }
    this.regulate();
  }

  private enqueue(decoded: Decoded): void {
    const { method } = decoded;
    const answer = async (): Promise<object> =>
      "request" in decoded ? this.application.call(method, decoded.request) : decoded.refusal;
    this.onFirstRequest?.();
    this.onFirstRequest = undefined;
    if (method === "checkTx") this.carriesMempool = true;
    const overlaps = method === "query" || method === "flush";
    const earlier = this.answered;
    const response = (overlaps ? this.lastExclusive : earlier).then(async () =>
      this.socket.writable ? encodeResponse(method, await answer()) : undefined,
    );
    this.unanswered++;
    this.answered = Promise.allSettled([response, earlier]).then(([outcome]) => {
      this.unanswered--;
      if (outcome.status === "rejected") this.fail(outcome.reason);
      else if (outcome.value) this.send(outcome.value);
      this.regulate();
    });
    if (!overlaps) this.lastExclusive = this.answered;
  }

  private send(bytes: Uint8Array): void {
    if (!this.socket.writable) return;
    // Answers that are ready together leave in one system call.
    if (this.socket.writableCorked === 0) {
      this.socket.cork();
      process.nextTick(() => this.socket.uncork());
    }
    this.socket.write(bytes);
  }

  private fail(error: Error): void {
    this.broken = true;
    if (!this.socket.writable) return;
    this.socket.end(encodeResponse("exception", { message: error.message }), () => this.socket.destroy());
    this.onError(error);
  }

  private regulate(): void {
    if (this.unanswered >= MAX_UNANSWERED || this.socket.writableNeedDrain) this.socket.pause();
    else this.socket.resume();
  }
}
