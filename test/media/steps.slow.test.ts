/** A sharp lateral contrast must reach the solver as sharp as its table gives it. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { placedCause } from '../../solver/base/message.ts';
import { RADIANS } from '../../solver/base/angles.ts';
import { geographicFrame, UNPLACED_FRAME } from '../../solver/earth/frame.ts';
import { csv, near, probe, product, range, read, warns } from '../support/media.ts';

const [LOCAL, GEOGRAPHIC] = ['east_km,north_km', 'lon,lat'].map((place) => `${place},depth_km,lambda_GPa,mu_GPa`);
/** A zone 400 m wide, whose walls take 20 m. */
const ACROSS = [-80, -0.21, -0.19, 0.19, 0.21, 80];
const rigidity = (across) => (Math.abs(across) < 0.2 ? 8 : 32);

/** Just inside and just outside each wall. */
function assertSharp(at, place, alongs) {
  for (const [along, across] of product(alongs, [-0.22, -0.18, 0.18, 0.22]))
    near(at(...place(along, across), 5).mu, rigidity(across), 1e-3);
}

test('a fault zone keeps its walls at any rotation, order and distance from the origin', async () => {
  const km = fc.integer({ min: -500, max: 500 });
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 0, max: 179 }),
      km,
      km,
      fc.boolean(),
      fc.boolean(),
      async (turn, east, north, sorted, onEarth) => {
        const frame = onEarth ? geographicFrame([179, -41]) : UNPLACED_FRAME;
        const [c, s] = [Math.cos(turn * RADIANS), Math.sin(turn * RADIANS)];
        const place = (along, across) => frame.toLonLat(north + c * along - s * across, east + s * along + c * across);
        const rows = product([-60, -5, 60], ACROSS, [0, 30]).map(([along, across, z]) => [
          ...place(along, across).map((value) => value.toFixed(onEarth ? 6 : 4)),
          z,
          30,
          rigidity(across),
        ]);
        if (sorted) rows.sort((a, b) => a[1] - b[1]);
        assertSharp(probe(await read(csv(onEarth ? GEOGRAPHIC : LOCAL, rows)), frame), place, [-70, -31, 0, 47]);
      },
    ),
    { seed: 3, numRuns: 25 },
  );
});

test('a zone along a meridian keeps its walls far from the origin', async () => {
  const place = (along, across) => [30 + across / 85, 40 + along / 111];
  const rows = product([-200, 200], ACROSS, [0, 30]).map(([along, across, z]) => [
    ...place(along, across),
    z,
    30,
    rigidity(across),
  ]);
  assertSharp(probe(await read(csv(GEOGRAPHIC, rows)), geographicFrame([35, 38])), place, [-150, 3, 90]);
});

test('a zone that bends keeps its walls', async () => {
  const place = (along, across) => [across + 0.2 * Math.abs(along - 4), along];
  const rows = product([-40, 4, 40], ACROSS, [0, 30]).map(([along, across, z]) => [
    ...place(along, across),
    z,
    30,
    rigidity(across),
  ]);
  assertSharp(probe(await read(csv(LOCAL, rows))), place, [-30, -1, 3.5, 7, 33]);
});

test('scattered points are gridded finely where they hold a sharp change, and what is still blurred is told', async () => {
  const table = (gapKm) =>
    csv(
      LOCAL,
      product(range(9), [-40, -gapKm / 2, gapKm / 2, 40], [0, 30])
        .filter(([n, across]) => across > -30 || n % 3 !== 1)
        .map(([n, across, z]) => [
          Math.abs(across) > 30 ? across + 5 * Math.sin(3 * n) : across,
          Math.abs(across) > 30 ? 14 * n - 15 + 6 * Math.cos(7 * n + across) : 10 * n,
          z,
          30,
          across < 0 ? 12 : 36,
        ]),
    );
  const kept = await read(table(0.8));
  warns(kept, /form no grid/);
  assert.doesNotMatch(kept.warnings.map(placedCause).join(), /blurs/);
  near(probe(kept)(-0.5, 40, 5).mu, 12, 0.5);
  warns(await read(table(0.01)), /blurs a sharp change at \d+ of the positions/);
});

test('a turned zone keeps its walls when columns are missing, or its positions are rounded to 11 m', async () => {
  const frame = geographicFrame([-116, 34]);
  for (const [turn, digits, holes] of product([8, 33, 71, 140], [4, 6], [0, 1])) {
    const [c, s] = [Math.cos(turn * RADIANS), Math.sin(turn * RADIANS)];
    const place = (along, across) => frame.toLonLat(c * along - s * across, s * along + c * across);
    const rows = product(range(9, -80, 20), [-80, -0.225, -0.175, 0.175, 0.225, 80], [0, 30])
      .filter(([along, across]) => !(holes && ((along === 80 && across === 80) || (along === -60 && across === 0.175))))
      .map(([along, across, z]) => [
        ...place(along, across).map((value) => value.toFixed(digits)),
        z,
        30,
        rigidity(across),
      ]);
    const medium = await read(csv(GEOGRAPHIC, rows));
    assert.doesNotMatch(medium.warnings.map(placedCause).join(), /form no grid/, `${[turn, digits, holes]}`);
    const at = probe(medium, frame);
    for (const [along, across] of product([-31, 0, 47], [-0.24, -0.16, 0.16, 0.24]))
      near(at(...place(along, across), 5).mu, rigidity(across), 1e-3);
  }
});

test('an upright contact written as two profiles at one position is refused, and a layer of no thickness is not', async () => {
  const sides = [
    [-50, 36],
    [0, 36],
    [0, 18],
    [50, 18],
  ];
  const contact = [-50, 50].flatMap((north) =>
    sides.flatMap(([east, mu]) => [0, 30].map((z) => [east, north, z, 30, mu])),
  );
  for (const rows of [contact, contact.toSorted((a, b) => a[2] - b[2])])
    await assert.rejects(read(csv(LOCAL, rows)), /line \d+: Two different profiles are given at this position/);
  const layers = [
    [0, 5],
    [0, 20],
    [4, 20],
    [4, 30],
    [30, 30],
  ];
  const layered = product([-50, 50], [-50, 50]).flatMap(([east, north]) =>
    layers.map(([z, mu]) => [east, north, z, 30, mu]),
  );
  near(probe(await read(csv(LOCAL, layered)))(0, 0, 2).mu, 20);
});
