/** Media that could be taken in a wrong unit, order or place. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mediumCoverage } from '../../solver/earth/coverage.ts';
import { UNPLACED_FRAME } from '../../solver/earth/frame.ts';
import { classicNetcdf } from '../support/classic-netcdf.ts';
import { asked, csv, near, probe, product, read, warns } from '../support/media.ts';

const layers = (titles: string, values: number[]) =>
  csv(
    titles,
    [
      [3, 2.6],
      [3.6, 2.8],
      [4.6, 3.3],
    ].map(([vs, rho], n) => [values[n], 1.75 * vs, vs, rho]),
  );

test('a huge value that stands for the half-space does not make the rest metres', async () => {
  for (const text of [
    layers('thickness,vp,vs,rho', [8, 22, 9999]),
    layers('bottom,vp,vs,rho', [8, 30, 99999]),
    layers('depth,vp,vs,rho', [0, 30, 9999]),
  ]) {
    assert.deepEqual(await asked(read(text)), ['depth-unit']);
    assert.ok(Array.from((await read(text, { 'depth-unit': 'km' })).depthKm).includes(30));
  }
  assert.equal((await read(layers('top,vp,vs,rho', [0, 8000, 30000]))).depthKm.at(-1), 30);
});

test('a crust of metres or of thousands of km, and a rigidity that is not rock, draw a warning', async () => {
  assert.deepEqual((await read(layers('top_km,vp,vs,rho', [0, 8, 30]))).warnings, []);
  warns(await read(layers('top_m,vp,vs,rho', [0, 8, 30])), /crust is only 30 m thick/);
  warns(await read(layers('top_km,vp,vs,rho', [0, 800, 3000])), /crust reaches down to 3000 km/);
  warns(await read('top_km,mu_gpa,poisson\n0,300,0.25\n'), /rigidity of 300 GPa/);
  warns(await read('top_km,mu_mpa,poisson\n0,30,0.25\n'), /rigidity of 0.03 GPa/);
});

test('a count above rows that start with the thickness is not the USGS layout', async () => {
  assert.deepEqual(await asked(read('3\n9 5.8 3.3 2.6 500 250\n12 6.4 3.7 2.8 500 250\n14 7.9 4.4 3.3 500 250\n')), [
    'columns',
  ]);
});

test('a medium that starts below the fault covers none of it', async () => {
  const fault = {
    vertices: [
      [0, 0, 1],
      [5, 0, 1],
      [5, 0, 9],
    ],
    jump: [1, 0, 0],
  } as any;
  const grid = csv(
    'east_km,north_km,depth_km,vs',
    product([-50, 50], [-50, 50], [20, 120]).map((node) => [...node, 4.4]),
  );
  for (const text of [grid, 'depth_km,vs\n20,4.4\n120,4.5\n']) {
    const coverage = mediumCoverage([await read(text)], UNPLACED_FRAME, [fault]);
    assert.equal(coverage.fraction, 0);
    warns(coverage, /100% lies above the level at which it starts/);
  }
});

test('a netCDF variable that only resembles a speed is asked about', async () => {
  const axis = (name: string, units: string) => ({ dimensions: [name], values: [0, 10], attributes: { units } });
  const volume = (value: number) => ({ dimensions: ['depth', 'lat', 'lon'], values: Array(8).fill(value) });
  const bytes = classicNetcdf(
    { depth: 2, lat: 2, lon: 2 },
    {
      depth: axis('depth', 'km'),
      lat: axis('lat', 'degrees_north'),
      lon: axis('lon', 'degrees_east'),
      vp: volume(6),
      vs_avg: volume(2),
      vs_std: volume(0.1),
      rho: volume(2.5),
    },
  );
  assert.deepEqual(await asked(read(bytes)), ['vs']);
  const named = await read(bytes, { vs: 'vs_avg' });
  near(named.muGPa[0], 10);
  warns(named, /not used: "vs_std"/);
  warns(await read(bytes, { vs: 'none' }), /Vs from Vp/);
});

test("the layers that CRUST1.0's program prints count from the sea floor", async () => {
  const rows = [
    '1.5 0 1.02 -4',
    '3.81 1.94 0.92 -4',
    '2 0.5 2 -4.5',
    '0 0 0 -4.5',
    '0 0 0 -4.5',
    '5 2 2.5 -6',
    '6.5 3.7 2.9 -8',
    '7.1 4 3 -11',
  ];
  const at = probe(await read(` layers: vp,vs,rho,bottom\n${rows.join('\n')}\n pn,sn,rho-mantle: 8.1 4.5 3.2\n`));
  [
    [0.2, 0.5],
    [1, 10],
    [6.9, 48],
    [7.1, 64.8],
  ].forEach(([km, mu]) => near(at(0, 0, km).mu, mu));
});
