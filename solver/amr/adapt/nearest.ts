/** The distance to the nearest of many things, through a k-d tree stored as the order of an array. */
import { maxIndex } from 'd3-array';
import { rangeOf } from '../../base/extent.ts';
import { AXES } from '../../base/vector.ts';

/** Spheres as x, y, z, radius; then, for the node in the middle of each range, its axis and the range's largest radius. */
const NODE = 7;
const RADIUS = 3;
const AXIS = 4;
const LARGEST = 5;
const ITEM = 6;

/** A tree over spheres given as [x, y, z, radius]. */
export function makeTree(spheres: readonly (readonly number[])[]): Float64Array {
  const tree = new Float64Array(NODE * spheres.length);
  const build = (items: number[], first: number): void => {
    if (items.length === 0) return;
    const ranges = [0, 1, 2, RADIUS].map((part) => rangeOf(items, (item) => spheres[item][part]));
    const axis = maxIndex(AXES, (along) => ranges[along][1] - ranges[along][0]);
    items.sort((a, b) => spheres[a][axis] - spheres[b][axis]);
    const middle = items.length >> 1;
    tree.set([...spheres[items[middle]], axis, ranges[RADIUS][1], items[middle]], NODE * (first + middle));
    build(items.slice(0, middle), first);
    build(items.slice(middle + 1), first + middle + 1);
  };
  build(
    spheres.map((_, n) => n),
    0,
  );
  return tree;
}

/**
 * The least distance from a point to any item, or `within` if that is less. `exact` gives the distance to an item
 * whose sphere comes near enough; without it the spheres themselves are meant.
 */
export function nearest(
  tree: Float64Array,
  point: ArrayLike<number>,
  within = Infinity,
  exact?: (item: number) => number,
): number {
  let best = within;
  const gaps = [0, 0, 0];
  const search = (first: number, end: number, gapSquared: number): void => {
    if (first >= end) return;
    const middle = first + ((end - first) >> 1);
    const node = NODE * middle;
    if (gapSquared >= (best + tree[node + LARGEST]) ** 2) return;
    const bound =
      Math.sqrt((point[0] - tree[node]) ** 2 + (point[1] - tree[node + 1]) ** 2 + (point[2] - tree[node + 2]) ** 2) -
      tree[node + RADIUS];
    if (bound < best) best = Math.min(best, exact ? exact(tree[node + ITEM]) : Math.max(bound, 0));
    const axis = tree[node + AXIS];
    const ahead = point[axis] - tree[node + axis];
    search(ahead < 0 ? first : middle + 1, ahead < 0 ? middle : end, gapSquared);
    const before = gaps[axis];
    gaps[axis] = ahead * ahead;
    search(ahead < 0 ? middle + 1 : first, ahead < 0 ? end : middle, gapSquared - before + gaps[axis]);
    gaps[axis] = before;
  };
  search(0, tree.length / NODE, 0);
  return best;
}
