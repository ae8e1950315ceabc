/** Coulomb input files: .inp and .inr, and the same variables saved as .mat. */
import { RADIANS, wrapAzimuth } from '../../base/angles.ts';
import type { PrincipalStress } from '../../base/field-settings.ts';
import { InputError, type InputPlace, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import type { LonLat } from '../../earth/crs.ts';
import { geographicFrame } from '../../earth/frame.ts';
import { uniformMedium, type Medium } from '../../earth/medium.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { RectanglePatch, Slip } from '../../earth/slip-model.ts';
import { LIMITS } from '../limits.ts';
import { readMatrices } from '../matlab.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { cellNumber, isBlank, isComment, splitRows } from '../text/table.ts';
import { checked, checkPatchCount, checkPosition, checkStatedCount, type SlipContent } from './checks.ts';
import { headerNumber } from './header.ts';

export const COULOMB_RULE = /^\s*xxx[\s,;]+xxxxx/i;
const AFTER_ROWS = /^[\s"]*(?:Grid Param|Size Param|Cross section|Map info|\d+\s+-{4,})/i;
const COLUMNS = [
  'X-start',
  'Y-start',
  'X-fin',
  'Y-fin',
  'KODE',
  'the first slip value',
  'the second slip value',
  'the dip',
  'the top',
  'the bottom',
];
const GPA_PER_BAR = 1e-4;
const BARS_PER_MPA = 10;
/** The map box and the zero point may disagree by this much before the user is told. */
const MAP_TOLERANCE_KM = 0.5;

export function parseCoulomb({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const rule = lines.findIndex(({ text }) => COULOMB_RULE.test(text));
  if (rule < 0)
    throw new InputError('The line of x marks above the faults is missing. The file may be cut short.', {
      file,
      line: lines.length,
    });
  const end = lines.findIndex(({ text }, i) => i > rule && AFTER_ROWS.test(text));
  // The first lines are free text, which may hold anything.
  const header = lines.slice(
    Math.max(
      0,
      lines.findIndex(({ text }) => /#reg1\s*=/i.test(text)),
    ),
    rule,
  );
  const footer = end < 0 ? [] : lines.slice(end);
  const rows = lines
    .slice(rule + 1, end < 0 ? undefined : end)
    .filter(({ text }) => !isBlank(text) && !isComment(text));
  checkPatchCount(rows.length, { file });
  const table = splitRows(rows, file, options);
  const byRake = /\brake\b/i.test(header.findLast(({ text }) => !isBlank(text))?.text ?? '');

  const patches = table.rows.map((row) =>
    patchOf(
      COLUMNS.map((what, i) => cellNumber(table, row, i + 1, what)),
      byRake,
      { file, line: row.line },
    ),
  );

  const warnings: Message[] = [];
  const stated = headerNumber(header, '#fixed') ?? patches.length;
  if (end < 0) {
    checkStatedCount(patches.length, stated, 'faults', { file, line: lines.length });
    warnings.push({ cause: 'The file ends without its grid and map blocks. It may be cut short.' });
  }
  if (stated !== patches.length)
    warnings.push({ cause: `#fixed says ${stated} faults but there are ${patches.length} rows. All are read.` });
  return {
    coordinates: 'local',
    origin: options.origin === undefined ? textOrigin(footer, file, warnings) : undefined,
    patches,
    medium: halfSpace(headerNumber(header, 'PR1'), headerNumber(header, 'E1'), warnings),
    coulomb: {
      friction: headerNumber(header, 'FRIC'),
      depthKm: headerNumber(header, 'DEPTH'),
      regionalAxes: regionalAxes((axis, part) => headerNumber(header, `S${axis + 1}${['DR', 'DP', 'IN', 'GD'][part]}`)),
    },
    // The USGS puts the magnitude in the title.
    statedMw: headerNumber(lines.slice(0, 2), 'Mw'),
    warnings,
  };
}

/** ELEMENT has the columns of a text row without the id and KODE, and always holds components, never a rake. */
export function parseCoulombMat(bytes: Uint8Array, file: string, options: ReadOptions): SlipContent {
  const map = ['LON', 'LAT'].map((angle) => ['ZERO', 'MIN', 'MAX'].map((which) => `${which}_${angle}`));
  const names = ['ELEMENT', 'KODE', 'GRID', 'POIS', 'YOUNG', 'FRIC', 'CALC_DEPTH', 'R_STRESS', ...map.flat()];
  const matrices = readMatrices(bytes, names, 10 * LIMITS.patches, file);
  const value = (name: string, index = 0): number | undefined => {
    const found = matrices.get(name)?.values[index];
    return Number.isFinite(found) ? found : undefined;
  };
  const { rows = 0, values = [] } = matrices.get('ELEMENT') ?? {};
  if (!rows || values.length < 9 * rows || !matrices.has('KODE'))
    throw new InputError(
      "This MATLAB file is not one of Coulomb's: it lacks ELEMENT or KODE. For a SRCMOD model, use its .fsp file.",
      { file },
    );
  checkPatchCount(rows, { file });
  const patches = Array.from({ length: rows }, (_, row) => {
    const cells = Array.from({ length: 9 }, (__, column) => values[column * rows + row]);
    return patchOf(cells.toSpliced(4, 0, value('KODE', row) ?? NaN), false, { file });
  });
  const warnings: Message[] = [];
  const axes = map.map((keys, axis) => [
    ...keys.map((key) => value(key) ?? NaN),
    value('GRID', axis) ?? NaN,
    value('GRID', axis + 2) ?? NaN,
  ]);
  return {
    coordinates: 'local',
    origin: options.origin === undefined ? mapOrigin(axes, { file }, warnings) : undefined,
    patches,
    medium: halfSpace(value('POIS'), value('YOUNG'), warnings),
    coulomb: {
      friction: value('FRIC'),
      depthKm: value('CALC_DEPTH'),
      regionalAxes: regionalAxes((axis, part) => value('R_STRESS', 3 * part + axis)),
    },
    warnings,
  };
}

function patchOf(values: number[], byRake: boolean, place: InputPlace): RectanglePatch {
  const [x0, y0, x1, y1, kode, first, second, dipDeg, topKm, bottomKm] = values;
  if (!(dipDeg > 0 && dipDeg < 180))
    throw new InputError(`The dip is ${dipDeg}. It must be above 0 and below 180.`, place);
  if (bottomKm < topKm) throw new InputError(`The bottom, at ${bottomKm} km, is above the top, at ${topKm} km.`, place);
  const patch: RectanglePatch = {
    shape: 'rectangle',
    position: [x0, y0, topKm],
    anchor: 'top-start',
    lengthKm: Math.hypot(x1 - x0, y1 - y0),
    widthKm: (bottomKm - topKm) / Math.sin(dipDeg * RADIANS),
    strikeDeg: wrapAzimuth(Math.atan2(x1 - x0, y1 - y0) / RADIANS),
    dipDeg,
    ...slipOfKode(kode, first, second, byRake, place),
  };
  return checked(patch, 'local', place);
}

/** Right-lateral slip is positive in Coulomb. */
function slipOfKode(kode: number, first: number, second: number, byRake: boolean, place: InputPlace): Slip {
  if (kode === 100)
    return byRake ? { rakeDeg: first, slipM: second, openingM: 0 } : slipOfComponents(0 - first, second);
  if (kode === 200) return slipOfComponents(0 - first, 0, second);
  if (kode === 300) return slipOfComponents(0, second, first);
  const what = kode === 400 || kode === 500 ? 'is a point source, which has no fault plane to solve' : 'is not known';
  throw new InputError(`KODE ${kode} ${what}. Rectangles with KODE 100, 200 or 300 are read.`, place);
}

/**
 * Coulomb gives three axes, each as azimuth, plunge, bars at the surface and bars per km, with compression positive.
 * An axis with no stress adds nothing and is left out. Undefined if a number is missing, or there is no stress.
 */
function regionalAxes(numberAt: (axis: number, part: number) => number | undefined): PrincipalStress[] | undefined {
  const rows = [0, 1, 2].map((axis) => [0, 1, 2, 3].map((part) => numberAt(axis, part) ?? NaN));
  if (rows.flat().some(Number.isNaN) || rows.some(([, plungeDeg]) => Math.abs(plungeDeg) > 90)) return undefined;
  const axes = rows
    .filter(([, , bars, barsPerKm]) => bars || barsPerKm)
    .map(([azimuthDeg, plungeDeg, bars, barsPerKm]) => ({
      azimuthDeg,
      plungeDeg,
      stressMPa: 0 - bars / BARS_PER_MPA,
      gradientMPaPerKm: 0 - barsPerKm / BARS_PER_MPA,
    }));
  return axes.length ? axes : undefined;
}

function halfSpace(poisson: number | undefined, youngBar: number | undefined, warnings: Message[]): Medium | undefined {
  if (poisson === undefined || youngBar === undefined) return undefined;
  const muGPa = (youngBar * GPA_PER_BAR) / (2 * (1 + poisson));
  if (poisson >= 0 && poisson < 0.5 && muGPa > 0.01 && muGPa < 1000)
    return uniformMedium((2 * muGPa * poisson) / (1 - 2 * poisson), muGPa, "the Coulomb file's half-space");
  warnings.push({
    cause: `PR1 = ${poisson} and E1 = ${youngBar} bar are not those of rock, so they are not offered as the medium.`,
  });
  return undefined;
}

function textOrigin(footer: Line[], file: string, warnings: Message[]): LonLat | undefined {
  const keys = (angle: string, axis: string): string[] => [
    `zero\\s*${angle}`,
    `min\\.?\\s*${angle}`,
    `max\\.?\\s*${angle}`,
    `Start-${axis}`,
    `Finish-${axis}`,
  ];
  const axes = [keys('lon', 'x'), keys('lat', 'y')].map((axis) => axis.map((key) => headerNumber(footer, key) ?? NaN));
  const place = { file, line: footer.findLast(({ text }) => /zero|m(in|ax)\./i.test(text))?.number };
  if (place.line && axes.some(([zero]) => Number.isNaN(zero)))
    throw new InputError('The map block lacks zero lon or zero lat. The file may be cut short.', place);
  return mapOrigin(axes, place, warnings);
}

/** Coulomb itself stretches the grid box over the map box. That should put zero at the zero point, but need not. */
function mapOrigin(given: number[][], place: InputPlace, warnings: Message[]): LonLat | undefined {
  const axes = given.map(([zero, min, max, start, finish]) => ({
    zero,
    stretched: min - (start * (max - min)) / (finish - start),
    empty: min === max,
  }));
  const [lon, lat] = axes;
  if (axes.some(({ zero }) => Number.isNaN(zero))) return undefined;
  if (axes.every(({ zero, empty }) => zero === 0 && empty)) return undefined;
  checkPosition([lon.zero, lat.zero, 0], 'geographic', place);
  const origin: LonLat = [lon.zero, lat.zero];
  const comparable = Number.isFinite(lon.stretched) && Math.abs(lat.stretched) <= 90;
  const apartKm = comparable ? Math.hypot(...geographicFrame(origin).toLocal(lon.stretched, lat.stretched)) : 0;
  if (apartKm > MAP_TOLERANCE_KM)
    warnings.push({
      cause:
        `The map box puts the origin at ${lon.stretched.toFixed(4)}, ${lat.stretched.toFixed(4)}, which is ${apartKm.toFixed(1)} km from ` +
        `zero lon and zero lat (${origin.join(', ')}). The zero point is used; the option origin=LON,LAT sets another.`,
    });
  return origin;
}
