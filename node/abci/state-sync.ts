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
}

/** The four state-sync calls. All that peers send is untrusted; only the offer's app hash has been verified. */
export class StateSync {
  private restore: Restore | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly observer: StateSyncObserver,
  ) {}

  list(): Response<"listSnapshots"> {
    return { snapshots: this.chain.snapshots.list().map(summarize) };
  }

  load({ height, format, index }: Request<"loadSnapshotChunk">): Response<"loadSnapshotChunk"> {
    return { chunk: format === SNAPSHOT_FORMAT ? this.chain.snapshots.chunk(height, index) : undefined };
  }

  offer({ snapshot, appHash }: Request<"offerSnapshot">): Response<"offerSnapshot"> {
    this.abandon();
    if (!snapshot) return { result: Offer.reject };
    if (snapshot.format !== SNAPSHOT_FORMAT) return { result: Offer.rejectFormat };
    try {
      const manifest = decodeManifest(snapshot.metadata);
      const { height, chunks, hash } = summarize(manifest);
      if (height !== snapshot.height || chunks !== snapshot.chunks || Buffer.compare(hash, snapshot.hash) !== 0) {
        return this.reject(Offer.reject, "its manifest describes another snapshot");
      }
      this.restore = this.chain.restore(manifest, { root: appHash });
      return { result: Offer.accept };
    } catch (error) {
      if (!(error instanceof ChainError)) throw error;
      return this.reject(Offer.reject, error.message);
    }
  }

  async apply({ index, chunk, sender }: Request<"applySnapshotChunk">): Promise<Response<"applySnapshotChunk">> {
    if (!this.restore) return { result: Chunk.abort };
    let head: Head;
    try {
      this.restore.add(index, chunk);
      if (this.restore.missing > 0) return { result: Chunk.accept };
      head = await this.restore.finish();
    } catch (error) {
      if (!(error instanceof ChainError)) throw error;
      if (error.code !== "chunk") return this.reject(Chunk.rejectSnapshot, error.message);
      this.observer.warn(`Asking for a chunk again: ${error.message}`);
      return { result: Chunk.retry, refetchChunks: [index], rejectSenders: sender ? [sender] : [] };
    }
    this.restore = undefined;
    this.observer.restored(head);
    return { result: Chunk.accept };
  }

  private reject(result: number, reason: string): { result: number } {
    this.abandon();
    this.observer.warn(`Rejected a snapshot: ${reason}`);
    return { result };
  }

  private abandon(): void {
    this.restore?.abort();
    this.restore = undefined;
  }
}

function summarize(manifest: Manifest): SnapshotSummary {
  const { height, format, chunks } = manifest;
  return { height, format, chunks: chunks.length, hash: manifestHash(manifest), metadata: encodeManifest(manifest) };
}
