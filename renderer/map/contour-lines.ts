import { contours } from 'd3-contour';
import { placeAt, type Raster } from './grid.ts';

export interface ContourLine {
  value: number;
  places: [number, number][];
}

/** Enough for smooth lines, and quick enough not to hold up the window. */
const MOST_COLUMNS = 320;

/** Lines of equal value. They end at the raster's edge and where it has no data. */
export function contourLines(raster: Raster, levels: number[]): ContourLine[] {
  const stride = Math.ceil(raster.width / MOST_COLUMNS);
  const [width, height] = [raster.width, raster.height].map((size) => Math.ceil(size / stride));
  const values = Array.from(
    { length: width * height },
    (_, i) => raster.values[Math.floor(i / width) * stride * raster.width + (i % width) * stride],
  );
  const known = (x: number, y: number): boolean =>
    x >= 0 && y >= 0 && x < width && y < height && !Number.isNaN(values[Math.floor(y) * width + Math.floor(x)]);

  const lines: ContourLine[] = [];
  for (const { value, coordinates } of contours().size([width, height]).thresholds(levels)(values)) {
    for (const ring of coordinates.flat()) {
      let line: ContourLine | undefined;
      for (const [x, y] of ring) {
        // The rings are those of areas, which close along the edge of the data.
        if (!(known(x - 0.49, y - 0.49) && known(x + 0.49, y + 0.49))) {
          line = undefined;
          continue;
        }
        if (!line) lines.push((line = { value, places: [] }));
        line.places.push(placeAt(raster, (x - 0.5) * stride + 0.5, (y - 0.5) * stride + 0.5));
      }
    }
  }
  return lines.filter(({ places }) => places.length > 2);
}
