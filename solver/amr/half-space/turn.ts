/**
 * Lining the mesh up with a step in the medium, such as the walls of a fault zone. The average across a step is exact
 * only if the step is parallel to the cells; across an oblique one the error falls no faster than the cell size.
 * So the problem is solved in axes that are turned about the vertical, and its solution is turned back.
 */
import { meanPoint, vec3, type Vec3 } from '../../base/vector.ts';
import { turnedLoads } from '../loads/loads.ts';
import { normalOfSteps, stepsOf } from '../medium/contrasts.ts';
import { placeInTable } from '../medium/table.ts';
import type { HalfSpaceProblem, Moduli, Target } from '../problem.ts';
import type { Quantity } from '../sampling/chunk.ts';
import type { MeshBox, Solution } from '../solution.ts';

/** In radians. A smaller turn is not worth making. */
const LEAST_ANGLE = 1e-4;

/** The angle from x toward y, within ±45°, that lines the axes up with the step nearest to the faults; 0 if there is none. */
export function angleOfSteps(moduli: Moduli, faults: readonly { vertices: readonly Vec3[] }[]): number {
  const steps = stepsOf(moduli);
  if (!steps || faults.length === 0) return 0;
  const { table, contrasts } = steps;
  const corners = faults.flatMap(({ vertices }) => vertices);
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const span = corners.reduce((most, corner) => Math.max(most, Math.hypot(corner[0] - x, corner[1] - y) / 2), 0);
  const places = new Float64Array(10);
  const ys = [0, 0, 0, -span, span];
  [0, -span, span, 0, 0].forEach((dx, n) => placeInTable(table, x + dx, y + ys[n], places, 2 * n));
  const [p, q] = normalOfSteps(contrasts, table, places[0], places[1], 2 * span);
  const rise = (from: number): number =>
    p * (places[from + 2] - places[from]) + q * (places[from + 3] - places[from + 1]);
  const across = Math.atan2(rise(6), rise(2));
  const angle = across - (Math.PI / 2) * Math.round(across / (Math.PI / 2));
  return Math.abs(angle) > LEAST_ANGLE ? angle : 0;
}

/** Turns, in place, each pair of components `second` apart that starts at `first` in a record of `width` numbers. */
function turnPairs(values: Float64Array, angle: number, width: number, first: number, second: number): Float64Array {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let n = first; n < values.length; n += width) {
    const a = values[n];
    values[n] = cos * a + sin * values[n + second];
    values[n + second] = cos * values[n + second] - sin * a;
  }
  return values;
}

/** Points or vectors, x, y, z in turn, as they read in axes that are turned by `angle`. */
export const turnedVectors = (xyz: ArrayLike<number>, angle: number): Float64Array =>
  turnPairs(Float64Array.from(xyz), angle, 3, 0, 1);

export function turnedVector(vector: Vec3, angle: number): Vec3 {
  const [x, y, z] = turnedVectors(vector, angle);
  return [x, y, z];
}

export const turnedModuli = (moduli: Moduli, angle: number): Moduli =>
  moduli.kind === 'table' ? { ...moduli, turn: angle } : moduli;

function turnedTarget(target: Target, angle: number): Target {
  if (target.kind === 'plane') return target;
  if (target.kind === 'points') return { ...target, xyz: turnedVectors(target.xyz, angle) };
  const [from, to] = [target.from, target.to].map((end) => turnedVector([...end, 0], angle));
  return { ...target, from: [from[0], from[1]], to: [to[0], to[1]] };
}

export function turnedProblem(problem: HalfSpaceProblem, angle: number): HalfSpaceProblem {
  if (angle === 0) return problem;
  return {
    ...turnedLoads(problem, (vector) => turnedVector(vector, angle)),
    moduli: turnedModuli(problem.moduli, angle),
    targets: problem.targets.map((target) => turnedTarget(target, angle)),
  };
}

/** In place, for tensors with ∂v_i/∂x_j at 3 i + j. */
export function turnGradients(values: Float64Array, angle: number): Float64Array {
  for (let n = 0; n < 3; n++) turnPairs(values, angle, 9, n, 3);
  return turnPairs(values, angle, 3, 0, 1);
}

function turnStresses(values: Float64Array, angle: number): Float64Array {
  const [cos, sin] = [Math.cos(2 * angle), Math.sin(2 * angle)];
  for (let n = 0; n < values.length; n += 6) {
    const [mean, half, shear] = [(values[n] + values[n + 1]) / 2, (values[n] - values[n + 1]) / 2, values[n + 3]];
    values[n] = mean + cos * half + sin * shear;
    values[n + 1] = 2 * mean - values[n];
    values[n + 3] = cos * shear - sin * half;
  }
  return turnPairs(values, angle, 6, 4, 1);
}

/** Boxes of 8³ cells on the unturned axes, each as fine as the turned mesh is at its centre. */
function boxesLike(lower: Vec3, upper: Vec3, level: Solution['level']): MeshBox[] {
  const boxes: MeshBox[] = [];
  for (let some: MeshBox[] = [{ level: 0, lower, upper, cells: [8, 8, 8] }]; some.length > 0;) {
    for (const box of some) boxes.push(box);
    const octants = some.flatMap((box) =>
      Array.from({ length: 8 }, (_, octant): MeshBox => {
        const corner = (far: number): Vec3 =>
          vec3((axis) => box.lower[axis] + ((((octant >> axis) & 1) + far) * (box.upper[axis] - box.lower[axis])) / 2);
        return { ...box, level: box.level + 1, lower: corner(0), upper: corner(1) };
      }),
    );
    const levels = level(Float64Array.from(octants.flatMap((box) => meanPoint([box.lower, box.upper]))));
    some = octants.filter((box, n) => levels[n] >= box.level);
  }
  return boxes;
}

/** Turns, in place, a quantity's values at some points. */
export function turnValues(quantity: Quantity, values: Float64Array, angle: number): Float64Array {
  if (quantity === 'displacement' || quantity === 'smeared') return turnPairs(values, angle, 3, 0, 1);
  if (quantity === 'gradient') return turnGradients(values, angle);
  return quantity === 'stress' ? turnStresses(values, angle) : values;
}

/** The box and the mesh of a turned problem, as they are shown in the first axes: the cube in the middle of the turned box. */
export function unturnedMesh(turned: Solution, angle: number): Pick<Solution, 'lower' | 'upper' | 'boxes'> {
  const middle = turnedVector(meanPoint([turned.lower, turned.upper]), -angle);
  const [lower, upper] = [-1, 1].map((side) => vec3((axis) => middle[axis] + (side * turned.upper[2]) / 2));
  return { lower, upper, boxes: () => boxesLike(lower, upper, turned.level) };
}
