/** The subfault table of the USGS and UCSB finite-fault inversions: basic_inversion.param. */
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { sum } from '../../earth/moment.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { cellNumber, splitRows } from '../text/table.ts';
import { checked, checkLastRow, checkPatchCount, checkStatedCount, type SlipContent, tilesPlane } from './checks.ts';
import { headerNumber, splitBlocks } from './header.ts';

export const PARAM_SEGMENT = /^[\s"]*#\s*Fault_segment\s*=/i;
const TITLES = /^[\s"]*#\s*Lat\W+Lon\W+depth\W+slip/i;
const MOMENT_COLUMN = 10;
const NM_PER_DYNE_CM = 1e-7;

export function parseUsgsParam({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const { header, blocks } = splitBlocks(lines, PARAM_SEGMENT);
  const warnings = checkStatedCount(blocks.length, headerNumber(header, 'fault_segments'), 'segments', {
    file,
    line: lines.length,
  });
  const segments = blocks.map((block) => readSegment(block, file, options, warnings));
  const patches = segments.flatMap((segment) => segment.patches);
  checkPatchCount(patches.length, { file });
  if (!segments.every((segment) => tilesPlane(segment.patches)))
    warnings.push({ cause: "The subfaults' positions do not fit their stated strike and size." });
  const statedMomentNm = sum(segments.map(({ momentNm }) => momentNm)) || undefined;
  return { coordinates: 'geographic', patches, statedMomentNm, warnings };
}

function readSegment(
  block: Line[],
  file: string,
  options: ReadOptions,
  warnings: Message[],
): { patches: RectanglePatch[]; momentNm: number } {
  const [nx, lengthKm, ny, widthKm] = ['nx\\S*?', 'Dx', 'ny\\S*?', 'Dy'].map((key) =>
    headerNumber(block.slice(0, 1), key),
  );
  if (!nx || !ny || !lengthKm || !widthKm)
    throw new InputError('The segment does not give nx, Dx, ny and Dy.', { file, line: block[0].number });
  const at = block.findIndex(({ text }) => TITLES.test(text));
  const rows = at < 0 ? [] : block.slice(at).filter(({ text }) => !isComment(text) && !isBlank(text));
  warnings.push(...checkStatedCount(rows.length, nx * ny, 'subfaults', { file, line: block[block.length - 1].number }));
  const table = splitRows(rows, file, options);
  checkLastRow(table);

  const patches = table.rows.map((row) => {
    const [lat, lon, depthKm, slipCm, rakeDeg, strikeDeg, dipDeg] = [
      'latitude',
      'longitude',
      'depth',
      'slip',
      'rake',
      'strike',
      'dip',
    ].map((what, column) => cellNumber(table, row, column, `the ${what}`));
    const geometry = { position: [lon, lat, depthKm], anchor: 'centre', lengthKm, widthKm, strikeDeg, dipDeg } as const;
    return checked({ shape: 'rectangle', ...geometry, slipM: slipCm / 100, rakeDeg, openingM: 0 }, 'geographic', {
      file,
      line: row.line,
    });
  });

  // The last column is the moment in dyne cm or, from UCSB, the rigidity in dyne/cm².
  const titles = block[at]?.text ?? '';
  const rigidity = /rigidity/i.test(titles);
  const moments = table.rows.map((row, i) => {
    if (row.cells.length <= MOMENT_COLUMN || !(rigidity || /\bmo\b/i.test(titles))) return 0;
    const value = cellNumber(table, row, MOMENT_COLUMN, rigidity ? 'the rigidity' : 'the moment');
    return rigidity ? value * (patches[i].slipM * 100) * (lengthKm * widthKm * 1e10) : value;
  });
  return { patches, momentNm: sum(moments) * NM_PER_DYNE_CM };
}
