import { afterAll, beforeAll } from "vitest";
import { Postgres } from "#dist/bench/node/postgres.js";

/** One server for the tests of a file. */
export function usePostgres() {
  const held = {};
  beforeAll(async () => {
    held.server = await Postgres.create();
  });
  afterAll(() => held.server.close());
  return () => held.server;
}

/** Gives developers a tenth of each fee, from genesis on. */
export const withDeveloperShare = (genesis) => {
  const rewards = genesis.app_state.contracts.find(({ name }) => name === "rewards");
  rewards.args.shares = ["0.6", "0.3", "0", "0.1"].map((share) => ({ __fixed__: share }));
  return genesis;
};
