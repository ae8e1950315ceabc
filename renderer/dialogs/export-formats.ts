/** What the export dialog offers, and how its settings become a request. */
import type { Extent } from '../../solver/base/extent.ts';
import type { FieldSpec } from '../../solver/base/fields.ts';
import type { Subject } from '../../solver/study/study.ts';

export const FORMATS = {
  geotiff: { label: 'GeoTIFF map', kind: 'map', ending: '.tif', about: 'One band a field, for QGIS, GDAL or GMT.' },
  netcdf: { label: 'netCDF grid', kind: 'map', ending: '.nc', about: 'One variable a field, for GMT or xarray.' },
  grid: { label: 'CSV on a grid', kind: 'map', ending: '-grid.csv', about: 'One row a pixel.' },
  points: {
    label: 'CSV at points',
    kind: 'points',
    ending: '-points.csv',
    about: 'The points’ file has a header: lon,lat or north_km,east_km, and depth_km if wanted.',
  },
  volume: { label: 'VTK volume', kind: 'volume', ending: '.vti', about: 'A regular box, for ParaView.' },
  mesh: {
    label: 'VTK adapted mesh',
    kind: 'mesh',
    ending: '-mesh.vthb',
    about: 'Every level of the mesh, for ParaView. It comes with a folder of the same name.',
  },
  faults: {
    label: 'VTK faults',
    kind: 'faults',
    ending: '-faults.vtp',
    about: 'The patches with their slip, for ParaView.',
  },
  png: {
    label: 'PNG picture of this view',
    kind: 'picture',
    ending: '.png',
    about: 'The view as it is now, with its legend.',
  },
} as const;

export type Format = keyof typeof FORMATS;

export interface Choices {
  format: Format;
  fields: FieldSpec[];
  depthKm: number;
  crs: 'lonlat' | 'utm' | 'epsg';
  epsg?: number;
  pixelM?: number;
  maxDepthKm?: number;
  pointsPath?: string;
}

/** With no extent, the service chooses the study's own. */
export function settingsFor(choices: Choices, extent: Extent | undefined, local: boolean): Subject | undefined {
  const { fields, depthKm, pixelM, maxDepthKm, pointsPath } = choices;
  const area = extent && { extent: [...extent] as [number, number, number, number] };
  const crs = local ? undefined : { lonlat: undefined, utm: 'utm', epsg: `EPSG:${choices.epsg}` }[choices.crs];
  const { kind } = FORMATS[choices.format];
  switch (kind) {
    case 'map':
      return { kind, fields, depthKm: depthKm || undefined, crs, pixelM, ...area };
    case 'points':
      return { kind, fields, file: pointsPath ? { path: pointsPath } : undefined };
    case 'volume':
      return { kind, fields, maxDepthKm, ...area };
    case 'mesh':
      return { kind, fields };
    case 'faults':
      return { kind };
    case 'picture':
      return undefined;
  }
}
