/** The original program's own input files, through the command line. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { readGamraInput } from '../../solver/formats/gamra-input.ts';
import { scatteredPoints } from '../../solver/verify/exact.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { publishedInputs } from '../support/gamra.ts';
import { needsShared } from '../support/shared.ts';

/** Files whose answer is known without their first guess, and the error allowed at the capped level. */
const EXACT = {
  'shear.input': { limit: 1e-5, field: (_, y) => [y, 0, 0] },
  'shear3D.input': { limit: 1e-5, field: (_, y) => [y, 0, 0] },
  'shear_x_normal.input': { limit: 1e-5, field: (x) => [x, 0, 0] },
  'forcing.input': { limit: 1e-4, field: (x) => [(x * x - 0.25) / 6, 0, 0] },
};

/**
 * In these the first guess is the exact answer. It is taken out before the solve, and the median error from it is held
 * to a share of the median displacement.
 */
const startsExact = (name) => /^(okada|cylinder)/.test(name);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

test('the published inputs are there', needsShared, () => assert.ok(publishedInputs().length > 10));

for (const path of needsShared.skip ? [] : publishedInputs()) {
  const name = basename(path);
  test(`slipfield run ${name}`, async () => {
    const out = scratchFolder();
    if (name === 'embedded_boundary.input') {
      const { status, stderr } = slipfield(['run', path, '--out', out]);
      assert.deepEqual([status, /level_set/.test(stderr)], [2, true]);
      return;
    }
    const { dim, lower, upper, initial } = (await readGamraInput(path)).problem;
    const points = scatteredPoints(dim, lower, upper, 50);
    writeFileSync(join(out, 'in.csv'), `north_km,east_km,depth_km\n${points.join('\n')}\n`);
    const maxLevel = dim === 2 ? 5 : path.includes('geology') ? 1 : 3;
    let input = path;
    if (startsExact(name)) {
      input = join(out, name);
      writeFileSync(input, readFileSync(path, 'utf8').replace(/v_initial_[xyz]\s*=\s*"[^"]*"/g, ''));
      assert.ok(!(await readGamraInput(input)).problem.initial?.some(Boolean), 'The first guess is still there.');
    }
    const run = slipfield(['run', input, '--max-level', `${maxLevel}`, '--points', join(out, 'in.csv'), '--out', out]);
    assert.equal(run.status, 0, run.stderr);

    const rows = readFileSync(join(out, 'points.csv'), 'utf8').trim().split('\n').slice(1);
    const found = rows
      .map((row) => row.split(',').slice(3, 6).map(parseFloat))
      .map(([east, north, up]) => [north, east, -up]);
    assert.ok(
      found.flat().every(Number.isFinite) && found.flat().some(Boolean),
      'The displacement is zero or missing.',
    );
    const errorsFrom = (field) =>
      points.map((point, n) => Math.hypot(...field(...point).map((value, i) => value - found[n][i])));
    if (name in EXACT) assertBelow(Math.max(...errorsFrom(EXACT[name].field)), EXACT[name].limit);
    if (startsExact(name)) {
      const errors = errorsFrom((...point) => initial.map((component) => component(...point)));
      assertBelow(median(errors) / median(found.map((v) => Math.hypot(...v))), 0.1);
    }
  });
}
