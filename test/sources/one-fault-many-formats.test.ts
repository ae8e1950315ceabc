/** One fault, written by its corners, by other anchors and in other programs' formats, moves the ground alike. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { along, areaVector, difference, meanPoint, norm, type Vec3 } from '../../solver/base/vector.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { faultAxes } from '../../solver/earth/patch.ts';
import { placeModel, positionOf } from '../../solver/earth/place.ts';
import type { SlipModel } from '../../solver/earth/slip-model.ts';
import { detect } from '../../solver/formats/detect.ts';
import { readSlipModel } from '../../solver/formats/slip/read-slip-model.ts';
import { refusedWith } from '../support/cli.ts';
import { asked, csv, near, range, saved, warns } from '../support/media.ts';

const frame = geographicFrame([25, 0]);
const [LENGTH, WIDTH, STRIKE, DIP, RAKE, SLIP, TOP] = [12, 8, 40, 30, 70, 1.5, 2];
const { alongStrike, upDip } = faultAxes(STRIKE, DIP);
const pointAt = (onward: number, down: number): Vec3 =>
  along(along([0, 0, TOP], onward * LENGTH, alongStrike), -down * WIDTH, upDip);
const at = (onward: number, down: number) => positionOf(pointAt(onward, down), frame);
const [A, B, C, D] = [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
const [COS, SIN] = [Math.cos, Math.sin].map((part) => part((RAKE * Math.PI) / 180));
const read = (text: string, options = {}) => readSlipModel(saved(text), options);

/** The centroid and the potency tensor, which do not depend on how a fault is cut up. */
function signature(model: SlipModel) {
  const sums = range(12).fill(0);
  const { dislocations } = placeModel(model, frame);
  const total = dislocations.reduce((sum, { vertices }) => sum + norm(areaVector(vertices)), 0);
  for (const { vertices, jump } of dislocations) {
    const area = areaVector(vertices);
    const terms = [
      ...meanPoint(vertices).map((km) => (km * norm(area)) / total),
      ...area.flatMap((a) => jump.map((b) => (a * b) / 100)),
    ];
    terms.forEach((term, n) => (sums[n] += term));
  }
  return sums;
}

const REST = [LENGTH, WIDTH, STRIKE, DIP, RAKE, SLIP];
const TITLES = 'lon,lat,depth_km,length_km,width_km,strike,dip,rake,slip_m';
const cornerTitles = (count: number) =>
  range(count, 1)
    .map((n) => `Lon${n},Lat${n},Depth${n}(km)`)
    .join();
const ring = (points: (readonly number[])[]) => points.map((point) => `${point.join(' ')}\n`).join('');
const shakeMap = (
  metadata: object,
  coordinates: unknown = [[[A, at(0.5, 0), B, C, at(0.5, 1), D, A]]],
  type = 'MultiPolygon',
) =>
  JSON.stringify({
    type: 'FeatureCollection',
    metadata,
    features: [{ type: 'Feature', properties: { 'rupture type': 'rupture extent' }, geometry: { type, coordinates } }],
  });
const [endNorth, endEast] = pointAt(1, 0);
const slp = (matrices: string, segments = 1) =>
  [
    '% ---- FINITE-SOURCE SLIP MODEL ----',
    `% Loc : LAT = ${at(0.25, 0.5)[1]} LON = ${at(0.25, 0.5)[0]} DEP = 4`,
    `% Mech : STRK = ${STRIKE} DIP = ${DIP} RAKE = ${RAKE} Htop = ${TOP} km`,
    '% Rupt : HypX = 3 km HypZ = 4 km',
    '% Invs : inDx = 4 km inDz = 4 km',
    '% Invs : Nx = 3 Nz = 2',
    `% Number of segments: Nsg = ${segments}`,
    matrices,
  ].join('\n');

const WRITINGS: Record<string, [string, object?]> = {
  'the bottom centre': [csv(TITLES, [[...at(0.5, 1), ...REST]]), { anchor: 'bottom-centre' }],
  'a SIFT unit source': [
    csv('Longitude,Latitude,Depth,Length,Width,Strike,Dip,Rake,Slip,UnitSrc', [
      [...at(0.5, 1).slice(0, 2), TOP, ...REST, 'xa1'],
    ]),
  ],
  'the centre, with the depth of the top': [
    csv(TITLES.replace('depth', 'top_depth'), [[...at(0.5, 0.5).slice(0, 2), TOP, ...REST]]),
    { anchor: 'centre' },
  ],
  'the depths of top and bottom': [
    csv('lon,lat,top_km,bottom_km,length_km,strike,dip,rake,slip_m', [[...A, D[2], ...REST.toSpliced(1, 1)]]),
    { anchor: 'top-start' },
  ],
  SDM: [
    csv(
      'lat_deg lon_deg depth_km length_km width_km slp_strk_m slp_ddip_m slp_am_m strike_deg dip_deg rake_deg',
      [
        [
          ...[1, 0, 2].map((axis) => at(0.5, 0.5)[axis]),
          LENGTH,
          WIDTH,
          SLIP * COS,
          -SLIP * SIN,
          SLIP,
          STRIKE,
          DIP,
          RAKE,
        ],
      ],
      ' ',
    ),
  ],
  'Relax, in cm and m': [
    `# n slip(cm) x1(m) x2 x3 length width strike dip rake\n1 150 0 0 2000 12000 8000 ${STRIKE} ${DIP} ${RAKE}\n`,
    { origin: '25,0' },
  ],
  'Relax, with east first': [
    `# n slip east north depth length width strike dip rake\n1 ${SLIP} ${endEast} ${endNorth} ${TOP} ${LENGTH} ${WIDTH} ${STRIKE + 180} ${180 - DIP} ${-RAKE}\n`,
    { origin: '25,0', format: 'flt' },
  ],
  'CSI, coloured in cm': [
    `> -Z${100 * SLIP} # ${SLIP * COS} ${SLIP * SIN} 0.0\n${ring([B, A, D, C])}`,
    { unit: 'km', 'slip-unit': 'cm' },
  ],
  'corners, with a strike against the right-hand rule': [
    csv(`${cornerTitles(4)},strike,rake,slip_m`, [[...A, ...B, ...C, ...D, STRIKE + 180, RAKE, SLIP]]),
  ],
  'four corners': [csv(`${cornerTitles(4)},rake,slip_m`, [[...D, ...C, ...B, ...A, RAKE, SLIP]])],
  'four corners, edge by edge': [csv(`${cornerTitles(4)},rake,slip_m`, [[...A, ...B, ...D, ...C, RAKE, SLIP]])],
  'corners that are no rectangles': [
    csv(`${cornerTitles(4)},rake,slip_m`, [
      [...A, ...at(0.3, 0), ...at(0.7, 1), ...D, RAKE, SLIP],
      [...at(0.3, 0), ...B, ...C, ...at(0.7, 1), RAKE, SLIP],
    ]),
  ],
  triangles: [
    csv(`${cornerTitles(3)},rake,slip_cm`, [
      [...A, ...B, ...C, RAKE, 150],
      [...A, ...D, ...C, RAKE, 150],
    ]),
  ],
  'GMT polygons': [`> -Z150\n${ring([A, B, C, D, A])}`, { rake: '70', unit: 'km', 'slip-unit': 'cm' }],
  'CSI, coloured by strike slip': [
    `> -Z${SLIP * COS} # 0 1 2 # ${SLIP * COS} ${SLIP * SIN} 0.0\n${ring([B, A, D, C])}`,
    { unit: 'km', 'slip-unit': 'm' },
  ],
  ShakeMap: [shakeMap({ rake: RAKE, mag: (Math.log10(3e10 * SLIP * LENGTH * WIDTH * 1e6) - 9.1) / 1.5 })],
  Elastic_stresses_py: [
    `General: 0.25 0.4 24 26 25 -1 1 0\nSource_Patch: ${STRIKE} ${RAKE} ${DIP} ${LENGTH} ${WIDTH} ${A.join(' ')} ${SLIP}\nReceiver: 0 90 45 2 2 25.5 0 3\n`,
  ],
  'Coulomb 4': [
    csv(
      'ValName,Value',
      Object.entries({
        fixed: 1,
        Kode: 100,
        'X-start': 0,
        'Y-start': 0,
        'X-fin': endEast,
        'Y-fin': endNorth,
        IRAKE: 1,
        'rt.lat/rake': RAKE,
        'reverse/net-slip': SLIP,
        'dip-angle': DIP,
        top: TOP,
        bot: D[2],
        'zero lon': 25,
        'zero lat': 0,
      }),
    ),
  ],
  '.slp': [slp('% TOTAL SLIP [cm]\n150 150 150\n150 150 150\n')],
};

for (const [name, [text, options]] of Object.entries(WRITINGS))
  test(`a fault given as ${name}`, async () => {
    const expected = signature(await read(csv(TITLES, [[...A, ...REST]]), { anchor: 'top-start' }));
    assert.equal(await detect(saved(text)), 'slip');
    // ShakeMap's area is measured on a sphere.
    signature(await read(text, options)).forEach((value, n) =>
      near(value, expected[n], name === 'ShakeMap' ? 0.01 : 0.002),
    );
  });

test('an .slp matrix starts at the top, where the strike does, and one that cannot be used says why', async () => {
  const { dislocations } = placeModel(await read(slp('% SLIP [m]\n1 0 0\n0 0 0\n')), frame);
  near(norm(difference(meanPoint(dislocations[0].vertices), pointAt(1 / 6, 0.25))), 0, 0.002);
  assert.deepEqual(await asked(read(slp('% SLIP\n1 0 0\n0 0 0\n'))), ['slip-unit']);
  await assert.rejects(read(slp('% SLIP [m]\n1 0\n0 0\n0 0\n')), refusedWith(/line 11: .*2 rows of 3/));
  await assert.rejects(read(slp('% SLIP [m]\n1 0 0\n0 0 0\n', 4)), refusedWith(/4 segments.*\.fsp/));
});

test('what has no plane or no rake is refused or asked about', async () => {
  assert.deepEqual(await asked(read(shakeMap({ mag: 6.5, rake: 0 }))), ['rake']);
  await assert.rejects(read(shakeMap({ mag: 6.5 }, A, 'Point')), refusedWith(/only a point/));
  assert.deepEqual(
    await asked(read('> -Z2\n0 0 1\n9 0 1\n9 -8 8\n0 -8 8\n', { unit: 'km', 'slip-unit': 'm', rake: '90' })),
    ['crs'],
  );
  await assert.rejects(read('Source_FM: 10 90 45 25 0 8 6.1\n'), refusedWith(/line 1: "Source_FM"/));
  assert.equal(await detect(saved('> -Z3\n25 0\n25.1 0\n25.2 0.1\n')), 'traces');
});

test('a steep, wavy fault with one rake has one hanging wall, and with its own rakes a warning', async () => {
  const corner = (n: number, km: number) => [(n % 2 ? 0.2 : -0.3) * (km > 1 ? 1 : -1), 5 * n, km];
  const rows = range(6).flatMap((n) => [
    [...corner(n, 1), ...corner(n + 1, 1), ...corner(n, 9)],
    [...corner(n + 1, 1), ...corner(n + 1, 9), ...corner(n, 9)],
  ]);
  const titles = range(3, 1)
    .map((n) => `east${n}_km,north${n}_km,depth${n}_km`)
    .join();
  const lifted = (model: SlipModel) =>
    new Set(
      placeModel(model, frame).dislocations.map(({ vertices, jump }) => Math.sign(areaVector(vertices)[1] * jump[2])),
    );
  const one = await read(
    csv(
      `${titles},slip_m`,
      rows.map((row) => [...row, 1]),
    ),
    { rake: '90', origin: '25,0' },
  );
  assert.equal(lifted(one).size, 1);
  warns(one, /hanging wall throughout.*option strike/);
  const own = csv(
    `${titles},slip_m,rake`,
    rows.map((row) => [...row, 1, 90]),
  );
  warns(await read(own), /opposite senses.*option strike/);
  const chosen = await read(own, { strike: '0', origin: '25,0' });
  assert.deepEqual([[...lifted(chosen)], chosen.warnings], [[-1], []]);
});

test('patches on top of each other, and a slip far from the stated Mw, draw a warning', async () => {
  const model = (stepKm: number, comment = '') =>
    read(
      comment +
        csv(
          TITLES,
          range(4).map((n) => [...at((n * stepKm) / LENGTH, 0), ...REST]),
        ),
      { anchor: 'top-start' },
    );
  assert.deepEqual(placeModel(await model(LENGTH), frame).warnings, []);
  warns(placeModel(await model(0), frame), /4 slipping patches overlap at one place/);
  warns(placeModel(await model(1.2), frame), /overlap/);
  assert.deepEqual((await model(LENGTH, '# The Mw 6.8 event\n')).warnings, []);
  warns(await model(LENGTH, '# The Mw 5.4 event\n'), /states Mw 5.40, but its slip gives about Mw 6.76/);
});

test('a header that contradicts its own rows is named', async () => {
  const srf = (areaCm2: number) =>
    `1.0\nPLANE 1\n25 0 1 1 2 1\n0 90 1 0 0.5\nPOINTS 1\n25 0 1.5 0 90 ${areaCm2} 0 0.1\n0 20 0 0 0 0 0\n`;
  assert.deepEqual((await read(srf(2e10))).warnings, []);
  warns(await read(srf(2e6)), /areas add up to 0.0002 km², but the planes have 2 km²/);
  const fsp = (rigidity: number) =>
    `% Mech : STRK = 0 DIP = 90 RAKE = 0\n% Invs : Dx = 4 km Dz = 4 km\n% VELOCITY-DENSITY STRUCTURE\n% shear modulus\n% ${rigidity}\n% SOURCE MODEL PARAMETERS\n% LAT LON X Y Z SLIP\n0 25 0 0 1 1\n`;
  for (const rigidity of [2.8, 28]) near((await read(fsp(rigidity), { anchor: 'top-centre' })).medium?.muGPa[0], 28);
  warns(await read(fsp(28), { anchor: 'top-centre' }), /taken as 28 GPa/);
});

test('a Coulomb file may give its receivers under titles of their own', async () => {
  const block = (titles: string, row: string) =>
    `# X-start Y-start X-fin Y-fin Kode ${titles} dip top bot\nxxx xxxxxxxxxx\n${row}\n`;
  const text = `#reg1= 0 #fixed= 1\n${block('rt.lat reverse', '1 0 0 0 9 100 2 0 90 0 5')}\n${block('rake netslip', '2 5 0 5 9 100 -90 0 60 0 5')}Grid Parameters\n`;
  const { patches, warnings } = await read(text);
  assert.deepEqual(
    [patches.map(({ slipM, rakeDeg }) => [slipM, rakeDeg]), warnings],
    [
      [
        [2, 180],
        [0, -90],
      ],
      [],
    ],
  );
});
