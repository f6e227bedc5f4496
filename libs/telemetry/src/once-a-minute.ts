const MINUTE_MS = 60_000;

/** In an outage everything fails alike, and a line for each failure would bury the rest of the log. */
export function onceAMinute(report: (error: unknown) => void): (error: unknown) => void {
  let reportedAt = -Infinity;
  return (error) => {
    if (performance.now() - reportedAt < MINUTE_MS) return;
    reportedAt = performance.now();
    report(error);
  };
}
