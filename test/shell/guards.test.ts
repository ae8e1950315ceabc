/** What the browser host lets in, tried on a host of the test's own. */
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { unzipSync } from 'fflate';
import { WebSocket } from 'ws';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { serve } from '../support/serve.ts';
import { smallStudy, withMedium, writeLayers } from '../support/small-study.ts';
import { notOnMac } from '../support/systems.ts';

const scratch = scratchFolder();
const [home, opened, closed] = ['home', 'data', 'data-private'].map((name) => join(scratch, name));
for (const folder of [opened, closed]) mkdirSync(folder);
const layers = writeLayers(opened);
const unopened = writeLayers(closed, 'unopened.nd');
writeLayers(opened, '.hidden.nd');
// Windows lets any user make a junction, but not a symbolic link. Other systems ignore the word.
symlinkSync(closed, join(opened, 'link'), 'junction');

const host = await serve(home, [opened]);
const page = await connectPage(host.url);
after(() => host.stop());
const { port, pathname, origin } = new URL(host.url);

/** Sends the path and headers as they are, which `fetch` would not. */
async function send(path: string, headers = {}, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port, path, headers, method }).end(), 'response');
  response.resume();
  return response;
}
const status = async (...words: Parameters<typeof send>) => (await send(...words)).statusCode;
const refused = { kind: 'refused' };

test('the page comes with a strict content policy', async () => {
  const { statusCode, headers } = await send(pathname);
  assert.equal(statusCode, 200);
  assert.match(headers['content-security-policy'], /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  assert.doesNotMatch(headers['content-security-policy'], /unsafe/);
  assert.equal((await send(`${pathname}main.js`)).headers['content-type'], 'text/javascript');
});

test('it listens at 127.0.0.1 and not on every address', notOnMac('has no 127.0.0.2'), async () => {
  const [error] = await once(connect(Number(port), '127.0.0.2').setTimeout(1000), 'error');
  assert.match(error.code, /ECONNREFUSED|EADDRNOTAVAIL/);
});

test('nothing is served without the whole token', async () => {
  for (const path of ['/', '/index.html', '/main.js', `${pathname.slice(0, -2)}/`, `/x${pathname}`]) {
    assert.equal(await status(path), 403, path);
  }
});

test('the Host must be loopback, at any port of a tunnel', async () => {
  for (const name of ['localhost:9000', `127.0.0.1:${port}`]) assert.equal(await status(pathname, { host: name }), 200);
  for (const name of ['other.test', `localhost.other.test:${port}`, '127.0.0.1.other.test']) {
    assert.equal(await status(pathname, { host: name }), 403, name);
  }
});

test('the Origin must be the page’s own, and only a GET may lack one', async () => {
  for (const other of ['http://other.test', 'http://127.0.0.1:1', 'null']) {
    assert.equal(await status(pathname, { origin: other }), 403, other);
  }
  assert.equal(await status(`${pathname}files/places`, {}, 'POST'), 403);
});

test('the socket has the same guards', async () => {
  const attempts: [string, object][] = [
    ['/socket', { origin }],
    [`${pathname}socket`, {}],
    [`${pathname}socket`, { origin: 'http://other.test' }],
    [`${pathname}socket`, { origin: 'http://other.test', headers: { host: 'other.test' } }],
  ];
  for (const [path, options] of attempts) {
    const [error] = await once(new WebSocket(`ws://127.0.0.1:${port}${path}`, options), 'error');
    assert.match(error.message, /403/);
  }
});

test('no address leads out of the page’s folder', async () => {
  for (const path of ['../../package.json', '..%2f..%2fpackage.json', '../node/cli.js', `/${encodeURI(layers)}`]) {
    assert.equal(await status(pathname + path), 404, path);
  }
  assert.equal(await status(`${pathname}download/${randomUUID()}`), 403);
});

test('a file is read only once the user has opened it', async () => {
  await assert.rejects(page.request('inspect', { path: layers }), refused);
  assert.deepEqual(await page.post('choose', { paths: [layers] }), [layers]);
  assert.equal((await page.request('inspect', { path: layers })).kind, 'medium');
});

test('no request takes a path that was not opened', async () => {
  const study = withMedium(smallStudy(), unopened);
  const { path } = await page.post('studyPath', { folder: opened, name: 'a' });
  const target = join(closed, 'new.csv');
  const attempts = [
    page.request('inspect', { path: unopened }),
    page.request('inspect', { path: `${opened}/link/../data/crust.nd` }),
    page.request('openStudy', { path: unopened }),
    page.request('prepare', { study }),
    page.request('solve', { study }),
    page.request('checkInputs', { study }),
    page.request('autosave', { study }),
    page.request('autosave', { study: smallStudy(), path: target }),
    page.request('saveStudy', { path, study }),
    page.request('saveStudy', { path: target, study: smallStudy() }),
    page.request('relocateInput', { study: smallStudy(), oldPath: layers, newPath: unopened }),
    page.request('export', { kind: 'points', path, file: { path: unopened } }),
    page.request('export', { kind: 'map', path: target }),
    page.request('writeFile', { path, bytes: new Uint8Array(1) }),
    page.request('writeFile', { path: layers, bytes: new Uint8Array(1) }),
  ];
  await Promise.all(attempts.map((attempt) => assert.rejects(attempt, refused)));
  assert.equal(existsSync(target), false);
});

test('an opened folder shows nothing hidden and nothing outside it', async () => {
  const { entries, parent } = await page.post('list', { path: opened });
  assert.deepEqual([entries.map(({ name }) => name), parent], [['crust.nd'], undefined]);
  for (const path of [scratch, closed, join(opened, 'link')])
    await assert.rejects(page.post('list', { path }), refused);
  for (const path of [unopened, join(opened, 'link/unopened.nd'), join(opened, '.hidden.nd')]) {
    await assert.rejects(page.post('choose', { paths: [path] }), refused);
  }
});

test('a name is never a path', async () => {
  await assert.rejects(page.post('studyPath', { folder: opened, name: '../out' }), refused);
  await assert.rejects(page.post('download', { name: '../out.tif' }), refused);
  await assert.rejects(page.http('PUT', `upload/${randomUUID()}/..%2Fout.nd`, 'text'), refused);
  await assert.rejects(page.http('PUT', 'upload/.%2F..%2F/out.nd', 'text'));
});

test('the inputs of the user’s own study count as opened', async () => {
  const input = writeLayers(closed, 'own.nd');
  const path = join(opened, 'own.slipfield.json');
  writeFileSync(path, JSON.stringify(withMedium(smallStudy(), '../data-private/own.nd')));
  await page.post('choose', { paths: [path] });
  const { study, problems } = await page.request('openStudy', { path });
  assert.deepEqual([study.medium, problems], [{ kind: 'file', file: { path: input } }, []]);
  assert.equal((await page.request('prepare', { study })).medium.from, 'file');
});

test('a study that the page sent reaches only the files sent with it', async () => {
  const local = scratchFolder();
  const file = join(local, 'sent.slipfield.json');
  writeFileSync(file, JSON.stringify(withMedium(smallStudy(), unopened)));
  const [alone] = await page.upload(file);
  const first = await page.request('openStudy', { path: alone });
  assert.deepEqual(first.problems, [{ path: join(dirname(alone), 'unopened.nd'), problem: 'missing' }]);
  assert.equal(first.path, undefined);
  await assert.rejects(page.request('inspect', { path: unopened }), refused);

  copyFileSync(unopened, join(local, 'unopened.nd'));
  const [together] = await page.upload(file, join(local, 'unopened.nd'));
  assert.deepEqual((await page.request('openStudy', { path: together })).problems, []);
});

test('a file that the page sent can include only the files sent with it', async () => {
  const file = join(scratchFolder(), 'sent.input');
  for (const name of [unopened, '../../../data-private/unopened.nd']) {
    writeFileSync(file, `#include "${name}"\n`);
    const [path] = await page.upload(file);
    await assert.rejects(page.request('inspect', { path, kind: 'input' }), /only those sent with it/);
  }
});

test('the same file sent twice is kept once, whatever its name', async () => {
  const file = writeLayers(scratchFolder(), 'crôte #1 100%.nd');
  const [[first], [second]] = [await page.upload(file), await page.upload(file)];
  assert.equal(first, second);
  assert.deepEqual(readFileSync(first), readFileSync(file));
});

test('one exported file comes as it is, and several as an archive', async () => {
  const bytes = Uint8Array.of(1, 2, 3);
  const one = await page.download('map.png', (path) => page.request('writeFile', { path, bytes }));
  assert.deepEqual([one.name, [...one.bytes]], ['map.png', [1, 2, 3]]);
  const several = await page.download('mesh.vthb', async (path) => {
    mkdirSync(join(dirname(path), 'mesh'));
    for (const file of [path, join(dirname(path), 'mesh/0.vti')]) writeFileSync(file, bytes);
  });
  assert.deepEqual(
    [several.name, { ...unzipSync(several.bytes) }],
    ['mesh.zip', { 'mesh.vthb': bytes, 'mesh/0.vti': bytes }],
  );
});

test('a malformed request is refused, and the host goes on', async () => {
  await assert.rejects(page.request('constructor' as never, {} as never), refused);
  const huge = { fields: [{ name: 'up' as const }], extent: [0, 0, 1, 1] as const, width: 1e5, height: 1e5 };
  await assert.rejects(page.request('raster', huge), { kind: 'input', message: /at most/ });
  await assert.rejects(page.request('prepare', { study: { sources: 1 } as never }), { kind: 'input' });
  const other = await connectPage(host.url);
  other.sendRaw(new TextEncoder().encode('not CBOR'));
  await assert.rejects(other.request('followSolve', {}), { kind: 'disconnected' });
  assert.equal((await page.request('example', {})).study.format, 'slipfield-study');
});

test('a port in use, a bad port and a missing file are bad input', () => {
  const env = { ...process.env, SLIPFIELD_HOME: home };
  const cases = { 'in use': ['--port', port], 'whole number': ['--port', 'x'], 'no such': [join(scratch, 'none')] };
  for (const [cause, words] of Object.entries(cases)) {
    const { status: exit, stderr } = slipfield(['serve', ...words], { env, timeout: 20_000 });
    assert.equal(exit, 2);
    assert(stderr.includes(cause), stderr);
  }
});
