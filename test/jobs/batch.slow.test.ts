import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { emptyStudy } from '../../solver/study/study.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { inputText } from '../support/gamra.ts';
import { faultText, SMALL_FAULTS, smallProblem } from '../support/greens.ts';

const layers = (vs) => `0 4 ${vs} 2.4\n3 4 ${vs} 2.4\n3 6 3.4 2.7\n100 6 3.4 2.7\n`;

function workspace() {
  const cwd = scratchFolder();
  return {
    cwd,
    write: (name, text) => writeFileSync(join(cwd, name), text),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    batch: (...args) => slipfield(['batch', ...args, '--out', 'out'], { cwd }),
  };
}

test('one study runs over a list of media; a bad one is named, and is the only one retried', () => {
  const { cwd, write, read, batch } = workspace();
  const inputs = smallProblem(cwd);
  write('=soft.nd', 'not a medium\n');
  const args = [...inputs, '--each-medium', '=soft.nd', 'uniform'];
  const first = batch(...args);
  assert.equal(first.status, 2, first.stderr);
  assert.match(first.stderr, /1 of 2 tasks did not finish:\n {2}=soft: .*=soft.nd/);
  assert.match(read('out/batch.csv'), /^name,status,message,mw,.*\n'=soft,failed,.*\nuniform,done,/);

  const finished = read('out/uniform/summary.json');
  write('=soft.nd', layers(2));
  const second = batch(...args);
  assert.equal(second.status, 0, second.stderr);
  assert.equal(read('out/uniform/summary.json'), finished);
  assert.equal(slipfield(['run', ...inputs, '--medium', '=soft.nd', '--out', 'alone'], { cwd }).status, 0);
  assert.equal(read('out/=soft/points.csv'), read('alone/points.csv'));

  write('=soft.nd', layers(1.5));
  assert.match(
    batch(...args).stderr,
    /have changed, so they will be run again: =soft\.\n1 of 2 tasks are done already/,
  );
  assert.notEqual(read('out/=soft/points.csv'), read('alone/points.csv'));
});

test('a study runs over a list of slip models, and a lost output is made again', () => {
  const { cwd, write, read, batch } = workspace();
  smallProblem(cwd);
  for (const slip of [1, 2]) write(`${slip}m.flt`, faultText([SMALL_FAULTS[0].with(0, slip)]));
  write(
    'site.slipfield.json',
    JSON.stringify({ ...emptyStudy(), points: { path: 'points.csv' }, accuracy: { quality: 'preview' } }),
  );
  const args = ['site.slipfield.json', '--each-slip', '1m.flt', '2m.flt'];
  assert.equal(batch(...args).status, 0);
  const east = (name) => Number(read(`out/${name}/points.csv`).split('\n')[1].split(',')[3]);
  assertBelow(Math.abs(east('site+2m') / east('site+1m') - 2), 0.02);
  rmSync(join(cwd, 'out/site+1m/points.csv'));
  assert.match(batch(...args).stderr, /1 of 2 tasks are done already[^]*site\+1m/);
  assert.equal(Number.isFinite(east('site+1m')), true);
});

test('a solve that fails does not stop the others, and a changed include is noticed', () => {
  const { write, batch } = workspace();
  const elastic = (cycles) =>
    `lambda = 1 v_rhs_x = "x*y"\n#include "mu.inc"\nfac_solver { max_cycles = ${cycles} residual_tol = 1e-5 }`;
  write('mu.inc', 'mu = 1');
  write('hasty.input', inputText({ elastic: elastic(1) }));
  write('patient.input', inputText({ elastic: elastic(60) }));
  const first = batch('hasty.input', 'patient.input');
  assert.equal(first.status, 1, first.stderr);
  assert.match(first.stderr, /1 of 2 tasks did not finish:\n {2}hasty: /);
  write('mu.inc', 'mu = 2');
  assert.match(batch('patient.input').stderr, /run again: patient\./);
});
