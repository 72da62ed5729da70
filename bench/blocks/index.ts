import { benchSpeculation } from "./speculation.js";
import { benchTransfers } from "./transfers.js";

export const PARTS = {
  transfers: () => benchTransfers([100_000]),
  scale: () => benchTransfers([100_000, 1_000_000]),
  independent: () => benchSpeculation("independent heavy calls"),
  hot: async () => {
    await benchSpeculation("heavy calls on one key");
    await benchSpeculation("light calls on one key");
  },
};

/** "scale" includes "transfers". */
export async function benchBlocks(parts: (keyof typeof PARTS)[] = ["scale", "independent", "hot"]): Promise<void> {
  for (const part of parts) await PARTS[part]();
}
