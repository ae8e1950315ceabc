import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { queryPoints } from '../../solver/earth/query-points.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { emptyStudy } from '../../solver/study/study.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { slipfield } from '../support/cli.ts';
import { saved } from '../support/media.ts';

/** What ucvm_query prints for these points in a uniform crust. */
const answered = (points: string) =>
  saved(points.replaceAll('\n', ' 120 390 cvmh 6000 3500 2700 none 0 0 0 crust 6000 3500 2700\n'));

test('the answer to the query points of a source reads back in and covers it, across 180', async () => {
  const [slip, out] = [saved('1 2 0 0 1 40 15 70 60 90\n', 'thrust.flt'), saved('')];
  const run = slipfield(['query-points', '--slip', slip, '--origin', '179.9,-40', '--spacing', '15', '--out', out]);
  assert.equal(run.status, 0, run.stderr);
  assert.match(run.stderr, /vx_lite .* -z dep/);
  const { overview } = await prepareStudy({
    ...emptyStudy(),
    origin: { lon: 179.9, lat: -40 },
    sources: [{ kind: 'file', file: { path: slip } }],
    medium: { kind: 'file', file: { path: answered(readFileSync(out, 'utf8')), options: { vertical: 'depth' } } },
  });
  assert.deepEqual([overview.medium.coverage, overview.medium.warnings], [1, []]);
  assert.equal(slipfield(['query-points', '--slip', slip, '--out', out]).status, 2);
});

test('query points span their region, closest near the surface', async () => {
  const points = queryPoints({ extent: [-117, 34, -116.5, 34.3], maxDepthKm: 45, spacingKm: 10 });
  const medium = await readMedium([answered(points)], { vertical: 'depth' });
  assert.ok(medium.kind === 'grid', 'not a grid');
  assert.deepEqual(medium.columns.size, [6, 5]);
  assert.deepEqual(Array.from(medium.depthKm).slice(0, 3), [0, 0.1, 0.2]);
  assert.ok(
    medium.depthKm.at(-1)! >= 45 && medium.columns.x.at(-1)! >= -116.5 && medium.columns.y.at(-1)! >= 34.3,
    'the region is not spanned',
  );
  assert.throws(() => queryPoints({ extent: [-117, 34, -110, 38], spacingKm: 0.01 }), /limit is 10 million/);
});
