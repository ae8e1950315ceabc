/** The region that a study covers, as a box in kilometres and as an extent on the map. */
import type { Dislocation } from '../amr/index.ts';
import { extentOf, rangeOf, type Box, type Extent, type Place } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import type { Frame } from '../earth/frame.ts';

/** The faults with room for their field, which spreads with their size and with their depth. */
export function boxAround(dislocations: readonly Dislocation[]): Box {
  const vertices = dislocations.flatMap((dislocation) => dislocation.vertices);
  const [north, east, depth] = [0, 1, 2].map((axis) => rangeOf(vertices, (vertex) => vertex[axis]));
  const marginKm = 0.5 * Math.hypot(north[1] - north[0], east[1] - east[0]) + 1.5 * depth[1];
  return {
    eastKm: [east[0] - marginKm, east[1] + marginKm],
    northKm: [north[0] - marginKm, north[1] + marginKm],
    depthKm: [0, depth[1] + Math.max(depth[1] - depth[0], marginKm / 3)],
  };
}

const STEPS_A_SIDE = 32;

/** The bounds of a rectangle's image under a map, found along its edge. */
export function mappedExtent([west, south, east, north]: Extent, map: (x: number, y: number) => Place): Extent {
  const edge = Array.from({ length: STEPS_A_SIDE + 1 }, (_, step) => {
    const [x, y] = [west + ((east - west) * step) / STEPS_A_SIDE, south + ((north - south) * step) / STEPS_A_SIDE];
    return [map(x, south), map(x, north), map(west, y), map(east, y)];
  }).flat();
  return extentOf(edge);
}

export const kmExtent = ({ eastKm, northKm }: Box): Extent => [eastKm[0], northKm[0], eastKm[1], northKm[1]];

export function extentOfBox(box: Box, frame: Frame): Extent {
  const extent = mappedExtent(kmExtent(box), (east, north) => frame.toLonLat(north, east));
  if (!frame.origin) return extent;
  const [lon, lat] = frame.origin;
  const [north, east] = frame.toLocal(lon, lat < 0 ? -90 : 90);
  const holdsPole = north > box.northKm[0] && north < box.northKm[1] && east > box.eastKm[0] && east < box.eastKm[1];
  if (!holdsPole) return extent;
  return lat < 0 ? [lon - 180, -90, lon + 180, extent[3]] : [lon - 180, extent[1], lon + 180, 90];
}

/** Refuses an extent that is inside out. If east is less than west it crosses 180°, and gets 360° added. */
export function checkedExtent([west, south, east, north]: Extent, geographic: boolean): Extent {
  const onward = geographic && east < west ? east + 360 : east;
  const onEarth = south >= -90 && north <= 90 && Math.abs(west) <= 540 && onward - west <= 360;
  if (!(onward > west && north > south) || (geographic && !onEarth)) {
    throw new InputError(`The extent ${[west, south, east, north].join()} is not a west, south, east and north.`);
  }
  return [west, south, onward, north];
}
