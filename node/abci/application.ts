import { type BlockResult, type Chain, ChainError, Turns } from "../../chain/index.js";
import { readValue } from "../../vm/index.js";
import { genesisOf, type LocalGenesis } from "./genesis.js";
import {
  type Answer,
  type Application,
  type Handlers,
  type Method,
  Proposal,
  type Request,
  type Response,
  type TransactionResult,
  toDate,
  toHex,
} from "./messages.js";
import { Admission } from "./pending.js";
import { Performance } from "./performance.js";
import { answerQuery, isQuick, type Query } from "./queries.js";
import { abciEvent, blockResults, refusalResult } from "./results.js";
import { StateSync, type StateSyncObserver } from "./state-sync.js";
import { evidenceOf, updateOf } from "./validators.js";

/** CometBFT writes this into every header. It does not follow the rules, which the state names and the root covers. */
export const APP_VERSION = 1;

/** What a node wants to hear of, for its log and its metrics. */
export interface Observer extends StateSyncObserver {
  called(method: Method, seconds: number): void;
  checked(result: TransactionResult, recheck: boolean): void;
  committed(block: BlockResult): void;
  /** Genesis, a block or a snapshot has left the state under this version of the rules. */
  ruled(version: number): void;
  /** A call failed that must not: the state may be behind the chain's, and the node has to stop. */
  failed(error: Error): void;
}

export interface ApplicationOptions {
  /** The release, as `Info` reports it. */
  version: string;
  genesis: LocalGenesis;
  nodeName?: string;
  /** Answers a costly query on another thread than the one that runs blocks. */
  answerElsewhere(query: Query): Promise<Answer>;
  maxPendingPerSender: number;
  /** CometBFT may prune all but this many blocks. By default it keeps them all. */
  blocksToKeep?: number;
  /** The `max_gas` of the genesis file. InitChain gives it too, but only before the first block. */
  maxGas?: number;
  /** The largest snapshot to take from peers. By default any. */
  maxSnapshotBytes?: number;
  /** Milliseconds from any start, by which leases on nonces end. */
  clock?: () => number;
  observer: Observer;
}

/** These run one at a time, whichever connection they came by: a restarted CometBFT must not see half a commit. */
const IN_TURN = new Set<Method>([
  "info",
  "initChain",
  "finalizeBlock",
  "commit",
  "offerSnapshot",
  "applySnapshotChunk",
]);

/** These leave a new state, whose next block may need rules or a patch that this node lacks. */
const CHANGES_STATE = new Set<Method>(["initChain", "commit", "applySnapshotChunk"]);
/** Before such a block, the answers about the last one get this long to leave. */
const LAST_ANSWERS_MS = 1000;

/** Kiln as an ABCI application. CometBFT drives it over a socket, and the development chain directly. */
export function createApplication(chain: Chain, options: ApplicationOptions): Application {
  const { observer } = options;
  const admission = new Admission(chain, { maxPerSender: options.maxPendingPerSender, clock: options.clock });
  admission.maxGas = options.maxGas ?? -1;
  const stateSync = new StateSync(chain, observer, options.maxSnapshotBytes ?? Infinity);
  const handlers = createHandlers(chain, admission, stateSync, options);
  const turns = new Turns();

  async function run<M extends Method>(method: M, request: Request<M>): Promise<Response<M>> {
    const started = performance.now();
    try {
      const response = await handlers[method](request);
      if (CHANGES_STATE.has(method)) lookAhead();
      return response;
    } catch (error) {
      if (!(error instanceof ChainError) || ["write", "format"].includes(error.code)) observer.failed(error as Error);
      throw error;
    } finally {
      observer.called(method, (performance.now() - started) / 1000);
    }
  }

  function lookAhead(): void {
    const { rules, obstacle } = chain;
    if (rules !== undefined) observer.ruled(rules);
    if (!obstacle) return;
    // The file of a patch may have come meanwhile.
    setTimeout(() => chain.obstacle && observer.failed(chain.obstacle), LAST_ANSWERS_MS).unref();
  }

  return {
    call: (method, request) => (IN_TURN.has(method) ? turns.take(() => run(method, request)) : run(method, request)),
    anticipate: (transactions) => chain.anticipate(transactions),
    forgetPending: () => admission.clear(),
    isSyncing: () => stateSync.isUnderWay,
  };
}

function createHandlers(
  chain: Chain,
  admission: Admission,
  stateSync: StateSync,
  options: ApplicationOptions,
): Handlers {
  const { observer, version, blocksToKeep } = options;
  const measured = new Performance(chain, options.nodeName);
  const sources = {
    state: chain.state,
    nextNonce: (sender: string) => admission.nextNonce(sender),
    performance: () => measured.status(),
  };
  let finalized: BlockResult | undefined;

  return {
    echo: ({ message }) => ({ message }),
    flush: () => ({}),

    info() {
      // Height 0 makes CometBFT repeat InitChain, which it needs if it crashed before saving the answer.
      const head = chain.state.hasBlock() ? chain.head! : { height: 0, root: new Uint8Array() };
      return { data: "kiln", version, appVersion: APP_VERSION, height: head.height, appHash: head.root };
    },

    async initChain(request) {
      const head = await chain.initialize(genesisOf(request, options.genesis));
      admission.clear();
      admission.maxGas = request.consensus?.block?.maxGas ?? admission.maxGas;
      stateSync.end();
      return { appHash: head.root };
    },

    async query(request) {
      try {
        return isQuick(request, chain.state) ? answerQuery(request, sources) : await options.answerElsewhere(request);
      } catch (error) {
        // A query changes nothing, so a fault in one is no reason to stop a validator.
        observer.warn(`A query failed: ${(error as Error).message}`);
        return { code: 1, log: `The query failed: ${(error as Error).message}` };
      }
    },

    checkTx({ tx, recheck }) {
      try {
        const result = admission.check(tx, recheck);
        observer.checked(result, recheck);
        return result;
      } catch (error) {
        // A check changes no state either, and anyone can ask for one.
        observer.warn(`A check failed: ${(error as Error).message}`);
        return refusalResult({ code: "shape", message: `the node cannot check it: ${(error as Error).message}` });
      }
    },

    async prepareProposal({ txs, maxTxBytes }) {
      const chosen = await chain.select(txs, { maxBytes: maxTxBytes });
      if (sizeInBlock(chosen) <= maxTxBytes) return { txs: chosen };
      // Cutting off the last to arrive would undo the chain's fair choice, so it chooses again, with less room.
      const framing = sizeInBlock(chosen) - chosen.reduce((sum, { length }) => sum + length, 0);
      return { txs: await chain.select(chosen, { maxBytes: Math.max(maxTxBytes - framing, 0) }) };
    },

    async processProposal({ txs, height }) {
      const refusal = await chain.validate(txs);
      if (refusal)
        observer.warn(`Rejected a proposal for height ${height}: transaction ${refusal.index}: ${refusal.message}`);
      return { result: refusal ? Proposal.reject : Proposal.accept };
    },

    extendVote: () => ({}),
    verifyVoteExtension: () => ({ result: Proposal.accept }),

    async finalizeBlock({ txs, misbehavior, height, time, hash }) {
      const header = { height, time: toDate(time), hash: toHex(hash) };
      finalized = await chain.execute({ ...header, transactions: txs, evidence: evidenceOf(misbehavior) });
      const events = finalized.events.map((text) => abciEvent(readValue(text)));
      const validatorUpdates = finalized.validatorUpdates.map(updateOf);
      return { results: blockResults(finalized.outcomes), events, validatorUpdates, appHash: finalized.root };
    },

    async commit() {
      const { height } = await chain.commit();
      admission.afterCommit(finalized!.outcomes);
      stateSync.end();
      measured.add(finalized!);
      observer.committed(finalized!);
      finalized = undefined;
      if (blocksToKeep === undefined) return { retainHeight: 0 };
      // A peer that restores one of our snapshots needs the blocks from its height on.
      const heights = chain.snapshots.recentHeights(height);
      return { retainHeight: Math.max(0, Math.min(height - blocksToKeep + 1, ...heights)) };
    },

    listSnapshots: () => stateSync.list(),
    offerSnapshot: (request) => stateSync.offer(request),
    loadSnapshotChunk: (request) => stateSync.load(request),
    applySnapshotChunk: (request) => stateSync.apply(request),
  };
}

/** CometBFT counts each transaction with its protobuf tag and length. */
function sizeInBlock(txs: readonly Uint8Array[]): number {
  return txs.reduce((sum, { length }) => sum + 1 + Math.ceil((32 - Math.clz32(length)) / 7) + length, 0);
}
