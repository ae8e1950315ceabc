import assert from 'node:assert/strict';
import { dirname } from 'node:path';
import { mkdirSync } from 'node:fs';
import { test } from 'node:test';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { inspectMedium, readMedium } from '../../solver/formats/media/read-medium.ts';
import { asked, csv, near, probe, product, range, read, respellings, saved, warns } from '../support/media.ts';

const frame = geographicFrame([20.5, 40.5]);
const vs = (lon, lat, depthKm) => Number((2 + 0.4 * (lon - 20) + 0.2 * (lat - 40) + 0.1 * depthKm).toFixed(3));
const nodes = product([0, 1, 10], [40, 40.5, 41], [20, 20.5, 21]);
const rows = nodes.map(([z, lat, lon]) => [lon, lat, z, 7.5, vs(lon, lat, z), 2.5]);
const TITLES = 'lon,lat,depth_km,vp,vs,rho';
const text = csv(TITLES, rows);

function assertIsModel(medium, message = 'another medium') {
  const at = probe(medium, frame);
  for (const [z, lat, lon] of nodes) {
    const { mu, lambda } = at(lon, lat, z);
    assert.ok(
      Math.abs(mu - 2.5 * vs(lon, lat, z) ** 2) < 0.01 && Math.abs(lambda + 2 * mu - 2.5 * 7.5 ** 2) < 0.01,
      message,
    );
  }
}

test('a table in km and km/s is the same medium as one in m and m/s, or in moduli', async () => {
  assertIsModel(await read(text));
  const metres = rows.map(([lon, lat, ...rest]) => [lon, lat, ...rest.map((value) => 1e3 * value)]);
  assertIsModel(await read(csv('Lon,Lat,Depth(m),Vp(m/s),Vs(m/s),Density(kg/m^3)', metres)));
  assertIsModel(await read(csv('lon,lat,depth,vp,vs,density', metres)));
  assertIsModel(await read(csv('lonDeg,latDeg,depthKm,vpKmS,vs_km_s,RHO [g cm-3]', rows)));
  const forms = {
    'mu,lambda': (mu, lambda) => [mu * 1e9, lambda * 1e9],
    'Rigidity (MPa),Poisson ratio': (mu, lambda) => [mu * 1e3, lambda / (2 * (lambda + mu))],
    'G [GPa],bulk modulus [GPa]': (mu, lambda) => [mu, lambda + (2 / 3) * mu],
    'young_GPa,nu': (mu, lambda) => [(mu * (3 * lambda + 2 * mu)) / (lambda + mu), lambda / (2 * (lambda + mu))],
  };
  for (const [titles, form] of Object.entries(forms)) {
    const moduli = rows.map(([lon, lat, z, vp, s, rho]) => [
      lat,
      lon,
      -z,
      ...form(rho * s * s, rho * (vp * vp - 2 * s * s)),
    ]);
    assertIsModel(await read(csv(`latitude,longitude,elevation_km,${titles}`, moduli)), titles);
  }
});

test('a table reads the same however it was saved', async () => {
  for (const [name, content] of Object.entries(respellings(text))) assertIsModel(await read(content), name);
  assertIsModel(
    await read(
      csv(
        TITLES,
        rows.map((row) => row.map((value) => value.toExponential(6))),
      ),
    ),
  );
});

test('what a table does not say is asked, and never guessed', async () => {
  const titled = (titles) => csv(titles, rows);
  assert.deepEqual(await asked(read(titled(''))), ['columns']);
  assert.deepEqual(await asked(read(titled('lon,lat,z,vp,vs,rho'))), ['vertical', 'depth-unit']);
  assert.deepEqual(await asked(read(titled('lon,lat,depth,vp,vs,rho'))), ['depth-unit']);
  assert.deepEqual(await asked(read(titled('x,y,depth_km,vp,vs,rho'))), ['crs']);
  assert.deepEqual(await asked(read(titled('lon,lat,depth_km,vp,vs_mean,rho'))), ['columns']);
  assert.deepEqual(await asked(read(titled('lon,lat,depth_km,lambda,mu,other'))), ['modulus-unit']);
  const upward = csv(
    TITLES,
    rows.map((row) => row.with(2, -row[2])),
  );
  assert.deepEqual(await asked(read(upward)), ['vertical']);
  assertIsModel(await read(upward, { vertical: 'elevation' }));
  await assert.rejects(read(upward.replaceAll(',0,7.5', ',-0.1,7.5'), { vertical: 'depth' }), /above the surface/);
  assertIsModel(await read(titled(''), { columns: 'lon,lat,depth,vp,vs,density', 'depth-unit': 'km' }));
});

test('a bad table is refused with its line and cause', async () => {
  const withRow = (row) => csv(TITLES, rows.with(20, row));
  await assert.rejects(
    read(withRow([20, 40, 10, 7.5, 'abc', 2.5])),
    /line 22: Expected a number for Vs, but found "abc"/,
  );
  await assert.rejects(read(withRow([20, 140, 10, 7.5, 3, 2.5])), /line 22: Longitude 20, latitude 140/);
  await assert.rejects(read(withRow([20, 40, '', 7.5, 3, 2.5])), /line 22: A coordinate is missing/);
  await assert.rejects(read(withRow([20, 40, 10, 7, 5, 3, 2.5])), /line 22: This row has 7 values/);
  await assert.rejects(read(text.slice(0, -10)), /line 28: .*cut short/);
  await assert.rejects(read(csv('lon,lat,depth_km,vs,vp,rho', rows)), /line 2: .*Vp above 1.155 Vs/);
  await assert.rejects(read(text, { 'velocity-unit': 'furlongs' }), /no unit of speed/);
  await assert.rejects(read(text, { columns: 'lon,lat,depth,speed' }), /names "speed"/);
});

test('lines keep their numbers in a file of many chunks with CRLF', async () => {
  const many = product(range(30), range(50, 0, 0.01), range(50, 0, 0.01)).map(([z, lat, lon]) => [
    lon,
    lat,
    z,
    6,
    3,
    2.5,
  ]);
  const content = csv(TITLES, [...many, [0, 0, 'end', 6, 3, 2.5]]).replaceAll('\n', '\r\n');
  await assert.rejects(read(content), /line 75002: /);
});

test('rows of no data are holes, and water takes the solid below it', async () => {
  for (const mark of ['NaN', '', '-99999', '#N/A', '0']) {
    const medium = await read(csv(TITLES, rows.with(0, [20, 40, 0, mark, mark, mark])));
    near(probe(medium, frame)(20, 40, 0).mu, 2.5 * vs(20, 40, 1) ** 2, 0.01);
    warns(medium, /1 of the 27 nodes have no data/);
  }
  const medium = await read(csv(TITLES, rows.with(4, [20.5, 40.5, 0, 1.5, 0, 1.03])));
  near(probe(medium, frame)(20.5, 40.5, 0).mu, 2.5 * vs(20.5, 40.5, 1) ** 2, 0.01);
  warns(medium, /Water and air/);
});

test('a depth given twice is an interface', async () => {
  const sides = [
    [0, 3],
    [5, 3],
    [5, 4],
    [9, 4],
  ];
  const table = product([0, 9], [0, 9]).flatMap((place) => sides.map(([z, s]) => [...place, z, 8, s, 2]));
  for (const listed of [table, table.toReversed()]) {
    const at = probe(await read(csv('east_km,north_km,depth_km,vp,vs,rho', listed)));
    assert.deepEqual([at(1, 1, 4.999).mu, at(1, 1, 5.001).mu], [18, 32]);
  }
});

test('GeoCSV gives its own units, direction and no-data value', async () => {
  const header = '# dataset: GeoCSV 2.0\n# delimiter: |\n# z_units: km\n# z_positive: up\n# vsv_missing_value: 777\n';
  const anisotropic = rows.map(([lon, lat, z, vp, s, rho]) => [
    lat,
    lon,
    -z,
    vp,
    s * Math.sqrt(0.9),
    s * Math.sqrt(1.2),
    rho,
  ]);
  const medium = await read(
    header + csv('latitude|longitude|z|vp|vsv|vsh|rho', [...anisotropic, [40, 20, -20, 'nan', 777, 777, 'nan']], '|'),
  );
  assertIsModel(medium);
  warns(medium, /Voigt/);
  warns(medium, /no data at 1 of/);
  await assert.rejects(read(header + csv('latitude|longitude|z|dvp|dvs|r', rows, '|')), /Perturbations/);
});

test('slices of the CVM Explorer stack, in any order and one property a file', async () => {
  const slice = (depthKm, title, column, name = 'A slice') =>
    `# Title: ${name}\n# CVM(abbr): cvmh\n# Depth(m): ${1e3 * depthKm} \n# Total_pts: 9\n` +
    csv(
      `# lon,lat,${title}`,
      rows.filter((row) => row[2] === depthKm).map((row) => [row[0], row[1], 1e3 * row[column]]),
    );
  mkdirSync(`${dirname(saved('-'))}/stack`);
  const paths = [10, 0, 1].flatMap((z) =>
    ['vp', 'vs', 'density'].map((title, n) => saved(slice(z, title, 3 + n), `stack/${title}${z}.csv`)),
  );
  saved('Notes on the stack.', 'stack/notes.txt');
  for (const given of [paths, [dirname(paths[0])]]) {
    const medium = await readMedium(given);
    assertIsModel(medium);
    assert.deepEqual(medium.warnings, []);
  }
  await assert.rejects(readMedium([paths[1]]), /one horizontal slice/);
  assert.equal((await inspectMedium([paths[1]])).structure, 'slice');
  await assert.rejects(read(slice(0, 'vs', 4, 'A Vs30 map')), /Vs30/);
  await assert.rejects(read(slice(1, 'vs', 4).replace(/.*\n$/, '')), /line 13: The file ends after 8 of its 9/);
  await assert.rejects(readMedium([paths[0], saved('0 6 3 2.5\n', 'one.nd')]), /cannot be joined/);
});

test('the output of vx and ucvm_query is asked about, then read below the ground', async () => {
  const ground = (lon) => 1000 * (lon - 20);
  const vx = (z, [lon, lat, , ...rock]) => [
    lon,
    lat,
    z,
    0,
    0,
    0,
    0,
    ground(lon),
    0,
    0,
    0,
    'lr',
    0,
    0,
    0,
    2,
    ...rock.map((v) => 1e3 * v),
  ];
  const ucvm = (z, [lon, lat, , ...rock]) => [
    lon,
    lat,
    z,
    ground(lon),
    390,
    'cvmh',
    9,
    9,
    9,
    'none',
    0,
    0,
    0,
    'crust',
    ...rock.map((v) => 1e3 * v),
  ];
  const senses = {
    depth: (row) => 1e3 * row[2],
    elevation: (row) => ground(row[0]) - 1e3 * row[2],
    offset: (row) => -1e3 * row[2],
  };
  for (const print of [vx, ucvm])
    for (const [vertical, z] of Object.entries(senses).slice(0, print === vx ? 3 : 2)) {
      const output = csv(
        '',
        rows.map((row) => print(z(row), row)),
        '  ',
      );
      assert.deepEqual(await asked(read(output)), ['vertical']);
      assertIsModel(await read(output, { vertical }), `${print.name} ${vertical}`);
    }
});
