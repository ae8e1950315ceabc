import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { readObservations } from '../../solver/formats/observations/read-observations.ts';
import { near, warns } from '../support/media.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

const path = (name) => sharedPath('data/geodesy', name);
const toward = { positive: 'toward' };

/** The answers, the rows, and the largest component in metres. */
const EXPECTED: Record<string, [object, number, number]> = {
  'chuetsuoki2007_gps.dat': [{}, 37, 0.143],
  'illapel2015_gnss.txt': [{}, 10, 1.435],
  'illapel2015_insar_descending.txt': [
    { columns: 'lon,lat,los,look-east,look-north,look-up', unit: 'm', ...toward },
    1364,
    1.357,
  ],
  'insar_mexicocity_unw.tif': [{ look: '-12,39.7', positive: 'away' }, 5898, (11.119 * 0.0555) / (4 * Math.PI)],
  'landers1992_gps.dat': [{}, 98, 1.697],
  'parkfield2004_gps.txt': [{}, 14, 0.045],
  'ridgecrest2019_dE.grd': [
    { crs: '4326', unit: 'cm', look: '1,0,0', 'max-points': '1e5', ...toward },
    326 * 301,
    0.948,
  ],
  'ridgecrest2019_m71_gps.lldet': [
    { columns: 'lon,lat,east,north,up,sigma-east,sigma-north,sigma-up', unit: 'mm' },
    92,
    0.52,
  ],
  'ridgecrest2019_psvelo.dat': [
    { columns: 'lon,lat,east,north,sigma-east,sigma-north,correlation', unit: 'cm' },
    100,
    0.763,
  ],
  'ridgecrest2019_s1_des71_los.lltnde': [
    { columns: 'lon,lat,-,look-east,look-north,look-up,los', unit: 'mm', ...toward },
    2008,
    1.232,
  ],
  'tohoku2011_gps.txt': [{ columns: 'lon,lat,east,north,up', unit: 'm' }, 535, 4.032],
};

test('every published table and image of offsets is read whole', needsShared, async () => {
  for (const name of readdirSync(path('')).filter((file) => !file.startsWith('dem_'))) {
    const [options, count, largestM] = EXPECTED[name];
    const { rows } = await readObservations(path(name), { ...options });
    const sizes = rows.flatMap((row) => ('losM' in row ? row.losM : row.offsetM)).map((m) => Math.abs(m) || 0);
    assert.equal(rows.length, count, name);
    near(
      sizes.reduce((a, b) => Math.max(a, b)),
      largestM,
      0.001,
    );
  }
});

test('the Landers table has 91 consistent rows, and a misplaced site', needsShared, async () => {
  const observations = await readObservations(path('landers1992_gps.dat'));
  assert.deepEqual(
    observations.rows.filter(({ used }) => !used).map(({ line }) => line),
    [2, 3, 4, 5, 6, 7, 8],
  );
  warns(observations, /8 "VNDP", 13 "VNDP"/);
});

test('an elevation model is not taken for offsets', needsShared, async () => {
  const answers = { unit: 'm', look: '0,0,1', ...toward };
  await assert.rejects(readObservations(path('dem_nz_nztm.tif'), answers), /not offsets/);
});
