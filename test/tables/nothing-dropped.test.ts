/** What a file or a user says is obeyed, asked about or named. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { detect } from '../../solver/formats/detect.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { readObservations } from '../../solver/formats/observations/read-observations.ts';
import { readPoints } from '../../solver/formats/point-table.ts';
import { readSlipModel } from '../../solver/formats/slip/read-slip-model.ts';
import { readTraces } from '../../solver/formats/traces/read-traces.ts';
import { refusedWith } from '../support/cli.ts';
import { asked, csv, range, read, saved, warns } from '../support/media.ts';
import { workbook } from '../support/workbook.ts';

const TOP = { anchor: 'top-centre' };
const SLIP = 'lon,lat,depth_km,length_km,width_km,strike,dip,rake,slip_m';
const slipOf = (text: string, options = {}) => readSlipModel(saved(text), { ...TOP, ...options });
const offsetsOf = (content: string | Uint8Array, options = {}): Promise<any> =>
  readObservations(saved(content), options);

/** For each reader: titles, and rows that differ with n. */
const READERS: [string, string, (n: number) => number[], (file: string, options: any) => Promise<any>][] = [
  [
    'slip',
    SLIP,
    (n) => [20 + n, 38, 2, 10, 8, 90, 50, -90, 1],
    (file, options) => readSlipModel(file, { ...TOP, ...options }),
  ],
  ['medium', 'top_km,vp,vs,rho', (n) => [10 * n, 6, 3 + n / 10, 2.7], (file, options) => readMedium([file], options)],
  ['traces', 'lon,lat', (n) => [20 + n, 38], readTraces],
  ['observations', 'lon,lat,de_m,dn_m', (n) => [20 + n, 38, 0.1, 0.2], readObservations],
  ['points', 'lon,lat,depth_km', (n) => [20 + n, 38, 3], readPoints],
];

for (const [kind, titles, rowOf, reader] of READERS) {
  const rows = range(4).map(rowOf);
  const content = async (file: string | Uint8Array, options = {}) => {
    const { name: _name, file: _file, rows: own, ...rest } = await reader(saved(file), options);
    return { ...rest, rows: own?.length };
  };

  test(`${kind}: an unused column, a row behind a comment mark and an unknown option are named`, async () => {
    assert.deepEqual((await content(csv(titles, rows))).warnings, []);
    const wider = csv(
      `id,${titles},quality`,
      rows.map((row, n) => [n, ...row, 0.5]),
    );
    if (kind !== 'points') warns(await content(wider), /^The column "quality" is not used\.$/);
    const skipped = [
      '-',
      ...titles
        .split(',')
        .map((title) => ({ de_m: 'east', dn_m: 'north', rho: 'density' })[title] ?? title.split('_')[0]),
      '-',
    ];
    assert.deepEqual((await content(wider, { columns: skipped.join() })).warnings, []);
    warns(
      await content(csv(titles, rows).replace(`\n${rows[2]}`, `\n#${rows[2]}`)),
      /1 full row \(line 4\) is taken as a comment/,
    );
    warns(await content(csv(titles, rows), { Encoding: 'gbk' }), /"Encoding" means nothing.* option encoding/);
  });

  test(`${kind}: a workbook and R's table read like the CSV file`, async () => {
    const expected = await content(csv(titles, rows));
    const sheet = [['Table S1, from the second survey'], [], titles.split(','), ...rows];
    assert.deepEqual(
      { ...(await content(workbook({ Notes: [['None']], Data: sheet }))), traces: 0 },
      { ...expected, traces: 0 },
    );
    const two = workbook({ Old: sheet.slice(0, -1), New: sheet });
    assert.deepEqual(await asked(content(two)), ['sheet']);
    assert.deepEqual(await content(two, { sheet: 'new' }), expected);
    const fromR = csv(
      titles.replace(/[^,]+/g, '"$&"').replaceAll(',', ' '),
      rows.map((row, n) => [`"${n + 1}"`, ...row]),
      ' ',
    );
    assert.deepEqual({ ...(await content(fromR)), titles: 0 }, { ...expected, titles: 0 });
  });
}

test('a bad cell of a workbook is named by its row, and a sheet past the limit is refused', async () => {
  const rows = [[], ['lon', 'lat'], [20, 38], [21, 38], [22, 'north']];
  await assert.rejects(readPoints(saved(workbook({ A: rows }))), refusedWith(/line 5: .*"north"/));
  const far = Object.assign([['lon', 'lat']], { 1_000_000: range(25) });
  await assert.rejects(readPoints(saved(workbook({ A: far }))), refusedWith(/5,000,000 cells/));
  assert.equal(await detect(saved(workbook({ A: [SLIP.split(','), [20, 38, 2, 10, 8, 90, 50, -90, 1]] }))), 'slip');
});

test('a hemisphere in a title is asked about where the values have signs too', async () => {
  const file = saved('Lon (°W),Lat\n-72.5,10\n');
  assert.deepEqual(await asked(readPoints(file)), ['longitudes']);
  assert.deepEqual((await readPoints(file, { longitudes: 'east' })).positions, [[-72.5, 10, 0]]);
  assert.deepEqual((await readPoints(file, { longitudes: 'west' })).positions, [[72.5, 10, 0]]);
});

test('a title is read for what it says of plus and minus', async () => {
  for (const [title, sign] of Object.entries({
    'dU (mm, -ve down)': 1,
    'dU (mm, down +, up -)': -1,
    'Subsidence (mm, positive up)': 1,
    'Subsidence (mm)': -1,
    'Up (mm, +ve down)': -1,
    'Vertical (mm, up-down)': 1,
  }))
    assert.equal((await offsetsOf(`lon;lat;${title}\n20;38;7\n`)).rows[0].offsetM[2], sign * 0.007, title);
  for (const [titles, signs] of Object.entries({
    'Lon (-W);Lat (-S);Depth (km, -ve up)': [1, 1, 1],
    'Lon (+W/-E);Lat (N/S);Depth (km above sea level)': [-1, 1, -1],
    'lon;lat (deg);Depth (km b.s.l.)\ndeg;deg S;km': [1, -1, 1],
  }))
    assert.deepEqual((await readPoints(saved(`${titles}\n1;1;1\n`))).positions, [signs], titles);
  assert.deepEqual(await asked(readPoints(saved('lon_s,lat_s\n1,1\n'))), ['latitudes']);
  assert.deepEqual((await readPoints(saved('lon,lat,profile,water_depth_m\n1,1,2,3\n'))).positions, [[1, 1, 0]]);
});

test('a remark that changes what a column means is obeyed or asked about', async () => {
  const row = '\n20,38,9,10,8,90,90,-90,1\n';
  assert.deepEqual(
    ((await slipOf(SLIP.replace('depth_km', 'Depth (bottom edge; km)') + row)).patches[0] as any).position,
    [20, 38, 1],
  );
  for (const [title, remarked] of [
    ['dip', 'dip (from vertical)'],
    ['strike', 'strike (dip direction)'],
    ['length_km', 'Length (half; km)'],
  ])
    assert.deepEqual(await asked(slipOf(SLIP.replace(title, remarked) + row)), ['columns'], remarked);
  for (const text of [
    'Lon (°O),lat\n72,34\n',
    'Lon (西经),lat\n72,34\n',
    Buffer.from('Lon (\xf8W),lat\n72,34\n', 'latin1'),
    'lon,EW,lat\n72,W,34\n',
  ])
    assert.deepEqual(await asked(readPoints(saved(text))), ['longitudes'], `${text}`);
  await assert.rejects(readPoints(saved('lon,EW,lat\n1,W,34\n1,E,34\n')), refusedWith(/west as negative/));
  warns(await readPoints(saved('lon,lat,Глубина (км)\n20,38,5\n')), /on the surface. If "Глубина \(км\)"/);
  assert.deepEqual(await asked(offsetsOf('lon,lat,dE (mm),dN (mm),dU (см)\n20,38,1,2,3\n')), ['unit']);
  assert.deepEqual(await asked(read('H(km),vp,vs\n0,5,2.9\n10,6,3.5\n35,8,4.5\n')), ['columns']);
  warns(await slipOf(SLIP + row, { 'slip-unit': 'cm' }), /"slip_m" has a unit of its own/);
});

test('a unit with a factor is asked about', async () => {
  for (const unit of ['0.01 m', 'x10 cm', 'mm yr', 'mm/yr', '1e-2 m']) {
    const table = `${SLIP.replace('slip_m', `slip (${unit})`)}\n20,38,2,10,8,90,50,-90,20\n`;
    assert.deepEqual(await asked(slipOf(table)), ['slip-unit'], unit);
    assert.equal((await slipOf(table, { 'slip-unit': 'cm' })).patches[0].slipM, 0.2);
  }
});

test('an option that overrules a title says so', async () => {
  const points = await readPoints(saved('lon,lat,depth_km\n20,38,3000\n'), { 'depth-unit': 'm' });
  assert.equal(points.positions[0][2], 3);
  warns(points, /depth-unit overrules .*"depth_km"/);
  warns(await read('top_m,vs\n0,3\n20,4\n', { 'depth-unit': 'km' }), /depth-unit overrules/);
  warns(await offsetsOf('lon,lat,de_m,dn_m\n20,38,1,2\n', { unit: 'cm' }), /unit overrules/);
});

test('a mark for no data is doubted until it is declared', async () => {
  const offsets = 'site,lon,lat,dE(mm),dN(mm),dU(mm)\nP,20,38,80,60,-9999\nQ,21,38,10,20,30\n';
  const doubted = await offsetsOf(offsets);
  warns(doubted, /Line 2 "P": -9999 looks like a mark for no data/);
  assert.deepEqual(
    doubted.rows.map(({ used }) => used),
    [false, true],
  );
  assert.deepEqual((await offsetsOf(offsets, { 'no-data': '-9999' })).rows[0].offsetM, [0.08, 0.06, NaN]);

  const slip = `${SLIP.replace('slip_m', 'slip_cm')}\n20,38,2,10,8,90,50,-90,9999\n21,38,2,10,8,90,50,-90,50\n`;
  warns(await slipOf(slip), /9999 looks like a mark/);
  assert.deepEqual(
    (await slipOf(slip, { 'no-data': '9999' })).patches.map(({ slipM }) => slipM),
    [0, 0.5],
  );
  const layers = await read('depth_km,vs,vp,rho\n0,3,6,2\n10,7.7,6,2\n20,3,6,2\n', { 'no-data': '7.7' });
  assert.ok(Math.max(...layers.muGPa) < 30);
  const { traces } = await readTraces(saved('lon,lat\n20,38\n21,38\n-99,-99\n22,38\n23,38\n'), { 'no-data': '-99' });
  assert.equal(traces.length, 2);
  await assert.rejects(
    readPoints(saved('lon,lat\n20,38\n-99,38\n'), { 'no-data': '-99' }),
    refusedWith(/line 3: .*no data/),
  );
});

test('names in a legacy code page are kept, and the option names another', async () => {
  const table = (names: string[]) =>
    Buffer.from(
      csv(
        'site,lon,lat,de_m,dn_m',
        names.map((name, n) => [name, 20 + n, 38, 0.1, 0.2]),
      ),
      'latin1',
    );
  const encoded = (name: string, encoding: string) => {
    const decoder = new TextDecoder(encoding);
    const codes = [
      ...range(128, 128).map((byte) => [byte]),
      ...range(0x7e00, 0x8100).map((code) => [code >> 8, code & 255]),
    ];
    const bytesOf = new Map(
      codes.reverse().map((bytes) => [decoder.decode(Uint8Array.from(bytes)), String.fromCharCode(...bytes)]),
    );
    return [...name].map((letter) => bytesOf.get(letter) ?? letter).join('');
  };
  for (const [encoding, names] of Object.entries({
    shift_jis: ['女川', '志津川', '気仙沼', 'いわき', 'つくば', 'ひたちなか'],
    gbk: ['北川县', '成都市', '绵阳', '都江堰', '中国地震局', '天水'],
    'windows-1251': ['Петропавловск', 'Северо-Курильск', 'Магадан', 'Оссора'],
    sjis: ['牡鹿', '仙台'],
    gb2312: ['汶川', '北川', '成都'],
    'windows-1252': ['Concepción', 'Ñuble', 'Chillán'],
  })) {
    const bytes = table(names.map((name) => encoded(name, encoding)));
    const guessed = await offsetsOf(bytes);
    assert.deepEqual(
      guessed.rows.map(({ name }) => name),
      names,
    );
    warns(guessed, /option encoding/);
    assert.deepEqual((await offsetsOf(bytes, { encoding })).warnings, []);
  }
  assert.equal((await offsetsOf(table(['\xe1\xe8']), { encoding: 'cp1253' })).rows[0].name, 'αθ');
  await assert.rejects(offsetsOf(table(['A']), { encoding: 'klingon' }), refusedWith(/option encoding/));
});

test('a catalogue gives its depths, and a table that a run wrote gives its positions', async () => {
  const comCat = saved('time,latitude,longitude,depth,mag,depthError\n2021-03-04T19:28:33Z,38.5,20.5,11.5,4.2,1.8\n');
  assert.equal(await detect(comCat), 'points');
  assert.deepEqual((await readPoints(comCat)).positions, [[20.5, 38.5, 11.5]]);
  assert.deepEqual((await readPoints(saved('north_km,east_km,east_m,north_m\n1,2,0.3,0.4\n'))).positions, [[2, 1, 0]]);
  const projected = saved('easting_m,northing_m\n500000,0\n');
  assert.deepEqual(await asked(readPoints(projected)), ['crs']);
  assert.equal((await readPoints(projected, { crs: '32634' })).positions[0][0].toFixed(6), '21.000000');
});

test('a time series or a row of totals is not taken for offsets', async () => {
  await assert.rejects(
    offsetsOf('site,lon,lat,de_m,dn_m\nA,20,38,1,2\nTotal,20,38,1,2\n'),
    refusedWith(/line 3: .*total/),
  );
  const series = csv(
    'site,mjd,lon,lat,east_m,north_m',
    range(5).map((n) => ['ABCD', 59000 + n, 20, 38, n / 1e3, 0.5]),
  );
  await assert.rejects(offsetsOf(series), refusedWith(/time series/));
  const surveys = csv(
    'site,mjd,lon,lat,east_m,north_m',
    range(5).map((n) => [`S${n}`, 59000 + n, 20 + n, 38, 0.1, 0.5]),
  );
  assert.equal((await offsetsOf(surveys)).rows.length, 5);
});
