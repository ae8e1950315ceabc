// @ts-expect-error vtk.js has no types for this filter.
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js';
import { vec3 } from '../../solver/base/vector.ts';
import { type NodeValues, sidesKm } from './block.ts';
import type { Surface } from './shapes.ts';

const SLICE_MS = 10;

/** Where a lattice has the given value. It works a few rows at a time, so that the window keeps answering. */
export async function isosurface(lattice: NodeValues, value: number): Promise<Surface> {
  const { size, lower, values } = lattice;
  const spacing = vec3((axis) => sidesKm(lattice)[axis] / (size[axis] - 1));
  const cubes = vtkImageMarchingCubes.newInstance({ computeNormals: true, mergePoints: false });
  const [points, cells, normals]: number[][] = [[], [], []];
  const [extent, layer] = [[0, 0, 0, 0, 0, 0], size[0] * size[1]];
  let restedMs = performance.now();
  for (let k = 0; k < size[2] - 1; k++) {
    for (let j = 0; j < size[1] - 1; j++) {
      for (let i = 0; i < size[0] - 1; i++) {
        cubes.produceTriangles(value, i, j, k, extent, layer, size, lower, spacing, values, points, cells, normals);
      }
      if (performance.now() - restedMs < SLICE_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      restedMs = performance.now();
    }
  }
  return {
    kind: 'polygons',
    points: Float32Array.from(points),
    cells: Uint32Array.from(cells),
    normals: Float32Array.from(normals),
  };
}
