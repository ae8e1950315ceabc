import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readObservations, sniffObservations } from '../../solver/formats/observations/read-observations.ts';
import { peek } from '../../solver/formats/text/head.ts';
import { damaged, unlessRefused } from '../support/damage.ts';
import { asked, csv, near, respellings, saved, warns } from '../support/media.ts';

const read = (content, options = {}): Promise<any> => readObservations(saved(content), options);

const TITLES = 'site,lon,lat,de(cm),dn(cm),du(cm),se(mm),sn(mm),su(mm)';
const rows = [
  ['AAAA', 243.5, 34.25, 12.5, -3.5, 1.5, 2.5, 3, 8],
  ['0618', 243.75, 34.5, -40, 25, 0.5, 2, 2, 9],
  ['CCCC', 244, 34.75, 1, 2, -3, 1, 1, 5],
  ['DDDD', 244.25, 35, 4, 5, 6, 1, 1, 5],
];
const los = [
  [-71, -31, 12, 0.6, -0.1, 0.79],
  [-71.5, -31, -30, 0.6, -0.1, 0.79],
];

test('a titled GNSS table is read in its own units, however it was saved', async () => {
  for (const [name, content] of Object.entries({ plain: csv(TITLES, rows), ...respellings(csv(TITLES, rows)) })) {
    assert.equal(sniffObservations(await peek(saved(content))), 'gnss-table', name);
    const { kind, rows: found, warnings } = await read(content);
    assert.deepEqual([kind, found.length, found[1].name, found[0].lon, warnings], ['gnss', 4, '0618', 243.5, []], name);
    [0.125, -0.035, 0.015, 0.0025, 0.003, 0.008].forEach((m, n) =>
      near([...found[0].offsetM, ...found[0].sigmaM][n], m, 1e-12),
    );
  }
});

test('columns, unit, sign and look direction are asked, and never guessed', async () => {
  assert.deepEqual(await asked(read(csv('', los))), ['columns']);
  const columns = 'lon,lat,los,look-east,look-north,look-up';
  assert.deepEqual(await asked(read(csv('', los), { columns })), ['unit', 'positive']);
  assert.deepEqual(await asked(read(csv('', los), { columns: 'lon,lat,los', unit: 'rad' })), [
    'wavelength',
    'positive',
    'look',
  ]);
  assert.deepEqual(await asked(read(csv('site,lon,lat,e,n,u,se,sn,su', rows))), ['unit']);
  const { rows: found } = await read(csv('', los), { columns, unit: 'mm', positive: 'away' });
  assert.deepEqual([found[0].losM, found[0].look], [-0.012, [0.6, -0.1, 0.79]]);
});

test('the look vector points from the ground to the satellite, however it is given', async () => {
  const options = { unit: 'm', positive: 'toward' };
  const lookOf = async (titles, values, more = {}) =>
    (await read(csv(`lon,lat,los${titles}`, [[1, 2, 0.1, ...values]]), { ...options, ...more })).rows[0].look;
  // Flying south and looking right, the satellite is to the east.
  const looks = [
    await lookOf('', [], { look: '180,30' }),
    await lookOf('', [], { look: '0,30,left' }),
    await lookOf('', [], { look: '1,0,1.7320508' }),
    await lookOf(',heading,incidence', [180, 30]),
    await lookOf(',sx,sy,sz', [-0.5, 0, -0.866025]),
  ];
  for (const look of looks) [0.5, 0, 0.866025].forEach((value, axis) => near(look[axis], value));
  await assert.rejects(lookOf(',sx,sy,sz', [700, 0.5, 0.1]), /not of length 1/);
  await assert.rejects(lookOf('', [], { look: '10,120' }), /HEADING,INCIDENCE/);
});

test('suspect rows are kept and reported with their lines', async () => {
  const more = [
    rows[2].with(0, 'NEGA').with(6, -1),
    rows[3].with(2, 38),
    rows[0],
    rows[2].with(0, 'NONE').fill('NaN', 3, 6),
  ];
  const text = csv(TITLES, [...rows, ...more]);
  const observations = await read(text);
  assert.deepEqual(
    observations.rows.map(({ used }) => Number(used)),
    [1, 1, 1, 1, 0, 1, 0, 0],
  );
  warns(observations, /Line 6 "NEGA": an uncertainty is negative. Shown, but left out/);
  warns(observations, /Lines 5 "DDDD", 7 "DDDD": one name/);
  warns(observations, /Line 8 "AAAA": the row repeats/);
  warns(observations, /Line 9 "NONE": no offset/);
  const chosen = await read(text, { suspect: 'use', exclude: '0618,4-5' });
  assert.deepEqual(
    chosen.rows.map(({ used }) => Number(used)),
    [1, 0, 0, 0, 1, 1, 1, 0],
  );
  await assert.rejects(read(text, { exclude: 'ZZZZ' }), /neither a site nor/);
});

test('sites may be in a map projection', async () => {
  const { rows: found } = await read('utm_e utm_n de_m dn_m\n500000 0 1 2\n', { crs: 'EPSG:32611' });
  near(found[0].lon, -117);
});

test('a bad table is refused with its line and cause', async () => {
  await assert.rejects(read(csv(TITLES, rows.with(2, rows[2].with(4, 'two')))), /line 4: Expected a number/);
  await assert.rejects(read(csv(TITLES.replace('lon,lat', 'lat,lon'), rows)), /line 2: .*order of the columns/);
  await assert.rejects(
    read(csv(TITLES.replaceAll(',', ' '), rows.with(3, rows[3].slice(0, 5)), ' ')),
    /line 5: This row has 5/,
  );
  await assert.rejects(
    read(
      csv(
        TITLES,
        rows.map((row) => row.with(3, 520)),
      ),
      { unit: 'm' },
    ),
    /Check the unit/,
  );
});

test('a damaged table is refused as bad input, or else gives places on Earth', async () => {
  const samples = [csv(TITLES, rows), csv('# lon lat los sx sy sz', los, ' ')];
  await fc.assert(
    fc.asyncProperty(damaged(samples), async (bytes) => {
      if (bytes.length) sniffObservations(await peek(saved(bytes)));
      const found = await unlessRefused(read(bytes, { unit: 'cm', positive: 'toward' }));
      assert.ok(
        !found || found.rows.every(({ lon, lat }) => Math.abs(lon) <= 360 && Math.abs(lat) <= 90),
        'a row is out of range',
      );
    }),
    { seed: 3, numRuns: 400 },
  );
});
