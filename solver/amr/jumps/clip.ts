/** Convex polygons as x, y, z in turn in a Float64Array, with a separate count of vertices. */

/** Room for a polygon of the most vertices allowed, and for the cuts that are made in it. */
export const MAX_VERTICES = 16;
export const polygonBuffer = (): Float64Array => new Float64Array(3 * (2 * MAX_VERTICES + 16));

/** Keeps the part where a x + b y + c z ≥ d, and returns its number of vertices. */
export function clip(
  from: Float64Array,
  count: number,
  a: number,
  b: number,
  c: number,
  d: number,
  to: Float64Array,
): number {
  let kept = 0;
  let last = 3 * count - 3;
  let before = count > 0 ? a * from[last] + b * from[last + 1] + c * from[last + 2] - d : 0;
  for (let n = 0; n < 3 * count; n += 3) {
    const here = a * from[n] + b * from[n + 1] + c * from[n + 2] - d;
    if (here >= 0 !== before >= 0) {
      const t = before / (before - here);
      to[kept++] = from[last] + t * (from[n] - from[last]);
      to[kept++] = from[last + 1] + t * (from[n + 1] - from[last + 1]);
      to[kept++] = from[last + 2] + t * (from[n + 2] - from[last + 2]);
    }
    if (here >= 0) {
      to[kept++] = from[n];
      to[kept++] = from[n + 1];
      to[kept++] = from[n + 2];
    }
    last = n;
    before = here;
  }
  return kept / 3;
}

const between = polygonBuffer();

/** Keeps the part between two values of one coordinate. `to` may be `from`. */
export function clipToSlab(
  from: Float64Array,
  count: number,
  axis: number,
  low: number,
  high: number,
  to: Float64Array,
): number {
  const a = axis === 0 ? 1 : 0;
  const b = axis === 1 ? 1 : 0;
  const c = axis === 2 ? 1 : 0;
  return clip(between, clip(from, count, a, b, c, low, between), -a, -b, -c, -high, to);
}

/** Writes the area vector (normal times area) to out[at…], and the centroid after it. */
export function areaAndCentroid(xyz: Float64Array, count: number, out: Float64Array, at: number): void {
  let ax = 0;
  let ay = 0;
  let az = 0;
  let total = 0;
  let cx = 0;
  let cy = 0;
  let cz = 0;
  for (let n = 3; n < 3 * count - 3; n += 3) {
    const px = xyz[n] - xyz[0];
    const py = xyz[n + 1] - xyz[1];
    const pz = xyz[n + 2] - xyz[2];
    const qx = xyz[n + 3] - xyz[0];
    const qy = xyz[n + 4] - xyz[1];
    const qz = xyz[n + 5] - xyz[2];
    const nx = py * qz - pz * qy;
    const ny = pz * qx - px * qz;
    const nz = px * qy - py * qx;
    // The triangles are coplanar, so any norm of their area vectors gives their shares.
    const share = Math.abs(nx) + Math.abs(ny) + Math.abs(nz);
    ax += nx;
    ay += ny;
    az += nz;
    total += share;
    cx += share * (px + qx);
    cy += share * (py + qy);
    cz += share * (pz + qz);
  }
  const scale = total > 0 ? 1 / (3 * total) : 0;
  out[at] = ax / 2;
  out[at + 1] = ay / 2;
  out[at + 2] = az / 2;
  out[at + 3] = xyz[0] + cx * scale;
  out[at + 4] = xyz[1] + cy * scale;
  out[at + 5] = xyz[2] + cz * scale;
}
