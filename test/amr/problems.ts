import { tableOnAxes, uniformTable } from '../../solver/amr/medium/table.ts';
import { faultDislocation, okada } from '../../solver/earth/okada.ts';

export const uniform = uniformTable(30, 30);
export const surface = [{ kind: 'plane', z: 0, stress: false }];

/** An oblique thrust that breaks the surface. */
export const thrust = { slip: 2, corner: [-8, -3, 0], length: 20, width: 10, strikeDeg: 30, dipDeg: 50, rakeDeg: 60 };

export const halfSpace = (faults, moduli = uniform, targets = surface) => ({
  moduli,
  dislocations: faults.map((fault) => faultDislocation(fault)),
  targets,
});

export function okadaAt(faults, points) {
  const fields = faults.map((fault) => okada(fault, 30, 30));
  return points.flatMap((point) => [0, 1, 2].map((i) => fields.reduce((sum, field) => sum + field(...point)[i], 0)));
}

export const flat = (points) => Float64Array.from(points.flat());
export const largest = (values) => Math.max(...Array.from(values, Math.abs));
export const largestGap = (a, b) => largest(Array.from(a, (value, n) => value - b[n]));

/** Points on the surface, on circles about the origin. */
export const rings = (radii) =>
  radii.flatMap((radius) =>
    Array.from({ length: 12 }, (_, n) => [radius * Math.cos(n / 1.91), radius * Math.sin(n / 1.91), 0]),
  );

/** Every wall gets `condition(wall, component)`. */
export const walls = (dim, condition) =>
  Array.from({ length: 2 * dim }, (_, wall) => Array.from({ length: dim }, (_unused, i) => condition(wall, i)));

/** A square basin 20 wide and 3 deep with steep sides, in rock of λ = μ = 30. */
export function basin(mu, poisson) {
  const axis = Float64Array.of(-10.3, -10, 10, 10.3);
  const soft = Array.from({ length: 48 }, (_, n) => n % 3 < 2 && [5, 6, 9, 10].includes(Math.floor(n / 3)));
  return tableOnAxes(axis, axis, {
    z: Float64Array.of(0, 3, 3),
    lambda: Float32Array.from(soft, (inside) => (inside ? (2 * mu * poisson) / (1 - 2 * poisson) : 30)),
    mu: Float32Array.from(soft, (inside) => (inside ? mu : 30)),
  });
}
