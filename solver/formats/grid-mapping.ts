/** A coordinate system as the attributes of a grid mapping in the CF conventions, appendix F. */
import proj4 from 'proj4';
import type { RasterCrs } from './raster.ts';

export type GridMapping = Record<string, string | number | number[]>;

/** The `+name=value` terms of a PROJ string. A term with no value is NaN. */
type Terms = Record<string, number | undefined>;

const conic = ({ lat_0 = 0, lon_0 = 0, lat_1 = lat_0, lat_2 = lat_1 }: Terms): GridMapping => ({
  standard_parallel: lat_1 === lat_2 ? lat_1 : [lat_1, lat_2],
  longitude_of_central_meridian: lon_0,
  latitude_of_projection_origin: lat_0,
});

const centred = ({ lat_0 = 0, lon_0 = 0 }: Terms): GridMapping => ({
  longitude_of_projection_origin: lon_0,
  latitude_of_projection_origin: lat_0,
});

const scale = ({ lat_ts, k_0 = 1 }: Terms): GridMapping =>
  lat_ts === undefined || k_0 !== 1 ? { scale_factor_at_projection_origin: k_0 } : { standard_parallel: lat_ts };

const transverse = ({ lat_0 = 0, lon_0 = 0, k_0 = 1 }: Terms): GridMapping => ({
  grid_mapping_name: 'transverse_mercator',
  scale_factor_at_central_meridian: k_0,
  longitude_of_central_meridian: lon_0,
  latitude_of_projection_origin: lat_0,
});

const PROJECTIONS: Record<string, ((terms: Terms) => GridMapping | undefined) | undefined> = {
  tmerc: transverse,
  utm: ({ zone = NaN, south }) => ({
    ...transverse({ lon_0: 6 * zone - 183, k_0: 0.9996 }),
    false_easting: 5e5,
    false_northing: south === undefined ? 0 : 1e7,
  }),
  // CF's cone has no scale factor.
  lcc: (terms) =>
    (terms.k_0 ?? 1) === 1 ? { grid_mapping_name: 'lambert_conformal_conic', ...conic(terms) } : undefined,
  aea: (terms) => ({ grid_mapping_name: 'albers_conical_equal_area', ...conic(terms) }),
  laea: (terms) => ({ grid_mapping_name: 'lambert_azimuthal_equal_area', ...centred(terms) }),
  aeqd: (terms) => ({ grid_mapping_name: 'azimuthal_equidistant', ...centred(terms) }),
  merc: (terms) => ({
    grid_mapping_name: 'mercator',
    longitude_of_projection_origin: terms.lon_0 ?? 0,
    ...scale(terms),
  }),
  cea: ({ lon_0 = 0, lat_ts = 0 }) => ({
    grid_mapping_name: 'lambert_cylindrical_equal_area',
    longitude_of_central_meridian: lon_0,
    standard_parallel: lat_ts,
  }),
  stere: ({ lat_0 = 0, lon_0 = 0, ...rest }) =>
    Math.abs(lat_0) === 90
      ? {
          grid_mapping_name: 'polar_stereographic',
          straight_vertical_longitude_from_pole: lon_0,
          latitude_of_projection_origin: lat_0,
          ...scale(rest),
        }
      : { grid_mapping_name: 'stereographic', ...centred({ lat_0, lon_0 }), ...scale(rest) },
};

/** Undefined for a projection that CF has no name for. */
export function gridMappingOf({ geographic, definition, metresPerUnit = 1 }: RasterCrs): GridMapping | undefined {
  if (geographic) return { grid_mapping_name: 'latitude_longitude' };
  // These terms turn the axes round, or count longitudes from another meridian.
  if (!definition || /\+(axis|pm)=/.test(definition)) return undefined;
  const terms: Terms = Object.fromEntries(
    [...definition.matchAll(/\+(\w+)(?:=(\S+))?/g)].map(([, name, value]) => [
      name === 'k' ? 'k_0' : name,
      Number(value),
    ]),
  );
  const projection = PROJECTIONS[/\+proj=(\w+)/.exec(definition)?.[1] ?? '']?.(terms);
  if (!projection) return undefined;
  const { a, b } = new proj4.Proj(definition) as unknown as { a: number; b: number };
  const datumShift = /\+towgs84=(\S+)/.exec(definition)?.[1].split(',').map(Number);
  // PROJ gives the false origin in metres, and CF in the units of the axes.
  const mapping = { false_easting: terms.x_0 ?? 0, false_northing: terms.y_0 ?? 0, ...projection };
  return {
    ...mapping,
    false_easting: mapping.false_easting / metresPerUnit,
    false_northing: mapping.false_northing / metresPerUnit,
    ...(a === b ? { earth_radius: a } : { semi_major_axis: a, inverse_flattening: a / (a - b) }),
    ...(datumShift && { towgs84: datumShift }),
  };
}
