import type { Goal, SuiteOptions } from "../goal.js";
import { benchRewards } from "./rewards.js";
import { benchSpeculation } from "./speculation.js";
import { benchTransfers } from "./transfers.js";

export async function benchBlocks(options: SuiteOptions): Promise<Goal[]> {
  return [...(await benchTransfers(options)), ...(await benchRewards(options)), ...(await benchSpeculation(options))];
}
