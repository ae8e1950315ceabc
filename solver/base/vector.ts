export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];

export type Axis = 0 | 1 | 2;
export const AXES: readonly Axis[] = [0, 1, 2];

export const vec3 = (entry: (axis: Axis) => number): [number, number, number] => [entry(0), entry(1), entry(2)];

/** a + k b */
export const along = (a: Vec3, k: number, b: Vec3): Vec3 => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
export const scaled = (k: number, a: Vec3): Vec3 => along([0, 0, 0], k, a);
export const difference = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distanceBetween = (a: Vec3, b: Vec3): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const difference2 = (a: Vec2, b: Vec2): Vec2 => [a[0] - b[0], a[1] - b[1]];
export const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
export const cross2 = (a: Vec2, b: Vec2): number => a[0] * b[1] - a[1] * b[0];
export const norm2 = (a: Vec2): number => Math.sqrt(dot2(a, a));

/** The normal of a flat polygon by the right-hand rule, with the polygon's area as its length. */
export function areaVector(polygon: readonly Vec3[]): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let i = 2; i < polygon.length; i++)
    sum = along(sum, 0.5, cross(difference(polygon[i - 1], polygon[0]), difference(polygon[i], polygon[0])));
  return sum;
}

export function meanPoint(points: readonly Vec3[]): Vec3 {
  return scaled(
    1 / points.length,
    points.reduce((sum, point) => along(sum, 1, point)),
  );
}
