import { InputError, type InputPlace } from '../base/input-error.ts';
import { withCommas } from '../base/number-text.ts';
import { MIB } from '../base/units.ts';

/** Bounds on input, far above real use. Past them a file is refused before it can exhaust time or memory. */
export const LIMITS = {
  /** A file that is read whole. Larger tables are streamed. */
  fileBytes: 500 * MIB,
  /** All that is unpacked from one archive. */
  unzippedBytes: 500 * MIB,
  /** Lines of a file that is read whole. */
  lines: 10_000_000,
  /** Characters in one row of a table. */
  rowLength: 1_000_000,
  /** Rows times columns of one sheet of a workbook. */
  sheetCells: 5_000_000,
  patches: 500_000,
  traceVertices: 5_000_000,
} as const;

export function checkCount(count: number, limit: number, what: string, place: InputPlace): void {
  if (count > limit) throw new InputError(`There are more than ${withCommas(limit)} ${what}, the limit.`, place);
}

export function checkSize(bytes: number, limit: number, what: string, place: InputPlace): void {
  if (bytes > limit) throw new InputError(`${what} is larger than ${Math.round(limit / MIB)} MiB, the limit.`, place);
}
