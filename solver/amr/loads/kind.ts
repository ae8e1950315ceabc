import type { Vec3 } from '../../base/vector.ts';
import type { Octant } from '../mesh/octree.ts';
import type { Context } from '../threads/context.ts';

/** What a mesh needs to know of a kind of load. All of it runs on the main thread. */
export interface LoadKind<Load> {
  /** The same load in other axes. `turn` serves for points and for vectors. */
  turned(load: Load, turn: (vector: Vec3) => Vec3): Load;
  /** Throws if the load makes no sense. */
  check(load: Load): void;
  /** For a kind that the kernels apply: puts all its loads in the shared memory, in place of the last ones. */
  store?(context: Context, loads: readonly Load[]): void;
  /** For any other kind: adds a brick's part of the load. */
  addTo?(context: Context, brick: number, load: Load): void;
  /** Octants that must be refined before the load is applied rightly. It is asked again until it names none. */
  needsRefined?(context: Context, load: Load): Octant[];
}
