/** A solve keeps within what a container or a Slurm job allows, and does not go by the size of the machine. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { smallStudy } from '../support/small-study.ts';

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
