/** A measured number and the limit that it must keep: one line of the table that `slipfield verify` prints. */
export interface Measurement {
  measure: string;
  value: number;
  bound: 'at most' | 'at least';
  limit: number;
}

export interface Check {
  name: string;
  run(threads?: number): Promise<Measurement[]>;
}

const bounded =
  (bound: Measurement['bound']) =>
  (measure: string, value: number, limit: number): Measurement => ({ measure, value, bound, limit });
export const atMost = bounded('at most');
export const atLeast = bounded('at least');
export const holds = ({ value, bound, limit }: Measurement): boolean =>
  bound === 'at most' ? value <= limit : value >= limit;

/** The order p of an error that goes as h^p, from two errors `levels` apart. */
export const orderOf = (coarse: number, fine: number, levels: number): number => Math.log2(coarse / fine) / levels;

/** NaN if any value is, so that a hole in the solution fails its check. */
export const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));
