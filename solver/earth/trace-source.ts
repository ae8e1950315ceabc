/** A fault made by carrying a line on the map down dip. */
import { RADIANS } from '../base/angles.ts';
import { clamp } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import { along, areaVector, difference, meanPoint, norm, type Vec3 } from '../base/vector.ts';
import { frameAround, UNPLACED_FRAME, type Frame } from './frame.ts';
import { DEFAULT_RIGIDITY_GPA, momentOfMagnitude, sum } from './moment.ts';
import { positionOf } from './place.ts';
import type { Position, SlipModel, TrianglePatch } from './slip-model.ts';

export interface TraceSourceSpec {
  name?: string;
  /** `geographic` if absent. */
  coordinates?: 'geographic' | 'local';
  /** Where the fault's plane meets the surface: longitude and latitude, or east and north in km. */
  line: readonly (readonly [number, number])[];
  dipDeg: number;
  /** Seen along the line from its first point. */
  dipSide: 'right' | 'left';
  topKm: number;
  bottomKm: number;
  rakeDeg: number;
  /** One of these two. The slip is the mean over the fault. */
  slipM?: number;
  mw?: number;
  /** Slip falls elliptically to the ends, the bottom and a buried top. */
  tapered?: boolean;
}

const TAPER_CELLS = { alongStrike: 24, downDip: 8 };
/** A dipping fault's bends are spread over this many times its horizontal width, to either side. */
const BEND_REACH = 2;
const SAME_POINT_KM = 1e-6;

/** Triangles that share their corners, so there is no gap at a bend. A magnitude is met with the rigidity given. */
export function traceToSlipModel(
  spec: TraceSourceSpec,
  rigidityGPa: (position: Position) => number = () => DEFAULT_RIGIDITY_GPA,
): SlipModel {
  const { name = 'Trace', coordinates = 'geographic', topKm, bottomKm, rakeDeg } = spec;
  check(spec, name);
  const frame = coordinates === 'local' ? UNPLACED_FRAME : frameAround(spec.line);
  const given = spec.line.map(([lon, lat]): Vec3 => [...frame.toLocal(lon, lat), 0]);
  const line = given.filter((point, i) => i === 0 || norm(difference(point, given[i - 1])) > SAME_POINT_KM);
  if (line.length < 2) throw new InputError(`${name}: a trace needs two different points.`);
  if (line.length > 2 && norm(difference(line[0], line[line.length - 1])) <= SAME_POINT_KM)
    throw new InputError(`${name}: the line is closed, so it is an outline and not a trace.`);
  if (spec.dipSide === 'left') line.reverse();

  const cells = cellsBelow(line, spec, frame);
  const weighted = (factor: (cell: Cell) => number): number => sum(cells.map((cell) => cell.areaM2 * factor(cell)));
  const peakM =
    spec.mw === undefined
      ? ((spec.slipM ?? 0) * weighted(() => 1)) / weighted(({ shape }) => shape)
      : momentOfMagnitude(spec.mw) / weighted(({ shape, centre }) => shape * rigidityGPa(centre) * 1e9);
  const patches = cells.map(({ vertices, strikeHintDeg, shape }): TrianglePatch => ({
    shape: 'triangle',
    vertices,
    strikeHintDeg,
    slipM: peakM * shape,
    rakeDeg,
    openingM: 0,
  }));
  const repeats = given.length - line.length;
  const warnings = repeats
    ? [{ cause: `${repeats} repeated ${repeats === 1 ? 'vertex' : 'vertices'} of the trace skipped.` }]
    : [];
  if (peakM > 100)
    warnings.push({
      cause: `The slip reaches ${peakM.toFixed(0)} m between ${topKm} and ${bottomKm} km, more than in any known earthquake.`,
    });
  return { format: 'trace', name, coordinates, patches, warnings };
}

function check({ line, coordinates, dipDeg, topKm, bottomKm, slipM, mw }: TraceSourceSpec, name: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`${name}: ${reason}`);
  };
  if (line.length < 2) refuse('a trace needs two different points.');
  if (coordinates !== 'local' && line.some(([, lat]) => !(Math.abs(lat) <= 90)))
    refuse('a latitude is beyond 90 degrees.');
  if (!(dipDeg > 0 && dipDeg <= 90)) refuse('the dip must be above 0 and at most 90 degrees.');
  if (!(topKm >= 0 && bottomKm > topKm))
    refuse('the bottom must be deeper than the top, and the top not above the ground.');
  if (bottomKm / Math.sin(dipDeg * RADIANS) > 3000) refuse('at this dip the fault would be over 3,000 km wide.');
  if ((slipM === undefined) === (mw === undefined)) refuse('give either a slip or a magnitude.');
}

interface Cell {
  vertices: [Position, Position, Position];
  centre: Position;
  strikeHintDeg: number;
  areaM2: number;
  /** Its slip over the peak. */
  shape: number;
}

function cellsBelow(line: Vec3[], { dipDeg, topKm, bottomKm, tapered }: TraceSourceSpec, frame: Frame): Cell[] {
  const distances = [0];
  for (let i = 1; i < line.length; i++) distances.push(distances[i - 1] + norm(difference(line[i], line[i - 1])));
  const lengthKm = distances[line.length - 1];
  const run = dipDeg === 90 ? 0 : 1 / Math.tan(dipDeg * RADIANS);
  const reachKm = BEND_REACH * bottomKm * run;
  const bends = run > 0 && line.length > 2;
  const stepKm = Math.min(
    tapered ? lengthKm / TAPER_CELLS.alongStrike : Infinity,
    bends ? Math.max(reachKm / 2, lengthKm / 200) : Infinity,
  );
  const stations = distances.flatMap((to, i) => {
    if (i === 0) return [0];
    const parts = Math.max(1, Math.ceil((to - distances[i - 1]) / stepKm - 1e-9));
    return Array.from({ length: parts }, (_, k) => to - ((parts - 1 - k) * (to - distances[i - 1])) / parts);
  });

  const rows = tapered ? TAPER_CELLS.downDip : 1;
  const columns = stations.map((km) => {
    // Square to each segment, the lower edges would part or cross at a bend. Square to a long chord they do neither.
    const chord = difference(pointAt(line, distances, km + reachKm), pointAt(line, distances, km - reachKm));
    const sideways = run / (norm(chord) || 1);
    const downDip: Vec3 = [-chord[1] * sideways, chord[0] * sideways, 1];
    const top = pointAt(line, distances, km);
    return Array.from({ length: rows + 1 }, (_, row) => along(top, topKm + (row / rows) * (bottomKm - topKm), downDip));
  });

  const ellipse = (share: number): number => (tapered ? Math.sqrt(1 - share ** 2) : 1);
  return columns.slice(1).flatMap((right, i) => {
    const left = columns[i];
    const [north, east] = difference(right[0], left[0]);
    const strikeHintDeg =
      Math.atan2(east, north) / RADIANS - frame.trueNorthDeg(...frame.toLonLat(left[0][0], left[0][1]));
    const alongShape = ellipse((stations[i] + stations[i + 1]) / lengthKm - 1);
    return left.slice(1).flatMap((_, row) => {
      const down = (row + 0.5) / rows;
      const shape = alongShape * ellipse(topKm === 0 ? down : 2 * down - 1);
      const halves = [
        [left[row], left[row + 1], right[row]],
        [right[row], left[row + 1], right[row + 1]],
      ];
      return halves.map((corners): Cell => {
        const [a, b, c, centre] = [...corners, meanPoint(corners)].map((point) => positionOf(point, frame));
        return { vertices: [a, b, c], centre, strikeHintDeg, areaM2: norm(areaVector(corners)) * 1e6, shape };
      });
    });
  });
}

/** The point at a distance along the line, or its nearer end. */
function pointAt(line: Vec3[], distances: number[], km: number): Vec3 {
  let [low, high] = [0, line.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (distances[middle] <= km) low = middle;
    else high = middle;
  }
  const share = clamp((km - distances[low]) / (distances[high] - distances[low]), 0, 1);
  return along(line[low], share, difference(line[high], line[low]));
}
