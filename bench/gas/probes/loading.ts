import type { AnyProbe } from "../probe.js";

export const probes: readonly AnyProbe[] = [];
