import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { placedCause } from '../../solver/base/message.ts';
import { looksLikeGamraInput, readGamraInput } from '../../solver/formats/gamra-input.ts';
import { InputError } from '../../solver/base/input-error.ts';
import { scratchFolder } from '../support/cli.ts';
import { inputText, publishedInputs } from '../support/gamra.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

const folder = scratchFolder();
function read(content) {
  writeFileSync(join(folder, 'model.input'), content);
  return readGamraInput(join(folder, 'model.input'));
}
const withKeys = (keys, dim = 2) => inputText({ dim, elastic: `lambda = 1\nmu = 2\n${keys}` });

test('every published file reads without a warning, but for the one with level_set', needsShared, async () => {
  assert.equal(publishedInputs().length >= 22, true);
  for (const path of publishedInputs()) {
    if (path.includes('embedded'))
      await assert.rejects(readGamraInput(path), /line \d+: level_set asks for an embedded/);
    else assert.deepEqual((await readGamraInput(path)).warnings, [], path);
  }
});

test('the Landers input gives its box, faults, settings and a table of moduli', needsShared, async () => {
  const { problem, settings, files } = await readGamraInput(sharedPath('data/gamra/geology/Landers_3d.input'));
  assert.deepEqual(
    [problem.lower, problem.baseCells, problem.dislocations.length],
    [[-150, -150, 0.01], [8, 8, 4], 426],
  );
  assert.deepEqual(
    [settings.maxLevel, settings.minLevel, settings.refineThreshold, settings.preSweeps],
    [11, 3, 0.05, 4],
  );
  assert.deepEqual(
    [problem.moduli.size, problem.moduli.z[50], [0, 50].map((n) => +problem.moduli.axes[0][n].toFixed(9))],
    [[51, 51], 75, [-200.004, 431.52]],
  );
  assert.deepEqual(
    problem.boundaries[4].map(({ kind }) => kind),
    ['strain', 'strain', 'stress'],
  );
  assert.equal(files.length, 2);
});

test('a table with x fastest becomes columns with z fastest', async () => {
  const elastic = 'lambda = "3" mu_ijk = 2,1,3 mu_x_lo = 0,0,1 mu_x_up = 1,1,2 mu_data = 1,2, 3,4, 5,6';
  const { moduli } = (await read(inputText({ dim: 3, elastic }))).problem;
  assert.deepEqual(
    [[...moduli.mu], [...moduli.z], moduli.axes.map((axis) => [...axis])],
    [
      [1, 3, 5, 2, 4, 6],
      [1, 1.5, 2],
      [[0, 1], [0]],
    ],
  );
  assert.deepEqual([...moduli.lambda], Array(6).fill(3));
});

test('tables are linear inside and clamped outside, and the first patch that holds a point wins', async () => {
  const elastic = `mu_ijk = 2,2 mu_coord_min = 0,0 mu_coord_max = 1,2 mu_data = 1,2,3,8
    lambda_patches { z { ijk = 1,1 x_lo = 0,0 x_up = 1,0.5 data = 7 } a { ijk = 2,1 x_lo = 0,0 x_up = 1,1 data = 1,3 } }`;
  const { mu, lambda } = (await read(inputText({ elastic }))).problem.moduli;
  assert.deepEqual([mu(0.5, 1, 0), mu(-4, 9, 0), mu(1, 2, 0)], [3.5, 3, 8]);
  assert.deepEqual([lambda(0.5, 0.2, 0), lambda(0.5, 0.7, 0), lambda(2, 2, 0)], [7, 2, 3]);
});

test('a table on a wall runs along the wall', async () => {
  const vx_x_upper = `vx_x_upper_is_dirichlet = FALSE vx_x_upper_ijk = 3 vx_x_upper_data = 0, -1, 0
    vx_x_upper_coord_min = 0 vx_x_upper_coord_max = 1`;
  const [normal, shear] = (await read(inputText({ walls: { vx_x_upper } }))).problem.boundaries[1];
  assert.deepEqual([normal.kind, normal.value(1, 0.25, 0)], ['stress', -0.5]);
  assert.deepEqual(shear, { kind: 'strain', value: undefined });
});

test('v_rhs is minus the body force, and a 2-D fault is a segment', async () => {
  const { problem } = await read(withKeys('v_rhs_y = "2*x" faults = 3, 0.5,0.25,0, 0.5,9, 90,90,0'));
  assert.deepEqual([problem.bodyForce[0], problem.bodyForce[1](4, 0, 0)], [undefined, -8]);
  const [{ vertices, jump }] = problem.dislocations;
  assert.deepEqual(
    [...vertices.flat(), ...jump].map((value) => value + 0),
    [0.5, 0.25, 0, 0.5, 0.75, 0, 0, 3, 0],
  );
});

test('values may be arithmetic on earlier keys, and run on through comments and includes', async () => {
  mkdirSync(join(folder, 'more'), { recursive: true });
  writeFileSync(join(folder, 'more/outer.inc'), '0.125, // "\n#include "inner.inc"');
  writeFileSync(join(folder, 'more/inner.inc'), '-1e-1,');
  const keys = 'refinement_points = half/2, (1 + 2) * -half, /* #include "none" */\n#include "more/outer.inc"\n';
  const { settings } = await read(`half = 0.5\n${withKeys(`${keys} adaption_threshold = max(1, 2)^-1`)}`);
  assert.deepEqual(settings.refinementPoints, [
    [0.25, -1.5, 0],
    [0.125, -0.1, 0],
  ]);
  assert.equal(settings.refineThreshold, 0.5);
});

test('other encodings and line ends read alike', async () => {
  const text = `// Région\n${withKeys('faults = 3, 0.5,0.25,0, 0.5,9, 90,90,0 // note')}`;
  const { faults } = await read(text);
  const forms = [`\ufeff${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r')];
  for (const form of [...forms, Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'latin1')]) {
    assert.deepEqual((await read(form)).faults, faults);
  }
  assert.equal(forms.every(looksLikeGamraInput), true);
});

test('misspelt and repeated keys, and faults without size, are reported', async () => {
  const { warnings, faults } = await read(withKeys('fault = 1\nmu = 3\nfaults = 1,0,0,0,0,1,0,90,0'));
  assert.match(
    warnings.map(placedCause).join('\n'),
    /mu is given again on line 6[^]*skipped: 1 of 1[^]*not used: fault\./,
  );
  assert.deepEqual(faults, []);
});

test('a mistake is refused with its file, line and cause', async () => {
  const cases = [
    [withKeys('faults = 1,2,3'), /model.input, line 5: faults holds 3 numbers/],
    [withKeys('faults = 1, 2 3'), /line 5: Expected a comma/],
    [withKeys('v_rhs_x = "2*q"'), /line 5: v_rhs_x .*"q" has no value/],
    [withKeys('v_rhs_x = 2*x'), /line 5: .*double quotes/],
    [withKeys('/* open'), /line 5: This comment is never closed/],
    [withKeys('#include "absent.inc"'), /line 5: The included file .*absent.inc cannot be read/],
    [withKeys('#include "model.input"'), /line 5: Includes are nested more than 16 deep/],
    [withKeys('level_set_data = 1'), /line 5: level_set/],
    [withKeys('mu_data = 1'), /line 5: mu_data and mu both give mu/],
    [withKeys('a {'.repeat(99)), /nested more than 32/],
    [inputText({ elastic: 'lambda = 1 mu = "x - 0.5"' }), /line 3: mu must be positive/],
    [inputText({ elastic: 'lambda = "sqrt(-x)" mu = 1' }), /line 3: lambda is not a finite number at/],
    [inputText({ walls: { vy_x_lower: '' } }), /has no vy_x_lower_is_dirichlet/],
    [inputText().replace(' x_lo', ' periodic_dimension = 1, 0 x_lo'), /periodic/],
    [inputText().replace('(3, 3)', '(99999, 99999)'), /the limit/],
    [inputText().slice(0, -4), /line 17: .*cut short/],
  ];
  for (const [text, message] of cases) await assert.rejects(read(text), { name: 'InputError', message });
});

test('a damaged file reads or gives an input error', async () => {
  const text = withKeys('faults = 3, 0.5,0.25,0, 0.5,9, 90,90,0 v_rhs_x = "r=x^2, r<1 ? 0 : r"');
  const damage = fc.tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom(...'{}[]()",=-#/*.0e\n', '', 'TRUE'));
  await fc.assert(
    fc.asyncProperty(damage, ([at, cut, put]) =>
      read(text.slice(0, at) + put + text.slice(at + cut)).then(
        () => true,
        (error) => error instanceof InputError,
      ),
    ),
    { seed: 1, numRuns: 400 },
  );
});
