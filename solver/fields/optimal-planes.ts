import { cosSin, RADIANS } from '../base/angles.ts';
import type { PrincipalStress, RegionalStress } from '../base/field-settings.ts';
import { InputError } from '../base/input-error.ts';
import type { Vec3 } from '../base/vector.ts';
import { coulombStress, type Plane } from './coulomb.ts';
import { principalAxes, type Tensor } from './tensor.ts';

/** Azimuths and plunges are quoted to a degree or so; axes further than this from square are a mistake. */
const SQUARE_WITHIN_DEG = 5;

const mix = (a: number, u: Vec3, b: number, v: Vec3): Vec3 => [
  a * u[0] + b * v[0],
  a * u[1] + b * v[1],
  a * u[2] + b * v[2],
];

/** The axes, made exactly square: otherwise a large pressure would leak into the shear. */
function squareAxes({ axes }: RegionalStress): Vec3[] {
  const square: Vec3[] = [];
  for (const { azimuthDeg, plungeDeg } of axes) {
    const [azimuth, plunge] = [azimuthDeg * RADIANS, plungeDeg * RADIANS];
    let axis: Vec3 = [Math.sin(azimuth) * Math.cos(plunge), Math.cos(azimuth) * Math.cos(plunge), -Math.sin(plunge)];
    for (const earlier of square) {
      const cosine = axis[0] * earlier[0] + axis[1] * earlier[1] + axis[2] * earlier[2];
      if (Math.abs(cosine) > Math.sin(SQUARE_WITHIN_DEG * RADIANS)) {
        const angle = (Math.acos(Math.min(1, Math.abs(cosine))) / RADIANS).toFixed(0);
        throw new InputError(`The axes of the regional stress must be at right angles, but two are ${angle}° apart.`);
      }
      const sine = Math.sqrt(1 - cosine ** 2);
      axis = mix(1 / sine, axis, -cosine / sine, earlier);
    }
    square.push(axis);
  }
  return square;
}

/** The regional stress as a function of depth. */
export function regionalTensor(regional: RegionalStress): (depthKm: number) => Float64Array {
  const dyads = squareAxes(regional).map(([e, n, u]) => [e * e, n * n, u * u, e * n, e * u, n * u]);
  const sum = (weight: (axis: PrincipalStress) => number): Float64Array =>
    new Float64Array(6).map((_, c) => regional.axes.reduce((total, axis, i) => total + weight(axis) * dyads[i][c], 0));
  const [surface, gradient] = [sum((axis) => axis.stressMPa), sum((axis) => axis.gradientMPaPerKm ?? 0)];
  const tensor = new Float64Array(6);
  return (depthKm) => {
    for (let c = 0; c < 6; c++) tensor[c] = surface[c] + depthKm * gradient[c];
    return tensor;
  };
}

/** The two planes that hold the intermediate axis and lie ½ atan(1 / friction) from the greatest compression. */
function conjugatePlanes(compression: Vec3, tension: Vec3, friction: number): Plane[] {
  const angle = Math.atan2(1, friction) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [1, -1].map((side) => ({
    normal: mix(side * sin, compression, cos, tension),
    slip: mix(-side * cos, compression, sin, tension),
  }));
}

/** Right-lateral first. */
function bestStrikeSlip(total: Tensor, friction: number): Plane[] {
  const fromEast = Math.atan2(2 * total[3], total[0] - total[1]) / 2;
  const [cos, sin] = [Math.cos(fromEast), Math.sin(fromEast)];
  return conjugatePlanes([-sin, cos, 0], [cos, sin, 0], friction);
}

/** Cosines and sines: every 10° round the compass, and then ever smaller turns, down to 0.01°. */
const COMPASS = Array.from({ length: 36 }, (_, i) => Float64Array.from(cosSin(10 * i)));
const TURNS = Array.from({ length: 10 }, (_, i) => Float64Array.from(cosSin(5 / 2 ** i)));

/** a and b of the last direction tried. */
const terms = new Float64Array(2);

/**
 * For a plane that dips by δ toward h = (e, n), the Coulomb stress is friction (σ_hh + σ_uu) / 2 + a cos 2δ + b sin 2δ.
 * This is its greatest value over δ.
 */
function peakOverDips(total: Tensor, friction: number, sense: number, e: number, n: number): number {
  const hh = total[0] * e * e + total[1] * n * n + 2 * total[3] * e * n;
  const hu = total[4] * e + total[5] * n;
  const half = (total[2] - hh) / 2;
  terms[0] = friction * half - sense * hu;
  terms[1] = Math.max(0, sense * half + friction * hu);
  return (friction * (hh + total[2])) / 2 + Math.sqrt(terms[0] * terms[0] + terms[1] * terms[1]);
}

function bestDipSlip(total: Tensor, friction: number, sense: 1 | -1): Plane[] {
  let [east, north, best] = [0, 1, -Infinity];
  const attempt = (e: number, n: number): void => {
    const value = peakOverDips(total, friction, sense, e, n);
    if (value <= best) return;
    east = e;
    north = n;
    best = value;
  };
  for (const direction of COMPASS) attempt(direction[1], direction[0]);
  for (const turn of TURNS) {
    const e = east;
    const n = north;
    attempt(e * turn[0] + n * turn[1], n * turn[0] - e * turn[1]);
    attempt(e * turn[0] - n * turn[1], n * turn[0] + e * turn[1]);
  }
  peakOverDips(total, friction, sense, east, north);
  const dip = Math.atan2(terms[1], terms[0]) / 2;
  const cos = Math.cos(dip);
  const sin = Math.sin(dip);
  return [{ normal: [east * sin, north * sin, cos], slip: [-sense * east * cos, -sense * north * cos, sense * sin] }];
}

/**
 * Finds the plane that is nearest to failure under the regional stress plus the change. Of two conjugate planes it
 * takes the one that the change loads more.
 */
export function optimalPlaneFinder(
  regional: RegionalStress,
  friction: number,
): (change: Tensor, depthKm: number) => Plane {
  const regionalAt = regionalTensor(regional);
  const candidates = {
    any: (total: Tensor): Plane[] => conjugatePlanes(...principalAxes(total), friction),
    'strike-slip': (total: Tensor): Plane[] => bestStrikeSlip(total, friction).slice(0, 1),
    thrust: (total: Tensor): Plane[] => bestDipSlip(total, friction, 1),
    normal: (total: Tensor): Plane[] => bestDipSlip(total, friction, -1),
  }[regional.planes ?? 'any'];
  return (change, depthKm) => {
    const total = regionalAt(depthKm);
    for (let c = 0; c < 6; c++) total[c] += change[c];
    const [first, second] = candidates(total);
    return second && coulombStress(change, second, friction) > coulombStress(change, first, friction) ? second : first;
  };
}
