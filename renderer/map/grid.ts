/** Rasters as the map needs them: evenly spaced on the screen. */
import { wrapLongitude } from '../../solver/base/angles.ts';
import type { Extent, Place } from '../../solver/base/extent.ts';
import { mercatorLat, mercatorY } from './places.ts';

export interface ViewGrid {
  extent: Extent;
  width: number;
  height: number;
  /** Rows are evenly spaced in Web Mercator. Otherwise places are in km. */
  mercator: boolean;
}

export interface MapRaster extends ViewGrid {
  values: Float32Array;
}

const MOST_LAT = 85;

/** The place at a column and a row, counted from the north-west corner. A pixel's centre is at a half. */
export function placeAt({ extent, width, height, mercator }: ViewGrid, column: number, row: number): [number, number] {
  const [west, south, east, north] = extent;
  const [top, bottom] = mercator ? [mercatorY(north), mercatorY(south)] : [north, south];
  const y = top + (row / height) * (bottom - top);
  return [west + (column / width) * (east - west), mercator ? mercatorLat(y) : y];
}

/** The inverse of `placeAt`. */
export function pixelAt({ extent, width, height, mercator }: ViewGrid, [x, y]: Place): [number, number] {
  const [west, south, east, north] = extent;
  const [top, bottom, here] = mercator ? [north, south, y].map(mercatorY) : [north, south, y];
  return [((x - west) / (east - west)) * width, ((here - top) / (bottom - top)) * height];
}

export function valueAt(raster: MapRaster, place: Place): number {
  const [column, row] = pixelAt(raster, place).map(Math.floor);
  const inside = column >= 0 && column < raster.width && row >= 0 && row < raster.height;
  return inside ? raster.values[row * raster.width + column] : NaN;
}

/** The same ground with pixels `factor` times as wide. */
export function coarsen(grid: ViewGrid, factor: number): ViewGrid {
  const { extent, mercator } = grid;
  const [width, height] = [grid.width, grid.height].map((size) => Math.max(1, Math.round(size / factor)));
  return { extent, mercator, width, height };
}

/**
 * The part of a view in which a model at `centreLon` can be drawn, moved by whole turns to lie about that meridian.
 * Beyond it the model's projection has no meaning.
 */
export function nearModel(view: ViewGrid, centreLon: number): ViewGrid | undefined {
  if (!view.mercator) return view;
  const [west, south, east, north] = view.extent;
  const turns = Math.round(wrapLongitude((west + east) / 2, centreLon) - (west + east) / 2);
  const extent: Extent = [
    Math.max(west + turns, centreLon - 60),
    Math.max(south, -MOST_LAT),
    Math.min(east + turns, centreLon + 60),
    Math.min(north, MOST_LAT),
  ];
  const [left, top] = pixelAt(view, [extent[0] - turns, extent[3]]);
  const [right, bottom] = pixelAt(view, [extent[2] - turns, extent[1]]);
  const [width, height] = [Math.round(right - left), Math.round(bottom - top)];
  return width > 0 && height > 0 ? { extent, width, height, mercator: true } : undefined;
}

/** Three times as wide and as high as a grid, with `size` pixels a side to each ninth. None if that is too far. */
export function surroundings(grid: ViewGrid, size: number): ViewGrid | undefined {
  const [west, north] = placeAt(grid, -grid.width, -grid.height);
  const [east, south] = placeAt(grid, 2 * grid.width, 2 * grid.height);
  if (grid.mercator && (east - west > 120 || north > MOST_LAT || south < -MOST_LAT)) return undefined;
  return { extent: [west, south, east, north], width: 3 * size, height: 3 * size, mercator: grid.mercator };
}
