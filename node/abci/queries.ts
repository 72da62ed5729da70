import { ChainError, parseJson, parseSimulation, type SimulationRequest, type StateView } from "../../chain/index.js";
import { describe } from "../../compiler/index.js";
import type { EncodedReceipt } from "../../vm/index.js";
import type { Answer, Request } from "./messages.js";
import { simulationJson } from "./results.js";
import { plainJson, readValue, typedText } from "./values.js";

/** The type of the one operation in a query's proof. Its data is a `Proof` as JSON. */
export const PROOF_TYPE = "kiln:merkle-1";
const PAGE = { usual: 100, largest: 200 };

/** Gives the call's receipt, or the reason why the node did not run it to its end. */
export type Simulate = (request: SimulationRequest) => Promise<EncodedReceipt | string>;

export interface QuerySources {
  state: StateView;
  nextNonce(sender: string): number;
  simulate: Simulate;
}

type Found = { type: string; text: string } | undefined;
type Route = (argument: string, sources: QuerySources) => Found | Promise<Found>;

const source: Route = (name, { state }) => typed(state.get(`${name}.__source__`));

const ROUTES: Record<string, Route> = {
  get: (key, { state }) => typed(state.get(key)),
  keys: (argument, { state }) => dictionary(keyPage(argument, state)),
  get_next_nonce: (sender, { nextNonce }) => ({ type: "int", text: String(nextNonce(sender)) }),
  contract_source: source,
  // The names by which earlier SDKs ask for the source.
  contract: source,
  contract_code: source,
  contract_methods: (name, { state }) => {
    const functions = interfaceOf(name, state)?.functions;
    const methods = functions?.map(({ name, parameters }) => ({
      arguments: parameters.map(({ name, annotation }) => ({ name, type: annotation })),
      name,
    }));
    return methods && dictionary({ methods });
  },
  contract_vars: (name, { state }) => {
    const variables = interfaceOf(name, state)?.variables;
    const named = (kind: string): string[] => variables!.filter((v) => v.kind === kind).map((v) => v.name);
    return variables && dictionary({ hashes: named("Hash"), variables: named("Variable") });
  },
  contract_info: (name, { state }) => {
    if (state.get(`${name}.__source__`) === undefined) return undefined;
    const fact = (key: string): unknown => JSON.parse(plainJson(state.get(`${name}.__${key}__`) ?? null));
    const roles = Object.fromEntries(["deployer", "developer", "initiator", "owner"].map((key) => [key, fact(key)]));
    return dictionary({ name, has_source: true, ...roles, submitted_at: fact("submitted") });
  },
  simulate_tx: async (hex, { simulate }) => {
    const bytes = Buffer.from(hex, "hex");
    if (bytes.length * 2 !== hex.length) throw new ChainError("input", "the simulation must be JSON in hexadecimal");
    const text = bytes.toString();
    const outcome = await simulate(parseSimulation(text));
    return { type: "dict", text: simulationJson(parseJson(text), outcome) };
  },
  health: () => ({ type: "str", text: "OK" }),
  ping: () => dictionary({ status: "online" }),
};

/** Answers from committed state. A query that cannot be answered has the code 1 and the reason in its log. */
export async function answerQuery({ path, height, prove }: Request<"query">, sources: QuerySources): Promise<Answer> {
  const [, route, argument] = /^\/?([^/]*)\/?(.*)$/s.exec(path)!;
  // CometBFT asks about each peer if `filter_peers` is set.
  if (route === "p2p") return { code: 0 };
  const latest = sources.state.head()?.height;
  const refuse = (log: string): Answer => ({ code: 1, log, height: latest });
  if (!Object.hasOwn(ROUTES, route)) return refuse(`Unknown query path: ${route.slice(0, 100)}`);
  if (latest === undefined) return refuse("The node has no state yet");
  if (height !== 0 && height !== latest) return refuse(`Only the state at the latest height, ${latest}, is kept`);
  if (prove && route !== "get") return refuse("Only /get can give a proof");
  try {
    if (prove) return { ...proven(argument, sources.state), height: latest };
    const found = await ROUTES[route](argument, sources);
    const key = route === "simulate_tx" ? undefined : Buffer.from(argument);
    return { code: 0, info: found?.type, key, value: found && Buffer.from(found.text), height: latest };
  } catch (error) {
    if (error instanceof ChainError) return refuse(error.message);
    throw error;
  }
}

/** The root covers the stored text, so that is the value here. Xian's SDKs decode it. */
function proven(name: string, state: StateView): Answer {
  const key = Buffer.from(name);
  const text = state.get(name);
  const proofOps = { ops: [{ type: PROOF_TYPE, key, data: Buffer.from(JSON.stringify(state.prove(name))) }] };
  return text === undefined
    ? { code: 0, key, proofOps }
    : { code: 0, info: "encoded", key, value: Buffer.from(text), proofOps };
}

function typed(encoded: string | undefined): Found {
  return encoded === undefined ? undefined : typedText(encoded);
}

function dictionary(value: object): Found {
  return { type: "dict", text: JSON.stringify(value) };
}

/** `PREFIX[/limit=N][/after=ITEM]`. An item is what follows the prefix and its colon. */
function keyPage(argument: string, state: StateView): object {
  const [prefix, ...options] = argument.split(/\/(?=limit=|after=)/);
  const option = (name: string): string | undefined => options.find((o) => o.startsWith(name))?.slice(name.length);
  const after = option("after=");
  const asked = option("limit=") ?? "";
  const limit = /^-?\d+$/.test(asked) ? Math.max(1, Math.min(Number(asked), PAGE.largest)) : PAGE.usual;
  // `token.balances` must not reach into `token.balances_before`.
  const endsAtColon = /^[^.:]+\.[^.:]+$/.test(prefix) || state.keys(`${prefix}:`, { limit: 1 }).length > 0;
  const start = endsAtColon ? `${prefix}:` : prefix;
  const keys = state.keys(start, { after: after === undefined ? undefined : start + after, limit: limit + 1 });
  const items = keys.slice(0, limit).map((key) => key.slice(start.length));
  const more = keys.length > limit;
  return { after: after ?? null, has_more: more, items, limit, next_after: more ? items.at(-1) : null, prefix };
}

function interfaceOf(name: string, state: StateView): ReturnType<typeof describe> | undefined {
  const encoded = state.get(`${name}.__source__`);
  const code = encoded && readValue(encoded);
  return typeof code === "string" ? describe(code) : undefined;
}
