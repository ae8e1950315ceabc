import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { placedCause } from '../../solver/base/message.ts';
import { whatIsNeeded } from '../../solver/study/needs-solve.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { targetsOf } from '../../solver/study/targets.ts';
import { refusedWith, scratchFolder } from '../support/cli.ts';
import { assertNear, exactlySolved, studyOf, thrustAt } from '../support/studies.ts';
import assert from 'node:assert/strict';

const folder = scratchFolder();
let files = 0;

function file(text: string, extension = 'csv') {
  const path = join(folder, `${++files}.${extension}`);
  writeFileSync(path, text);
  return { path };
}

const local = thrustAt(0, 0, { coordinates: 'local', position: [0, 0, 0], strikeDeg: 0, dipDeg: 90, widthKm: 10 });
const prepared = (parts: object) => prepareStudy(studyOf({ sources: [local], ...parts }));
const receiver = { strikeDeg: 0, dipDeg: 90, rakeDeg: 0 };

async function targets(parts: object) {
  return (await targetsOf(await prepared(parts))).map((target) => {
    const where = target.kind === 'plane' ? target.z : target.kind === 'points' ? target.xyz.join() : target.zMax;
    return `${target.kind} ${where}${target.stress ? ' stress' : ''}`;
  });
}

test('the solver is asked for what will be written, and for stress only where that is wanted', async () => {
  const points = file('north_km,east_km,depth_km\n1,2,0\n3,4,5\n');
  assert.deepEqual(await targets({ points }), ['points 1,2,0', 'points 3,4,5 stress']);
  assert.deepEqual(await targets({ points, coulomb: { receiver } }), ['points 1,2,0 stress', 'points 3,4,5 stress']);
  assert.equal((await targets({ points, origin: { lon: 0, lat: 0 } })).at(-1), 'plane 0');
  assert.deepEqual(await targets({ stressDepthsKm: [0, 7.5] }), ['plane 0 stress', 'plane 7.5 stress']);
  assert.deepEqual(await targets({ profiles: [{ from: [0, 0], to: [9, 9], maxDepthKm: 20 }] }), [
    'plane 0',
    'section 20 stress',
  ]);
  const map = (depthKm: number, field: string) => ({ kind: 'map', path: `${field}.nc`, depthKm, fields: [field] });
  assert.deepEqual(await targets({ exports: [map(3, 'up'), map(4, 'mu'), map(5, 'e_en')] }), [
    'plane 0',
    'plane 3',
    'plane 5 stress',
  ]);
});

test('an edit needs a new solve only if it changes the problem or asks for more resolution', async () => {
  const base = { stressDepthsKm: [5] };
  const solved = await exactlySolved({ sources: [local], ...base });
  const answers = async (edit: object) =>
    (await whatIsNeeded(solved, studyOf({ sources: [local], ...base, ...edit }))).needs === 'nothing';
  const line = { from: [0, 0], to: [9, 9] };
  for (const edit of [
    { coulomb: { friction: 0.8, receiver } },
    { insar: { look: { headingDeg: 0, incidenceDeg: 30 } }, profiles: [line] },
    {
      sources: [
        { ...local, name: 'Renamed' },
        { ...local, disabled: true },
      ],
    },
    { stressDepthsKm: [], points: file('north_km,east_km\n1,2\n') },
  ]) {
    assert.equal(await answers(edit), true, JSON.stringify(edit));
  }
  for (const edit of [
    { sources: [{ ...local, slipM: 2 }] },
    { medium: { kind: 'uniform', muGPa: 20 } },
    { accuracy: { quality: 'precise' } },
    { origin: { lon: 3, lat: 4 } },
    { stressDepthsKm: [6] },
    { points: file('north_km,east_km\n1,200\n') },
    { profiles: [{ from: [0, 0], to: [0, 300] }] },
    { grid: { extent: [-300, -300, 300, 300] } },
    { profiles: [{ ...line, maxDepthKm: 10 }] },
  ]) {
    assert.equal(await answers(edit), false, JSON.stringify(edit));
  }
});

test("Mw comes from the medium's own rigidity, through every layer that one patch crosses", async () => {
  // 10 GPa down to 3 km, then 40 GPa.
  const layers = file('0 4 2 2.5\n3 4 2 2.5\n3 7 4 2.5\n99 7 4 2.5\n', 'nd');
  const { overview } = await prepared({ medium: { kind: 'file', file: layers } });
  const mw = (gpa: number) => (Math.log10(gpa * 1e9 * 3 * 300e6) - 9.1) / 1.5;
  assertNear(overview.mw!, mw(0.3 * 10 + 0.7 * 40), 0.004);
  assertNear(overview.uniformMw!, mw(30), 1e-9);
});

test('stations on the trace, at a tip or in the fault are noted, and those beside it are not', async () => {
  const points = file('north_km,east_km,depth_km\n3,0,0\n3,0.05,0\n15,0,0\n16,0,0\n0,0,4\n0,0,11\n');
  const { warnings } = (await prepared({ points })).overview;
  assert.equal(warnings.length, 1);
  assert.match(placedCause(warnings[0]), /3 stations \(lines 2, 4, 6\) are on a slipping fault/);
});

test('points that could be misread are refused', async () => {
  const geographic = { sources: [thrustAt(25, 38)] };
  for (const [text, parts, message] of [
    ['25,38\n26,38\n', geographic, /no titles.* columns=/],
    ['x,y\n25,38\n', geographic, /header of lon,lat/],
    ['lon,lat,depth\n25,38,3\n', geographic, /unit of the depths.* depth-unit=/],
    ['lon,lat,z_km\n25,38,3\n', geographic, /"z_km" is not certain/],
    ['lon,lat,depth_km\ndeg,deg,m\n25,38,3\n', geographic, /unit of the depths.* depth-unit=/],
    ['lon,lat\n25,38\n34,-116\n', geographic, /line 3: .*swapped/],
    ['lon,lat\n25,38\n25,abc\n26,38\n', geographic, /line 3: .*abc/],
    ['lon,lat,depth_km\n25,38,-5\n', geographic, /line 2: .*above the ground/],
    ['north_km,east_km\n1,2\n', geographic, /--origin/],
    ['lon,lat\n25,38\n', {}, /--origin/],
  ] as const) {
    await assert.rejects(prepared({ ...parts, points: file(text) }), refusedWith(message));
  }
});

test('far points are named, and those on the far side of the Earth do not shape the mesh', async () => {
  const study = await prepared({
    sources: [thrustAt(25, 38)],
    points: file('lon,lat\n25.1,38\n55,38\n-155,-38\n-116,34\n'),
  });
  const warnings = study.overview.warnings.map(placedCause).join('\n');
  assert.match(warnings, /1 point \(line 3\) is over 2000 km/);
  assert.match(warnings, /2 points \(lines 4, 5\) are on the far side/);
  const xyz = (await targetsOf(study)).flatMap((target) => (target.kind === 'points' ? [...target.xyz] : []));
  assert.deepEqual([xyz.length, xyz.every(Number.isFinite)], [6, true]);
});

test('a depth is read however its title gives the unit', async () => {
  for (const [heading, depth] of [
    ['Depth (km)', 3],
    ['dep_m', 3000],
    ['depth_km\nkm,km,km', 3],
    ['DEPTH [metres]', 3000],
  ]) {
    const { points } = await prepared({ points: file(`north_km,east_km,${heading}\n1,2,${depth}\n`) });
    assert.deepEqual(points?.positions, [[2, 1, 3]], `${heading}`);
  }
});

test('points in kilometres count from the origin, whatever the source is in', async () => {
  const { points, frame } = await prepared({
    sources: [thrustAt(25, 38)],
    origin: { lon: 25.5, lat: 38.2 },
    points: file('east_km,north_km\n0,0\n'),
  });
  const [lon, lat] = frame.toLonLat(points!.sites.xyz[0], points!.sites.xyz[1]);
  assertNear(Math.hypot(lon - 25.5, lat - 38.2), 0, 1e-9);
});

test('a regional stress with no compression draws a warning about its sign', async () => {
  const regionalStress = { axes: [{ azimuthDeg: 7, plungeDeg: 0, stressMPa: 10 }] };
  assert.match(
    (await prepared({ coulomb: { regionalStress } })).overview.warnings.map(placedCause).join(),
    /compression is negative/,
  );
});
