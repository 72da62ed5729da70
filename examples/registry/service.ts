import { createServer, type Server } from "node:http";
import type { Page, Projection } from "./projection.js";

const MOST = { limit: 1000, offset: 1_000_000 };

type Route = [path: RegExp, answer: (page: Page, id: string) => unknown];

/** `fault` gives the reason why the projector is not following the chain, if it is not. */
export function createService(projection: Projection, fault: () => string | undefined): Server {
  const routes: Route[] = [
    [/^\/health$/, () => ({ cursor: projection.cursor, error: fault() ?? null })],
    [/^\/records$/, (page) => projection.listRecords(page)],
    [/^\/records\/([^/]+)$/, (_, id) => projection.record(id)],
    [/^\/records\/([^/]+)\/activity$/, (page, id) => projection.listActivity(page, id)],
    [/^\/proposals$/, (page) => projection.listProposals(page)],
    [/^\/proposals\/pending$/, (page) => projection.pending(page, new Date())],
    [/^\/proposals\/(\d{1,15})$/, (_, id) => projection.proposal(Number(id))],
    [/^\/activity\/recent$/, (page) => projection.listActivity(page)],
  ];

  function answer(target: string): [status: number, body: unknown] {
    const [path, query] = target.split("?");
    const route = routes.find(([pattern]) => pattern.test(path));
    const found = route?.[1](pageOf(new URLSearchParams(query)), decodeURIComponent(route[0].exec(path)![1] ?? ""));
    return found === undefined ? [404, { error: "Not found" }] : [200, found];
  }

  return createServer((request, response) => {
    let [status, body]: [number, unknown] = [405, { error: "Only GET is served" }];
    try {
      if (request.method === "GET") [status, body] = answer(request.url!);
    } catch (error) {
      [status, body] = [
        error instanceof RangeError || error instanceof URIError ? 400 : 500,
        { error: (error as Error).message },
      ];
    }
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
}

function pageOf(query: URLSearchParams): Page {
  const whole = (name: keyof Page, usual: string): number => {
    const text = query.get(name) ?? usual;
    if (/^\d+$/.test(text) && Number(text) <= MOST[name]) return Number(text);
    throw new RangeError(`${name} must be a whole number up to ${MOST[name]}`);
  };
  return { limit: whole("limit", "100"), offset: whole("offset", "0") };
}
