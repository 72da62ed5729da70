import { Counter, Gauge, type Registry } from "prom-client";
import type { Listeners } from "./index.js";
import type { ListenerHealth } from "./supervisor.js";

const METRICS: [
  kind: typeof Gauge | typeof Counter,
  name: string,
  help: string,
  read: (of: ListenerHealth) => number,
][] = [
  [Gauge, "up", "0 while a listener is failing, and otherwise 1", ({ status }) => Number(status !== "failing")],
  [Counter, "restarts_total", "Restarts of a listener after a failure", ({ restarts }) => restarts],
  [Gauge, "pending", "A listener's ballots that the chain has not confirmed", ({ pending }) => pending],
];

export function measureListeners(listeners: Listeners, registry: Registry): void {
  for (const [Metric, name, help, read] of METRICS) {
    const collect = (): void => {
      metric.reset();
      for (const [listener, health] of Object.entries(listeners.health)) metric.inc({ listener }, read(health));
    };
    const metric = new Metric({
      name: `kiln_listener_${name}`,
      help,
      labelNames: ["listener"],
      registers: [registry],
      collect,
    });
  }
}
