export interface Spread {
  readonly median: number;
  readonly least: number;
  readonly greatest: number;
}

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const spreadOf = (samples: readonly number[]): Spread => ({
  median: median(samples),
  least: Math.min(...samples),
  greatest: Math.max(...samples),
});

export function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
