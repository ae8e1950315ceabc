import { layeredTable, placeInTable, type ModuliTable } from '../amr/index.ts';
import { circlesGlobe, columnLocator, type ColumnLocator } from './column-locator.ts';
import type { Frame } from './frame.ts';
import { spacingAt } from './gridding/plane.ts';
import type { GriddedMedium, Medium } from './medium.ts';

/** Farther from the origin than this, the medium no longer changes. */
const REACH_KM = 6000;
const CLOSE_COLUMNS_KM = 2;

/** A medium as the solver takes it, in the axes of the frame. */
export function moduliTable(medium: Medium, frame: Frame): ModuliTable {
  if (medium.kind === 'layers') return layeredTable(medium.depthKm, medium.lambdaGPa, medium.muGPa);
  const locator = columnLocator(medium.columns, frame);
  const axis = latticeAxis(locator);
  const [u, v] = [new Float64Array(axis.length ** 2), new Float64Array(axis.length ** 2)];
  for (let b = 0; b < axis.length; b++) {
    for (let n = 0; n < axis.length; n++) {
      // To and fro, since each search starts from the last.
      const a = b % 2 ? axis.length - 1 - n : n;
      [u[b * axis.length + a], v[b * axis.length + a]] = locator.locate(axis[a], axis[b]);
    }
  }
  const table: ModuliTable = {
    kind: 'table',
    size: locator.size,
    axes: locator.axes,
    z: Float64Array.from(medium.depthKm),
    lambda: inLocatorOrder(medium, medium.lambdaGPa, locator),
    mu: inLocatorOrder(medium, medium.muGPa, locator),
    lookup: { x: axis, y: axis.slice(), u, v },
  };
  return locator.straightSides && misplacesColumns(table, locator)
    ? { ...table, positions: positionsOf(locator) }
    : table;
}

function inLocatorOrder(medium: GriddedMedium, values: Float32Array, { size, column }: ColumnLocator): Float32Array {
  if (!circlesGlobe(medium.columns)) return values;
  const levels = medium.depthKm.length;
  const turned = new Float32Array(size[0] * size[1] * levels);
  for (let c = 0; c < size[0] * size[1]; c++) {
    const from = column(c % size[0], Math.floor(c / size[0])) * levels;
    turned.set(values.subarray(from, from + levels), c * levels);
  }
  return turned;
}

/**
 * Nodes either side of zero, farther apart with distance. A grid's coordinates bend with the Earth, by about h² / 8R
 * between nodes h apart: 3 m at 12 km. A table with close columns gets such nodes as far out as any rupture reaches.
 */
function latticeAxis({ axes }: ColumnLocator): Float64Array {
  const close = axes.some((axis) => axis.some((_, n) => spacingAt(axis, n) < CLOSE_COLUMNS_KM));
  const nodes = [0];
  for (let km = 0; km < REACH_KM; nodes.push(km)) km += close && km < 800 ? 12 : Math.max(15, km / 4);
  return Float64Array.from([
    ...nodes
      .slice(1)
      .map((km) => -km)
      .reverse(),
    ...nodes,
  ]);
}

/** Whether the lookup puts any of a sample of the columns off by over 5 m and over a fiftieth of their spacing. */
function misplacesColumns(table: ModuliTable, { axes, position }: ColumnLocator): boolean {
  const [is, js] = axes.map((axis) => {
    const closestFirst = Array.from(axis.keys()).sort((a, b) => spacingAt(axis, a) - spacingAt(axis, b));
    return closestFirst.filter((n, rank) => rank < 8 || n % Math.ceil(axis.length / 32) === 0);
  });
  const place = new Float64Array(2);
  const misses = (axis: number, n: number): boolean =>
    Math.abs(place[axis] - axes[axis][n]) > Math.max(0.005, spacingAt(axes[axis], n) / 50);
  return is.some((i) =>
    js.some((j) => {
      placeInTable(table, ...position(i, j), place);
      return misses(0, i) || misses(1, j);
    }),
  );
}

function positionsOf({ size: [ni, nj], position }: ColumnLocator): Float64Array {
  const positions = new Float64Array(2 * ni * nj);
  for (let c = 0; c < ni * nj; c++) positions.set(position(c % ni, Math.floor(c / ni)), 2 * c);
  return positions;
}
