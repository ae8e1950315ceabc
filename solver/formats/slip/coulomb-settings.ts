/** What a Coulomb file says besides its faults: the half-space, the regional stress and the place of its zero. */
import type { PrincipalStress } from '../../base/field-settings.ts';
import { InputError, type InputPlace, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import type { LonLat } from '../../earth/crs.ts';
import { geographicFrame } from '../../earth/frame.ts';
import { uniformMedium, type Medium } from '../../earth/medium.ts';
import type { Line } from '../text/decode.ts';
import { checkPosition, type SlipContent } from './checks.ts';
import { headerNumber } from './header.ts';

const GPA_PER_BAR = 1e-4;
const BARS_PER_MPA = 10;
/** The map box and the zero point may disagree by this much before the user is told. */
const MAP_TOLERANCE_KM = 0.5;

export function textSettings(
  header: Line[],
  footer: Line[],
  file: string,
  options: ReadOptions,
  warnings: Message[],
): Pick<SlipContent, 'coordinates' | 'origin' | 'medium' | 'coulomb'> {
  return {
    coordinates: 'local',
    origin: options.origin === undefined ? textOrigin(footer, file, warnings) : undefined,
    medium: halfSpace(headerNumber(header, 'PR1'), headerNumber(header, 'E1'), warnings),
    coulomb: {
      friction: headerNumber(header, 'FRIC'),
      depthKm: headerNumber(header, 'DEPTH'),
      regionalAxes: regionalAxes((axis, part) => headerNumber(header, `S${axis + 1}${['DR', 'DP', 'IN', 'GD'][part]}`)),
    },
  };
}

/**
 * Coulomb gives three axes, each as azimuth, plunge, bars at the surface and bars per km, with compression positive.
 * An axis with no stress adds nothing and is left out. Undefined if a number is missing, or there is no stress.
 */
export function regionalAxes(
  numberAt: (axis: number, part: number) => number | undefined,
): PrincipalStress[] | undefined {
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

export function halfSpace(
  poisson: number | undefined,
  youngBar: number | undefined,
  warnings: Message[],
): Medium | undefined {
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
export function mapOrigin(given: number[][], place: InputPlace, warnings: Message[]): LonLat | undefined {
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
