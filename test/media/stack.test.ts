/** One medium over another. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mediumCoverage } from '../../solver/earth/coverage.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { stackMedia } from '../../solver/earth/medium-stack.ts';
import { refusedWith } from '../support/cli.ts';
import { csv, near, probe, product, range, read } from '../support/media.ts';

const frame = geographicFrame([179.8, 52]);
const LAYERS = 'top_km,mu_gpa,lambda_gpa\n0,30,30\n12,40,40\n35,70,70\n';
const ownMu = (north: number, km: number) => 10 + north / 50 + km / 4;
/** 100 km square and 20 km deep, so that it fades over 10 km sideways and 2 km down. */
const nodes = product(range(11, -50, 10), range(11, -50, 10), [0, 10, 20]);
const rowOf = (north: number, east: number, km: number) => [...frame.toLonLat(north, east), km, ownMu(north, km), 20];
const turned = (u: number, v: number) => [0.8 * u - 0.6 * v, 0.6 * u + 0.8 * v] as const;
const GEOGRAPHIC = 'lon,lat,depth_km,mu_gpa,lambda_gpa';

const TOPS = {
  local: [
    csv(
      'north_km,east_km,depth_km,mu_gpa,lambda_gpa',
      nodes.map(([u, v, km]) => [u, v, km, ownMu(u, km), 20]),
    ),
    (u: number, v: number) => [u, v] as const,
  ],
  rotated: [
    csv(
      GEOGRAPHIC,
      nodes.map(([u, v, km]) => rowOf(...turned(u, v), km)),
    ),
    turned,
  ],
} as const;

for (const [name, [text, place]] of Object.entries(TOPS))
  test(`a ${name} grid keeps its values, and fades into layers beside and below it`, async () => {
    const sample = probe(stackMedia([await read(text), await read(LAYERS)], frame), frame);
    const mu = (u: number, v: number, km: number) => sample(...frame.toLonLat(...place(u, v)), km).mu;
    for (const [u, v, km] of product([-49, 3, 49], [-49, 49], [0, 11.9, 12.1, 20]))
      near(mu(u, v, km), ownMu(place(u, v)[0], km), 0.01);
    for (const [u, v] of [
      [61, 0],
      [0, -61],
      [400, 300],
    ])
      [
        [5, 30],
        [11.9, 30],
        [12.1, 40],
        [36, 70],
      ].forEach(([km, gpa]) => near(mu(u, v, km), gpa, 0.01));
    near(mu(0, 55, 0), (ownMu(place(0, 50)[0], 0) + 30) / 2, 0.1);
    [
      [21, (15 + 40) / 2],
      [22.1, 40],
      [34.9, 40],
      [35.1, 70],
    ].forEach(([km, gpa]) => near(mu(0, 0, km), gpa, 0.01));
  });

test('a background grid shows around the top one and in its empty columns, across 180', async () => {
  const wideMu = (lon: number) => 40 + Math.abs(lon - 176);
  const wide = await read(
    csv(
      GEOGRAPHIC,
      product(range(21, 170), range(11, 47), [0, 60]).map((node) => [...node, wideMu(node[0]), 40]),
    ),
  );
  const holed = product(range(21, 178.5, 0.125), range(17, 51, 0.125), [0, 20]).map((node) => [
    ...node,
    node[0] > 180.2 && node[1] > 52.2 ? 'NaN' : 10,
    20,
  ]);
  const media = [await read(csv(GEOGRAPHIC, holed)), wide, await read(LAYERS)];
  const sample = probe(stackMedia(media, frame), frame);
  near(sample(179.8, 52, 5).mu, 10, 0.01);
  for (const [lon, lat] of [
    [180.875, 52.875],
    [177, 52],
    [183, 50],
  ])
    near(sample(lon, lat, 5).mu, wideMu(lon), 0.05);
  near(sample(179.8, 52, 80).mu, 70, 0.01);

  const fault = {
    vertices: [
      [0, 0, 0],
      [5, 0, 0],
      [5, 0, 80],
      [0, 0, 80],
    ],
    jump: [1, 0, 0],
  } as any;
  const { shares, fraction, warnings } = mediumCoverage(media, frame, [fault]);
  [0.25, 0.5, 0.25].forEach((share, n) => near(shares[n], share, 1 / 23));
  assert.deepEqual([fraction, warnings], [1, []]);
});

test('layers cannot lie over anything', async () => {
  const media = [await read(LAYERS), await read(TOPS.local[0])];
  assert.throws(() => stackMedia(media, frame), refusedWith(/is layered.*Put it last/));
});

test('a band round the globe ends at its edges, and a deep gradient beneath is kept', async () => {
  const band = await read(
    csv(
      GEOGRAPHIC,
      product(range(36, 0, 10), [45, 55], [0, 20]).map((node) => [...node, 20, 20]),
    ),
  );
  const sample = probe(
    stackMedia([band, await read('depth_km,mu_gpa,lambda_gpa\n0,30,30\n1000,130,130\n')], frame),
    frame,
  );
  for (const [lat, km, gpa] of [
    [52, 10, 20],
    [58, 10, 31],
    [52, 500, 80],
  ])
    near(sample(179.8, lat, km).mu, gpa, 0.01);
});
