const REPORT_MILLISECONDS = 1000;

/** Prints lines on standard error, at most one a second. `quietSince` holds the first back too, for work that may be short. */
export function progressReporter(quietSince = -Infinity): (line: string) => void {
  let reported = quietSince;
  return (line) => {
    if (performance.now() < reported + REPORT_MILLISECONDS) return;
    reported = performance.now();
    console.error(line);
  };
}
