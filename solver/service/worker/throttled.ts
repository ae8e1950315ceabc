import type { OnProgress, Progress } from '../../base/progress.ts';

const INTERVAL_MS = 50;

/** Drops calls that come too soon after the last. It needs no timer, since a solve holds the event loop. */
export function throttled<Report extends Progress>(report: OnProgress<Report>): OnProgress<Report> {
  let last = -Infinity;
  return (progress) => {
    if (performance.now() - last < INTERVAL_MS) return;
    last = performance.now();
    report(progress);
  };
}
