import {
  type Chain,
  ChainError,
  decodeManifest,
  encodeManifest,
  type Head,
  type Manifest,
  manifestHash,
  type Restore,
  SNAPSHOT_FORMAT,
} from "../../chain/index.js";
import { Chunk, Offer, type Request, type Response, type SnapshotSummary } from "./messages.js";

export interface StateSyncObserver {
  restored(head: Head): void;
  /** Something that a peer sent was refused. */
  warn(message: string): void;
  failed(error: Error): void;
}

/** CometBFT drops a peer that sends a longer message. These leave room for the rest of it. */
const MOST_BYTES = { chunk: 15_999_000, manifest: 3_999_000 };
/** What FinalizeBlock makes of a block's hash. No header vouches for it, and only simulations see it. */
const BLOCK_HASH = /^(?:[0-9A-F]{2}){0,64}$/;

/**
 * The four state-sync calls. All that peers send is untrusted; only the offer's app hash has been verified, for the
 * offer's height. CometBFT gives up at an exception or an abort, so no peer must be able to bring about either. And it
 * never offers a rejected snapshot again, so a fault of this node's must not be answered with a rejection.
 */
export class StateSync {
  isUnderWay = false;
  private restore: Restore | undefined;
  private receivedBytes = 0;
  /** The peers whose chunks fitted the manifest, and who have therefore vouched for it. */
  private readonly senders = new Set<string>();

  constructor(
    private readonly chain: Chain,
    private readonly observer: StateSyncObserver,
    private readonly maxBytes: number,
  ) {}

  list(): Response<"listSnapshots"> {
    const snapshots = this.serving(() => this.chain.snapshots.list().map(summarize)) ?? [];
    return { snapshots: snapshots.filter(({ metadata }) => metadata.length <= MOST_BYTES.manifest) };
  }

  load({ height, format, index }: Request<"loadSnapshotChunk">): Response<"loadSnapshotChunk"> {
    const chunk =
      format === SNAPSHOT_FORMAT ? this.serving(() => this.chain.snapshots.chunk(height, index)) : undefined;
    if (!chunk || chunk.length <= MOST_BYTES.chunk) return { chunk };
    this.observer.warn(`Chunk ${index} of snapshot ${height} is too large for state sync: pass on a snapshot file`);
    return {};
  }

  offer({ snapshot, appHash }: Request<"offerSnapshot">): Response<"offerSnapshot"> {
    this.abandon();
    this.isUnderWay = true;
    if (!snapshot) return { result: Offer.reject };
    if (snapshot.format !== SNAPSHOT_FORMAT) return { result: Offer.rejectFormat };
    try {
      const manifest = decodeManifest(snapshot.metadata);
      const { height, chunks, hash } = summarize(manifest);
      if (height !== snapshot.height || chunks !== snapshot.chunks || Buffer.compare(hash, snapshot.hash) !== 0) {
        return this.reject(Offer.reject, "its manifest describes another snapshot");
      }
      if (height === 0 || !BLOCK_HASH.test(manifest.blockHash)) {
        return this.reject(Offer.reject, "its manifest does not describe a block");
      }
      this.restore = this.chain.restore(manifest, { root: appHash });
      return { result: Offer.accept };
    } catch (error) {
      if (!(error instanceof ChainError)) throw error;
      return this.reject(Offer.reject, error.message);
    }
  }

  async apply({ index, chunk, sender }: Request<"applySnapshotChunk">): Promise<Response<"applySnapshotChunk">> {
    if (!this.restore) return { result: Chunk.retrySnapshot };
    let head: Head;
    try {
      const { missing } = this.restore;
      this.restore.add(index, chunk);
      if (sender) this.senders.add(sender);
      if (this.restore.missing < missing) this.receivedBytes += chunk.length;
      if (this.receivedBytes > this.maxBytes) {
        return this.reject(Chunk.rejectSnapshot, `it is larger than snapshot_max_bytes, which is ${this.maxBytes}`);
      }
      if (this.restore.missing > 0) return { result: Chunk.accept };
      head = await this.restore.finish();
    } catch (error) {
      return this.verdictOn(error as Error, index, sender);
    }
    this.end();
    this.observer.restored(head);
    return { result: Chunk.accept };
  }

  /** The node has a state that CometBFT goes on from. */
  end(): void {
    this.abandon();
    this.isUnderWay = false;
  }

  private verdictOn(error: Error, index: number, sender: string): Response<"applySnapshotChunk"> {
    const code = error instanceof ChainError ? error.code : undefined;
    if (code === "chunk") {
      this.observer.warn(`Asking for a chunk again: ${error.message}`);
      return { result: Chunk.retry, refetchChunks: [index], rejectSenders: sender ? [sender] : [] };
    }
    if (code === "snapshot") {
      // These peers could otherwise offer one false snapshot after another.
      const rejectSenders = [...this.senders];
      return { ...this.reject(Chunk.rejectSnapshot, error.message), rejectSenders };
    }
    this.observer.failed(error);
    return { result: Chunk.abort };
  }

  /** Any peer may ask for snapshots, so a file that cannot be read must not stop the node. */
  private serving<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.observer.warn(`Cannot serve a snapshot: ${(error as Error).message}`);
      return undefined;
    }
  }

  private reject(result: number, reason: string): { result: number } {
    this.abandon();
    this.observer.warn(`Rejected a snapshot: ${reason.slice(0, 1000)}`);
    return { result };
  }

  private abandon(): void {
    this.restore?.abort();
    this.restore = undefined;
    this.receivedBytes = 0;
    this.senders.clear();
  }
}

function summarize(manifest: Manifest): SnapshotSummary {
  const { height, format, chunks } = manifest;
  return { height, format, chunks: chunks.length, hash: manifestHash(manifest), metadata: encodeManifest(manifest) };
}
