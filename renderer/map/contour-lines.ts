import { contours } from 'd3-contour';
import type { Position } from 'geojson';
import { runsOf } from './basemap-sheets.ts';
import { placeAt, type MapRaster } from './grid.ts';

export interface ContourLine {
  value: number;
  places: [number, number][];
}

/** Enough for smooth lines, and quick enough not to hold up the window. */
const MOST_COLUMNS = 320;

/** Lines of equal value. They end at the raster's edge and where it has no data. */
export function contourLines(raster: MapRaster, levels: number[]): ContourLine[] {
  const stride = Math.ceil(raster.width / MOST_COLUMNS);
  const [width, height] = [raster.width, raster.height].map((size) => Math.ceil(size / stride));
  const values = Array.from(
    { length: width * height },
    (_, i) => raster.values[Math.floor(i / width) * stride * raster.width + (i % width) * stride],
  );
  const known = (x: number, y: number): boolean =>
    x >= 0 && y >= 0 && x < width && y < height && !Number.isNaN(values[Math.floor(y) * width + Math.floor(x)]);

  // The rings are those of areas, which close along the edge of the data.
  const isInner = ([x, y]: Position): boolean =>
    [-0.6, 0.6].every((dx) => known(x + dx, y - 0.6) && known(x + dx, y + 0.6));
  const toPlace = ([x, y]: Position): [number, number] =>
    placeAt(raster, (x - 0.5) * stride + 0.5, (y - 0.5) * stride + 0.5);
  return contours()
    .size([width, height])
    .thresholds(levels)(values)
    .flatMap(({ value, coordinates }) =>
      coordinates
        .flat()
        .flatMap((ring) => runsOf(ring, (from, to) => isInner(from) && isInner(to)))
        .map((run) => ({ value, places: run.map(toPlace) })),
    );
}
