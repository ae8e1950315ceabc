/** Patches that lie on top of each other: the mark of positions that were rounded or repeated, or of a wrong size. */
import type { Message } from '../base/message.ts';
import { difference, dot, norm } from '../base/vector.ts';
import { sum } from './moment.ts';
import { slips, type PlacedPatch } from './patch.ts';

/** Each patch is compared with this many others at most, so that the work is in proportion to their number. */
const NEIGHBOURS = 12;
const PARALLEL = Math.cos(0.1);

/** A neighbour's centre is farther than this from the patch's own, however thin the two are. */
function reachKm({ corners, areaKm2 }: PlacedPatch): number {
  return areaKm2 / sum(corners.map((corner, i) => norm(difference(corner, corners[(i + 1) % corners.length]))));
}

export function overlapWarning(all: readonly PlacedPatch[]): Message[] {
  const counts = (placed: PlacedPatch): boolean => slips(placed.patch) && placed.areaKm2 > 0;
  const patches = all.filter(counts);
  const cellKm = 2 * Math.sqrt(sum(patches.map(({ areaKm2 }) => areaKm2)) / patches.length);
  const cells = new Map<number, PlacedPatch[]>();
  const [overlapped, covering] = [new Set<PlacedPatch>(), [] as PlacedPatch[]];
  for (const patch of patches) {
    const key = patch.centre.reduce((hash, km) => (Math.imul(hash, 1021) + Math.floor(km / cellKm)) | 0, 0);
    const near = cells.get(key) ?? cells.set(key, []).get(key)!;
    const reach = near.length ? reachKm(patch) : 0;
    const under = near.find((other) => {
      const offset = difference(patch.centre, other.centre);
      const coplanar =
        Math.abs(dot(offset, patch.normal)) < 0.1 * reach && Math.abs(dot(patch.normal, other.normal)) > PARALLEL;
      return coplanar && norm(offset) < reach;
    });
    if (under) {
      overlapped.add(under);
      covering.push(patch);
    } else if (near.length < NEIGHBOURS) near.push(patch);
  }
  if (!covering.length) return [];
  const [first] = overlapped;
  const places = overlapped.size === 1 ? 'one place' : `${overlapped.size} places`;
  const cause =
    `${overlapped.size + covering.length} slipping patches overlap at ${places} (the first are numbers ` +
    `${all.indexOf(first) + 1} and ${all.indexOf(covering[0]) + 1}), where their slip adds up. Check the positions and sizes.`;
  return [{ cause }];
}
