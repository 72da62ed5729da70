import { LRUCache } from "lru-cache";
import {
  ChainError,
  PatchFiles,
  parseJson,
  parseSimulation,
  type SimulationRequest,
  type Simulator,
  type StateView,
} from "../../chain/index.js";
import { CompileError, describe } from "../../compiler/index.js";
import { type EncodedReceipt, readValue } from "../../vm/index.js";
import type { Answer, Request } from "./messages.js";
import { activeValidators, contractPage, patchBundles, patchesAt, shownAt } from "./network-queries.js";
import { simulationJson } from "./results.js";
import { typedText } from "./values.js";

/** The type of the one operation in a query's proof. Its data is a `Proof` as JSON. */
export const PROOF_TYPE = "kiln:merkle-1";
const PAGE = { usual: 100, largest: 200 };
/** In bytes. A key may hold a name as long as a source, and a simulation any transaction's call in hexadecimal. */
export const QUERY_LIMITS = { path: 256 << 10, simulationPath: 3 << 20, answer: 4 << 20 };

export interface Query extends Request<"query"> {
  /** The time that a simulation sees, in place of the last block's. */
  now?: Date;
  /** Why the node did not run a simulation to its end. */
  notRun?: string;
}

/** The thread that runs blocks has no simulator, and a query process does not know the pool's nonces. */
export interface QuerySources {
  state: StateView;
  nextNonce?(sender: string): number;
  simulator?: Simulator;
  patchFiles?: PatchFiles;
  performance?(): object;
}

type Found = { type: string; text: string } | undefined;
type Route = (argument: string, sources: QuerySources, query: Query) => Found;

const NO_PATCHES = new PatchFiles(undefined);

const source: Route = (name, { state }) => typed(state.get(`${name}.__source__`));

const ROUTES: Record<string, Route> = {
  get: (key, { state }) => typed(state.get(key)),
  keys: (argument, { state }) => dictionary(keyPage(argument, state)),
  get_next_nonce: (sender, { nextNonce }) => ({ type: "int", text: String(nextNonce!(sender)) }),
  contract_source: source,
  // The names by which earlier SDKs ask for the source.
  contract: source,
  contract_code: source,
  contract_ir: () => {
    throw new ChainError(
      "input",
      "Kiln has no IR of Xian's: it compiles a contract's source itself. Ask for /contract_source",
    );
  },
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
    const fact = (key: string): unknown => shownAt(state, `${name}.__${key}__`);
    const roles = Object.fromEntries(["deployer", "developer", "initiator", "owner"].map((key) => [key, fact(key)]));
    return dictionary({ name, has_source: true, ...roles, submitted_at: fact("submitted") });
  },
  simulate_tx: (hex, { simulator }, { now, notRun }) => {
    const bytes = Buffer.from(hex, "hex");
    if (bytes.length * 2 !== hex.length) throw new ChainError("input", "the simulation must be JSON in hexadecimal");
    const text = bytes.toString();
    const request = { ...parseSimulation(text), now };
    return { type: "dict", text: simulationJson(parseJson(text), notRun ?? attempt(simulator!, request)) };
  },
  contracts: (argument, { state }) => dictionary(contractPage(argument, state)),
  validators_active: (_, { state }) => list(activeValidators(state)),
  state_patch_bundles: (_, { patchFiles = NO_PATCHES }) => list(patchBundles(patchFiles)),
  scheduled_state_patches: (height, { state, patchFiles = NO_PATCHES }) => list(patchesAt(height, state, patchFiles)),
  perf_status: (_, { performance }) => dictionary(performance!()),
  health: () => ({ type: "str", text: "OK" }),
  ping: () => dictionary({ status: "online" }),
};

/** These take microseconds whatever the state holds. So does `get`, for a short value. */
const QUICK_ROUTES = new Set(["get_next_nonce", "perf_status", "health", "ping"]);

export function splitPath(path: string): { route: string; argument: string } {
  const [start, route] = /^\/?([^/]*)\/?/.exec(path)!;
  return { route, argument: path.slice(start.length) };
}

export const isSimulation = (path: string): boolean => splitPath(path).route === "simulate_tx";

/** Whether the answer's cost is small and bounded, so that it may be given on the thread that runs blocks. */
export function isQuick(query: Query, state: StateView): boolean {
  const { route, argument } = splitPath(query.path);
  if (route === "p2p" || QUICK_ROUTES.has(route) || objection(query, state.head()?.height)) return true;
  return route === "get" && state.isShort(argument);
}

/** Answers from one commit. A query that cannot be answered has the code 1 and the reason in its log. */
export function answerQuery(query: Query, sources: QuerySources): Answer {
  const { route, argument } = splitPath(query.path);
  // CometBFT asks about each peer if `filter_peers` is set.
  if (route === "p2p") return { code: 0 };
  const state = sources.state.pinned();
  const height = state.head()?.height;
  // A message may quote half of a surrogate pair, and a protobuf string must be UTF-8.
  const refuse = (log: string): Answer => ({ code: 1, log: Buffer.from(log).toString(), height });
  const reason = objection(query, height);
  if (reason) return refuse(reason);
  try {
    const answer = query.prove ? proven(argument, state) : routed(query, { ...sources, state });
    const size = answer.value?.length ?? 0;
    if (size > QUERY_LIMITS.answer) return refuse(`The answer has ${size} bytes; the limit is ${QUERY_LIMITS.answer}`);
    return { ...answer, height };
  } catch (error) {
    if (error instanceof ChainError) return refuse(error.message);
    throw error;
  }
}

function objection({ path, height, prove }: Query, latest: number | undefined): string | undefined {
  const { route } = splitPath(path);
  const [size, limit] = [Buffer.byteLength(path), QUERY_LIMITS[route === "simulate_tx" ? "simulationPath" : "path"]];
  if (!Object.hasOwn(ROUTES, route)) return `Unknown query path: ${route.slice(0, 100)}`;
  if (size > limit) return `The path has ${size} bytes; the limit is ${limit}`;
  if (latest === undefined) return "The node has no state yet";
  if (height !== 0 && height !== latest) return `Only the state at the latest height, ${latest}, is kept`;
  return prove && route !== "get" ? "Only /get can give a proof" : undefined;
}

function routed(query: Query, sources: QuerySources): Answer {
  const { route, argument } = splitPath(query.path);
  const found = ROUTES[route](argument, sources, query);
  const key = route === "simulate_tx" ? undefined : Buffer.from(argument);
  return { code: 0, info: found?.type, key, value: found && Buffer.from(found.text) };
}

/** Gives the call's receipt, or the reason why it cannot be run. */
function attempt(simulator: Simulator, request: SimulationRequest): EncodedReceipt | string {
  try {
    return simulator.simulate(request);
  } catch (error) {
    if (error instanceof ChainError) return error.message;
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

function list(items: object[]): Found {
  return { type: "list", text: JSON.stringify(items) };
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

type Interface = ReturnType<typeof describe>;

/** By the version of the rules and the stored source. */
const interfaces = new LRUCache<string, Interface>({ maxSize: 8 << 20, sizeCalculation: (_, key) => key.length });

function interfaceOf(name: string, state: StateView): Interface | undefined {
  const encoded = state.get(`${name}.__source__`);
  if (encoded === undefined) return undefined;
  const rules = state.rules();
  const key = `${rules} ${encoded}`;
  if (interfaces.has(key)) return interfaces.get(key);
  const code = readValue(encoded);
  if (typeof code !== "string") return undefined;
  try {
    const described = describe(code, { rules });
    interfaces.set(key, described);
    return described;
  } catch (error) {
    // A genesis may hold a source that was never deployed.
    if (!(error instanceof CompileError)) throw error;
    throw new ChainError("input", `The source is not a valid contract: ${error.message.slice(0, 1000)}`);
  }
}
