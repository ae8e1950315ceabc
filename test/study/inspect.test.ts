import assert from 'node:assert/strict';
import { test } from 'node:test';
import { detect } from '../../solver/formats/detect.ts';
import { emptyStudy } from '../../solver/study/study.ts';
import { slipfield } from '../support/cli.ts';
import { asks, close, refuses, saved, SLIP, TRACES } from '../sources/samples.ts';

test('a file of any kind is known by its content', async () => {
  const kinds = {
    slip: Object.values(SLIP),
    traces: Object.values(TRACES),
    medium: ['0 5.8 3.2 2.6\n20 5.8 3.2 2.6\nmantle\n20 8.0 4.5 3.3\n'],
    observations: ['site,lon,lat,east_mm,north_mm,up_mm\nA,10,20,1,2,3\n'],
    points: ['north_km,east_km\n1,2\n'],
    study: [JSON.stringify(emptyStudy())],
    input: ['Main {\n dim = 2\n}\n'],
  };
  for (const [kind, texts] of Object.entries(kinds))
    for (const text of texts) assert.equal(await detect(saved(text)), kind);
  await asks(detect(saved('10 20 0.1 0.2\n11 21 0.3 0.4\n')), 'kind');
  await refuses(
    detect(saved('Dear colleague,\nsee figures 1 2 and 3.\nThe slip is large.\nRegards\n')),
    /known format/,
  );
  await refuses(detect(saved('{"a": 1}')), /known format/);
});

test('inspect shows the stated Mw beside that of the slip, with the rigidity used', () => {
  const path = saved(SLIP.fsp.replace('Test quake', 'Test \x1b[2J quake'));
  const { stdout } = slipfield(['inspect', path]);
  assert.match(stdout, /From the slip +Mw 5\.40, 1\.60e\+17 N m, at a rigidity of 10 GPa\n +In the file +Mw 5\.72/);
  assert.equal(stdout.includes('\x1b'), false);
  const { format, patches, maxSlipM, potencyM3, centroid, warnings } = JSON.parse(
    slipfield(['inspect', path, '--json']).stdout,
  );
  assert.deepEqual([format, patches, maxSlipM, warnings], ['fsp', 2, 1.5, []]);
  close([potencyM3 / 16e6, centroid.lon, centroid.lat, centroid.depthKm], [1, 20.00778, -0.00905, 1.5], 1e-5);
});

test('inspect names the option that it needs, and takes it', () => {
  const path = saved(SLIP.gocad);
  const asked = slipfield(['inspect', path]);
  assert.deepEqual([asked.status, asked.stdout], [2, '']);
  assert.match(asked.stderr, /option crs=/);
  assert.match(slipfield(['inspect', path, '--option', 'crs=local']).stdout, /4 triangles, 4 slipping/);
});
