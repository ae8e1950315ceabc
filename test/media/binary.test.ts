import assert from 'node:assert/strict';
import { test } from 'node:test';
import { resolveCrs } from '../../solver/earth/crs.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { gridSource } from '../../solver/formats/media/grid-source.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { writeNpy } from '../../solver/formats/npy.ts';
import { classicNetcdf } from '../support/classic-netcdf.ts';
import { asked, near, probe, product, range, read, saved, warns } from '../support/media.ts';

const vs = (lon, lat, z) => 2 + 0.3 * (lon - 200) + 0.1 * (lat + 20) + 0.02 * z;
const axes = { lon: [200, 201, 202, 203], lat: [-18, -19, -20], z: [0, 5] };

function volume(order: (keyof typeof axes)[], zAttributes, zScale = 1) {
  const values = product(...order.map((name) => axes[name])).map((node) =>
    vs(...(['lon', 'lat', 'z'].map((name) => node[order.indexOf(name)]) as [0, 0, 0])),
  );
  const dimensions = ['time', ...order];
  return classicNetcdf(
    { time: 1, lon: 4, lat: 3, z: 2 },
    {
      lon: { dimensions: ['lon'], values: axes.lon },
      lat: { dimensions: ['lat'], values: axes.lat },
      z: { dimensions: ['z'], values: axes.z.map((z) => z * zScale), attributes: zAttributes },
      rho: { dimensions: ['z'], values: [2000, 2000], attributes: { units: 'kg.m-3' } },
      VS: {
        dimensions,
        values: values.map((v) => 100 * (v - 1)),
        attributes: { units: 'km.s-1', scale_factor: 0.01, add_offset: 1 },
      },
    },
  );
}

test('netCDF gives its own order of dimensions, units, direction and packing', async () => {
  const files = [
    volume(['z', 'lat', 'lon'], { units: 'km', positive: 'down' }),
    volume(['lon', 'z', 'lat'], { units: 'meters', positive: 'up' }, -1000),
  ];
  for (const file of files) {
    const at = probe(await read(file), geographicFrame([-158, -19]));
    for (const [lon, lat, z] of product(axes.lon, axes.lat, axes.z))
      near(at(lon, lat, z).mu, 2 * vs(lon, lat, z) ** 2, 0.01);
  }
  assert.deepEqual(await asked(read(volume(['z', 'lat', 'lon'], { units: 'km' }))), ['vertical']);
  await assert.rejects(read(files[0].subarray(0, -9)), /cut short/);
});

function voxet(name, extra = '') {
  const floats = product(range(2), range(3), range(4)).map(([k, j, i]) =>
    i + j + k ? 2000 + 100 * i + 10 * j + 1000 * k : -99999,
  );
  saved(Buffer.from(Float32Array.from(floats).buffer).swap32(), `${name}_vs63@@`);
  saved(Buffer.from(new Float32Array(24).fill(2000).buffer).swap32(), `${name}_rho@@`);
  const header = `GOCAD Voxet 1
${extra}AXIS_O 500000 3800000 -8000
AXIS_U 8000 6000 0
AXIS_V -3000 4000 0
AXIS_W 0 0 4000
AXIS_MIN 0 0 0
AXIS_MAX 3 2 2
AXIS_N 4 3 2
PROPERTY 1 "vs63_basin"
PROP_UNIT 1 unitless
PROP_FILE 1 C:\\models\\${name}_vs63@@
PROPERTY 2 rho
PROP_FILE 2 ${name}_rho@@
END`;
  return saved(header, `${name}.vo`);
}

test('a voxet may be rotated and scaled, and is asked for its coordinate system', async () => {
  assert.deepEqual(await asked(readMedium([voxet('silent')])), ['crs', 'vertical']);
  const path = voxet('basin', 'ZPOSITIVE Elevation\n');
  const medium = await readMedium([path], { crs: '26711' });
  warns(medium, /no data at 1 of/);
  const [crs, at] = [await resolveCrs(26711), probe(medium, geographicFrame([-117, 34.4]))];
  for (const [i, j, k] of product([1, 3], [0, 2], [0, 1])) {
    const place = crs.toLonLat(500000 + 8000 * i - 3000 * j, 3800000 + 6000 * i + 4000 * j);
    near(at(...place, 8 - 8 * k).mu, 2 * (2 + 0.1 * i + 0.01 * j + k) ** 2, 0.002);
  }
  saved(Buffer.alloc(40, 1), 'basin_rho@@');
  await assert.rejects(readMedium([path], { crs: '26711' }), /basin_rho@@: The file is cut short/);
  await assert.rejects(read('GOCAD Voxet 1\nAXIS_N 9000 9000 9000\n'), /more than 250,000,000 nodes/);
});

test('a grid too large to keep is thinned, with a warning', () => {
  warns(gridSource('big.nc', 'netcdf', [1000, 1000, 100], []), /one column in 3/);
});

test('slices from UCVM stack, named by either file of each pair', async () => {
  const paths = [];
  for (const depth of [0, 2000]) {
    const meta = {
      cvm: 'cvmh',
      data_type: 'vs',
      depth: `${depth}`,
      spacing: '0.5',
      lon1: '-118',
      lon2: '-117',
      lat1: '34',
      lat2: '34.5',
    };
    const pair = [saved(JSON.stringify(meta), `s${depth}_meta.json`), saved('', `s${depth}_data.bin`)];
    await writeNpy(pair[1], Float64Array.from(range(6, 1000 + depth, 100)), [2, 3]);
    paths.push(pair[depth ? 0 : 1]);
  }
  const at = probe(await readMedium(paths), geographicFrame([-117.5, 34.2]));
  // Vs = 3 km/s gives Vp = 5.0506 and a density of 2.5426.
  near(at(-118, 34, 2).mu, 2.5426 * 9, 0.01);
  assert.ok(
    at(-118, 34, 0).mu < at(-117, 34, 0).mu && at(-117, 34, 0).mu < at(-118, 34.5, 0).mu,
    'rows run north and columns east',
  );
  await assert.rejects(read('{"cvm": "cvmh", "depth": [0]}', {}, 'lone_meta.json'), /lone_matprops.json beside it/);
});
