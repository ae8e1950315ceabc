/** SRCMOD's .slp: one plane, placed by its hypocentre, with a matrix of values for each quantity, top row first. */
import { RADIANS } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { METRES_PER_UNIT, metresPer } from '../../base/units.ts';
import { along } from '../../base/vector.ts';
import { geographicFrame } from '../../earth/frame.ts';
import { faultAxes } from '../../earth/patch.ts';
import { positionOf } from '../../earth/place.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { questionnaire, SLIP_UNITS } from '../questions.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { looksNumeric } from '../text/numbers.ts';
import { cellNumber, splitRows } from '../text/table.ts';
import { checked, checkPatchCount, type SlipContent } from './checks.ts';
import { known, wordsOf } from './header.ts';

export const SLP_MARK = /^[\s%"]*-*\s*FINITE-SOURCE SLIP MODEL/i;
const USE_FSP = 'Use the .fsp file of the same model.';
/** The hypocentre's stated depth and its place on the plane may disagree by this much before the user is told. */
const DEPTH_TOLERANCE_KM = 2;

interface Matrix {
  /** The last line of words above it. */
  title: string;
  lines: Line[];
}

function matricesOf(lines: readonly Line[]): Matrix[] {
  const matrices: Matrix[] = [{ title: '', lines: [] }];
  for (const line of lines) {
    if (!isComment(line.text) && !isBlank(line.text) && looksNumeric(wordsOf(line.text)[0] ?? ''))
      matrices.at(-1)!.lines.push(line);
    else if (/[a-z]/i.test(line.text)) matrices.push({ title: line.text, lines: [] });
  }
  return matrices.filter((matrix) => matrix.lines.length);
}

export function parseSlp({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const matrices = matricesOf(lines);
  const segments = known(lines, 'Nsg') ?? 1;
  if (segments > 1 || !matrices.length) {
    const held = matrices.length ? 'only their projection onto one plane' : 'no slip values';
    throw new InputError(
      `${segments > 1 ? `The model has ${segments} segments, and this` : 'This'} file holds ${held}. ${USE_FSP}`,
      { file },
    );
  }
  const [lat, lon, strikeDeg, dipDeg, topKm, hypoAlongKm, hypoDownKm, lengthKm, widthKm, columns, rows] = [
    'LAT',
    'LON',
    'STRK',
    'DIP',
    'Htop',
    'HypX',
    'HypZ',
    '(?:in)?Dx',
    '(?:in)?Dz',
    'Nx',
    'Nz',
  ].map((key) => {
    const value = known(lines, key);
    if (value === undefined)
      throw new InputError(`The header does not give ${key.replace('(?:in)?', '')}. ${USE_FSP}`, { file });
    return value;
  });
  checkPatchCount(columns * rows, { file });
  const valuesOf = (matrix: Matrix, what: string): number[] => {
    const table = splitRows(matrix.lines, file, options);
    const odd =
      table.rows.length === rows ? table.rows.find(({ cells }) => cells.length !== columns) : table.rows.at(-1);
    if (odd)
      throw new InputError(`The ${what} is not the ${rows} rows of ${columns} values that Nz and Nx state.`, {
        file,
        line: odd.line,
      });
    return table.rows.flatMap((row) => row.cells.map((_, column) => cellNumber(table, row, column, `the ${what}`)));
  };
  const slipMatrix = matrices.find(
    ({ title }) => /\bslip\b/i.test(title) && !/\b(?:strike|dip|time|window|rake|rate|velocity)\b/i.test(title),
  );
  if (!slipMatrix)
    throw new InputError(`No matrix is titled as the slip. ${USE_FSP}`, { file, line: matrices[0].lines[0].number });
  const rakeMatrix = matrices.find(({ title }) => /\brake\b/i.test(title));
  const headerRakeDeg = known(lines, 'RAKE');
  const ask = questionnaire(options, file);
  const titled = slipMatrix.title
    .match(/[a-z]+/gi)!
    .map(metresPer)
    .find(Boolean);
  const metres = titled ?? METRES_PER_UNIT[ask.choose('slip-unit', 'What is the unit of slip?', SLIP_UNITS)];
  if (!rakeMatrix && headerRakeDeg === undefined) ask.text('rake', 'The file gives no rake. What is it, in degrees?');
  ask.settle();

  const rakes = rakeMatrix && valuesOf(rakeMatrix, 'rake');
  const frame = geographicFrame([lon, lat]);
  const { alongStrike, upDip } = faultAxes(strikeDeg, dipDeg);
  const hypoDepthKm = topKm + hypoDownKm * Math.sin(dipDeg * RADIANS);
  const patches = valuesOf(slipMatrix, 'slip').map((slip, n) => {
    const [onward, down] = [
      ((n % columns) + 0.5) * lengthKm - hypoAlongKm,
      (Math.floor(n / columns) + 0.5) * widthKm - hypoDownKm,
    ];
    const position = positionOf(along(along([0, 0, hypoDepthKm], onward, alongStrike), -down, upDip), frame);
    const patch: RectanglePatch = {
      shape: 'rectangle',
      position,
      anchor: 'centre',
      lengthKm,
      widthKm,
      strikeDeg: strikeDeg - frame.trueNorthDeg(position[0], position[1]),
      dipDeg,
      slipM: slip * metres,
      rakeDeg: rakes?.[n] ?? headerRakeDeg ?? 0,
      openingM: 0,
    };
    return checked(patch, 'geographic', { file, line: slipMatrix.lines[Math.floor(n / columns)].number });
  });
  const statedDepthKm = known(lines, 'DEP') ?? hypoDepthKm;
  const warnings: Message[] = [];
  if (Math.abs(statedDepthKm - hypoDepthKm) > DEPTH_TOLERANCE_KM)
    warnings.push({
      cause: `Htop and HypZ put the hypocentre ${hypoDepthKm.toFixed(1)} km deep, but DEP is ${statedDepthKm}. Htop is used.`,
    });
  return {
    coordinates: 'geographic',
    patches,
    statedMw: known(lines, 'Mw'),
    statedMomentNm: known(lines, 'Mo'),
    warnings,
  };
}
