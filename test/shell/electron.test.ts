/** The built main process, preload script and workers, against a stand-in for Electron. The tests run in turn. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { commands } from '../../renderer/host/commands.ts';
import type { Host } from '../../renderer/host/host.ts';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';
import { droppedFile, loadPage, startDesktop } from '../support/electron/desktop.ts';
import { app, emitPreventable, nativeTheme, record } from '../support/electron/stand-in.js';
import { assertSmallResult, smallStudy, writeLayers } from '../support/small-study.ts';
import { until } from '../support/until.ts';

const home = scratchFolder();
const [named, doubleClicked, later] = ['named.nd', 'clicked.nd', 'later.nd'].map((name) => writeLayers(home, name));
let window = await startDesktop(packagePath(), home, ['--some-switch', named], () =>
  emitPreventable(app, 'open-file', doubleClicked),
);
let host: Host = loadPage(window);
after(() => window.destroy());

const solver = () => record.children.findLast(({ serviceName }) => serviceName.includes('solver'));
const recoveryFiles = () => readdirSync(join(home, '.state', 'recovery'));

/** Also waits for the main process to have heard it. */
async function setUnsaved(unsaved: boolean) {
  if (unsaved) await host.request('autosave', { study: smallStudy() });
  host.setState({ title: 'One fault', unsaved });
  await new Promise((resolve) => setImmediate(resolve));
}

async function reopenWindow() {
  app.emit('activate');
  window = await until(() => record.windows.find((other) => !other.isDestroyed()));
  host = loadPage(window);
}

test('files from the command line, the file manager and a second start reach the page', async () => {
  const paths: string[] = [];
  host.on('open', (more) => paths.push(...more));
  app.emit('second-instance', {}, ['slipfield', '--switch', 'later.nd'], home);
  await until(() => paths.length === 3);
  assert.deepEqual(paths, [named, doubleClicked, later]);
  assert.equal((await host.request('inspect', { path: doubleClicked })).kind, 'medium');
  assert.equal(record.windows.length, 1);
});

test('the page is sandboxed, and can go nowhere and ask for nothing', () => {
  const { sandbox, contextIsolation, nodeIntegration } = window.options.webPreferences;
  assert.deepEqual([sandbox, contextIsolation, nodeIntegration], [true, true, false]);
  assert.equal(emitPreventable(window.webContents, 'will-navigate', 'https://other.test/'), true);
  assert.deepEqual(window.webContents.openWindow({ url: 'https://other.test/' }), { action: 'deny' });
  record.requestPermission(window.webContents, 'media', (granted) => assert.equal(granted, false));
});

test('the scheme serves the page under its policy, and nothing else', async () => {
  const get = (url: string): Promise<Response> => record.protocols[record.schemes[0].scheme]({ url });
  const response = await get(window.url);
  assert.match(await response.text(), /main\.js/);
  assert.match(response.headers.get('content-security-policy')!, /default-src 'none'/);
  assert.equal((await get(`${window.url}maplibre-gl-worker.mjs`)).headers.get('content-type'), 'text/javascript');
  for (const url of [
    `${window.url}..%2F..%2Fpackage.json`,
    `${window.url}../node/cli.js`,
    'slipfield://other/main.js',
  ]) {
    assert.equal((await get(url)).status, 404, url);
  }
});

test('only the app’s own page is answered, and only with valid messages', async () => {
  const [, dropped] = Object.entries<any>(window.webContents.ipc.handlers).find(([name]) => /dropped/.test(name))!;
  assert.throws(() => dropped({ senderFrame: { url: 'https://other.test/', parent: null } }, [named]), /own page/);
  await assert.rejects(host.chooseFiles({ kind: 'anything' } as never));
});

test('every command is in a menu, with shortcuts that do not clash, and reaches the page', async () => {
  const heard: string[] = [];
  const stop = host.on('command', (command) => heard.push(command));
  for (const id of Object.keys(commands)) record.menu.find((item) => item.id === id).click();
  await until(() => heard.length === Object.keys(commands).length);
  stop();
  assert.deepEqual(heard, Object.keys(commands));
  const keys = record.menu.flatMap(({ accelerator }) => accelerator ?? []);
  assert.equal(new Set(keys).size, keys.length);

  for (const item of record.menu.find(({ role }) => role === 'help').submenu) item.click?.();
  assert.deepEqual(
    record.openedPaths.map((path) => existsSync(path)),
    [true, true],
  );
});

test('the menu shows the shortcuts, and leaves them to the page', () => {
  const withKeys = record.menu.filter(({ accelerator }) => accelerator);
  assert.equal(withKeys.length, Object.values(commands).filter((command) => 'keys' in command).length);
  for (const { id, registerAccelerator } of withKeys) assert.equal(registerAccelerator, false, id);
});

test('a right click offers to paste in a field, to copy selected text, and nothing elsewhere', () => {
  const offered = (clicked: object) => {
    const editFlags = { canCut: false, canCopy: true, canPaste: true, canSelectAll: true };
    window.webContents.emit('context-menu', {}, { isEditable: false, selectionText: '', editFlags, ...clicked });
    return record.popups.pop()?.flatMap(({ role, enabled }) => (enabled ? role : []));
  };
  assert.deepEqual(offered({ isEditable: true }), ['copy', 'paste', 'selectAll']);
  assert.deepEqual(offered({ selectionText: 'Mw 7.3' }), ['copy']);
  assert.equal(offered({}), undefined);
});

test('requests for map tiles name the app', async () => {
  assert.deepEqual(
    record.headerRules.map(({ urls }) => urls),
    [['https://tile.openstreetmap.org/*']],
  );
  const asked = { requestHeaders: { Accept: 'image/png', 'User-Agent': 'Mozilla/5.0' } };
  const { requestHeaders } = await new Promise<any>((send) => record.headerRules[0].listener(asked, send));
  assert.match(requestHeaders['User-Agent'], /^Slipfield\/\d/);
  assert.equal(requestHeaders.Accept, 'image/png');
});

test('a saved file gets its whole ending, whatever the dialog adds', async () => {
  const answering = (name: string) => record.answers.push({ canceled: false, filePath: join(home, name) });
  for (const name of ['Mw7.3', 'Mw7.3.json', 'Mw7.3.slipfield', 'Mw7.3.slipfield.json']) {
    answering(name);
    assert.equal(await host.chooseStudyPath('Landers'), join(home, 'Mw7.3.slipfield.json'), name);
  }
  for (const [name, expected] of Object.entries({ 'Mw7.3': 'Mw7.3.tif', 'up.nc': 'up.nc' })) {
    answering(name);
    assert.equal(await host.saveFile('map.tif', async () => {}), expected);
  }

  writeFileSync(join(home, 'taken.slipfield.json'), '');
  answering('taken.json');
  record.answers.push({ response: 1 });
  assert.equal(await host.chooseStudyPath('Landers'), undefined);
  assert.match(record.dialogs.at(-1).message, /taken.slipfield.json is already there/);
});

test('the page’s theme and title reach the frame and the menu', async () => {
  host.setState({ title: 'Landers', unsaved: false, theme: 'dark' });
  await until(() => nativeTheme.themeSource === 'dark');
  assert.equal(window.title, 'Landers');
  assert.equal(record.menu.find(({ id }) => id === 'theme-dark').checked, true);
});

test('a path works once it has been chosen or dropped', async () => {
  const [chosen, dropped] = ['chosen.nd', 'dropped.nd'].map((name) => writeLayers(home, name));
  await assert.rejects(host.request('inspect', { path: chosen }), { kind: 'refused' });
  record.answers.push({ canceled: false, filePaths: [chosen] });
  assert.deepEqual(await host.chooseFiles({ title: 'Import', kind: 'input' }), [chosen]);
  assert.equal(record.dialogs.at(-1).defaultPath, home);
  assert.deepEqual(await host.takeFiles([droppedFile(dropped), new File([], 'made-by-the-page')]), [dropped]);
  for (const path of [chosen, dropped]) await host.request('inspect', { path });
});

test('a solve runs in a utility process with the machine kept awake, and exports through a dialog', async () => {
  const solving = host.request('solve', { study: smallStudy() });
  await until(() => record.blockers.size === 1);
  await solving;
  assert.equal(record.blockers.size, 0);
  await assertSmallResult(host);

  record.answers.push({ canceled: false, filePath: join(home, 'typed-without-extension') });
  const name = await host.saveFile('map.tif', (path) => host.request('export', { kind: 'map', path, size: [16, 16] }));
  assert.equal(name, 'typed-without-extension.tif');
  assert.equal(existsSync(join(home, name)), true);
});

test('the stand-in refuses the messages that Electron would', () => {
  const sending = (values: Float32Array) => () => window.webContents.send('test', { values });
  assert.throws(sending(new Float32Array(new SharedArrayBuffer(8))), /SharedArrayBuffer/);
  assert.throws(sending(new Float32Array(2 ** 25).subarray(0, 2)), /too large/);
});

test('every kind of sample crosses between processes, with no more memory than its own', async () => {
  const fields = [{ name: 'north' as const }, { name: 'j2' as const }];
  const line = { fields, from: [19.9, 0], to: [20.1, 0] } as const;
  const raster = { fields, extent: [19.9, -0.1, 20.1, 0.1], width: 4, height: 4 } as const;
  const replies = await Promise.all([
    host.request('points', { fields, points: [[20.1, 0]] }),
    host.request('raster', raster),
    host.request('mediumRaster', { study: smallStudy(), raster: { ...raster, fields: [{ name: 'mu' }] } }),
    host.request('box', { fields, eastKm: [-5, 5], northKm: [-5, 5], depthKm: [0, 5], size: [4, 4, 4] }),
    host.request('profile', { ...line, count: 8 }),
    host.request('section', { ...line, maxDepthKm: 5, size: [4, 4] }),
  ]);
  for (const { values } of replies) {
    const ownBytes = values.reduce((sum, { byteLength }) => sum + byteLength, 0);
    for (const { buffer } of values) assert(buffer.byteLength > 0 && buffer.byteLength <= ownBytes);
  }
  assert.notEqual((await host.request('mesh', {})).length, 0);
});

test('a fatal error in a utility process fails its solve, and not the app', async () => {
  const before = solver();
  const failing = host.request('solve', { study: smallStudy('precise') }).catch((error) => error);
  const pid = await until(() => solver() !== before && solver().pid);
  try {
    solver().emit('error', 'FatalError', 'Reached heap limit', '{}');
  } finally {
    process.kill(pid, 'SIGKILL');
  }
  assert.match((await failing).message, /stopped unexpectedly.*Reached heap limit/);
});

test('cancel ends the utility process, and a killed one gives its cause', async () => {
  for (const kind of ['cancelled', 'crashed']) {
    const before = solver();
    const failing = assert.rejects(host.request('solve', { study: smallStudy('precise') }), {
      kind,
      message: kind === 'crashed' ? /\(killed\)/ : /Cancelled/,
    });
    const pid = await until(() => solver() !== before && solver().pid);
    if (kind === 'crashed') process.kill(pid, 'SIGKILL');
    else await host.request('cancel', {});
    await failing;
    await until(() => solver().pid === undefined);
    assert.equal(record.blockers.size, 0);
  }
  await assertSmallResult(host);
});

test('after a crash of the page, its unsaved work is offered', async () => {
  await setUnsaved(true);
  record.answers.push({ response: 0 });
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await until(() => window.webContents.reloads === 1);
  host = loadPage(window);
  const [{ id }] = await host.request('recoveries', {});
  assert.deepEqual((await host.request('recover', { id })).study, smallStudy());
});

test('closing with unsaved work asks: Cancel stays, and so does a Save that is called off', async () => {
  await setUnsaved(true);
  record.answers.push({ response: 2 });
  window.close();
  await until(() => !record.answers.length);

  record.answers.push({ response: 0 }, { canceled: true });
  const stop = host.on('saveBeforeClosing', async (report) => report(!!(await host.chooseStudyPath('One fault'))));
  window.close();
  await until(() => !record.answers.length);
  stop();
  await setUnsaved(false);
  await host.request('recentStudies', {});
  assert.equal(window.isDestroyed(), false);
});

test('Save saves and then closes', async () => {
  await setUnsaved(true);
  const filePath = join(home, 'saved.slipfield.json');
  record.answers.push({ response: 0 }, { canceled: false, filePath });
  host.on('saveBeforeClosing', async (report) => {
    await host.request('saveStudy', { path: (await host.chooseStudyPath('One fault'))!, study: smallStudy() });
    report(true);
  });
  window.close();
  await until(() => window.isDestroyed());
  assert.equal(existsSync(filePath), true);
  assert.deepEqual([record.recentDocuments, recoveryFiles()], [[filePath], []]);
});

test('Don’t Save closes, forgets the work and leaves no process behind', async () => {
  await reopenWindow();
  await setUnsaved(true);
  record.answers.push({ response: 1 });
  window.close();
  await until(() => window.isDestroyed());
  assert.deepEqual(recoveryFiles(), []);
  await until(() => record.children.every(({ pid }) => pid === undefined));
  assert.equal(record.quits > 0, process.platform !== 'darwin');
});
