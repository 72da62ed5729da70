import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Settings } from "../settings.js";
import { Parameters, RPC_ERRORS, RpcError } from "./parameters.js";

export interface Route {
  /** In the order in which JSON-RPC may give them as a list. */
  parameters: readonly string[];
  /** A string is JSON text already. */
  answer(parameters: Parameters, id: CallId): object | string | Promise<object>;
}

export type Routes = Record<string, Route>;
export type CallId = string | number | null;
type Limits = Settings["rpc"];
type Reply = { status: number; body: string };

/** The id of an answer to a call that was made by URL. */
const URL_ID = -1;

export const route = (parameters: string[], answer: Route["answer"]): Route => ({ parameters, answer });

/** Serves routes as CometBFT does: each at its own URL, and all as JSON-RPC 2.0 at the root. */
export function createRpcServer(routes: Routes, limits: Limits): Server {
  const options = { maxHeaderSize: limits.max_header_bytes, requestTimeout: 30_000, noDelay: true };
  const server = createServer(options, async (request, response) => {
    allowOrigin(request, response, limits.cors_allowed_origins);
    if (request.method === "OPTIONS") return void response.writeHead(204).end();
    const { status, body } = await respond(request, routes, limits).catch((error) => failure(null, error, 400));
    if (!request.complete) response.setHeader("connection", "close");
    response.writeHead(status, { "content-type": "application/json" }).end(body);
  });
  if (limits.max_open_connections > 0) server.maxConnections = limits.max_open_connections;
  return server;
}

function allowOrigin({ headers }: IncomingMessage, response: ServerResponse, allowed: string[]): void {
  const { origin } = headers;
  const matches = (pattern: string): boolean => {
    const [start, end] = pattern.split("*");
    return end === undefined ? origin === start : origin!.startsWith(start) && origin!.endsWith(end);
  };
  if (!origin || !allowed.some(matches)) return;
  response.setHeader("access-control-allow-origin", origin).setHeader("vary", "origin");
  response.setHeader("access-control-allow-headers", "content-type");
}

async function respond(request: IncomingMessage, routes: Routes, limits: Limits): Promise<Reply> {
  const body = await readBody(request, limits.max_body_bytes);
  const [, name, query] = /^\/*([^?]*)\??(.*)$/s.exec(request.url!)!;
  if (name !== "") {
    const isForm = request.headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
    const values = new Map(new URLSearchParams(isForm ? `${query}&${body}` : query));
    return call(URL_ID, () => routeOf(routes, name).answer(new Parameters(values, "url"), URL_ID));
  }
  if (body === "") return { status: 200, body: JSON.stringify({ routes: Object.keys(routes) }) };
  return respondToJson(body, routes, limits);
}

/** Answers a message of JSON-RPC that has come by other means than HTTP. */
export async function answerMessage(text: string, routes: Routes, limits: Limits): Promise<string> {
  return (await respondToJson(text, routes, limits).catch((error) => failure(null, error, 400))).body;
}

async function respondToJson(text: string, routes: Routes, limits: Limits): Promise<Reply> {
  const message = parseMessage(text);
  if (!Array.isArray(message)) return callJson(message, routes);
  const most = limits.max_request_batch_size || Number.POSITIVE_INFINITY;
  if (message.length > most) throw new RpcError("request", `a batch may hold at most ${most} calls`);
  // As in CometBFT, each call sees what those before it have done.
  const replies: Reply[] = [];
  for (const each of message) replies.push(await callJson(each, routes));
  return { status: 200, body: `[${replies.map((reply) => reply.body)}]` };
}

function readBody(request: IncomingMessage, limit: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let size = 0;
    request.on("error", reject).on("end", () => resolve(Buffer.concat(parts).toString()));
    request.on("data", (part: Buffer) => {
      size += part.length;
      if (size <= limit) parts.push(part);
      else reject(new RpcError("request", `the request body is too large: the limit is ${limit} bytes`));
    });
  });
}

function parseMessage(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch (error) {
    throw new RpcError("parse", (error as Error).message);
  }
}

async function callJson(message: unknown, routes: Routes): Promise<Reply> {
  const { id: given, method, params } = Object(message);
  const id = typeof given === "string" || typeof given === "number" ? given : null;
  const { body } = await call(id, () => {
    if (typeof method !== "string") throw new RpcError("request", "a call is an object with a method");
    const route = routeOf(routes, method);
    const entries = Array.isArray(params)
      ? route.parameters.map((name, index) => [name, params[index]] as const)
      : Object.entries(params ?? {});
    return route.answer(new Parameters(new Map(entries), "json"), id);
  });
  return { status: 200, body };
}

function routeOf(routes: Routes, name: string): Route {
  if (Object.hasOwn(routes, name)) return routes[name];
  throw new RpcError("method", `the development chain serves only ${Object.keys(routes).join(", ")}`);
}

async function call(id: CallId, answer: () => ReturnType<Route["answer"]>): Promise<Reply> {
  try {
    const result = await answer();
    const text = typeof result === "string" ? result : JSON.stringify(result);
    return { status: 200, body: `{"jsonrpc":"2.0","id":${JSON.stringify(id)},"result":${text}}` };
  } catch (error) {
    return failure(id, error as Error, error instanceof RpcError && error.kind === "method" ? 404 : 500);
  }
}

function failure(id: CallId, cause: Error, status: number): Reply {
  const error = { ...RPC_ERRORS[cause instanceof RpcError ? cause.kind : "internal"], data: cause.message };
  return { status, body: JSON.stringify({ jsonrpc: "2.0", id, error }) };
}
