// Convex polygons as doubles, x, y, z in turn, at byte addresses, with a separate count of vertices.
import { bytes } from '../access';
import * as at from '../layout';

export const VERTEX: usize = 24;

export function buffer(scratch: i32, index: i32): usize {
  return bytes(scratch + at.POLYGON_BUFFERS + index * at.POLYGON_WORDS);
}

export function coordinate(vertex: usize, axis: i32): f64 {
  return load<f64>(vertex + ((<usize>axis) << 3));
}

function copyVertex(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  store<f64>(to, load<f64>(from, 16), 16);
}

function putBetween(to: usize, a: usize, b: usize, t: f64): void {
  const start = v128.load(a);
  v128.store(to, f64x2.add(start, f64x2.mul(f64x2.splat(t), f64x2.sub(v128.load(b), start))));
  store<f64>(to, load<f64>(a, 16) + t * (load<f64>(b, 16) - load<f64>(a, 16)), 16);
}

/** Keeps the part where a x + b y + c z ≥ d, for the four doubles at `plane`, and returns its number of vertices. */
export function clip(from: usize, count: i32, plane: usize, to: usize): i32 {
  const a = load<f64>(plane);
  const b = load<f64>(plane, 8);
  const c = load<f64>(plane, 16);
  const d = load<f64>(plane, 24);
  const end = from + VERTEX * count;
  let last = end - VERTEX;
  let before = a * load<f64>(last) + b * load<f64>(last, 8) + c * load<f64>(last, 16) - d;
  let kept = 0;
  for (let vertex = from; vertex < end; vertex += VERTEX) {
    const here = a * load<f64>(vertex) + b * load<f64>(vertex, 8) + c * load<f64>(vertex, 16) - d;
    if (here >= 0 != before >= 0)
      inline.always(putBetween(to + VERTEX * kept++, last, vertex, before / (before - here)));
    if (here >= 0) inline.always(copyVertex(to + VERTEX * kept++, vertex));
    last = vertex;
    before = here;
  }
  return kept;
}

/** Cuts where one coordinate is `cut`. Returns the vertices below, plus 256 times those above. */
export function split(from: usize, count: i32, axis: i32, cut: f64, below: usize, above: usize): i32 {
  const end = from + VERTEX * count;
  let last = end - VERTEX;
  let before = coordinate(last, axis) - cut;
  let under = 0;
  let over = 0;
  for (let vertex = from; vertex < end; vertex += VERTEX) {
    const here = coordinate(vertex, axis) - cut;
    if (here >= 0 != before >= 0) {
      const crossing = below + VERTEX * under++;
      inline.always(putBetween(crossing, last, vertex, before / (before - here)));
      inline.always(copyVertex(above + VERTEX * over++, crossing));
    }
    const to = here >= 0 ? above + VERTEX * over++ : below + VERTEX * under++;
    inline.always(copyVertex(to, vertex));
    last = vertex;
    before = here;
  }
  return under + 256 * over;
}

/** Keeps the part between two values of one coordinate. `to` may be `from`. */
export function clipToSlab(scratch: i32, from: usize, count: i32, axis: i32, low: f64, high: f64, to: usize): i32 {
  const above = split(from, count, axis, low, buffer(scratch, 10), buffer(scratch, 11)) >> 8;
  return split(buffer(scratch, 11), above, axis, high, to, buffer(scratch, 10)) & 255;
}

/** Writes the area vector (normal times area), and the centroid after it. */
export function areaAndCentroid(from: usize, count: i32, out: usize): void {
  const x = load<f64>(from);
  const y = load<f64>(from, 8);
  const z = load<f64>(from, 16);
  let ax: f64 = 0,
    ay: f64 = 0,
    az: f64 = 0;
  let cx: f64 = 0,
    cy: f64 = 0,
    cz: f64 = 0;
  let total: f64 = 0;
  let px = load<f64>(from, 24) - x,
    py = load<f64>(from, 32) - y,
    pz = load<f64>(from, 40) - z;
  for (let vertex = from + 2 * VERTEX, end = from + VERTEX * count; vertex < end; vertex += VERTEX) {
    const qx = load<f64>(vertex) - x;
    const qy = load<f64>(vertex, 8) - y;
    const qz = load<f64>(vertex, 16) - z;
    const nx = py * qz - pz * qy;
    const ny = pz * qx - px * qz;
    const nz = px * qy - py * qx;
    // The triangles are coplanar, so any norm of their area vectors gives their shares.
    const share = abs(nx) + abs(ny) + abs(nz);
    ax += nx;
    ay += ny;
    az += nz;
    total += share;
    cx += share * (px + qx);
    cy += share * (py + qy);
    cz += share * (pz + qz);
    px = qx;
    py = qy;
    pz = qz;
  }
  const scale = total > 0 ? 1 / (3 * total) : 0;
  store<f64>(out, 0.5 * ax);
  store<f64>(out, 0.5 * ay, 8);
  store<f64>(out, 0.5 * az, 16);
  store<f64>(out, x + cx * scale, 24);
  store<f64>(out, y + cy * scale, 32);
  store<f64>(out, z + cz * scale, 40);
}
