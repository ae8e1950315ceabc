import assert from 'node:assert/strict';
import { test } from 'node:test';
import { resolveCrs, utmEpsg } from '../../solver/earth/crs.ts';
import { frameAround, geographicFrame, tensorToEnu, vectorFromEnu, vectorToEnu } from '../../solver/earth/frame.ts';
import { InputError } from '../../solver/base/input-error.ts';
import { close } from './samples.ts';

/** Lengths on the frame over those on WGS 84, northward and eastward, and the angle between the two. */
function distortion(frame, lon, lat) {
  const step = 1e-4;
  const w = 1 - 0.00669437999 * Math.sin((lat * Math.PI) / 180) ** 2;
  const arc = (6378.137 * 2 * step * Math.PI) / 180;
  const across = (dLon, dLat) =>
    frame.toLocal(lon + dLon, lat + dLat).map((km, i) => km - frame.toLocal(lon - dLon, lat - dLat)[i]);
  const [north, east] = [across(0, step), across(step, 0)];
  return [
    Math.hypot(...north) / ((arc * (1 - 0.00669437999)) / w ** 1.5),
    Math.hypot(...east) / ((arc * Math.cos((lat * Math.PI) / 180)) / Math.sqrt(w)),
    (north[0] * east[0] + north[1] * east[1]) / Math.hypot(...north) / Math.hypot(...east),
  ];
}

test('the frame is conformal and turns back, across 180 and at the poles', () => {
  for (const origin of [
    [-116, 34],
    [179.9, -40],
    [359, 0],
    [10, 89.9],
    [0, 90],
    [77, -90],
  ] as const) {
    const frame = geographicFrame(origin);
    close(frame.toLocal(...origin), [0, 0]);
    for (const [north, east] of [
      [30, 40],
      [-200, 150],
      [5, -300],
    ]) {
      const [lon, lat] = frame.toLonLat(north, east);
      close(frame.toLocal(lon, lat), [north, east], 1e-6);
      close(frame.toLocal(lon - 360, lat), [north, east], 1e-6);
      const scale = 1 + (north ** 2 + east ** 2) / (4 * 6371 ** 2);
      close(distortion(frame, lon, lat), [scale, scale, 0], 1e-5);
    }
  }
  assert.ok(geographicFrame([179.9, 0]).toLonLat(0, 100)[0] > 180, 'longitudes run on');
});

test('the scale is true to 0.25% along a 1,500 km rupture', () => {
  const line = Array.from({ length: 51 }, (_, i) => [95, 2 + (13.56 * i) / 50]);
  const frame = frameAround(line);
  for (const [lon, lat] of line) close(distortion(frame, lon, lat)[0], 1, 0.0025);
});

test('meridians lean toward the pole, and vectors and tensors turn with them', () => {
  close(geographicFrame([0, 60]).trueNorthDeg(2, 60), -2 * Math.sin(Math.PI / 3), 1e-3);
  close(geographicFrame([0, -60]).trueNorthDeg(2, -60), 2 * Math.sin(Math.PI / 3), 1e-3);
  close(vectorToEnu([0, 1, 2], 90), [0, 1, -2]);
  close(vectorToEnu(vectorFromEnu([1, 2, 3], 17), 17), [1, 2, 3]);
  const outer = ([a, b, c]) => [a * a, b * b, c * c, a * b, a * c, b * c];
  close(tensorToEnu(outer([1, -2, 3]), 25), outer(vectorToEnu([1, -2, 3], 25)));
});

test('NAD27 is shifted, by code and by .prj alike', async () => {
  const prj =
    'PROJCS["NAD_1927_UTM_Zone_11N",GEOGCS["GCS_North_American_1927",DATUM["D_North_American_1927",SPHEROID["Clarke_1866",6378206.4,294.9786982]],' +
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],' +
    'PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-117.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';
  // From gdaltransform.
  for (const name of ['EPSG:26711', 'urn:ogc:def:crs:EPSG::26711', prj, '+proj=utm +zone=11 +datum=NAD27'])
    close((await resolveCrs(name)).toLonLat(566940, 3828373), [-116.270856, 34.596772], 3e-5);
  close((await resolveCrs(2229)).metresPerUnit, 0.3048006, 1e-7);
  assert.deepEqual([utmEpsg([243.7, 34]), utmEpsg([179, -40])], [32611, 32760]);
  for (const name of ['EPSG:99', 'EPSG:4978', 'somewhere', '', '+proj=nothing', 'constructor'])
    await assert.rejects(resolveCrs(name), InputError, name);
});
