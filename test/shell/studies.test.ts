/** Saving, reopening and recovering studies through the service. */
import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { serve, startHost, workerPids } from '../support/serve.ts';
import { smallStudy, withMedium, writeLayers } from '../support/small-study.ts';
import { notOnWindows } from '../support/systems.ts';
import { until } from '../support/until.ts';

async function started(context, home: string) {
  const host = await serve(home);
  context.after(() => host.stop());
  return { host, page: await connectPage(host.url) };
}

test('a saved study is recent in the next run, where a moved or changed input is reported and mended', async (t) => {
  const home = scratchFolder();
  const first = await started(t, home);
  const [layers] = await first.page.post('choose', { paths: [writeLayers(home)] });
  const { path } = await first.page.post('studyPath', { folder: home, name: 'kept' });
  await first.page.request('saveStudy', { path, study: withMedium(smallStudy(), layers) });
  await first.host.stop();

  const moved = join(home, 'moved', 'crust.nd');
  mkdirSync(join(home, 'moved'));
  renameSync(layers, moved);
  const { page } = await started(t, home);
  const [recent] = await page.request('recentStudies', {});
  assert.deepEqual([recent.path, recent.name], [path, 'One fault']);
  const opened = await page.request('openStudy', { path });
  assert.deepEqual(opened.problems, [{ path: layers, problem: 'missing' }]);

  await page.post('choose', { paths: [moved] });
  const { study, problems } = await page.request('relocateInput', {
    study: opened.study,
    oldPath: layers,
    newPath: moved,
  });
  assert.deepEqual(problems, []);
  appendFileSync(moved, '100 8 4.5 3.3\n');
  assert.deepEqual(await page.request('checkInputs', { study }), [{ path: moved, problem: 'changed' }]);
});

test('unsaved work is offered after a crash, and not while its window is open', async (t) => {
  const home = scratchFolder();
  const first = await started(t, home);
  const [layers] = await first.page.post('choose', { paths: [writeLayers(home)] });
  const work = withMedium(smallStudy(), layers);
  await first.page.request('autosave', { study: work });

  const { page } = await started(t, home);
  assert.deepEqual(await page.request('recoveries', {}), []);
  assert.deepEqual(await (await connectPage(first.host.url)).request('recoveries', {}), []);
  await first.host.stop('SIGKILL');

  const [{ id, name }] = await page.request('recoveries', {});
  assert.equal(name, 'One fault');
  const { study } = await page.request('recover', { id });
  assert.deepEqual(study, work);
  assert.equal((await page.request('prepare', { study })).medium.from, 'file');
  await page.request('autosave', {});
  await page.close();
  assert.deepEqual(await (await started(t, home)).page.request('recoveries', {}), []);
});

test('an autosave that crosses a save is left to recover only if it holds newer work', async (t) => {
  const home = scratchFolder();
  const { host } = await started(t, home);
  const saved = smallStudy();
  for (const [study, waits] of [
    [saved, false],
    [saved, true],
    [{ ...saved, name: 'Edited meanwhile' }, false],
  ] as const) {
    const page = await connectPage(host.url);
    const { path } = await page.post('studyPath', { folder: home, name: `kept-${study.name}-${waits}` });
    const saving = page.request('saveStudy', { path, study: saved });
    if (waits) await saving;
    await Promise.all([saving, page.request('autosave', { study })]);
  }
  await host.stop('SIGKILL');
  const left = await (await started(t, home)).page.request('recoveries', {});
  assert.deepEqual(
    left.map(({ name }) => name),
    ['Edited meanwhile'],
  );
});

test(
  'a save that the disk cannot take says so, and leaves the old study whole',
  notOnWindows('has no ulimit'),
  async (t) => {
    const home = scratchFolder();
    const limited = ['sh', '-c', 'ulimit -f 64 && exec "$@"', 'sh', process.execPath, packagePath('bin/slipfield.js')];
    const host = await startHost([...limited, 'serve'], home);
    t.after(() => host.stop());
    const page = await connectPage(host.url);
    const { path } = await page.post('studyPath', { folder: home, name: 'kept' });
    await page.request('saveStudy', { path, study: smallStudy() });
    const before = readFileSync(path, 'utf8');

    const large = { ...smallStudy(), name: 'x'.repeat(200_000) };
    await assert.rejects(page.request('saveStudy', { path, study: large }), {
      message: /larger than is allowed.*unharmed/,
    });
    assert.equal(readFileSync(path, 'utf8'), before);
  },
);

test(
  'the service answers while its reader is stuck, and replaces a reader that died',
  notOnWindows('has no SIGSTOP'),
  async (t) => {
    const { host, page } = await started(t, scratchFolder());
    const { study, problems } = await page.request('example', {});
    assert.deepEqual(problems, []);
    const [reader] = await until(() => workerPids(host.pid, 'reader').length && workerPids(host.pid, 'reader'));
    process.kill(reader, 'SIGSTOP');
    const stuck = assert.rejects(page.request('prepare', { study }), { kind: 'crashed' });
    await page.request('autosave', { study });
    process.kill(reader, 'SIGKILL');
    await stuck;
    assert.equal((await page.request('prepare', { study })).mw! > 7, true);
  },
);
