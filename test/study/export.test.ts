import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DISPLACEMENT, fieldsNamed } from '../../solver/base/fields.ts';
import { writeExport } from '../../solver/export/export.ts';
import { samplePoints } from '../../solver/results/sample-fields.ts';
import type { SolvedStudy } from '../../solver/study/resolution.ts';
import { exportSchema } from '../../solver/study/schema.ts';
import { scratchFolder } from '../support/cli.ts';
import { needsGdal, needsGmt, needsVtk, output, python } from '../support/readers.ts';
import { assertNear, exactlySolved, readCsv, thrustAt } from '../support/studies.ts';

const folder = scratchFolder();
const gdal = needsGdal();

async function exported(solved: SolvedStudy, name: string, spec: object) {
  const path = join(folder, name);
  await writeExport(solved, exportSchema.parse({ kind: 'map', path, ...spec }));
  return path;
}

const info = (path: string) => JSON.parse(output('gdalinfo', ['-json', path]));
const numbersIn = (text: string) => text.trim().split(/\s+/).map(Number);

/** GDAL says where the pixels are and what they hold, and that must be what the solution has there. */
function assertInPlace(solved: SolvedStudy, path: string) {
  const [width, height] = info(path).size;
  const pixels = [0.1, 0.45, 0.55, 0.9].map((part) => [
    Math.floor(part * width),
    Math.floor((0.3 + part / 3) * height),
  ]);
  const lines = (shift: number) => pixels.map(([i, j]) => `${i + shift} ${j + shift}\n`).join('');
  const places = output('gdaltransform', ['-t_srs', 'EPSG:4326', path], lines(0.5)).trim().split('\n').map(numbersIn);
  const found = numbersIn(output('gdallocationinfo', ['-valonly', path], lines(0)));
  const { values } = samplePoints(solved, { fields: DISPLACEMENT, points: places.map(([lon, lat]) => [lon, lat]) });
  assert.equal(found.length, 3 * pixels.length);
  assert.ok(
    found.some((value) => Math.abs(value) > 0.05),
    'the map shows the source',
  );
  found.forEach((value, i) => assertNear(value, values[i % 3][Math.floor(i / 3)], 2e-5));
}

for (const [lon, lat, crs, epsg] of [
  [-116.4, 34.3, undefined, 4326],
  [-116.4, 34.3, 'utm', 32611],
  [-116.4, 34.3, 'EPSG:2229', 2229],
  [-179.9, -38, undefined, 4326],
  [179.9, -38, 'EPSG:3857', 3857],
  [179.9, -38, 'EPSG:2193', 2193],
  [100, -89.8, 'EPSG:3031', 3031],
] as const) {
  test(`GDAL finds the map of ${lon}, ${lat} in place and in one piece in EPSG:${epsg}`, gdal, async () => {
    const solved = await exactlySolved({ sources: [thrustAt(lon, lat)] });
    const path = await exported(solved, 'place.tif', { crs, pixelM: 2500 });
    const { size, stac } = info(path);
    assert.equal(stac['proj:epsg'], epsg);
    assert.ok(Math.max(...size) < 100, `${size}`);
    assertInPlace(solved, path);
  });
}

test('a map has the extent, pixels, bands and provenance that were asked for', gdal, async () => {
  const slip = join(folder, 'slip.flt');
  writeFileSync(slip, '1 2 -10 0 1 20 10 0 60 90\n');
  const solved = await exactlySolved({
    sources: [{ kind: 'file', file: { path: slip } }],
    origin: { lon: 180, lat: 10 },
    coulomb: { receiver: { strikeDeg: 10, dipDeg: 80, rakeDeg: 0 } },
  });
  const spec = { extent: [179.5, 9.5, -179.5, 10.25], pixelSize: 0.05, depthKm: 7.5, fields: ['coulomb', 'up'] };
  const { size, geoTransform, bands, metadata } = info(await exported(solved, 'asked.tif', spec));
  assert.deepEqual(
    [size, geoTransform],
    [
      [20, 15],
      [179.5, 0.05, 0, 10.25, 0, -0.05],
    ],
  );
  assert.deepEqual(
    bands.map(({ description, unit }: any) => `${description} ${unit}`),
    ['coulomb MPa', 'up m'],
  );
  const { software, sources, depth_km, field_settings } = metadata[''];
  assert.match(metadata[''].error_estimate, /not refined for this export/);
  assert.match(software, /^Slipfield \d/);
  assert.match(sources, /"file":"slip.flt","sha256":"[0-9a-f]{64}"/);
  assert.equal(sources.includes(folder), false);
  assert.deepEqual([depth_km, JSON.parse(field_settings).friction], ['7.5', 0.4]);

  const metres = { crs: 'EPSG:32660', extent: [800e3, 1080e3, 860e3, 1120e3], size: [30, 10] };
  assert.deepEqual(info(await exported(solved, 'metres.tif', metres)).geoTransform, [800e3, 2000, 0, 1120e3, 0, -4000]);
});

test('GDAL knows the coordinate system of a netCDF grid', gdal, async () => {
  const solved = await exactlySolved({ sources: [thrustAt(25, 38)] });
  for (const crs of [undefined, 'utm', 'EPSG:2100']) {
    const path = await exported(solved, 'grid.nc', { crs, size: [9, 9], fields: ['up'] });
    const [centre] = readCsv(await exported(solved, 'grid.csv', { crs, size: [9, 9], fields: ['up'] })).slice(31);
    const value = output('gdallocationinfo', ['-valonly', '-wgs84', path, String(centre.lon), String(centre.lat)]);
    assertNear(parseFloat(value), centre.up_m, 1e-6);
    const name = JSON.parse(output('gdalinfo', ['-json', path])).metadata['']['crs#grid_mapping_name'];
    assert.equal(name, crs ? 'transverse_mercator' : 'latitude_longitude');
  }
});

test('GMT reads a map and a section at the right places', needsGmt(), async () => {
  const solved = await exactlySolved({ sources: [thrustAt(25, 38)] });
  const grid = await exported(solved, 'gmt.grd', { extent: [24.5, 37.5, 25.5, 38.5], pixelSize: 0.1 });
  const [, , up] = numbersIn(output('gmt', ['grdtrack', `-G${grid}?up`, '-nn'], '25.05 37.85\n'));
  assertNear(up, samplePoints(solved, { fields: fieldsNamed('up'), points: [[25.05, 37.85]] }).values[0][0], 1e-5);

  const spec = { kind: 'section', line: { from: [24.7, 38], to: [25.3, 38], maxDepthKm: 20 }, size: [10, 5] };
  const row = readCsv(await exported(solved, 'section.csv', spec))[23];
  const section = await exported(solved, 'section.nc', spec);
  const [, , stress] = numbersIn(output('gmt', ['grdtrack', `-G${section}?s_ee`, '-nn'], `${row.distance_km} -10\n`));
  assert.equal(row.depth_km, 10);
  assertNear(stress, row.s_ee_mpa, 1e-5);
});

test('VTK reads a volume and the faults in east, north and up', needsVtk(), async () => {
  const solved = await exactlySolved({ sources: [thrustAt(0, 0, { coordinates: 'local' })] });
  const spec = { kind: 'volume', extent: [-20, -10, 20, 30], maxDepthKm: 12, size: [5, 5, 4] };
  const read = `
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
reader = vtkXMLGenericDataObjectReader(); reader.SetFileName(path); reader.Update(); data = reader.GetOutput()`;
  const node = python(
    `${read}\nresult = data.GetPointData().GetArray('displacement_m').GetTuple(data.FindPoint(10, 20, -4))`,
    await exported(solved, 'volume.vti', spec),
  );
  samplePoints(solved, { fields: DISPLACEMENT, points: [[10, 20, 4]] }).values.forEach(([m], c) =>
    assertNear(node[c], m, 1e-6),
  );
  const [bounds, slip] = python(
    `${read}\nresult = [data.GetBounds(), data.GetCellData().GetArray('slip_vector_m').GetTuple(0)]`,
    await exported(solved, 'faults.vtp', { kind: 'faults' }),
  );
  assertNear(bounds[5], -2, 1e-6);
  assertNear(slip[2], 3 * Math.sin(Math.PI / 3) * Math.sin((50 * Math.PI) / 180), 1e-6);
});

test("points keep the user's columns, as text that no spreadsheet will run", async () => {
  const path = join(folder, 'sites.csv');
  const rows = ['Site;Latitude;Longitude;up_m', '0618;38,1;25,2;-0,5', '=1+1;38,2;-334,9;', '"a, ""b""";38,3;25,2;1'];
  writeFileSync(path, Buffer.from(`\ufeff${rows.join('\r\n')}\r\n`, 'utf16le'));
  const solved = await exactlySolved({ sources: [thrustAt(25, 38)], points: { path } });
  const lines = readFileSync(await exported(solved, 'out.csv', { kind: 'points', fields: ['up'] }), 'utf8').split('\n');
  assert.deepEqual(
    lines.map((line) => line.replace(/,[^,]*$/, '')),
    ['Site,Latitude,Longitude,input_up_m', '0618,38.1,25.2,-0.5', "'=1+1,38.2,-334.9,", '"a, ""b""",38.3,25.2,1', ''],
  );
  const [[up]] = samplePoints(solved, { fields: fieldsNamed('up'), points: [[25.1, 38.2]] }).values;
  assertNear(Number(lines[2].split(',').at(-1)), up, 1e-6);
  await assert.rejects(
    exported(solved, 'sites.csv', { kind: 'points' }),
    /input of the study, and would be overwritten/,
  );
});

test('an export that cannot be right is refused, and leaves the earlier file', async () => {
  const solved = await exactlySolved({ sources: [thrustAt(25, 38)] });
  const path = join(folder, 'kept.tif');
  writeFileSync(path, 'earlier');
  for (const [spec, message] of [
    [{ fields: ['los'] }, /needs a satellite's look/],
    [{ fields: ['coulomb'] }, /needs the strike, dip and rake/],
    [{ fields: ['up', 'up'] }, /there twice/],
    [{ fields: ['difference_up'], size: [2, 2] }, /uniform half-space first/],
    [{ crs: 'EPSG:1' }, /not a known/],
    [{ extent: [24, 39, 26, 37] }, /not a west, south, east and north/],
    [{ extent: [-160, -40, -150, -30], size: [4, 4] }, /outside the solved region/],
    [{ pixelSize: 100 }, /For metres, write 100m/],
    [{ pixelM: 0.01 }, /the limit is 400 million/],
    [{ kind: 'volume' }, /must end in .vti/],
  ] as const) {
    await assert.rejects(exported(solved, 'kept.tif', spec), { name: 'InputError', message });
  }
  await assert.rejects(exported(solved, 'nowhere/map.tif', { size: [2, 2] }), /no such folder/);
  assert.equal(readFileSync(path, 'utf8'), 'earlier');
  assert.ok(
    !existsSync(join(folder, 'nowhere')) && !readdirSync(folder).some((name) => name.endsWith('.part')),
    'no litter',
  );
});
