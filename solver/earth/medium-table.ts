import type { ModuliTable } from '../amr/problem.ts';
import { type ColumnLocator, columnLocator, circlesGlobe } from './column-locator.ts';
import type { Frame } from './frame.ts';
import type { GriddedMedium, Medium } from './medium.ts';

/** Farther from the origin than this, the medium no longer changes. */
const REACH_KM = 6000;

/** A medium as the solver takes it, in the axes of the frame. */
export function moduliTable(medium: Medium, frame: Frame): ModuliTable {
  const z = Float64Array.from(medium.depthKm);
  if (medium.kind === 'layers') {
    const lookup = { x: Float64Array.of(0), y: Float64Array.of(0), i: Float32Array.of(0), j: Float32Array.of(0) };
    const [lambda, mu] = [Float32Array.from(medium.lambdaGPa), Float32Array.from(medium.muGPa)];
    return { kind: 'table', size: [1, 1], z, lambda, mu, lookup };
  }
  const locator = columnLocator(medium.columns, frame);
  const axis = latticeAxis(locator);
  const [i, j] = [new Float32Array(axis.length ** 2), new Float32Array(axis.length ** 2)];
  for (let node = 0; node < i.length; node++)
    [i[node], j[node]] = locator.locate(axis[node % axis.length], axis[Math.floor(node / axis.length)]);
  return {
    kind: 'table',
    size: locator.size,
    z,
    lambda: inLocatorOrder(medium, medium.lambdaGPa, locator),
    mu: inLocatorOrder(medium, medium.muGPa, locator),
    lookup: { x: axis, y: axis.slice(), i, j },
  };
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
 * Nodes either side of zero, farther apart with distance. The indices of an even grid bend only with the Earth, by
 * about h² / 8R between nodes h apart: 10 m at 20 km. Those of an uneven grid have kinks, which need closer nodes.
 */
function latticeAxis({ size: [ni, nj], position, locate }: ColumnLocator): Float64Array {
  const [i0, j0] = locate(0, 0).map((index, axis) => Math.min(Math.max(Math.round(index), 0), [ni, nj][axis] - 1));
  const steps = (count: number, at: (index: number) => number[]): number[] =>
    Array.from({ length: count - 1 }, (_, k) => Math.hypot(at(k + 1)[0] - at(k)[0], at(k + 1)[1] - at(k)[1]));
  const lines = [steps(ni, (k) => position(k, j0)), steps(nj, (k) => position(i0, k))];
  const kinksKm = lines.flatMap((line) =>
    line.flatMap((step, k) => (k && Math.abs(step / line[k - 1] - 1) > 0.1 ? [Math.min(step, line[k - 1])] : [])),
  );
  const kinkKm = kinksKm.reduce((a, b) => Math.min(a, b), Infinity);
  const [leastKm, growth] = kinksKm.length ? [Math.min(Math.max(kinkKm / 4, 0.25), 10), 0.03] : [15, 0.25];
  const nodes = [0];
  for (let km = 0; km < REACH_KM; nodes.push(km)) km += Math.max(leastKm, km * (km > 600 ? 0.25 : growth));
  return Float64Array.from([
    ...nodes
      .slice(1)
      .map((km) => -km)
      .reverse(),
    ...nodes,
  ]);
}
