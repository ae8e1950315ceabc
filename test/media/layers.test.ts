import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mediumFromLayerTops } from '../../solver/earth/layers.ts';
import { asked, near, probe, read, warns } from '../support/media.ts';

const muAt = (medium, depthKm) => probe(medium)(0, 0, depthKm).mu;

test('a .nd file is linear in speed between rows, and jumps at a repeated depth', async () => {
  const medium = await read('0 3 1 2\n10 6 3.5 2.8\nmantle\n10 8 4.5 3.3 # Moho\n50 8 4.5 3.3\n');
  assert.equal(medium.format, 'nd');
  for (const t of [0.03, 0.37, 0.5, 0.91]) near(muAt(medium, 10 * t) / ((2 + 0.8 * t) * (1 + 2.5 * t) ** 2), 1, 3e-4);
  near(muAt(medium, 10.001), 3.3 * 4.5 ** 2);
  near(probe(medium)(0, 0, 3000).lambda, 3.3 * (64 - 2 * 4.5 ** 2));
});

test('uniform stretches stay as two rows', async () => {
  const medium = await read('0 5 3 2.5\n4 5 3 2.5\n9 5 3 2.5\n9 7 4 3\n30 7 4 3\n', {}, 'steps.nd');
  assert.deepEqual(medium.depthKm, [0, 9, 9]);
});

test('one crust reads the same from every kind of layer list', async () => {
  const texts = {
    nd: '0 4 2 2.2\n2 4 2 2.2\n2 6 3.5 2.7\n30 6 3.5 2.7\n30 8 4.5 3.3\n',
    tvel: 'crust - P\ncrust - S\n0 4 2 2.2\n2 4 2 2.2\n2 6 3.5 2.7\n30 6 3.5 2.7\n30 8 4.5 3.3\n',
    'usgs-layers': '3\n4 2 2.2 2 1200 600\n6 3.5 2.7 28 1200 600\n8 4.5 3.3 196 1200 500\n',
    'mudpy-layers': '2 2 4 2.2 300 600\n28 3.5 6 2.7 300 600\n0 4.5 8 3.3 300 600\n',
  };
  const tables = [
    'top_km,vp,vs,rho\n0,4,2,2.2\n2,6,3.5,2.7\n30,8,4.5,3.3\n',
    'Thickness (m),Vs (m/s),Vp (m/s),Density (kg/m³)\n2000,2000,4000,2200\n28000,3500,6000,2700\n,4500,8000,3300\n',
    'bottom_km,vp,vs,rho\n2,4,2,2.2\n30,6,3.5,2.7\n999,8,4.5,3.3\n',
    'name top_elevation_km vp vs rho\nice 1 3.8 1.9 0.9\nbasin 1 4 2 2.2\ncrust -1 6 3.5 2.7\nmantle -29 8 4.5 3.3\n',
    'top_km,lambda_GPa,mu_GPa\n0,17.6,8.8\n2,31.05,33.075\n30,77.55,66.825\n',
  ];
  for (const [format, text] of [...Object.entries(texts), ...tables.map((table) => ['table', table])]) {
    const medium = await read(text);
    assert.equal(medium.format, format);
    assert.deepEqual(medium.depthKm, [0, 2, 2, 30, 30], text);
    [8.8, 8.8, 33.075, 33.075, 66.825].forEach((mu, k) => near(medium.muGPa[k], mu));
    [17.6, 17.6, 31.05, 31.05, 77.55].forEach((lambda, k) => near(medium.lambdaGPa[k], lambda));
  }
});

test('layers with no titles and no telling shape are asked about', async () => {
  const text = '2 4 2 2.2\n28 6 3.5 2.7\n100 8 4.5 3.3\n';
  assert.deepEqual(await asked(read(text)), ['columns']);
  assert.deepEqual(await asked(read(text, { columns: 'thickness,vp,vs,density' })), ['depth-unit']);
  near(muAt(await read(text, { columns: 'thickness,vp,vs,density', 'depth-unit': 'km' }), 29), 33.075);
});

test('water takes the first solid below it, and a liquid core ends the model', async () => {
  const rows = [
    '0 1.5 0 1',
    '3 1.5 0 1',
    '3 6 3 2.5',
    '2891 13 7 5.5',
    '2891 8 0 10',
    '5150 10 0 12',
    '5150 11 3.5 13',
  ];
  const medium = await read(rows.join('\n'));
  near(muAt(medium, 0), 22.5);
  near(muAt(medium, 6000), 5.5 * 49, 1e-3);
  warns(medium, /Water and air/);
  warns(medium, /liquid from 2891 km/);
  await assert.rejects(read('0 1.5 0 1\n3 1.5 0 1\n', {}, 'sea.nd'), /no solid rock/);
});

test('missing values follow Brocher (2005), and the user is told', () => {
  // His equations 9, 1 and 6 give Vp = 5.0506 at Vs = 3, a density of 2.7167 at Vp = 6, and Vs = 3.5494 there.
  const fromVs = mediumFromLayerTops('a', [{ depthKm: 0, vsKmS: 3, densityGCm3: 2 }]);
  near(fromVs.lambdaGPa[0], 2 * (5.0506 ** 2 - 18));
  warns(fromVs, /Brocher \(2005\): Vp from Vs\./);
  const fromVp = mediumFromLayerTops('b', [{ depthKm: 0, vpKmS: 6 }]);
  near(fromVp.muGPa[0], 2.716656 * 3.5494 ** 2);
  warns(fromVp, /Vs from Vp, and density from Vp/);
});

test('a bad 1-D model is refused with its line and cause', async () => {
  const cases: [string, RegExp][] = [
    ['0 6 3 2.5\n10 6 3 2.5\n5 7 4 3\n', /line 3: The depths are out of order/],
    ['0 6 3 2.5\n10 3 6 2.5\n', /line 2: .*Vp above 1.155 Vs/],
    ['0 6 3 2.5\n10 6 3 2.5\n20 7\n', /line 3: Expected a number for Vs/],
    ['0 6 3 2.5\n10 6 x 2.5\n', /line 2: Expected a number for Vs, but found "x"/],
    ['0 6 3 2.5\n10 6 -3 2.5\n', /line 2: .*Vs is -3/],
  ];
  for (const [text, message] of cases) await assert.rejects(read(text, {}, 'bad.nd'), message);
  await assert.rejects(read('3\n4 2 2.2 2 1200 600\n6 3.5 2.7 28 1200 600\n'), /announces 3 layers but holds 2/);
});
