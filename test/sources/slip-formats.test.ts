import assert from 'node:assert/strict';
import { test } from 'node:test';
import { placedCause } from '../../solver/base/message.ts';
import { resolveCrs } from '../../solver/earth/crs.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { centroidOf, placeModel } from '../../solver/earth/place.ts';
import { along, areaVector, norm } from '../../solver/base/vector.ts';
import { readFaults, readSlipModel } from '../../solver/formats/slip/read-slip-model.ts';
import { ANSWERS, asks, close, refuses, saved, SAVED_AS, SLIP } from './samples.ts';

const read = (text, options = {}) => readSlipModel(saved(text), options);
const slipsOf = ({ patches }) => patches.map(({ slipM, rakeDeg, openingM }) => [slipM, rakeDeg, openingM]);

function isTheSampleQuake(model) {
  const { patches, dislocations } = placeModel(model, geographicFrame([20, 0]));
  close(centroidOf(patches), [-1, Math.sqrt(0.75), 1.5], 0.01);
  const total = dislocations.reduce((sum, { vertices, jump }) => along(sum, norm(areaVector(vertices)), jump), [
    0, 0, 0,
  ] as any);
  close(total, [-4, -12 * Math.sqrt(0.75), -6], 0.03);
  for (const { normal } of patches) close(normal, [0, 0.5, -Math.sqrt(0.75)], 0.002);
}

for (const [format, text] of Object.entries(SLIP)) {
  const options = ANSWERS[format] ?? {};
  test(`${format} is known by its content and read, however it was saved`, async () => {
    const model = await read(text, options);
    assert.equal(model.format, format);
    assert.deepEqual(model.warnings, []);
    isTheSampleQuake(model);
    const forms = { ...SAVED_AS };
    if (format !== 'ffm-geojson') {
      forms['decimal commas'] = (t) => t.replaceAll(',', ';').replace(/(?<=[\d ])\.(?=\d)/g, ',');
      forms['upper case'] = (t) => t.toUpperCase();
      forms['lower case'] = (t) => t.toLowerCase();
      forms['tabs'] = (t) => t.replace(/(?<=\d) +(?=[-.\d])/g, '\t');
    }
    for (const [name, save] of Object.entries(forms))
      assert.deepEqual((await read(save(text), options)).patches, model.patches, name);
  });
}

test('a file cut short is refused, with the line', async () => {
  const cuts = {
    fsp: ['  0.0181', 17],
    param: ['30.0 1.1', 9],
    coulomb: ['  1  0.0   0.0', 10],
    srf: [' 250.0\n', 16],
    mudpy: ['\t1.0\t3.0E', 3],
    flt: [' 180.0', 3],
    table: [',50.0', 3],
    gocad: ['TRGL 40', 22],
    gmsh: ['$EndElements', 29],
    'ffm-geojson': ['"geometry"', 48],
  };
  for (const [format, [mark, line]] of Object.entries(cuts))
    await refuses(
      read(SLIP[format].slice(0, SLIP[format].lastIndexOf(mark)), ANSWERS[format]),
      /cut short|has 9 values|found nothing/,
      line as number,
    );
});

test('a fixed-width file cut within its last number is refused', async () => {
  const text = [1, 2, 3, 4, 5, 6].map((n) => `${n}  1.0  ${n}.0  0.0  0.0  1.0  1.0  0.0  90.0  180.0`).join('\n');
  assert.equal((await read(text)).patches.length, 6);
  await refuses(read(text.slice(0, -3)), /cut short/, 6);
});

test("a spreadsheet's totals are refused, and its row of units is read", async () => {
  await refuses(read(`${SLIP.table}Total,0,40,2000,8,4,0,60,270,200\n`, ANSWERS.table), /total/, 4);
  isTheSampleQuake(await read(SLIP.table.replace('\n', '\n,deg,deg,m,km,km,deg,deg,deg,cm\n'), ANSWERS.table));
});

test('a wrong value or a wrong file is refused, with the cause', async () => {
  await refuses(read(SLIP.fsp.replace('0.500', '0.5OO')), /SLIP.*"0.5OO"/, 18);
  await refuses(read(SLIP.fsp.replace('-0.0181  20.0000', '120.0  20.0')), /latitude is 120/, 17);
  await refuses(read(SLIP.flt.replace('30.0 180', '-30.0 180')), /dip is -30/, 3);
  await refuses(read(SLIP.gocad.replace('TRGL 10', 'TRGL 11'), ANSWERS.gocad), /no vertex "11"/, 16);
  await refuses(read(SLIP.srf.replace('POINTS 1', 'POINTS 2000000')), /more than 500,000 patches/, 8);
  await refuses(read('Dear colleague,\nhere is the model.\n'), /not a slip model/);
});

test('.fsp: the header gives the moment, the layers, and what the rows lack', async () => {
  const model = await read(SLIP.fsp.replaceAll('% ---', '%---'));
  assert.deepEqual([model.name, model.statedMw, model.statedMomentNm], ['Test quake', 5.72, 4.8e17]);
  close(
    [model.medium!.depthKm, model.medium!.muGPa],
    [
      [0, 3, 3],
      [10, 10, 27],
    ],
  );
  const bottoms = (await read(SLIP.fsp.replace('%  0.00', '%  1.00'))).medium!;
  close(
    [bottoms.depthKm, bottoms.muGPa],
    [
      [0, 1, 1],
      [10, 10, 27],
    ],
  );
  assert.match(bottoms.warnings.map(placedCause).join(), /bottoms/);
  close(slipsOf(await read(SLIP.fsp.replace('TRUP  RAKE', 'TRUP  RISE'))), [
    [1.5, 110, 0],
    [0.5, 110, 0],
  ]);
  assert.equal((await read(SLIP.fsp.replace('top-center', 'center'))).patches[0].anchor, 'centre');
  await asks(read(SLIP.fsp.replace(/% Coordinates.*/, '')), 'anchor');
});

test(".fsp: a row's own dip turns it about its centre, or with plane=rows about its top", async () => {
  const text = SLIP.fsp.replace('TRUP  RAKE', 'DIP  RAKE').replace(' 0.1 ', ' 30 ').replace(' 1.1 ', ' 90 ');
  const second = (model) =>
    placeModel(model, geographicFrame([20, 0])).patches.map(({ centre, dipDeg }) => [centre, dipDeg].flat())[1];
  close(second(await read(text)), [2, Math.sqrt(0.75), 1.5, 90], 0.01);
  close(second(await read(text, { plane: 'rows' })), [2, 0, 2, 90], 0.01);
  assert.match((await read(text)).warnings.map(placedCause).join(), /plane=rows/);
});

test('.fsp: contradictions are warned of, and the rake can be overruled', async () => {
  const warningOf = async (from, to, options = {}) =>
    (await read(SLIP.fsp.replace(from, to), options)).warnings.map(placedCause).join();
  assert.match(await warningOf('RAKE = 110', 'RAKE = -70'), /header's rake is -70°, but the rows average 108°/);
  assert.match(await warningOf('Mw = 5.72', 'Mw = 6.72'), /Mw 6.72.*Mw 5.72/);
  assert.match(await warningOf('1.500', '150.0'), /rigidity of 0.399 GPa/);
  assert.match(await warningOf('', '', { rak: '90' }), /"rak" means nothing/);
  close(slipsOf(await read(SLIP.fsp, { 'rake-shift': '180' })), [
    [1.5, 270, 0],
    [0.5, 360, 0],
  ]);
});

test('Coulomb: right-lateral is positive, the title decides on rake, and KODE on opening', async () => {
  const model = await read(SLIP.coulomb);
  close([model.medium!.muGPa, model.medium!.lambdaGPa], [[30], [45]]);
  assert.deepEqual(model.coulomb, { friction: 0.6, depthKm: 7.5, regionalAxes: undefined });
  close(slipsOf(await read(SLIP.coulomb.replace('rt.lat  reverse', 'rake  netslip'))), [
    [1.5, 0, 0],
    [0, 0.5, 0],
  ]);
  close(slipsOf(await read(SLIP.coulomb.replaceAll(' 100 ', ' 200 '))), [
    [0, 0, 1.5],
    [0.5, 180, 0],
  ]);
  close(slipsOf(await read(SLIP.coulomb.replaceAll(' 100 ', ' 300 '))), [
    [1.5, 90, 0],
    [0, 0, 0.5],
  ]);
  await refuses(read(SLIP.coulomb.replace(' 100 ', ' 400 ')), /KODE 400/, 10);
  assert.match((await read(SLIP.coulomb.replace('19.55', '18.55'))).warnings.map(placedCause).join(), /map box/);
  assert.equal((await read(SLIP.coulomb.split('  Map')[0])).origin, undefined);
});

test('SRF 1 without planes has square cells, and a third component opens', async () => {
  const model = await read('POINTS 1\n20 0 5 10 80 4e10 0 0.1\n30 0 0 0 0 25 1 7\n');
  close([model.patches[0].lengthKm, model.patches[0].widthKm, model.patches[0].openingM], [2, 2, 0.25]);
  assert.match(model.warnings.map(placedCause).join(), /square/);
});

test("MudPy's time windows add up", async () => {
  close(slipsOf(await read(SLIP.mudpy + SLIP.mudpy)), [
    [3, 90, 0],
    [1, 180, 0],
  ]);
});

test('a .flt in metres is asked about, and one known only by its shape says so', async () => {
  const metres = '1 1.5 -4000 0 1000 4000 2000 0 30 90\n2 0.5 0 0 1000 4000 2000 0 30 180\n';
  await asks(read(metres), 'unit');
  const model = await read(metres, { unit: 'm', origin: '20,0' });
  isTheSampleQuake(model);
  assert.match(model.warnings.map(placedCause).join(), /taken to be those of a Relax/);
});

test('a table is asked about its columns, anchor and units, and never guessed', async () => {
  const [x, y] = (await resolveCrs(32634)).fromLonLat(20.00778, -0.0181);
  const bare = `${x};${y};-1,5;0;1500\n${x};${y + 4000};-1,5;500;0\n`.replaceAll('.', ',');
  const columns = 'easting,northing,elevation,right-lateral,reverse';
  await asks(read(bare), 'columns');
  await asks(read(bare, { columns }), 'anchor', 'unit', 'slip-unit', 'length', 'width', 'strike', 'dip', 'crs');
  const sizes = { length: '4', width: '2', strike: '0', dip: '30' };
  isTheSampleQuake(
    await read(bare, { columns, anchor: 'centre', unit: 'km', 'slip-unit': 'mm', crs: 'EPSG:32634', ...sizes }),
  );
  await refuses(read(bare, { columns: 'lon,lat,depth,slop' }), /"slop"/);
  await asks(read(SLIP.table.replace('depth (m)', 'z')), 'columns');
  await asks(read(SLIP.table.replace('rake,slip [cm]', 'strike_slip,reverse')), 'columns');
});

test('a mesh takes slip from the user or from properties of its vertices', async () => {
  const bare = SLIP.gocad.replace(/TRGL_.*\n/g, '');
  await asks(read(bare), 'crs', 'slip', 'rake');
  await asks(read(SLIP.gmsh.replaceAll(/ -(?=[12]\.0)/g, ' ')), 'crs', 'unit', 'z', 'slip-unit');
  close(slipsOf(await read(bare, { crs: 'local', slip: '2', rake: '45' }))[3], [2, 45, 0]);
  close(slipsOf(await readFaults(saved(bare), { crs: 'local' }))[3], [0, 0, 0]);
  const painted =
    'GOCAD TSurf\nAXIS_UNIT km km km\nZPOSITIVE Depth\nPROPERTIES v d Rake\nESIZES 3 1 1\nUNITS m cm deg\n' +
    'PVRTX 1 0 0 1 9 9 9 10 179\nPVRTX 2 0 1 1 9 9 9 20 -179\nPVRTX 3 1 0 2 9 9 9 60 180\nPVRTX 4 1 1 2 9 9 9 -99999 0\nTRGL 1 2 3\nTRGL 2 3 4\nEND\n';
  const model = await read(painted, { crs: 'local', slip: 'd' });
  close(slipsOf(model), [
    [0.3, 180, 0],
    [0, 0, 0],
  ]);
  assert.match(model.warnings.map(placedCause).join(), /no value/);
  await refuses(read(painted, { crs: 'local', slip: 'e' }), /properties d, Rake/);
});

test('Gmsh 2 is read, and binary Gmsh refused', async () => {
  const text =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 0 900 0\n7 0 0 -600\n$EndNodes\n$Elements\n2\n1 15 2 0 1 1\n2 2 2 0 1 1 2 7\n$EndElements\n';
  const { patches } = await read(text, { crs: 'local', unit: 'm', 'strike-slip': '-3', 'dip-slip': '0' });
  close(
    [patches[0].vertices, ...slipsOf({ patches })],
    [
      [0, 0, 0],
      [0, 0.9, 0],
      [0, 0, 0.6],
      [3, 180, 0],
    ],
  );
  await refuses(read('$MeshFormat\n4.1 1 8\n\x01\0\0\0\n$EndMeshFormat\n\0\0\x02\x03'), /ASCII/);
});
