import { stat } from 'node:fs/promises';
import { AmbiguousInput, InputError, type ReadOptions } from '../base/input-error.ts';
import { looksLikeGamraInput } from './gamra-input.ts';
import { sniffMedium } from './media/sniff.ts';
import { sniffObservations } from './observations/read-observations.ts';
import { isPointList } from './point-table.ts';
import { sniffSlip } from './slip/sniff.ts';
import { decodeText } from './text/decode.ts';
import { peek } from './text/head.ts';
import { sniffTraces } from './traces/sniff.ts';

export const FILE_KINDS = {
  slip: 'A slip model or a fault mesh',
  traces: 'Fault traces',
  medium: 'A velocity model',
  observations: 'GNSS or InSAR observations',
  points: 'Points at which to give the result',
  study: 'A Slipfield study',
  input: 'A Gamra .input file',
};

export type FileKind = keyof typeof FILE_KINDS;

/** What a file holds, by its content. A bare table of numbers could be anything, so then the user is asked. */
export async function detect(file: string, options: ReadOptions = {}): Promise<FileKind> {
  // Only a medium comes as a folder: a stack of slices.
  if ((await stat(file).catch(() => undefined))?.isDirectory()) return 'medium';
  const head = await peek(file, options);
  if (/^\s*\{/.test(head.text) && (/"slipfield-study"/.test(head.text) || /\.slipfield\.json$/i.test(file)))
    return 'study';
  if (looksLikeGamraInput(head.text)) return 'input';
  if (sniffSlip(head)) return 'slip';
  const medium = await sniffMedium(file, options);
  if (medium !== 'crust1' && sniffTraces(head)) return 'traces';
  if (head.table && isPointList(head.table)) return 'points';
  // Offsets can look like speeds, so their titles come first.
  if ((!medium || medium === 'table') && sniffObservations(head)) return 'observations';
  // Media and GMT's surface grids are both netCDF, and only the name tells them apart unopened.
  if (medium) return medium === 'netcdf' && /\.grd$/i.test(file) ? 'observations' : 'medium';

  decodeText(head.bytes, file);
  if (!head.table || head.table.rows[0].cells.length < 2)
    throw new InputError(
      'This is not a slip model, fault mesh, file of traces, velocity model, table or study in a known format.',
      { file },
    );
  const choices = (['slip', 'traces', 'medium', 'observations', 'points'] as const).map((value) => ({
    value,
    label: FILE_KINDS[value],
  }));
  throw new AmbiguousInput([{ option: 'kind', prompt: 'This is a table of numbers. What does it hold?', choices }], {
    file,
  });
}
