import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { zipSync } from 'fflate';
import { placedCause } from '../../solver/base/message.ts';
import { readTraces } from '../../solver/formats/traces/read-traces.ts';
import { asks, close, LINES, refuses, saved, SAVED_AS, TRACES } from './samples.ts';

const read = (content, options = {}) => readTraces(saved(content), options);
const pointsOf = ({ traces }) => traces.map(({ points }) => points);

function areTheSampleLines(set, tolerance = 0) {
  close(pointsOf(set), LINES, tolerance);
  assert.deepEqual(
    set.traces.map(({ name }) => name),
    ['North Fault', 'South Fault'],
  );
  assert.deepEqual(set.warnings, []);
}

/** GDAL's version of the sample, as a path without its extension. */
function converted(driver: string, extension: string, crs: string) {
  const source = saved(TRACES.geojson);
  execFileSync('ogr2ogr', ['-f', driver, '-t_srs', crs, `${source}.${extension}`, source]);
  return source;
}

for (const [format, text] of Object.entries(TRACES))
  test(`${format} is known by its content and read, however it was saved`, async () => {
    assert.equal((await read(text)).format, format);
    for (const save of Object.values(SAVED_AS)) areTheSampleLines(await read(save(text)));
  });

test("GDAL's projected shapefile is read loose or zipped, and its damage is reported", async () => {
  const stem = converted('ESRI Shapefile', 'shp', 'EPSG:2193');
  areTheSampleLines(await readTraces(`${stem}.shp`), 1e-7);
  areTheSampleLines(await readTraces(`${stem}.dbf`), 1e-7);
  const parts = Object.fromEntries(
    ['shp', 'dbf', 'prj'].map((part) => [`in/Faults.${part.toUpperCase()}`, readFileSync(`${stem}.${part}`)]),
  );
  areTheSampleLines(await read(zipSync({ ...parts, '__MACOSX/in/._Faults.shp': Uint8Array.of(1) })), 1e-7);
  await refuses(read(zipSync({ ...parts, 'in/Faults.SHP': parts['in/Faults.SHP'].subarray(0, -20) })), /cut short/);
  await refuses(read(zipSync(parts).subarray(0, -30)), /cut short/);
  rmSync(`${stem}.prj`);
  await asks(readTraces(`${stem}.shp`), 'crs');
  areTheSampleLines(await readTraces(`${stem}.shp`, { crs: 'EPSG:2193' }), 1e-7);
  rmSync(`${stem}.dbf`);
  assert.match((await readTraces(`${stem}.shp`, { crs: '2193' })).warnings.map(placedCause).join(), /dbf.*missing/);
});

test("GDAL's GMT text and GeoJSON carry their coordinate system and attributes", async () => {
  for (const [driver, extension] of [
    ['OGR_GMT', 'gmt'],
    ['GeoJSON', 'json'],
  ]) {
    const set = await readTraces(`${converted(driver, extension, 'EPSG:32759')}.${extension}`);
    areTheSampleLines(set, 1e-7);
    assert.equal(set.traces[1].attributes.dip, '(90,,)');
  }
});

test('a KMZ is read whatever its inner name, and an archive past the limit is refused unopened', async () => {
  const archive = Buffer.from(zipSync({ 'files/any.kml': Buffer.from(TRACES.kml) }, { level: 0 }));
  areTheSampleLines(await read(archive));
  archive.writeUInt32LE(2 ** 31, archive.indexOf('PK\x01\x02') + 24);
  await refuses(read(archive), /Unzipped.*500 MiB/);
  await refuses(read(zipSync({ 'notes.txt': Uint8Array.of(65) })), /holds no shapefile/);
});

test('the order of bare columns is deduced or asked, never guessed', async () => {
  await asks(read('>\n36.5 37.25\n36.75 37.5\n'), 'order');
  close(pointsOf(await read('>\n36.5 37.25\n36.75 37.5\n', { order: 'lat,lon' })), [
    [37.25, 36.5],
    [37.5, 36.75],
  ]);
  close(pointsOf(await read('Latitude;Longitude\n36,5;37,25\n36,75;37,5\n')), [
    [37.25, 36.5],
    [37.5, 36.75],
  ]);
  const deduced = await read('35 139\n36 140\nNaN NaN\n37 141\n38 142\n');
  close(pointsOf(deduced), [
    [139, 35],
    [140, 36],
    [141, 37],
    [142, 38],
  ]);
  assert.equal(deduced.traces.length, 2);
  assert.match(deduced.warnings.map(placedCause).join(), /latitude, then longitude/);
});

test('a column of names parts a table into lines', async () => {
  const rows = LINES.flatMap((line, i) => line.map((point) => `${i ? 'South' : 'North'} Fault,${point}`));
  areTheSampleLines(await read(`fault,lon,lat\n${rows.join('\n')}\n`));
});

test('a line across 180 is in one piece, and what is not a line is counted', async () => {
  const geometries = [
    {
      type: 'MultiLineString',
      coordinates: [
        [
          [179, 5],
          [-179, 6],
          [-179, 6],
          [182, 7],
        ],
        [[3, 3]],
      ],
    },
    { type: 'Point', coordinates: [0, 0] },
  ];
  const set = await read(JSON.stringify({ type: 'GeometryCollection', geometries }));
  assert.deepEqual(pointsOf(set), [
    [
      [179, 5],
      [181, 6],
      [182, 7],
    ],
  ]);
  assert.equal(set.warnings.length, 2);
});

test('a bad coordinate is refused, never dropped', async () => {
  await refuses(read(TRACES.gmt.replace('172.75', '172.7S')), /"172.7S"/, 4);
  await refuses(read(TRACES.gmt.replace('172.5 -42.25', '172.S -42.25')), /"172.S"/, 3);
  await refuses(read(TRACES.kml.replace('172.75', '172.7S')), /172.7S/, 3);
  await refuses(read(TRACES.kml.slice(0, -30)), /cut short/);
  await refuses(read(TRACES.geojson.replace('172.75', 'null')), /Feature 1.*not a number/);
  await refuses(read(TRACES.geojson.replace('-43.5', '-143.5')), /not a place/);
  areTheSampleLines(await read(TRACES.kml.replaceAll(',', ', ')));
});
