/** Wherever a grid lies and however it is listed, the solver must see each value at its own place on Earth. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { RADIANS, wrapLongitude } from '../../solver/base/angles.ts';
import { mediumCoverage } from '../../solver/earth/coverage.ts';
import { resolveCrs } from '../../solver/earth/crs.ts';
import { geographicFrame, UNPLACED_FRAME } from '../../solver/earth/frame.ts';
import { moduliTable } from '../../solver/earth/medium-table.ts';
import { faultDislocation } from '../../solver/earth/okada.ts';
import { csv, near, probe, product, range, read, warns } from '../support/media.ts';

const GEOGRAPHIC = 'lon,lat,depth_km,lambda_GPa,mu_GPa';
const LOCAL = 'east_km,north_km,depth_km,lambda_GPa,mu_GPa';
/** A misplacement of 100 m changes this by about 0.01. */
const mu = (east, north, z) => 60 + 0.1 * east + 0.07 * north + 0.5 * z;
const random = (count, seed) =>
  fc.sample(fc.noBias(fc.integer({ min: 0, max: 1e6 })), { numRuns: count, seed }).map((n) => n / 1e6);
const shuffled = (rows, seed) => {
  const keys = random(rows.length, seed);
  return range(rows.length)
    .sort((a, b) => keys[a] - keys[b])
    .map((n) => rows[n]);
};

test('rotated grids keep their columns, in any order, with holes, anywhere on Earth', async () => {
  const origins = fc.constantFrom<[number, number]>([-116, 34], [179.9, -41], [0.1, 51], [-150, 78], [70, -72]);
  await fc.assert(
    fc.asyncProperty(
      origins,
      fc.integer({ min: 3, max: 87 }),
      fc.boolean(),
      fc.boolean(),
      fc.boolean(),
      async (origin, turn, shuffle, holed, from0) => {
        const frame = geographicFrame(origin);
        const [c, s] = [Math.cos(turn * RADIANS), Math.sin(turn * RADIANS)];
        const place = (u, v) => [c * u - s * v, s * u + c * v];
        const rows = product([0, 3, 20], range(9, -40, 10), range(13, -42, 7))
          .filter(([, v, u]) => !(holed && u > 25 && v > 15))
          .map(([z, v, u]) => {
            const [east, north] = place(u, v);
            const [lon, lat] = frame.toLonLat(north, east);
            return [wrapLongitude(lon, from0 ? 180 : 0).toFixed(5), lat.toFixed(5), z, 30, mu(east, north, z)];
          });
        const medium = await read(csv(GEOGRAPHIC, shuffle ? shuffled(rows, turn) : rows));
        assert.deepEqual(medium.kind === 'grid' && medium.columns.size.toSorted((a, b) => a - b), [9, 13]);
        const at = probe(medium, frame);
        const seen = (u, v, z) => at(...frame.toLonLat(...(place(u, v).reverse() as [number, number])), z).mu;
        const expected = (u, v, z) => mu(...(place(u, v) as [number, number]), z);
        for (const [u, v] of product([-42, -13, 20], [-40, 2, 39]))
          near(seen(u, v, 7), expected(u, v, 7), holed ? 0.01 : 0.003);
        near(seen(-300, 5, 900), expected(-42, 5, 20), 0.05);
        near(seen(-3000, -2000, 0), expected(-42, -40, 0), 0.005);
      },
    ),
    { seed: 5, numRuns: 20 },
  );
});

test('a projected grid is placed by its EPSG code', async () => {
  const crs = await resolveCrs(2193);
  const rows = product([0, 10], range(6, -50, 20), range(6, -50, 20)).map(([z, y, x]) => [
    2e6 + 1e3 * x,
    5.7e6 + 1e3 * y,
    z,
    30,
    mu(x, y, z),
  ]);
  const at = probe(
    await read(csv('x,y,depth_km,lambda_GPa,mu_GPa', rows), { crs: 'EPSG:2193' }),
    geographicFrame([177.5, -38.8]),
  );
  for (const [x, y] of product([-50, 13, 44], [-31, 50]))
    near(at(...crs.toLonLat(2e6 + 1e3 * x, 5.7e6 + 1e3 * y), 4).mu, mu(x, y, 4), 0.002);
});

test('uneven spacing is followed', async () => {
  const axis = [-200, -60, -20, -8, -4, 0, 4, 8, 30, 150];
  const at = probe(
    await read(
      csv(
        LOCAL,
        product(axis, axis, [0, 0.1, 40]).map(([x, y, z]) => [x, y, z, 30, mu(x, y, z)]),
      ),
    ),
  );
  for (const [x, y] of product([-120, -33, -6, 1, 17], [-45, 3, 90])) near(at(x, y, 9).mu, mu(x, y, 9), 0.01);
});

test('a global grid has no seam at 180 or at 0', async () => {
  const value = (lon, lat) => 50 + 10 * Math.sin(lon * RADIANS) + 0.1 * lat;
  for (const lons of [range(73, -180, 5), range(72, 0, 5)]) {
    const medium = await read(
      csv(
        GEOGRAPHIC,
        product(lons, range(19, -90, 10), [0, 50]).map(([lon, lat, z]) => [lon, lat, z, 30, value(lon, lat)]),
      ),
    );
    for (const [lon, lat] of [
      [179, -20],
      [-1, 40],
      [-178, 87],
    ]) {
      const frame = geographicFrame([lon, lat]);
      const at = probe(medium, frame);
      for (const step of [-4, 0, 2.5, 4]) near(at(lon + step, lat, 5).mu, value(lon + step, lat), 0.02);
      const { lookup } = moduliTable(medium, frame);
      assert.ok([...lookup.u, ...lookup.v].every(Number.isFinite), 'lookup');
    }
  }
});

test('scattered profiles are interpolated, each with depths of its own', async () => {
  const [xs, ys] = [random(150, 1), random(150, 2)];
  const rows = xs.flatMap((a, n) =>
    [0, 1 + a, 8 + ys[n], 20].map((z) => [100 * a, 100 * ys[n], z, 30, mu(100 * a, 100 * ys[n], z)]),
  );
  const medium = await read(csv(LOCAL, shuffled(rows, 3)));
  warns(medium, /150 positions form no grid/);
  const at = probe(medium);
  for (const [x, y, z] of product([20, 51, 77], [25, 80], [0, 5, 18])) near(at(x, y, z).mu, mu(x, y, z), 0.005);
});

test('a cloud of points with no profiles is interpolated', async () => {
  const [xs, ys, zs] = [4, 5, 6].map((seed) => random(4000, seed));
  const at = probe(
    await read(
      csv(
        LOCAL,
        xs.map((x, n) => [100 * x, 100 * ys[n], 20 * zs[n], 30, mu(100 * x, 100 * ys[n], 20 * zs[n])]),
      ),
    ),
  );
  for (const [x, y, z] of product([20, 77], [25, 80], [2, 11])) near(at(x, y, z).mu, mu(x, y, z), 0.4);
});

test('a hole takes the nearest covered point, sideways or upward', async () => {
  const rows = product(range(20), range(4), [0, 2, 4, 30]).filter(([x, , z]) => x < 10 || z < 3);
  const at = probe(
    await read(
      csv(
        LOCAL,
        rows.map(([x, y, z]) => [x, y, z, 30, mu(x, y, z)]),
      ),
    ),
  );
  near(at(10, 1, 4).mu, mu(9, 1, 4));
  near(at(15, 1, 4).mu, mu(15, 1, 2));
  near(at(19, 2, 30).mu, mu(9, 2, 30));
});

test('a section does not change across itself', async () => {
  const medium = await read(
    csv(
      LOCAL,
      product(range(11), [0, 10]).map(([n, z]) => [3 * n, 4 * n, z, 30, 20 + n]),
    ),
  );
  warns(medium, /vertical section/);
  near(probe(medium)(15 + 40, 20 - 30, 3).mu, 25, 0.01);
});

test('coverage says how much of the slip lies outside the data, and where', async () => {
  const rows = product(range(101), range(3, -1), range(11)).filter(([x, , z]) => !(x > 59 && x < 80 && z > 0));
  const medium = await read(
    csv(
      LOCAL,
      rows.map((node) => [...node, 30, 30]),
    ),
  );
  const coverage = (east, top, width) => {
    const fault = {
      corner: [0, east, top] as const,
      length: 20,
      width,
      strikeDeg: 90,
      dipDeg: 90,
      rakeDeg: 0,
      slip: 1,
    };
    return mediumCoverage([medium], UNPLACED_FRAME, [faultDislocation(fault)]);
  };
  assert.deepEqual(coverage(10, 0, 10), { fraction: 1, shares: [1], warnings: [] });
  for (const [found, fraction, where] of [
    [coverage(-5.5, 0, 10), 0.75, /outside its edge/],
    [coverage(10, 5, 10), 0.5, /below its deepest level/],
    [coverage(49.5, 2, 5), 0.5, /where it has no data/],
    [coverage(5000, 0, 5), 0, /Check that this is the right medium/],
  ] as const) {
    near(found.fraction, fraction, 0.03);
    warns(found, where);
  }
});

test('a medium on Earth needs faults that have a place', async () => {
  const medium = await read(
    csv(
      GEOGRAPHIC,
      product([0, 1], [0, 1], [0, 1]).map((node) => [...node, 30, 30]),
    ),
  );
  assert.throws(() => moduliTable(medium, UNPLACED_FRAME), { place: { setting: 'origin' } });
});
