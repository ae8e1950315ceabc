/**
 * A regional grid laid over a wider medium. The grid keeps its own columns and values. More columns and levels are put
 * around it, through which its edge values fade into the medium beneath.
 */
import { moduliAtPoint } from '../amr/index.ts';
import { clamp } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import type { Vec2 } from '../base/vector.ts';
import { circlesGlobe, columnLocator, indexOn, type ColumnLocator } from './column-locator.ts';
import { SHALLOW_GAP_KM } from './coverage.ts';
import type { Frame } from './frame.ts';
import { moduliTable } from './medium-table.ts';
import type { ColumnGrid, GriddedMedium, Medium } from './medium.ts';

/** The fade takes this share of the grid's shorter side, or of its depth, within these bounds in km. */
const FADE = { share: 0.1, sidewaysKm: [5, 100], downKm: [1, 20], steps: 4 };
/** A grid beneath is followed this far from the origin, and any medium this deep. Beyond, nothing changes. */
const REACH = { km: 1000, depthKm: 700 };
const MOST_NODES = 40_000_000;

/** The first medium over the second, and so on. All but the last must be grids. */
export const stackMedia = (media: readonly Medium[], frame: Frame): Medium =>
  media.reduceRight((base, top) => {
    if (top.kind === 'grid') return overlay(top, base, frame);
    throw new InputError(
      `${top.name} is layered, so it has no edge beyond which ${base.name} could show. Put it last.`,
    );
  });

/** 1 at no distance, and 0 from the width of the fade on. */
function weightAt(distanceKm: number, fadeKm: number): number {
  const t = clamp(1 - distanceKm / fadeKm, 0, 1);
  return t * t * (3 - 2 * t);
}

/** The distances at which a fade is sampled, out to its whole width. */
const fadeSteps = (fadeKm: number): number[] =>
  Array.from({ length: FADE.steps }, (_, n) => ((n + 1) * fadeKm) / FADE.steps);

/** Distances past one end of an axis: through the fade, and then as closely as a grid beneath needs. */
function stepsPast(fadeKm: number, toOriginKm: number, baseSpacingKm: number | undefined): number[] {
  const steps = fadeSteps(fadeKm);
  for (let km = fadeKm; baseSpacingKm && km < toOriginKm + REACH.km; steps.push(km))
    km += Math.max(baseSpacingKm / 2, Math.abs(km - toOriginKm) / 8, 0.5);
  return steps;
}

/** The grid's own columns among those that are added. */
interface Widened {
  columns: ColumnGrid;
  /** For each new index along i and along j: the nearest own index, and the km past it, negative before the first. */
  along: { own: number; pastKm: number }[][];
}

function widened(
  grid: ColumnGrid,
  locator: ColumnLocator,
  frame: Frame,
  fadeKm: number,
  baseSpacingKm?: number,
): Widened {
  const { size, axes, position, straightSides } = locator;
  const origin = locator.locate(0, 0);
  const along = axes.map((axis, n) => {
    const own = Array.from(axis, (_, index) => ({ own: index, pastKm: 0 }));
    if (size[n] === 1 || (n === 0 && circlesGlobe(grid))) return own;
    const last = size[n] - 1;
    // A parallel must stay short of the pole.
    const room = (index: number, sense: number): number =>
      n === 1 && !straightSides
        ? ((89.9 - sense * grid.y[index * size[0]]) * (axis[last] - axis[0])) / (grid.y[last * size[0]] - grid.y[0])
        : Infinity;
    const side = (index: number, sense: number): Widened['along'][number] =>
      stepsPast(fadeKm, sense * (origin[n] - axis[index]), baseSpacingKm)
        .filter((km) => km < room(index, sense) && (n === 1 || straightSides || km < wrapRoomKm(grid, axis)))
        .map((km) => ({ own: index, pastKm: sense * km }));
    return [...side(0, -1).reverse(), ...own, ...side(last, 1)];
  });

  // All added columns run in the direction of the middle line, so that no two lines can cross.
  const placeOf = (i: number, j: number): Vec2 =>
    straightSides ? position(i, j) : [grid.y[j * size[0] + i], grid.x[j * size[0] + i]];
  const [midI, midJ] = size.map((count) => count >> 1);
  const ends = [
    [placeOf(0, midJ), placeOf(size[0] - 1, midJ)],
    [placeOf(midI, 0), placeOf(midI, size[1] - 1)],
  ];
  const perKm = ends.map(([from, to], n) =>
    [0, 1].map((axis) => (to[axis] - from[axis]) / (axes[n].at(-1)! - axes[n][0]) || 0),
  );
  const [x, y] = [0, 1].map(() => new Float64Array(along[0].length * along[1].length));
  along[1].forEach((row, j) =>
    along[0].forEach((column, i) => {
      const [c, own] = [j * along[0].length + i, row.own * size[0] + column.own];
      if (!row.pastKm && !column.pastKm) return void ([x[c], y[c]] = [grid.x[own], grid.y[own]]);
      const [north, east] = placeOf(column.own, row.own).map(
        (at, axis) => at + column.pastKm * perKm[0][axis] + row.pastKm * perKm[1][axis],
      );
      [x[c], y[c]] = straightSides && grid.coordinates === 'geographic' ? frame.toLonLat(north, east) : [east, north];
    }),
  );
  return { columns: { coordinates: grid.coordinates, size: [along[0].length, along[1].length], x, y }, along };
}

/** How far a grid of meridians may grow on either side before it would meet itself round the globe. */
function wrapRoomKm({ x, size: [ni] }: ColumnGrid, axis: Float64Array): number {
  const spanDeg = x[ni - 1] - x[0];
  return ((150 - spanDeg / 2) * (axis[ni - 1] - axis[0])) / spanDeg;
}

/** For each column, the nearest one that has any data, and the km to it. Two sweeps find it to within a few per cent. */
function nearestWithData(
  { columns, depthKm, covered }: GriddedMedium,
  [us, vs]: ColumnLocator['axes'],
): { nearest: Int32Array; km: Float64Array } {
  const [ni, nj] = columns.size;
  const levels = depthKm.length;
  const nearest = new Int32Array(ni * nj).map((_, c) =>
    covered.subarray(c * levels, (c + 1) * levels).includes(1) ? c : -1,
  );
  const km = Float64Array.from(nearest, (c) => (c < 0 ? Infinity : 0));
  for (const sense of [1, -1])
    for (let n = 0; n < ni * nj; n++) {
      const c = sense > 0 ? n : ni * nj - 1 - n;
      const [i, j] = [c % ni, Math.floor(c / ni)];
      for (const [di, dj] of km[c] > 0
        ? [
            [-1, 0],
            [-1, -1],
            [0, -1],
            [1, -1],
          ]
        : []) {
        const [a, b] = [i + sense * di, j + sense * dj];
        const other = a >= 0 && a < ni && b >= 0 && b < nj ? nearest[b * ni + a] : -1;
        const distance = other < 0 ? Infinity : Math.hypot(us[other % ni] - us[i], vs[Math.floor(other / ni)] - vs[j]);
        if (distance < km[c]) [nearest[c], km[c]] = [other, distance];
      }
    }
  return { nearest, km };
}

/** The depths of both media and of the fades. One that either repeats, as an interface, is there twice. */
function levelsOf(top: Float64Array, base: ArrayLike<number>, fadeKm: number): Float64Array {
  const lists = [Array.from(top), Array.from(base).filter((km) => km <= REACH.depthKm)];
  const around = fadeSteps(fadeKm).flatMap((km) => [
    top[top.length - 1] + km,
    Math.max(top[0] - km, Math.min(top[0], 0)),
  ]);
  if (lists[1].length < base.length) around.push(REACH.depthKm);
  const interfaces = new Set(lists.flatMap((list) => list.filter((km, k) => list[k - 1] === km)));
  return Float64Array.from([...new Set([...lists.flat(), ...around]), ...interfaces]).sort();
}

/** Just above an interface, for its upper side. */
const HAIR_KM = 1e-7;

function overlay(top: GriddedMedium, base: Medium, frame: Frame): Medium {
  const locator = columnLocator(top.columns, frame);
  const origin = locator.locate(0, 0);
  if (
    locator.axes.some(
      (axis, n) => axis.length > 1 && Math.max(axis[0] - origin[n], origin[n] - axis.at(-1)!) > REACH.km,
    )
  )
    return base;
  const sides = locator.axes.filter(({ length }) => length > 1).map((axis) => axis.at(-1)! - axis[0]);
  const sidewaysKm = clamp(FADE.share * Math.min(...sides), FADE.sidewaysKm[0], FADE.sidewaysKm[1]);
  const downKm = clamp(FADE.share * (top.depthKm.at(-1)! - top.depthKm[0]), FADE.downKm[0], FADE.downKm[1]);
  const beneath = moduliTable(base, frame);
  const spacings =
    base.kind === 'grid'
      ? beneath.axes.filter(({ length }) => length > 1).map((axis) => (axis.at(-1)! - axis[0]) / (axis.length - 1))
      : [];
  const { columns, along } = widened(
    top.columns,
    locator,
    frame,
    sidewaysKm,
    spacings.length ? Math.min(...spacings) : undefined,
  );
  const depthKm = levelsOf(top.depthKm, base.depthKm, downKm);
  const nodes = columns.x.length * depthKm.length;
  if (nodes > MOST_NODES)
    throw new InputError(
      `${top.name} over ${base.name} would need more than 40 million nodes, the limit. Thin the first, or cut it to the region.`,
    );

  const sampledKm = depthKm.map((km, k) => (depthKm[k + 1] === km ? km - HAIR_KM : km));
  const ownLevel = sampledKm.map((km) => clamp(indexOn(top.depthKm, km), 0, top.depthKm.length - 1));
  const withData = nearestWithData(top, locator.axes);
  const [lambdaGPa, muGPa] = [new Float32Array(nodes), new Float32Array(nodes)];
  const under = new Float64Array(2);
  for (let c = 0; c < columns.x.length; c++) {
    const [column, row] = [along[0][c % along[0].length], along[1][Math.floor(c / along[0].length)]];
    const own = row.own * top.columns.size[0] + column.own;
    const sideways = weightAt(withData.km[own] + Math.hypot(column.pastKm, row.pastKm), sidewaysKm);
    const flags = top.covered.subarray(withData.nearest[own] * top.depthKm.length).subarray(0, top.depthKm.length);
    const [fromKm, toKm] = [top.depthKm[flags.indexOf(1)], top.depthKm[flags.lastIndexOf(1)]];
    const [north, east] =
      columns.coordinates === 'local' ? [columns.y[c], columns.x[c]] : frame.toLocal(columns.x[c], columns.y[c]);
    for (let k = 0; k < depthKm.length; k++) {
      const weight =
        sideways && sideways * weightAt(Math.max(fromKm - SHALLOW_GAP_KM - depthKm[k], depthKm[k] - toKm, 0), downKm);
      if (weight < 1) moduliAtPoint(beneath, north, east, sampledKm[k], under);
      const [node, t] = [own * top.depthKm.length + Math.floor(ownLevel[k]), ownLevel[k] % 1];
      const mixed = (values: Float32Array, other: number): number =>
        weight * (t ? (1 - t) * values[node] + t * values[node + 1] : values[node]) +
        (weight < 1 ? (1 - weight) * other : 0);
      lambdaGPa[c * depthKm.length + k] = mixed(top.lambdaGPa, under[0]);
      muGPa[c * depthKm.length + k] = mixed(top.muGPa, under[1]);
    }
  }
  const name = `${top.name} over ${base.name}`;
  return {
    kind: 'grid',
    name,
    columns,
    depthKm,
    lambdaGPa,
    muGPa,
    covered: new Uint8Array(nodes).fill(1),
    warnings: [],
  };
}
