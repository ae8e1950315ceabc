const INTERVAL_MS = 50;

/** Drops calls that come too soon after the last. It needs no timer, since a solve holds the event loop. */
export function throttled<Value>(report: (value: Value) => void): (value: Value) => void {
  let last = -Infinity;
  return (value) => {
    if (performance.now() - last < INTERVAL_MS) return;
    last = performance.now();
    report(value);
  };
}
