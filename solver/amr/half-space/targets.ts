/** The places that targets name. */
import type { Vec3 } from '../../base/vector.ts';
import type { Target } from '../problem.ts';

/** Leaves out the places that are NaN or above the ground. */
export function pointsOf(xyz: Float64Array): Vec3[] {
  const points = Array.from({ length: xyz.length / 3 }, (_, n): Vec3 => [xyz[3 * n], xyz[3 * n + 1], xyz[3 * n + 2]]);
  return points.filter((point) => point.every(Number.isFinite) && point[2] >= 0);
}

export function endsOf(target: Target): Vec3[] {
  if (target.kind === 'points') return pointsOf(target.xyz);
  if (target.kind === 'plane') return [];
  return [target.from, target.to].map(([x, y]) => [x, y, target.zMax]);
}
