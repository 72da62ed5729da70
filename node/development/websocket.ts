// /websocket: the routes of the RPC, and subscriptions. A connection holds no more than a list of the blocks that it has
// yet to be told of, and reads each from the store when its reader is ready for it, so a slow reader costs no memory.
import type { Server } from "node:http";
import { setImmediate } from "node:timers/promises";
import type { WebSocket, WebSocketServer } from "ws";
import { Turns } from "../../chain/index.js";
import type { Settings } from "../settings.js";
import { type Condition, matches, parseQuery } from "./event-query.js";
import type { Notice } from "./notices.js";
import { RpcError } from "./parameters.js";
import { answerMessage, type CallId, type Routes, route } from "./server.js";
import type { StoredBlock } from "./store.js";

/** A reader is dropped when it has left so many bytes unread for so long, or is so many blocks behind. */
export const SLOW_READER = { bytes: 1 << 20, milliseconds: 10_000, blocks: 20_000 };
const SLICE_MILLISECONDS = 5;

export interface Feed {
  routes: Routes;
  limits: Settings["rpc"];
  /** Nothing, if the block has been taken back or pruned since. */
  noticesOf(block: Pick<StoredBlock, "height" | "hash">): Iterable<Notice>;
}

export class Subscribers {
  private readonly connections = new Set<Connection>();
  private sockets: Promise<WebSocketServer> | undefined;

  constructor(private readonly feed: Feed) {}

  serve(server: Server): Server {
    return server.on("upgrade", async (request, socket, head) => {
      socket.on("error", () => {});
      if (!/^\/+websocket\/?(\?|$)/.test(request.url!)) return void socket.end("HTTP/1.1 404 Not Found\r\n\r\n");
      this.sockets ??= import("ws").then(
        ({ WebSocketServer }) => new WebSocketServer({ noServer: true, maxPayload: this.feed.limits.max_body_bytes }),
      );
      (await this.sockets).handleUpgrade(request, socket, head, (webSocket) => {
        const connection = new Connection(webSocket, this.feed, () => this.demandRoom());
        this.connections.add(connection);
        webSocket.once("close", () => this.connections.delete(connection));
      });
    });
  }

  publish({ height, hash }: StoredBlock): void {
    for (const connection of this.connections) connection.publish({ height, hash });
  }

  private demandRoom(): void {
    const most = this.feed.limits.max_subscription_clients;
    const subscribed = [...this.connections].filter(({ subscriptions }) => subscriptions.size > 0);
    if (subscribed.length >= most) throw new RpcError("internal", `max_subscription_clients ${most} reached`);
  }
}

class Connection {
  /** By their queries. A notice carries the id of the call that subscribed. */
  readonly subscriptions = new Map<string, { id: CallId; conditions: Condition[] }>();
  private readonly blocks: Pick<StoredBlock, "height" | "hash">[] = [];
  private readonly routes: Routes;
  private readonly turns = new Turns();
  private calls = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly feed: Feed,
    demandRoom: () => void,
  ) {
    const { subscriptions } = this;
    const notFound = (): never => {
      throw new RpcError("internal", "subscription not found");
    };
    this.routes = {
      ...feed.routes,
      subscribe: route(["query"], (parameters, id) => {
        const query = parameters.text("query")!;
        const conditions = parseQuery(query);
        const most = feed.limits.max_subscriptions_per_client;
        if (subscriptions.size === 0) demandRoom();
        if (subscriptions.size >= most) throw new RpcError("internal", `max_subscriptions_per_client ${most} reached`);
        if (subscriptions.has(query)) throw new RpcError("internal", "already subscribed");
        subscriptions.set(query, { id, conditions });
        return {};
      }),
      unsubscribe: route(["query"], (parameters) =>
        subscriptions.delete(parameters.text("query")!) ? {} : notFound(),
      ),
      unsubscribe_all: route([], () => {
        if (subscriptions.size === 0) notFound();
        subscriptions.clear();
        return {};
      }),
    };
    socket.on("error", () => socket.terminate()).on("message", (data) => this.receive(String(data)));
  }

  publish(block: Pick<StoredBlock, "height" | "hash">): void {
    if (this.subscriptions.size === 0) return;
    const waiting = this.blocks.push(block);
    if (waiting > SLOW_READER.blocks) this.socket.terminate();
    else if (waiting === 1) this.tell().catch(() => this.socket.terminate());
  }

  /** Calls are answered one at a time, and nothing more is read meanwhile. */
  private receive(text: string): void {
    this.calls++;
    this.socket.pause();
    void this.turns.take(async () => {
      if (this.isOpen) await this.send(await answerMessage(text, this.routes, this.feed.limits));
      if (--this.calls === 0) this.socket.resume();
    });
  }

  private async tell(): Promise<void> {
    for (; this.blocks.length > 0 && this.isOpen; this.blocks.shift()) {
      await setImmediate();
      let pause = performance.now() + SLICE_MILLISECONDS;
      for (const { tags, data } of this.feed.noticesOf(this.blocks[0])) {
        for (const [query, { id, conditions }] of this.subscriptions) {
          if (!matches(conditions, tags)) continue;
          await this.send(
            JSON.stringify({ jsonrpc: "2.0", id, result: { query, data: data(), events: Object.fromEntries(tags) } }),
          );
        }
        if (!this.isOpen) return;
        if (performance.now() < pause) continue;
        await setImmediate();
        pause = performance.now() + SLICE_MILLISECONDS;
      }
    }
  }

  private get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  private async send(text: string): Promise<void> {
    const { socket } = this;
    const sent = new Promise((resolve) => socket.send(text, resolve));
    if (socket.bufferedAmount < SLOW_READER.bytes) return;
    const timer = setTimeout(() => socket.terminate(), SLOW_READER.milliseconds);
    await sent;
    clearTimeout(timer);
  }
}
