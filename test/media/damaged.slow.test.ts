import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { moduliTable } from '../../solver/earth/medium-table.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { sniffMedium } from '../../solver/formats/media/sniff.ts';
import { classicNetcdf } from '../support/classic-netcdf.ts';
import { damaged, unlessRefused } from '../support/damage.ts';
import { csv, product, saved } from '../support/media.ts';

const nodes = product([10, 11], [40, 41], [0, 5]);
const axis = (name, values) => ({ dimensions: [name], values, attributes: { units: 'km' } });
const samples = [
  '0 4 2 2.2\n2 4 2 2.2\nmantle\n2 6 3.5 2.7\n30 8 4.5 3.3\n',
  '2\n4 2 2.2 2 1200 600\n6 3.5 2.7 28 1200 600\n',
  '2 2 4 2.2 300 600\n0 4.5 8 3.3 300 600\n',
  'top_km,mu_GPa,nu\n0,10,0.3\n2,30,0.25\n',
  csv(
    'lon,lat,depth_km,vp,vs,rho',
    nodes.map((node) => [...node, 6, 3.5, 2.7]),
  ),
  `# dataset: GeoCSV 2.0\n# depth_units: km\n${csv(
    'longitude|latitude|depth|vs',
    nodes.map((node) => [...node, 3]),
    '|',
  )}`,
  '# CVM_name:cvmh\n# Depth(m),Vp(m),Vs(m)\n0,3000,1500\n100,4000,2000\n',
  csv(
    '',
    nodes.map((node) => [...node, 0, 0, 'cvmh', 0, 0, 0, 'none', 0, 0, 0, 'crust', 6000, 3000, 2500]),
    ' ',
  ),
  'GOCAD Voxet 1\nAXIS_O 0 0 0\nAXIS_U 9 0 0\nAXIS_V 0 9 0\nAXIS_W 0 0 9\nAXIS_N 2 2 2\nPROPERTY 1 vs\nPROP_FILE 1 v@@\n',
  '{"cvm": "cvmh", "lon1": "10", "lat1": "40", "depth": [0, 100]}',
  classicNetcdf(
    { lon: 2, lat: 2, depth: 2 },
    {
      lon: axis('lon', [10, 11]),
      lat: axis('lat', [40, 41]),
      depth: axis('depth', [0, 5]),
      vs: { dimensions: ['lon', 'lat', 'depth'], values: nodes.map(() => 3) },
    },
  ),
];

test('a damaged medium is refused as bad input, or else gives the solver real rock', async () => {
  saved(Buffer.from(new Float32Array(8).fill(3000).buffer).swap32(), 'v@@');
  saved('{"matprops": [{"vp": 3000, "vs": 1500}, {"vs": 2000}]}', 'damaged_matprops.json');
  let opened = 0;
  await fc.assert(
    fc.asyncProperty(damaged(samples), async (bytes) => {
      const path = saved(bytes, 'damaged_meta.json');
      await sniffMedium(path);
      const medium = await unlessRefused(readMedium([path], { vertical: 'depth', crs: 'local' }));
      if (!medium) return;
      opened++;
      const { z, lambda, mu, lookup } = moduliTable(medium, geographicFrame([10, 40]));
      assert.ok(z.length > 0 && z.every((depth, k) => Number.isFinite(depth) && !(depth < z[k - 1])), 'depths');
      assert.ok(
        mu.every((value, n) => value > 0 && 3 * lambda[n] + 2 * value > 0),
        'moduli',
      );
      assert.ok(lookup.u.every(Number.isFinite) && lookup.v.every(Number.isFinite), 'lookup');
    }),
    { seed: 11, numRuns: 300 },
  );
  assert.ok(opened > 30, 'too few files opened to test anything');
});
