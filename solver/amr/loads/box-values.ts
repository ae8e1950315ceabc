/** Body forces, boundary values and first guesses. They are functions, so the main thread applies them. */
import { InputError } from '../../base/input-error.ts';
import { AXES, vec3, type Vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import { moduliAtPoint } from '../medium/table.ts';
import { reserve } from '../mesh/arena.ts';
import { addLoad, brickIndex, coordinate, placeOf, tileIndex, unknownRange, wallAt } from '../mesh/brick.ts';
import type { BrickPlace } from '../mesh/brick.ts';
import { cellSize, isFixed } from '../mesh/grid.ts';
import { siteExtent } from '../mesh/sites.ts';
import type { BoundaryCondition, GivenBox, ScalarField } from '../problem.ts';
import type { Context } from '../threads/context.ts';

/** The brick that is being given its values. */
interface BrickInBox {
  context: Context;
  box: GivenBox;
  brick: number;
  place: BrickPlace;
}

/** The point of cell `cell` that lies on its lower side along each of `nodeAxes`, and in its middle along the others. */
const pointOf = (cell: Vec3, ...nodeAxes: number[]): Vec3 =>
  vec3((axis) => cell[axis] + (nodeAxes.includes(axis) ? 0 : 0.5));
const positionOf = ({ context, place }: BrickInBox, point: Vec3): Vec3 =>
  vec3((axis) => coordinate(context.grid, place, axis, point[axis]));
const conditionAt = ({ box }: BrickInBox, axis: number, wall: number, component: number): BoundaryCondition =>
  box.boundaries[2 * axis + Number(wall > 0)][component];

function valueAt(here: BrickInBox, field: ScalarField, point: Vec3, what: string): number {
  const position = positionOf(here, point);
  const value = field(...position);
  if (!Number.isFinite(value))
    throw new InputError(`${what} is ${value} at (${position.slice(0, here.box.dim).join(', ')}).`);
  return value;
}

const GAUSS = [-Math.sqrt(1 / 12), Math.sqrt(1 / 12)];

/**
 * The mean over the cell's width of wall around a point. A wall then takes its exact force and sweeps its exact volume,
 * which halves the error where its values bend sharply.
 */
function meanOnWall(here: BrickInBox, point: Vec3, normal: number, value: (where: Vec3) => number): number {
  const along = AXES.filter((axis) => axis < here.box.dim && axis !== normal && !wallAt(here.place, axis, point[axis]));
  const points = along.reduce(
    (some, axis) => some.flatMap((one) => GAUSS.map((step) => vec3((n) => one[n] + (n === axis ? step : 0)))),
    [point],
  );
  return points.reduce((sum, where) => sum + value(where), 0) / points.length;
}

/** A given displacement as an unknown: scaled, and averaged across any dislocation as the unknowns beside it are. */
function asUnknown(here: BrickInBox, field: ScalarField, component: number, point: Vec3, what: string): number {
  const { context, brick, place } = here;
  const value = (where: Vec3): number => valueAt(here, field, where, what) * context.grid.aspect[component];
  if (context.i32[brick + at.POLYGON_COUNT] === 0) {
    return wallAt(place, component, point[component]) ? meanOnWall(here, point, component, value) : value(point);
  }
  const { f64, kernels, scratch } = context;
  const extents = AXES.map((axis) => siteExtent(context, brick, axis, point[axis]));
  // A hair from the middle, where a fault on a grid plane would leave the side in doubt.
  const probe = vec3((axis) => extents[axis][0] + (0.5 + 1e-5 * (axis + 1)) * (extents[axis][1] - extents[axis][0]));
  if (context.grid.dim === 2) probe[2] = 0.5;
  f64.set([...extents.map(([low]) => low), ...extents.map(([, high]) => high)], (scratch + at.SITE_BOX) / 2);
  f64.set(probe, (scratch + at.POINT) / 2);
  return value(probe) - kernels.stepToPoint(brick, scratch, component);
}

/** The known part of the flux of component i along j, at an edge on a wall. */
function edgeLoad(here: BrickInBox, coefficients: number, i: number, j: number, cell: Vec3): number {
  const { grid, f32, kernels, moduli } = here.context;
  const [onI, onJ] = [wallAt(here.place, i, cell[i]), wallAt(here.place, j, cell[j])];
  if (!onI && !onJ) return 0;
  const point = pointOf(cell, i, j);
  const walls = [
    { wall: onJ, axis: j, component: i },
    { wall: onI, axis: i, component: j },
  ]
    .filter(({ wall }) => wall !== 0)
    .map((entry) => ({ ...entry, ...conditionAt(here, entry.axis, entry.wall, entry.component) }));
  if (walls.every(({ kind }) => kind === 'displacement')) {
    const given = walls.map(({ wall, component, value }) =>
      value ? wall * asUnknown(here, value, component, point, 'A boundary displacement') : 0,
    );
    return (
      f32[coefficients + tileIndex(kernels.shearArray(here.brick, i, j), ...cell)] *
      given.reduce((sum, part) => sum + part)
    );
  }
  const { kind, value, axis } = walls.find((entry) => entry.kind !== 'displacement')!;
  if (!value) return 0;
  const pair = Float64Array.of(0, 1);
  const stress = meanOnWall(here, point, axis, (where) => {
    if (kind === 'strain') moduliAtPoint(moduli!, ...positionOf(here, where), pair);
    return pair[1] * valueAt(here, value, where, 'A boundary stress');
  });
  return ((onI ? 0.5 : 1) * stress * cellSize(grid, here.place.level, 0)) / (grid.aspect[i] * grid.aspect[j]);
}

function faceLoad(here: BrickInBox, coefficients: number, i: number, cell: Vec3): number {
  const { place, box } = here;
  const { grid } = here.context;
  const h = cellSize(grid, place.level, 0);
  const wall = wallAt(place, i, cell[i]);
  const force = box.bodyForce?.[i];
  let load = force
    ? ((wall ? 0.5 : 1) * valueAt(here, force, pointOf(cell, i), 'The body force') * h * h) / grid.aspect[i]
    : 0;
  const stress = wall ? conditionAt(here, i, wall, i).value : undefined;
  if (stress) {
    const mean = meanOnWall(here, pointOf(cell, i), i, (where) => valueAt(here, stress, where, 'A boundary stress'));
    load += (wall * mean * h) / grid.aspect[i] ** 2;
  }
  for (let j = 0; j < grid.dim; j++) {
    if (j === i || !(wall || wallAt(place, j, cell[j]) || wallAt(place, j, cell[j] + 1))) continue;
    const next = vec3((axis) => cell[axis] + Number(axis === j));
    load += edgeLoad(here, coefficients, i, j, next) - edgeLoad(here, coefficients, i, j, cell);
  }
  return load;
}

function forEachCell([x0, y0, z0, x1, y1, z1]: number[], visit: (cell: Vec3) => void): void {
  for (let z = z0; z < z1; z++) for (let y = y0; y < y1; y++) for (let x = x0; x < x1; x++) visit([x, y, z]);
}

function setWallFaces(here: BrickInBox, i: number, wall: number): void {
  const { context, place, brick } = here;
  const index = wall > 0 ? place.toWall[i] : -place.first[i];
  const { value } = conditionAt(here, i, wall, i);
  if (index < 0 || index > 7 || !value || !isFixed(context.grid, i, wall > 0, i)) return;
  const range = unknownRange(context, brick, i)
    .with(i, index)
    .with(i + 3, index + 1);
  forEachCell(range, (cell) => {
    const given = asUnknown(here, value, i, pointOf(cell, i), 'A boundary displacement');
    context.f32[context.i32[brick + at.SOLUTION] + brickIndex(i, ...cell)] = given;
  });
}

export function applyBoxValues(context: Context, box: GivenBox, brick: number): void {
  const place = placeOf(context, brick);
  const nearWall = AXES.some((axis) => axis < box.dim && (place.first[axis] === 0 || place.toWall[axis] <= 8));
  const loadedWalls = nearWall && box.boundaries.some((wall) => wall.some(({ value }) => value));
  if (!loadedWalls && !box.bodyForce?.some(Boolean)) return;
  reserve(context, 2 * at.BRICK_WORDS);
  const here = { context, box, brick, place };
  const coefficients = context.kernels.coefficients(brick, context.scratch);
  for (let i = 0; i < box.dim; i++) {
    // A face on a coarse-fine boundary becomes an unknown when a neighbour comes, so it needs its load too.
    const range = unknownRange(context, brick, i);
    if (place.first[i] > 0) range[i] = 0;
    forEachCell(range, (cell) =>
      addLoad(context, brick, brickIndex(i, ...cell), faceLoad(here, coefficients, i, cell)),
    );
    setWallFaces(here, i, -1);
    setWallFaces(here, i, 1);
  }
}

/** Sets a brick's unknowns to the given first guess, or to zero. */
export function applyFirstGuess(context: Context, box: GivenBox, brick: number): void {
  const here = { context, box, brick, place: placeOf(context, brick) };
  for (let i = 0; i < box.dim; i++) {
    const guess = box.initial?.[i];
    forEachCell(unknownRange(context, brick, i), (cell) => {
      const value = guess ? guess(...positionOf(here, pointOf(cell, i))) * context.grid.aspect[i] : 0;
      context.f32[context.i32[brick + at.SOLUTION] + brickIndex(i, ...cell)] = Number.isFinite(value) ? value : 0;
    });
  }
}
