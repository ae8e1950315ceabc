import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { placedCause } from '../../solver/base/message.ts';
import { resolveCrs } from '../../solver/earth/crs.ts';
import { magnitudeOfMoment, potencyM3, sum } from '../../solver/earth/moment.ts';
import { dislocationOf } from '../../solver/earth/patch.ts';
import { frameFor, placeModel, positionOf, requireDislocations } from '../../solver/earth/place.ts';
import { traceToSlipModel } from '../../solver/earth/trace-source.ts';
import { areaVector, dot, meanPoint, norm } from '../../solver/base/vector.ts';
import { close } from './samples.ts';

const rectangle = (changes = {}) => ({
  shape: 'rectangle',
  position: [0, 0, 2],
  anchor: 'top-centre',
  lengthKm: 10,
  widthKm: 4,
  strikeDeg: 0,
  dipDeg: 90,
  slipM: 1,
  rakeDeg: 0,
  openingM: 0,
  ...changes,
});
const triangle = (vertices, changes = {}) => ({
  shape: 'triangle',
  vertices,
  slipM: 1,
  rakeDeg: 70,
  openingM: 0,
  ...changes,
});
const modelOf = (patches, changes = {}): any => ({
  format: 'test',
  name: 'Test',
  coordinates: 'local',
  patches,
  warnings: [],
  ...changes,
});
const place = (model) => placeModel(model, frameFor([model]));
const placed = (...patches) => place(modelOf(patches));

/** All that the solver sees of a patch: its centre, and its potency tensor, which does not depend on the side chosen. */
function source(patch) {
  const [{ vertices, jump }] = placed(patch).dislocations;
  return [meanPoint(vertices), ...areaVector(vertices).map((area) => jump.map((slip) => area * slip))];
}

test('the hanging wall moves as the rake says', () => {
  const motions = {
    0: [1, 0, 0],
    90: [0, 0, -1],
    '-90': [0, 0, 1],
    180: [-1, 0, 0],
    '-180': [-1, 0, 0],
    450: [0, 0, -1],
  };
  for (const [rake, motion] of Object.entries(motions)) {
    const [{ vertices, jump }] = placed(rectangle({ rakeDeg: Number(rake) })).dislocations;
    close(areaVector(vertices), [0, 40, 0]);
    close(jump, motion, 0);
  }
  close(source(rectangle({ rakeDeg: 435 })), source(rectangle({ rakeDeg: 75 })));
  close(placed(rectangle({ slipM: 0, openingM: 2 })).dislocations[0].jump, [0, 2, 0]);
  close(placed(rectangle({ dipDeg: 30, rakeDeg: 90 })).dislocations[0].jump, [0, -Math.sqrt(0.75), -0.5]);
});

test('reversing strike and dip leaves the source unchanged', () => {
  close(source(rectangle({ strikeDeg: 200, rakeDeg: -40 })), source(rectangle({ strikeDeg: 20, rakeDeg: 40 })));
  close(
    source(rectangle({ strikeDeg: 200, dipDeg: 75, rakeDeg: -40 })),
    source(rectangle({ strikeDeg: 20, dipDeg: 105, rakeDeg: 40 })),
  );
  close(source(rectangle({ dipDeg: 89.99 })), source(rectangle()), 0.01);
});

test('a fault is the same placed by its top, its centre or a corner', () => {
  const thrust = (position, anchor) => source(rectangle({ position, anchor, strikeDeg: 90, dipDeg: 30 }));
  close(thrust([0, -Math.sqrt(3), 3], 'centre'), thrust([0, 0, 2], 'top-centre'));
  close(thrust([-5, 0, 2], 'top-start'), thrust([0, 0, 2], 'top-centre'));
});

test("a triangle's six vertex orders are one source, be it dipping, vertical or level", () => {
  const corner = fc.tuple(
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const property = fc.property(corner, corner, corner, (a, b, c) => {
    const orders = [
      [a, b, c],
      [a, c, b],
      [b, a, c],
      [b, c, a],
      [c, a, b],
      [c, b, a],
    ];
    const [first, ...others] = orders.map((order) => placed(triangle(order)));
    for (const other of others) assert.deepEqual(other.dislocations, first.dislocations);
    for (const { vertices, jump } of first.dislocations) {
      close([dot(areaVector(vertices), jump), norm(jump)], [0, 1]);
      close(dot(areaVector(vertices), first.patches[0].normal), first.patches[0].areaKm2);
      assert.ok(areaVector(vertices)[2] < 1e-12, 'the hanging wall is above');
    }
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});

test('a triangle slips like the rectangle that it lies in', () => {
  for (const [strikeDeg, dipDeg, strikeHintDeg] of [
    [40, 25],
    [250, 80],
    [0, 90],
    [130, 90],
    [250, 90, 260],
    [20, 100, 0],
  ]) {
    const [whole] = placed(rectangle({ strikeDeg, dipDeg, rakeDeg: 70 })).patches;
    const [half] = placed(
      triangle(
        whole.corners.slice(1).map(([x, y, z]) => [y, x, z]),
        { strikeHintDeg },
      ),
    ).patches;
    close([dislocationOf(half)!.jump, half.normal, half.dipDeg], [dislocationOf(whole)!.jump, whole.normal, dipDeg]);
  }
});

test('a top edge at or within metres of the surface is exactly on it', () => {
  for (const [depthKm, anchor] of [
    [0, 'top-centre'],
    [0.004, 'top-centre'],
    [-0.003, 'top-start'],
    [1.2036, 'centre'],
  ]) {
    const { dislocations, warnings } = placed(rectangle({ position: [0, 0, depthKm], anchor, dipDeg: 37 }));
    assert.deepEqual(
      dislocations[0].vertices.map(([, , z]) => z === 0),
      [true, true, false, false],
    );
    assert.deepEqual(warnings, []);
  }
});

test('a half-metre patch just under the surface keeps its place and moment', () => {
  const { patches } = placed(
    rectangle({ lengthKm: 100 }),
    rectangle({ position: [50, 50, 0.001], lengthKm: 5e-4, widthKm: 5e-4 }),
  );
  close([potencyM3(patches[1], patches[1].buriedAreaKm2), patches[1].buried[0][2]], [0.25, 0.001], 1e-8);
});

test('patches above the ground are cut, with one warning that gives the moment lost', () => {
  const { dislocations, warnings } = placed(
    rectangle({ position: [0, 0, -1] }),
    rectangle({ position: [0, 0, -9] }),
    rectangle({ position: [20, 0, 2] }),
    rectangle({ position: [40, 0, 2] }),
  );
  assert.deepEqual(
    dislocations.map(({ patchIndex }) => patchIndex),
    [0, 2, 3],
  );
  assert.deepEqual(dislocations[0].vertices.map(([, , z]) => z).sort(), [0, 0, 3, 3]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].cause, /2 patches are cut.*31% \(1\.5e\+18 N m/);
  close(
    placed(
      triangle([
        [0, 0, -1],
        [0, -2, 1],
        [0, 2, 1],
      ]),
    ).patches[0].buriedAreaKm2,
    3,
  );
});

test('patches with no area are skipped with a warning, and keep their numbers', () => {
  const line = triangle([
    [0, 0, 1],
    [1, 1, 2],
    [2, 2, 3],
  ]);
  const { patches, dislocations, warnings } = placed(
    rectangle({ widthKm: 0 }),
    line,
    triangle([
      [0, 0, 1],
      [0, 0, 1],
      [0, 0, 1],
    ]),
    rectangle(),
  );
  assert.deepEqual(
    dislocations.map(({ patchIndex }) => patchIndex),
    [3],
  );
  assert.match(warnings.map(placedCause).join(), /3 patches are skipped/);
  assert.ok(
    patches.every(({ normal, centre }) => [...normal, ...centre].every(Number.isFinite)),
    'no NaN',
  );
});

test('no patches, or no slip, is a message; an idle patch still takes unit slip', () => {
  assert.throws(() => requireDislocations([placed()]), /no fault patches/);
  const idle = placed(rectangle({ slipM: 0 }));
  assert.throws(() => requireDislocations([idle]), /slip is zero/);
  close(dislocationOf(idle.patches[0], { slipM: 1, rakeDeg: 90, openingM: 0 })!.jump, [0, 0, -1]);
});

test('a model is the same across 180 or written from 0 to 360, and strikes follow their own meridians', () => {
  const at = (...lons) =>
    place(
      modelOf(
        lons.map((lon) => rectangle({ position: [lon, 70, 2] })),
        { coordinates: 'geographic' },
      ),
    );
  const corners = ({ patches }) => patches.map((patch) => patch.corners);
  close(corners(at(179, -179)), corners(at(9, 11)), 1e-6);
  close(corners(at(179, 181)), corners(at(9, 11)), 1e-6);
  close(at(9, 11).patches[1].alongStrike[1], -Math.sin((Math.sin((70 * Math.PI) / 180) * Math.PI) / 180), 1e-5);
});

test("a local model's axes follow true north at its origin, or a map grid", async () => {
  const patches = [rectangle({ position: [0, 50, 2], anchor: 'centre' })];
  const centreOf = (model, frame = frameFor([model])) => positionOf(placeModel(model, frame).patches[0].centre, frame);
  const origin = [-116.27, 34.595] as const;
  close(centreOf(modelOf(patches, { origin }))[0], -116.27);
  const [utm, gridded] = [await resolveCrs(32611), modelOf(patches, { origin, axesCrs: 'utm' })];
  const [x, y] = utm.fromLonLat(...origin);
  close(centreOf(gridded), [...utm.toLonLat(x, y + 50e3), 2], 1e-8);
  close(centreOf(gridded, frameFor([modelOf(patches, { origin: [-115, 35] })])), centreOf(gridded), 1e-8);
  assert.throws(() => frameFor([gridded, modelOf(patches)]), { place: { setting: 'origin' } });
});

const trace = (changes = {}): any => ({
  coordinates: 'local',
  line: [
    [0, 0],
    [0, 30],
  ],
  dipDeg: 30,
  dipSide: 'right',
  topKm: 0,
  bottomKm: 5,
  rakeDeg: 90,
  slipM: 2,
  ...changes,
});
const potencyOf = ({ patches }) => sum(patches.map((patch) => potencyM3(patch, patch.areaKm2)));

test('a straight trace makes the rectangle that it describes, on either side', () => {
  for (const [dipSide, sign] of [
    ['right', 1],
    ['left', -1],
  ] as const) {
    const fault = place(traceToSlipModel(trace({ dipSide })));
    close(potencyOf(fault), 2 * 300e6, 1);
    for (const { jump } of fault.dislocations) close(jump, [0, -sign * Math.sqrt(3), -1]);
    close(meanPoint(fault.patches.map(({ centre }) => centre)), [15, sign * 2.5 * Math.sqrt(3), 2.5]);
  }
});

test('a bent trace has no gaps and no folds', () => {
  const line = [
    [179.8, -40],
    [179.9, -39.8],
    [179.9, -39.8],
    [-179.8, -39.75],
    [-179.79, -39.5],
  ];
  for (const changes of [{ dipDeg: 90 }, { dipSide: 'left' }, { dipDeg: 12 }, { dipDeg: 60, tapered: true }]) {
    const model = traceToSlipModel(trace({ coordinates: 'geographic', line, ...changes }));
    assert.match(model.warnings.map(placedCause).join(), /1 repeated vertex/);
    // An inner edge is run once each way. What is left must be one loop.
    const edges = new Set(
      place(model).dislocations.flatMap(({ vertices }) => vertices.map((a, i) => `${a}>${vertices[(i + 1) % 3]}`)),
    );
    assert.equal(edges.size, 3 * model.patches.length);
    const rim = new Map(
      [...edges].map((edge) => edge.split('>') as [string, string]).filter(([a, b]) => !edges.has(`${b}>${a}`)),
    );
    const [start] = rim.keys();
    let steps = 1;
    for (let at = rim.get(start); at !== start && steps <= edges.size; at = rim.get(at!)) steps++;
    assert.equal(steps, rim.size);
    for (const { dipDeg } of place(model).patches) assert.ok(dipDeg <= 90 + 1e-6, `a dip of ${dipDeg}`);
  }
});

test('a taper keeps the mean slip, and a magnitude is met with the rigidity given', () => {
  const tapered = traceToSlipModel(trace({ tapered: true, topKm: 2, bottomKm: 7 }));
  close(potencyOf(place(tapered)), 2 * 300e6, 1);
  assert.ok(
    tapered.patches[0].slipM < 0.6 && tapered.patches.some(({ slipM }) => slipM > 3),
    'slip peaks in the middle',
  );
  close(
    magnitudeOfMoment(
      40e9 * potencyOf(place(traceToSlipModel(trace({ slipM: undefined, mw: 7, tapered: true }), () => 40))),
    ),
    7,
  );
  for (const changes of [
    { mw: 7 },
    { bottomKm: 0 },
    { dipDeg: 0 },
    {
      line: [
        [1, 1],
        [1, 1],
      ],
    },
    {
      line: [
        [0, 0],
        [1, 1],
        [2, 0],
        [0, 0],
      ],
    },
  ])
    assert.throws(() => traceToSlipModel(trace(changes)), { name: 'InputError' });
});
