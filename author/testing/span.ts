const SECONDS = { weeks: 604_800, days: 86_400, hours: 3600, minutes: 60, seconds: 1 };

/** How far to move a chain on. `blocks` is 1 unless given. */
export type Span = { readonly [unit in keyof typeof SECONDS | "blocks"]?: number };

export function secondsOf(time: Omit<Span, "blocks">): number {
  let seconds = 0;
  for (const [unit, count = 0] of Object.entries(time)) {
    if (!Object.hasOwn(SECONDS, unit)) {
      throw new TypeError(
        `There is no unit ${JSON.stringify(unit)}; there are blocks, ${Object.keys(SECONDS).join(", ")}`,
      );
    }
    seconds += count * SECONDS[unit as keyof typeof SECONDS];
  }
  return seconds;
}
