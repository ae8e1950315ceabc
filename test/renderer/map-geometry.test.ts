import assert from 'node:assert/strict';
import { test } from 'node:test';
import { contourLines } from '../../renderer/map/contour-lines.ts';
import { nearModel, pixelAt, placeAt, surroundings } from '../../renderer/map/grid.ts';
import { mapExtentOf, lengthKm, mapToPlace, mercatorY, placeToMap } from '../../renderer/map/places.ts';
import { senseOf, sideOf } from '../../renderer/dialogs/describe.ts';

const near = (a, b, within = 1e-9) => assert.ok(Math.abs(a - b) <= within, `${a} is not ${b}`);

test('a model with no place is drawn without distortion, however far it reaches', () => {
  const [lng, lat] = placeToMap([900, 900], true);
  near((lng * Math.PI) / 180, mercatorY(lat));
  mapToPlace([lng, lat], true).forEach((km) => near(km, 900));
});

test('lines and extents stay in one piece across 180', () => {
  const line = [
    [179.5, 0],
    [-179.5, 0],
  ] as const;
  near(lengthKm(line, false), 111.32, 0.01);
  assert.deepEqual(mapExtentOf(line, false), [179.5, 0, 180.5, 0]);
});

test('a view of another copy of the world is moved to the model, and a view of all of it is cut', () => {
  const view = { extent: [-182, -20, -178, -16], width: 400, height: 420, mercator: true } as const;
  assert.deepEqual(nearModel(view, 179), { ...view, extent: [178, -20, 182, -16] });
  const world = nearModel({ ...view, extent: [-180, -80, 180, 80], width: 360 }, 10);
  assert.deepEqual([world.extent[0], world.extent[2], world.width], [-50, 70, 120]);
  assert.equal(nearModel(view, 0), undefined);
});

test('a view is exactly the middle ninth of its surroundings', () => {
  const view = { extent: [10, 58, 16, 63], width: 900, height: 700, mercator: true } as const;
  const around = surroundings(view, 80);
  pixelAt(around, [10, 63]).forEach((pixel) => near(pixel, 80));
  pixelAt(around, [16, 58]).forEach((pixel) => near(pixel, 160));
});

test('contours lie at their value, and stop at the edge and at missing data', () => {
  const grid = { extent: [-50, -40, 50, 40], width: 1000, height: 800, mercator: false } as const;
  const values = Float32Array.from({ length: 800_000 }, (_, i) => {
    const [x, y] = placeAt(grid, (i % 1000) + 0.5, Math.floor(i / 1000) + 0.5);
    return x > 30 ? NaN : Math.hypot(x, y);
  });
  const lines = contourLines({ ...grid, values }, [10, 45]);
  assert.deepEqual(new Set(lines.map(({ value }) => value)), new Set([10, 45]));
  for (const { value, places } of lines) for (const place of places) near(Math.hypot(...place), value, 0.01);
});

test('dip sides and rakes are named by Aki and Richards', () => {
  const northward = [
    [179.9, 10],
    [-179.9, 12],
  ] as const;
  assert.deepEqual([sideOf(northward, 'right', false), sideOf(northward, 'left', false)], ['east', 'west']);
  assert.equal(
    sideOf(
      [
        [0, 0],
        [-5, -5],
      ],
      'right',
      true,
    ),
    'north-west',
  );
  assert.deepEqual([0, 90, -180, 270].map(senseOf), ['Left-lateral', 'Reverse', 'Right-lateral', 'Normal']);
});
