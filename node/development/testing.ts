// Routes by which a test steers the development chain. CometBFT has no such thing, so no network has them.
import { resolve } from "node:path";
import type { Chain } from "../../chain/index.js";
import type { Home } from "../home.js";
import type { Clock } from "./clock.js";
import { type Parameters, RpcError } from "./parameters.js";
import type { Sequencer } from "./sequencer.js";
import { type Routes, route } from "./server.js";

const MOST = { blocks: 10_000, snapshots: 10_000 };
const TIME = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?(Z|[+-]\d\d:\d\d)?$/;

interface Snapshot {
  id: number;
  height: number;
  ahead: number;
}

export function createTestingRoutes(chain: Chain, sequencer: Sequencer, clock: Clock, home: Home): Routes {
  /** Oldest first. */
  const snapshots: Snapshot[] = [];
  let lastId = 0;
  const standing = (): object => ({
    height: String(chain.head!.height),
    time: new Date(clock.after(chain.head!.time)).toISOString(),
  });

  return {
    // The command reads the funded keys from there, so that no private key crosses a socket.
    dev_home: route([], () => ({ directory: resolve(home.directory) })),

    dev_increase_time: route(["seconds"], (parameters) =>
      sequencer.between(() => {
        clock.set(clock.after(chain.head!.time) + 1000 * required(parameters, "seconds"), chain.head!.time);
        return standing();
      }),
    ),

    dev_set_time: route(["time"], (parameters) =>
      sequencer.between(() => {
        clock.set(timeOf(parameters), chain.head!.time);
        return standing();
      }),
    ),

    dev_mine: route(["blocks"], async (parameters) => {
      const blocks = parameters.whole("blocks") ?? 1;
      if (blocks > MOST.blocks) throw new RpcError("parameters", `blocks must be at most ${MOST.blocks}`);
      for (let made = 0; made < blocks; made++) await sequencer.makeEmptyBlock();
      return standing();
    }),

    dev_snapshot: route([], () =>
      sequencer.between(() => {
        if (snapshots.length >= MOST.snapshots)
          throw new RpcError("internal", `there are ${MOST.snapshots} snapshots already`);
        snapshots.push({ id: ++lastId, height: chain.head!.height, ahead: clock.ahead });
        chain.changesets.hold(snapshots, snapshots[0].height);
        return { id: String(lastId), ...standing() };
      }),
    ),

    dev_revert: route(["id"], (parameters) =>
      sequencer.between(async () => {
        const id = required(parameters, "id");
        const index = snapshots.findIndex((snapshot) => snapshot.id === id);
        if (index < 0) {
          throw new RpcError(
            "parameters",
            `there is no snapshot ${id}: a restart or a return to an earlier one ends it`,
          );
        }
        await sequencer.revert(snapshots[index].height);
        clock.ahead = snapshots[index].ahead;
        snapshots.length = index + 1;
        return standing();
      }),
    ),
  };
}

function required(parameters: Parameters, name: string): number {
  const value = parameters.whole(name);
  if (value !== undefined) return value;
  throw new RpcError("parameters", `${name} must be a whole number`);
}

/** Seconds since 1970, or a time in ISO 8601, which is in UTC unless it says otherwise. */
function timeOf(parameters: Parameters): number {
  const text = parameters.scalar("time");
  if (/^\d{1,12}$/.test(text)) return 1000 * Number(text);
  const [, day, clock = "T00:00", zone = "Z"] = TIME.exec(text) ?? [];
  const time = Date.parse(day + clock + zone);
  // JavaScript takes the 30th of February for a day in March.
  if (!Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time;
  throw new RpcError("parameters", 'time must be seconds since 1970, or such as "2030-01-31T12:00:00Z"');
}
