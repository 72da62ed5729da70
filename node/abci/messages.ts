/** The messages of schema.ts as they are decoded: every request field is present, and 64-bit integers are numbers. */

type Empty = Record<never, never>;

export interface Timestamp {
  seconds: number;
  nanos: number;
}

export interface AbciEvent {
  type: string;
  attributes: { key: string; value: string; index: boolean }[];
}

/** CometBFT hashes `code`, `data`, `gasWanted` and `gasUsed` into the next header, but not `log` or `events`. */
export interface TransactionResult {
  code: number;
  data?: Uint8Array;
  log?: string;
  gasWanted?: number;
  gasUsed?: number;
  events?: AbciEvent[];
}

export interface Answer {
  code: number;
  log?: string;
  info?: string;
  key?: Uint8Array;
  value?: Uint8Array;
  proofOps?: { ops: { type: string; key: Uint8Array; data: Uint8Array }[] };
  height?: number;
}

export interface SnapshotSummary {
  height: number;
  format: number;
  chunks: number;
  hash: Uint8Array;
  metadata: Uint8Array;
}

export interface ValidatorUpdate {
  key: { ed25519?: Uint8Array } | null;
  power: number;
}

export interface Misbehavior {
  /** 1 for a duplicate vote, and 2 for an attack on light clients. */
  type: number;
  validator: { address: Uint8Array } | null;
  height: number;
  time?: Timestamp | null;
  totalPower?: number;
}

interface BlockMessage {
  txs: Uint8Array[];
  misbehavior?: Misbehavior[];
  hash: Uint8Array;
  height: number;
  time: Timestamp | null;
}

export const Proposal = { accept: 1, reject: 2 } as const;
export const Offer = { accept: 1, abort: 2, reject: 3, rejectFormat: 4 } as const;
export const Chunk = { accept: 1, abort: 2, retry: 3, retrySnapshot: 4, rejectSnapshot: 5 } as const;

/** Each method's request and response. */
interface Methods {
  echo: [{ message: string }, { message: string }];
  flush: [Empty, Empty];
  info: [Empty, { data: string; version: string; appVersion: number; height: number; appHash: Uint8Array }];
  initChain: [
    {
      time: Timestamp | null;
      chainId: string;
      appState: Uint8Array;
      initialHeight: number;
      validators?: ValidatorUpdate[];
      consensus?: { block: { maxGas: number } | null } | null;
    },
    { appHash: Uint8Array },
  ];
  query: [{ path: string; height: number; prove: boolean }, Answer];
  checkTx: [{ tx: Uint8Array; recheck: boolean }, TransactionResult];
  prepareProposal: [{ maxTxBytes: number; txs: Uint8Array[] }, { txs: Uint8Array[] }];
  processProposal: [BlockMessage, { result: number }];
  extendVote: [Empty, Empty];
  verifyVoteExtension: [Empty, { result: number }];
  finalizeBlock: [
    BlockMessage,
    { events: AbciEvent[]; results: TransactionResult[]; validatorUpdates: ValidatorUpdate[]; appHash: Uint8Array },
  ];
  commit: [Empty, { retainHeight: number }];
  listSnapshots: [Empty, { snapshots: SnapshotSummary[] }];
  offerSnapshot: [{ snapshot: SnapshotSummary | null; appHash: Uint8Array }, { result: number }];
  loadSnapshotChunk: [{ height: number; format: number; index: number }, { chunk?: Uint8Array }];
  applySnapshotChunk: [
    { index: number; chunk: Uint8Array; sender: string },
    { result: number; refetchChunks?: number[]; rejectSenders?: string[] },
  ];
}

export type Method = keyof Methods;
export type Request<M extends Method> = Methods[M][0];
export type Response<M extends Method> = Methods[M][1];
export type Handlers = { [M in Method]: (request: Request<M>) => Response<M> | Promise<Response<M>> };

export interface Application {
  call<M extends Method>(method: M, request: Request<M>): Promise<Response<M>>;
  /** These are about to be checked, so other threads may begin on their signatures. */
  anticipate(transactions: readonly Uint8Array[]): void;
  /** The consensus engine has gone, and its pool of pending transactions with it. */
  forgetPending(): void;
  /** Whether snapshots have been offered, and none of them has been restored yet. */
  isSyncing(): boolean;
}

export function toDate(time: Timestamp | null): Date {
  return new Date(time ? time.seconds * 1000 + Math.floor(time.nanos / 1e6) : 0);
}

export function toTimestamp(date: Date): Timestamp {
  const seconds = Math.floor(date.getTime() / 1000);
  return { seconds, nanos: (date.getTime() - seconds * 1000) * 1e6 };
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex").toUpperCase();
}
