/** A solve keeps within what a container or a Slurm job allows, and does not go by the size of the machine. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { smallStudy, withMedium, writeLayers } from '../support/small-study.ts';

const LIMIT_MIB = 96;

function summaryUnder(env: Record<string, string>, quality: 'preview' | 'precise') {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'one.slipfield.json'), JSON.stringify(smallStudy(quality)));
  const words = ['run', 'one.slipfield.json', '--size', '8x8', '--out', 'out'];
  const { status, stderr } = slipfield(words, { cwd, env: { ...process.env, ...env } });
  assert.equal(status, 0, stderr);
  return JSON.parse(readFileSync(join(cwd, 'out', 'summary.json'), 'utf8'));
}

for (const [name, env] of Object.entries({
  'a container': { NODE_OPTIONS: `--import=data:text/javascript,process.constrainedMemory=()=>${LIMIT_MIB * 2 ** 20}` },
  'sbatch --mem': { SLURM_MEM_PER_NODE: `${LIMIT_MIB}` },
  'sbatch --mem-per-cpu': { SLURM_MEM_PER_CPU: `${LIMIT_MIB / 2}`, SLURM_CPUS_ON_NODE: '2' },
})) {
  test(`refinement stops at half the memory that ${name} allows, and says so`, () => {
    const { solver, warnings } = summaryUnder(env, 'precise');
    assertBelow(solver.memoryBytes, (LIMIT_MIB / 2) * 2 ** 20);
    assert.match(warnings.join('\n'), /memory/);
  });
}

test('a Slurm job uses the cores that it was given, and --mem 0 is no limit', () => {
  const { solver, warnings } = summaryUnder({ SLURM_CPUS_ON_NODE: '1', SLURM_MEM_PER_NODE: '0' }, 'preview');
  assert.deepEqual([solver.threads, warnings], [1, []]);
});

const onLinux = { skip: process.platform === 'linux' ? false : 'skipped: only Linux limits address space' };

test('under a limit of 8 GB on address space, two solves on many threads give the usual bits', onLinux, () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'points.csv'), 'lon,lat\n30.1,40.1\n');
  writeFileSync(join(cwd, 'one.slipfield.json'), JSON.stringify(withMedium(smallStudy('preview'), writeLayers(cwd))));
  const run = (limit: string, ...words: string[]) =>
    spawnSync(
      'sh',
      ['-c', `ulimit -v ${limit}; exec "$@"`, 'sh', process.execPath, packagePath('bin/slipfield.js'), 'run', ...words],
      { cwd, encoding: 'utf8' },
    );
  const [free, limited] = ['unlimited', '8000000'].map((limit) => {
    const words = ['--points', 'points.csv', '--size', '8x8', '--compare-uniform', '--threads', '8', '--out', limit];
    const { status, stderr } = run(limit, 'one.slipfield.json', ...words);
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /Only \w+ thread/);
    return readFileSync(join(cwd, limit, 'points.csv'), 'utf8');
  });
  assert.equal(limited, free);
  assert.equal(run('8000000', 'absent.slipfield.json', '--out', 'none').status, 2);
});
