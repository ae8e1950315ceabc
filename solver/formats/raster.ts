export interface RasterBand {
  name: string;
  unit: string;
  /** For values whose mean is meaningless, such as wrapped phase: overviews pick a pixel instead. */
  unaveraged?: boolean;
}

export interface RasterCrs {
  epsg: number;
  /** Longitude and latitude in degrees, as opposed to a projection. */
  geographic: boolean;
  /** For netCDF, whose readers do not look up codes. */
  wkt?: string;
  /** The PROJ string, from which netCDF's own description of a projection is made. */
  definition?: string;
  /** Of a projection; 1 if absent. */
  metresPerUnit?: number;
}

/** A north-up grid of pixels whose values are made as a writer asks for them. */
export interface Raster {
  width: number;
  height: number;
  /** The outer edges of the first pixel, in the units of the CRS. */
  left: number;
  top: number;
  /** Both positive. */
  pixelWidth: number;
  pixelHeight: number;
  /** Absent for a model in local kilometres. */
  crs?: RasterCrs;
  bands: readonly RasterBand[];
  metadata: Readonly<Record<string, string>>;
  /** One array a band, with NaN for no data. Each row is asked for once, from the north down. */
  rows(first: number, count: number): Float32Array[] | Promise<Float32Array[]>;
}

/** The most rows that a writer asks for at once. */
export const STRIP_ROWS = 256;
