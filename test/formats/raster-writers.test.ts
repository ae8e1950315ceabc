import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fromFile } from 'geotiff';
import { NetCDFReader } from 'netcdfjs';
import { writeGeoTiff } from '../../solver/formats/geotiff-writer.ts';
import { writeNetcdfGrid } from '../../solver/formats/netcdf-writer.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder } from '../support/cli.ts';
import { needsGdal, needsGmt, output } from '../support/readers.ts';

const folder = scratchFolder();
const valueAt = (band, column, row) =>
  column < 3 && row < 2 ? NaN : Math.fround((band + 1) * Math.sin(column / 37) + row / 7 - 20);
const note = 'Tōhoku <a & "b"> &amp;';

function raster(changes = {}) {
  const grid = {
    width: 601,
    height: 531,
    left: 178,
    top: -36,
    pixelWidth: 0.01,
    pixelHeight: 0.02,
    crs: { epsg: 4326, geographic: true },
    bands: ['east', 'north', 'up'].map((name) => ({ name, unit: 'm' })),
    metadata: { slip_model: note },
    ...changes,
  };
  const { width, bands } = grid;
  const rows = (first, count) =>
    bands.map((_, band) =>
      Float32Array.from({ length: width * count }, (_, n) => valueAt(band, n % width, first + Math.floor(n / width))),
    );
  return { rows, ...grid };
}
async function written(write, name, source = raster(), options?) {
  await write(join(folder, name), source, options);
  return join(folder, name);
}
const gdalInfo = (path) => JSON.parse(output('gdalinfo', ['-json', '-checksum', path]));
const utm = { left: 5e5, top: 38e5, pixelWidth: 30, pixelHeight: 30, crs: { epsg: 32611, geographic: false } };

for (const [width, height, bigTiff] of [
  [601, 531, false],
  [1, 1, false],
  [256, 1025, false],
  [513, 3, true],
]) {
  test(`geotiff.js reads back every pixel of ${width} × ${height}${bigTiff ? ' as BigTIFF' : ''}`, async () => {
    const source = raster({ width, height });
    const tiff = await fromFile(await written(writeGeoTiff, 'exact.tif', source, { bigTiff }));
    const bands = await (await tiff.getImage()).readRasters();
    assert.deepEqual([...bands], source.rows(0, height));
    await tiff.close();
  });
}

test('overviews average the pixels that have data, or pick one where a mean is meaningless', async () => {
  const bands = [
    { name: 'up', unit: 'm' },
    { name: 'phase', unit: 'rad', unaveraged: true },
  ];
  const tiff = await fromFile(await written(writeGeoTiff, 'overviews.tif', raster({ bands })));
  const [half, quarter] = await Promise.all([1, 2].map(async (n) => (await tiff.getImage(n)).readRasters()));
  const mean = (columns, rows) =>
    columns.flatMap((i) => rows.map((j) => valueAt(0, i, j) / columns.length / rows.length)).reduce((a, b) => a + b);
  assert.equal(Number.isNaN(half[0][0]), true);
  assertBelow(Math.abs(half[0][1] - mean([3], [0, 1])), 1e-5);
  assert.equal(half[0].at(-1), valueAt(0, 600, 530));
  assertBelow(Math.abs(quarter[0][100 * 151 + 70] - mean([280, 281, 282, 283], [400, 401, 402, 403])), 1e-5);
  assert.equal(quarter[1][100 * 151 + 70], valueAt(1, 280, 400));
  await tiff.close();
});

test('GDAL finds the place, bands, units, no-data, overviews and metadata', needsGdal(), async () => {
  for (const bigTiff of [false, true]) {
    const path = await written(writeGeoTiff, 'map.tif', raster(), { bigTiff });
    const info = gdalInfo(path);
    assert.deepEqual(info.geoTransform, [178, 0.01, 0, -36, 0, -0.02]);
    assert.match(info.coordinateSystem.wkt, /ID\["EPSG",4326\]\]$/);
    assert.equal(info.metadata[''].slip_model, note);
    assert.equal(info.metadata.IMAGE_STRUCTURE.COMPRESSION, 'DEFLATE');
    assert.deepEqual(
      info.bands.map((band) => [band.description, band.unit, band.type, band.noDataValue, band.colorInterpretation]),
      ['east', 'north', 'up'].map((name, n) => [name, 'm', 'Float32', 'NaN', n ? 'Undefined' : 'Gray']),
    );
    assert.deepEqual(
      info.bands[2].overviews.map(({ size }) => size),
      [
        [301, 266],
        [151, 133],
      ],
    );
    const found = output('gdallocationinfo', ['-valonly', '-geoloc', path, '183.995', '-46.61']).trim().split('\n');
    assert.deepEqual(
      found.map(Math.fround),
      [0, 1, 2].map((band) => valueAt(band, 599, 530)),
    );
  }
});

test('GDAL reads a projected map, and one in local kilometres', needsGdal(), async () => {
  const bands = [{ name: 'coulomb', unit: 'MPa' }];
  const projected = gdalInfo(await written(writeGeoTiff, 'utm.tif', raster({ ...utm, bands })));
  assert.match(projected.coordinateSystem.wkt, /UTM zone 11N[^]*ID\["EPSG",32611\]\]$/);
  assert.deepEqual(projected.cornerCoordinates.lowerRight, [5e5 + 601 * 30, 38e5 - 531 * 30]);
  const local = gdalInfo(await written(writeGeoTiff, 'local.tif', raster({ crs: undefined })));
  assert.deepEqual([local.coordinateSystem?.wkt || undefined, local.geoTransform[0]], [undefined, 178]);
});

test('a netCDF grid holds every pixel, from the south up', async () => {
  const file = new NetCDFReader(readFileSync(await written(writeNetcdfGrid, 'map.nc')));
  const expected = Array.from({ length: 601 * 531 }, (_, n) => valueAt(2, n % 601, 530 - Math.floor(n / 601)));
  assert.deepEqual(file.getDataVariable('up'), expected);
  assertBelow(Math.abs(file.getDataVariable('lat').at(-1) + 36.01), 1e-12);
});

test('GMT reads the netCDF grid as geographic and pixel-registered', needsGmt(), async () => {
  const path = await written(writeNetcdfGrid, 'gmt.nc');
  const facts = output('gmt', ['grdinfo', '-Cn', path, '--GMT_HISTORY=false']).trim().split('\t').map(Number);
  assert.deepEqual([...facts.slice(0, 4), ...facts.slice(6)], [178, 184.01, -46.62, -36, 0.01, 0.02, 601, 531, 1, 1]);
  assertBelow(Math.abs(facts[4] + 21), 1e-3);
  const track = output('gmt', ['grdtrack', `-G${path}?up`, '-nn', '-Z', '--GMT_HISTORY=false'], '181.005 -44.01');
  assert.equal(Math.fround(track), valueAt(2, 300, 400));
});

test('GDAL places a projected netCDF grid', needsGdal(), async () => {
  const crs = { ...utm.crs, wkt: output('gdalsrsinfo', ['-o', 'wkt1', '--single-line', 'EPSG:32611']).trim() };
  const info = gdalInfo(`NETCDF:${await written(writeNetcdfGrid, 'utm.nc', raster({ ...utm, crs }))}:north`);
  assert.deepEqual(info.geoTransform, [5e5, 30, 0, 38e5, 0, -30]);
  assert.match(info.coordinateSystem.wkt, /UTM zone 11N/);
  assert.equal(info.bands[0].unit, 'm');
});

test('a failure part of the way leaves the earlier file, and nothing else', async () => {
  for (const write of [writeGeoTiff, writeNetcdfGrid]) {
    const path = join(scratchFolder(), 'map');
    writeFileSync(path, 'earlier');
    const rows = (first, count) => (first > 0 ? Promise.reject(new Error('stopped')) : raster().rows(first, count));
    await assert.rejects(write(path, raster({ rows })), /stopped/);
    assert.deepEqual([readFileSync(path, 'utf8'), readdirSync(join(path, '..'))], ['earlier', ['map']]);
  }
});
