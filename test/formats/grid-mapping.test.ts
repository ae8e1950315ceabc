/** A projected netCDF grid describes its projection in CF's own terms, for readers that know no WKT. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { resolveCrs } from '../../solver/earth/crs.ts';
import { withNetcdf } from '../../solver/formats/netcdf-reader.ts';
import { writeNetcdfGrid } from '../../solver/formats/netcdf-writer.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder } from '../support/cli.ts';
import { needsGdal, output } from '../support/readers.ts';

/** A grid with no WKT, whose corner is at this place. */
async function gridIn(epsg: number, lon: number, lat: number) {
  const { definition, metresPerUnit, fromLonLat } = await resolveCrs(epsg);
  const [left, top] = fromLonLat(lon, lat);
  const path = join(scratchFolder(), 'grid.nc');
  await writeNetcdfGrid(path, {
    width: 3,
    height: 3,
    left,
    top,
    pixelWidth: 100,
    pixelHeight: 100,
    metadata: {},
    crs: { epsg, geographic: false, definition, metresPerUnit },
    bands: [{ name: 'up', unit: 'm' }],
    rows: () => [new Float32Array(9)],
  });
  const { conventions, mapping } = await withNetcdf(path, ({ attributes, variables }) => ({
    conventions: attributes.Conventions,
    mapping: variables.find(({ name }) => name === 'crs')!.attributes,
  }));
  return { path, conventions, mapping };
}

const CASES: [epsg: number, name: string, lon: number, lat: number][] = [
  [32611, 'transverse_mercator', -116.4, 34.3],
  [32719, 'transverse_mercator', -71.6, -31.6],
  [2193, 'transverse_mercator', 173, -42.7],
  [2154, 'lambert_conformal_conic', 4.7, 44.5],
  [3310, 'albers_conical_equal_area', -116.4, 34.3],
  [3035, 'lambert_azimuthal_equal_area', 13.3, 42.4],
  [3395, 'mercator', 142.4, 38.3],
  [3994, 'mercator', 173, -42.7],
  [6933, 'lambert_cylindrical_equal_area', 96, 3.3],
  [3031, 'polar_stereographic', 149, -63],
  [5041, 'polar_stereographic', 5, 85],
];

test('from the grid mapping alone, GDAL puts a grid where it belongs', needsGdal(), async () => {
  for (const [epsg, name, lon, lat] of CASES) {
    const { path, conventions, mapping } = await gridIn(epsg, lon, lat);
    assert.deepEqual([conventions, mapping.grid_mapping_name], ['CF-1.7', name], `EPSG:${epsg}`);
    const [east, north] = output('gdaltransform', ['-t_srs', 'EPSG:4326', path], '0 0\n').split(' ').map(Number);
    assertBelow(Math.hypot(east - lon, north - lat), 1e-6);
  }
});

test('a datum other than WGS 84 comes with its shift', async () => {
  assert.equal((await gridIn(2100, 22, 38.3)).mapping.towgs84, -199.87);
});

test('a false origin is in the units of the axes', async () => {
  const { mapping } = await gridIn(2229, -118.2, 34);
  assertBelow(Math.abs(Number(mapping.false_easting) - 6_561_666.667), 0.01);
});

test('a grid in a projection that CF cannot name does not claim to be CF', async () => {
  const { conventions, mapping } = await gridIn(2056, 7.6, 47.5);
  assert.deepEqual([conventions, mapping.grid_mapping_name, mapping.epsg_code], ['COARDS', undefined, 'EPSG:2056']);
});
