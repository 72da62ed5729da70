import type { Chain } from "../chain/index.js";

export interface PatchHealth {
  patch_id: string;
  height: number;
  bundle_hash: string | undefined;
  available: boolean;
}

/** Warns of each approved patch whose file the node lacks, from the moment of its approval. */
export function warnOfPatches(chain: Chain, warn: (message: string) => void): void {
  for (const { lack } of chain.comingPatches())
    if (lack) warn(`This node will stop unless it is given a file: ${lack}`);
}

export function patchHealth(chain: Chain): PatchHealth[] {
  return chain
    .comingPatches()
    .map(({ id, height, hash, lack }) => ({ patch_id: id, height, bundle_hash: hash, available: !lack }));
}
