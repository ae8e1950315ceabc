import { AXES, type Axis, type Vec3 } from '../../solver/base/vector.ts';
import type { Rgb } from '../colour/scales.ts';
import { edgesAlong } from './axes.ts';
import { type Block, type NodeValues, axesAcross, overlap, sidesKm, withEntry } from './block.ts';

/** Geometry as VTK holds it: each cell is its number of points, then their indices. The rest is given by point. */
export interface Surface {
  kind: 'polygons' | 'lines';
  points: Float32Array;
  cells: Uint32Array;
  colours?: Uint8Array;
  normals?: Float32Array;
  uv?: Float32Array;
}

export interface MeshBlock extends Block {
  level: number;
  cells: Vec3;
}

/** Separate polygons or lines, each in one colour if `colourOf` is given. */
export function shapeOf(
  kind: Surface['kind'],
  parts: readonly (readonly Vec3[])[],
  colourOf?: (part: number) => Rgb,
): Surface {
  const count = parts.reduce((sum, part) => sum + part.length, 0);
  const points = new Float32Array(3 * count);
  const cells = new Uint32Array(count + parts.length);
  const colours = colourOf && new Uint8Array(3 * count);
  let next = 0;
  parts.forEach((part, index) => {
    const colour = colourOf?.(index);
    cells[next + index] = part.length;
    for (const point of part) {
      points.set(point, 3 * next);
      if (colour) colours?.set(colour, 3 * next);
      cells[next + index + 1] = next++;
    }
  });
  return { kind, points, cells, colours };
}

export const edgesOf = (block: Block): Vec3[][] => AXES.flatMap((axis) => edgesAlong(block, axis));

/** Texture coordinates that put the middles of the outer pixels on the outer nodes. */
const texel = (share: number, pixels: number): number => (0.5 + share * (pixels - 1)) / pixels;

/** The rectangle of a lattice that is flat along `axis`, ready for a texture of its values. */
export function sliceShape({ lower, upper, size }: NodeValues, axis: Axis): Surface {
  const [a, b] = axesAcross(axis);
  const corners = [lower, withEntry(lower, a, upper[a]), upper, withEntry(lower, b, upper[b])];
  const uv = Float32Array.from([0, 0, 1, 0, 1, 1, 0, 1], (share, i) => texel(share, size[i % 2 ? b : a]));
  return { ...shapeOf('polygons', [corners]), uv };
}

/** The ground, moved by `exaggeration` times its displacement: east, north and up in metres on one flat lattice. */
export function groundShape(displacement: readonly NodeValues[], exaggeration: number, textureSize: Vec3): Surface {
  const { lower, size } = displacement[0];
  const [nx, ny] = size;
  const sides = sidesKm(displacement[0]);
  const points = new Float32Array(3 * nx * ny);
  const uv = new Float32Array(2 * nx * ny);
  const cells: number[] = [];
  for (let node = 0; node < nx * ny; node++) {
    const [i, j] = [node % nx, Math.floor(node / nx)];
    const shares = [i / (nx - 1), j / (ny - 1), 0];
    for (const axis of AXES) {
      const movedKm = (exaggeration * (displacement[axis].values[node] || 0)) / 1000;
      points[3 * node + axis] = lower[axis] + shares[axis] * sides[axis] + movedKm;
    }
    uv.set([texel(shares[0], textureSize[0]), texel(shares[1], textureSize[1])], 2 * node);
    if (i > 0 && j > 0) cells.push(4, node - nx - 1, node - nx, node, node - 1);
  }
  return { kind: 'polygons', points, cells: Uint32Array.from(cells), uv };
}

/** About `count` lines each way that were straight before the ground moved, lifted by `liftKm` to stay in sight. */
export function groundGrid(ground: Surface, [nx, ny]: Vec3, count: number, liftKm: number): Surface {
  const step = Math.max(1, Math.round(Math.max(nx, ny) / count));
  const cells: number[] = [];
  for (let j = 0; j < ny; j += step) cells.push(nx, ...Array.from({ length: nx }, (_, i) => j * nx + i));
  for (let i = 0; i < nx; i += step) cells.push(ny, ...Array.from({ length: ny }, (_, j) => j * nx + i));
  const points = ground.points.map((km, index) => (index % 3 === 2 ? km + liftKm : km));
  return { kind: 'lines', points, cells: Uint32Array.from(cells) };
}

/** The edges of a mesh block's cells where it meets a slice that is flat along `axis`. */
export function cellEdges(block: MeshBlock, slice: Block, axis: Axis): Vec3[][] {
  const common = overlap(block, slice);
  if (!common) return [];
  return axesAcross(axis).flatMap((across) => {
    const cellKm = sidesKm(block)[across] / block.cells[across];
    return Array.from({ length: block.cells[across] + 1 }, (_, i) => block.lower[across] + i * cellKm)
      .filter((km) => km >= common.lower[across] && km <= common.upper[across])
      .map((km) => [withEntry(common.lower, across, km), withEntry(common.upper, across, km)]);
  });
}
