/** Commands as they arrive from cmd and PowerShell, which expand no wildcards. PowerShell also makes commas blanks. */
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { faultText, SMALL_FAULTS } from '../support/greens.ts';

const QUICK = ['--quality', 'preview', '--max-level', '2', '--size', '8x8'];

test('a batch expands wildcards in folders and names, and reports one that matches nothing', () => {
  const cwd = scratchFolder();
  const folder = join(cwd, 'models (new)');
  mkdirSync(folder);
  for (const name of ['b.flt', 'a.flt', '.hidden.flt', 'c.flt.old', 'd-flt'])
    writeFileSync(join(folder, name), faultText(SMALL_FAULTS.slice(0, 1)));
  const patterns = [join('mod?ls (*)', '*.flt'), '*.none'];
  const { status, stderr } = slipfield(['batch', '--each-slip', ...patterns, ...QUICK, '--out', 'out'], { cwd });
  const rows = readFileSync(join(cwd, 'out', 'batch.csv'), 'utf8').match(/^[^,]*,(done|failed)/gm)!;
  assert.deepEqual([status, rows.length, ...rows.slice(0, 2)], [2, 3, 'a,done', 'b,done'], stderr);
  assert.match(stderr, /\*\.none/);
});

test('lists mean the same with blanks as with commas', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'slip.flt'), faultText(SMALL_FAULTS.slice(0, 1)));
  writeFileSync(join(cwd, 'gnss.txt'), 'A 22.1 38.3 9 0.1 0.2\nB 22.2 38.4 9 0.1 0\nC 21.9 38.2 9 0 0.1\n');
  const lists = {
    '--slip-option': 'origin=22,38.3',
    '--receiver': '335,90,180',
    '--look': '-12,39,left',
    '--fields': 'los,coulomb',
    '--extent': '21.8,38.1,22.2,38.5',
  };
  const options = ['columns=name,lon,lat,-,east,north', 'unit=m', 'exclude=A,3'];
  const words = [
    ...'run --slip slip.flt --observations gnss.txt --export map.csv'.split(' '),
    ...QUICK,
    ...Object.entries(lists).flat(),
    ...options.flatMap((option) => ['--observations-option', option]),
  ];
  const [commas, blanks] = [',', ' '].map((mark, n) => {
    const given = words.map((word) => word.replaceAll(',', mark));
    const { status, stderr } = slipfield([...given, '--out', `out${n}`], { cwd });
    assert.equal(status, 0, stderr);
    return ['map.csv', 'observations-1.csv'].map((name) => readFileSync(join(cwd, `out${n}`, name), 'utf8'));
  });
  assert.deepEqual(blanks, commas);
});
