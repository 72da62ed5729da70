import { decodeManifest, encodeManifest, manifestHash } from "../../chain/index.js";
import { Chunk, Offer, type Request } from "../../node/index.js";
import type { Random } from "../fuzz/random.js";
import { demand } from "./fault.js";
import type { Replica } from "./replica.js";

export type Snapshot = NonNullable<Request<"offerSnapshot">["snapshot"]>;

const FORGERIES = [{ blockHash: "0" }, { time: "0000-01-01T00:00:00Z" }, { chainId: "other" }, { format: 2 }];

/**
 * Restores a peer's snapshot as CometBFT would, among peers that forge manifests and damage chunks. `appHash` is the
 * one that the chain has at the snapshot's height. `meanwhile` runs before each chunk.
 */
export async function stateSync(
  random: Random,
  { application, name }: Replica,
  peer: Replica,
  { snapshot, appHash }: { snapshot: Snapshot; appHash: Uint8Array },
  meanwhile: () => void,
): Promise<void> {
  async function restore(offered: Snapshot): Promise<boolean> {
    const { result } = await application.call("offerSnapshot", { snapshot: offered, appHash });
    demand(result !== Offer.abort, `${name} let an offer end its state sync`);
    if (result !== Offer.accept) return false;
    for (let index = 0; index < offered.chunks; index++) {
      meanwhile();
      const { chunk } = await peer.application.call("loadSnapshotChunk", { ...snapshot, index });
      demand(chunk, `${peer.name} lists snapshot ${snapshot.height}, and lacks its chunk ${index}`);
      if (random.oneIn(5)) {
        const verdict = await application.call("applySnapshotChunk", { index, chunk: chunk.slice(1), sender: "liar" });
        demand(verdict.result === Chunk.retry, `${name} answered a damaged chunk with ${verdict.result}`);
      }
      const verdict = await application.call("applySnapshotChunk", { index, chunk, sender: peer.name });
      if (verdict.result === Chunk.rejectSnapshot) return false;
      demand(verdict.result === Chunk.accept, `${name} answered chunk ${index} with ${verdict.result}`);
    }
    return true;
  }

  if (random.oneIn(2)) {
    const forgery = random.pick(FORGERIES);
    const manifest = { ...decodeManifest(snapshot.metadata), ...forgery };
    const forged = { ...snapshot, metadata: encodeManifest(manifest), hash: manifestHash(manifest) };
    demand(!(await restore(forged)), `${name} restored a snapshot with ${JSON.stringify(forgery)}`);
  }
  demand(await restore(snapshot), `${name} rejected the good snapshot ${snapshot.height} of ${peer.name}`);
}
