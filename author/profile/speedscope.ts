import type { CallNode, Site } from "./recorder.js";

/** An evented profile whose clock is gas. Its size is linear in the call tree's, however deep that is. */
export function toSpeedscope(root: CallNode, pathOf?: (contract: string) => string | undefined): string {
  const frames = new Map<Site, number>();
  const events: { type: "O" | "C"; frame: number; at: number }[] = [];
  let at = 0;
  const visit = ({ site, callees, gas }: CallNode): void => {
    const frame = frames.get(site) ?? frames.size;
    frames.set(site, frame);
    events.push({ type: "O", frame, at });
    at += gas;
    for (const callee of callees.values()) visit(callee);
    events.push({ type: "C", frame, at });
  };
  visit(root);
  return JSON.stringify({
    $schema: "https://www.speedscope.app/file-format-schema.json",
    exporter: "kiln",
    shared: {
      frames: Array.from(frames.keys(), ({ contract, function: name, line }) =>
        contract ? { name: `${contract}.${name}`, file: pathOf?.(contract) ?? contract, line } : { name },
      ),
    },
    profiles: [{ type: "evented", name: "gas", unit: "none", startValue: 0, endValue: at, events }],
  });
}
