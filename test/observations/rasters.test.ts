import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { readObservations } from '../../solver/formats/observations/read-observations.ts';
import { damaged, unlessRefused } from '../support/damage.ts';
import { asked, csv, near, range, saved, warns } from '../support/media.ts';
import { needsGdal, output } from '../support/readers.ts';

const answers = { unit: 'cm', positive: 'toward', look: '190,35' };
const read = (path, options = {}): Promise<any> => readObservations(path, { ...answers, ...options });

/** 40 × 30 pixels of 100 m, written by GDAL. A pixel holds 100 × its row + its column, and the first has no data. */
function image(...flags: string[]) {
  const header = 'ncols 40\nnrows 30\nxllcorner 499950\nyllcorner -2950\ncellsize 100\nNODATA_value 0';
  const grid = saved(
    csv(
      header,
      range(30).map((row) => range(40, 100 * row)),
      ' ',
    ),
    'grid.asc',
  );
  const path = saved('');
  output('gdal_translate', ['-q', '-of', 'GTiff', ...flags, grid, path]);
  return path;
}

test('pixels are placed at their centres, whatever the layout of the file', needsGdal(), async () => {
  const layouts = [
    '-ot Float32',
    '-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -mo AREA_OR_POINT=Point',
    '-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co BIGTIFF=YES',
    '-of netCDF',
  ];
  for (const layout of layouts) {
    const { rows } = await read(image('-a_srs', 'EPSG:32611', ...layout.split(' ')));
    assert.equal(rows.length, 1199, layout);
    const pixel = rows.find(({ losM }) => Math.abs(losM - 20) < 1e-6);
    near(pixel.lon, -117, 1e-6);
    near(pixel.lat, -2000 / 110_530, 1e-5);
  }
});

test('a band and a coordinate system are asked for, and a large image is thinned', needsGdal(), async () => {
  const path = image('-b', '1', '-b', '1', '-scale_2', '0', '1', '0', '2', '-a_nodata', 'none');
  assert.deepEqual(await asked(read(path)), ['band', 'crs']);
  const observations = await read(path, { band: '2', crs: '32611', 'max-points': '300' });
  assert.equal(observations.rows.length, 300);
  near(observations.rows[0].losM, 2.02);
  warns(observations, /One pixel in 2/);
});

test('a damaged GeoTIFF is refused as bad input', needsGdal(), async () => {
  const bytes = readFileSync(image('-a_srs', 'EPSG:32611', '-srcwin', '0', '0', '6', '5'));
  await assert.rejects(read(saved(bytes.subarray(0, -20))), /cut short/);
  await fc.assert(
    fc.asyncProperty(damaged([bytes]), async (broken) => {
      const found = await unlessRefused(read(saved(broken)));
      assert.ok(
        !found || found.rows.every(({ lon, lat, losM }) => Number.isFinite(lon + lat + losM)),
        'a row is out of range',
      );
    }),
    { seed: 3, numRuns: 150 },
  );
});
