import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { AmbiguousInput } from '../../solver/base/input-error.ts';
import { about, type Message } from '../../solver/base/message.ts';
import { forCommandLine, noteInputFlag } from '../../solver/cli/wording.ts';
import { failureOf } from '../../solver/failure.ts';
import { packagePath } from '../../solver/package-root.ts';
import { forWindow } from '../../solver/service/wording.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { startHost } from '../support/serve.ts';
import { until } from '../support/until.ts';

test('the command line names the flag of a setting, and the window its place in the panel', () => {
  const message: Message = { cause: 'Give its origin.', file: 'a.flt', line: 3, setting: 'origin' };
  assert.equal(forCommandLine(message), 'a.flt, line 3: Give its origin (--origin LON,LAT).');
  assert.equal(forWindow(about('Landers', message)), 'Landers: a.flt, line 3: Give its origin (under Sources).');
  assert.equal(forWindow({ cause: 'Name their folder.', setting: 'locate' }), 'Name their folder.');
});

test('only the command line says how to answer a question', () => {
  const choices = ['m', 'cm'].map((value) => ({ value, label: value }));
  const error = new AmbiguousInput([{ option: 'unit', prompt: 'What unit?', choices }], { file: '/d/a.txt' });
  assert.equal(failureOf(error, forWindow).message, '/d/a.txt: What unit?');
  assert.equal(failureOf(error, forCommandLine).message, '/d/a.txt: What unit? Give the option unit=m|cm');
  noteInputFlag('medium', [{ path: '/d' }]);
  assert.equal(failureOf(error, forCommandLine).message, '/d/a.txt: What unit? Give --medium-option unit=m|cm');
});

const STACK = /InputError.*\n\s+at /;

test('SLIPFIELD_STACK=1 prints the stack of an error that explains itself', () => {
  const options = { cwd: scratchFolder(), env: { ...process.env, SLIPFIELD_STACK: '1' } };
  for (const words of ['inspect absent.fsp', 'batch --each-slip absent.fsp --out out']) {
    const { status, stderr } = slipfield(words.split(' '), options);
    assert.equal(status, 2);
    assert.match(stderr, STACK);
    assert.match(stderr, /solver[\\/]\S+\.ts:\d+/, 'it names the sources, and not the bundle');
  }
});

test('SLIPFIELD_STACK=1 reaches a worker process', async (context) => {
  const home = scratchFolder();
  const path = join(home, 'empty.fsp');
  writeFileSync(path, '');
  const command = [process.execPath, packagePath('bin/slipfield.js'), 'serve', path];
  const host = await startHost(command, home, { env: { SLIPFIELD_STACK: '1' } });
  context.after(() => host.stop());
  const page = await connectPage(host.url);
  await assert.rejects(page.request('inspect', { path, kind: 'slip' }));
  await until(() => STACK.test(host.messages()));
});
