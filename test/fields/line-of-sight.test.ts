import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lookVector, satelliteWavelengthsM, type Look } from '../../solver/base/field-settings.ts';
import { formulaOf } from '../../solver/fields/formulas.ts';
import { assertNear } from '../support/studies.ts';

const los = (look: Look, ...enu: number[]) => formulaOf({ name: 'los', look })(Float64Array.from(enu));
const [ascending, descending] = [-12, -168].map((headingDeg) => ({ headingDeg, incidenceDeg: 30 }));

test('uplift is toward every satellite', () => {
  for (const look of [ascending, descending]) assertNear(los(look, 0, 0, 1), Math.sqrt(3) / 2, 1e-12);
});

test('motion to the east is away from an ascending satellite and toward a descending one, unless it looks left', () => {
  const size = 0.5 * Math.cos((12 * Math.PI) / 180);
  assertNear(los(ascending, 1, 0, 0), -size, 1e-12);
  assertNear(los(descending, 1, 0, 0), size, 1e-12);
  assertNear(los({ ...ascending, side: 'left' }, 1, 0, 0), size, 1e-12);
  assert.ok(los(ascending, 0, 1, 0) < 0 && los(descending, 0, 1, 0) < 0);
});

test('a look vector of any length means the same as its heading and incidence', () => {
  const [east, north, up] = lookVector(descending).map((part) => 7 * part);
  assertNear(los({ east, north, up }, 0.3, -0.8, 0.1), los(descending, 0.3, -0.8, 0.1), 1e-12);
});

test('there is one fringe for each half wavelength', () => {
  const wavelengthM = satelliteWavelengthsM['sentinel-1'];
  assertNear(wavelengthM, 0.05547, 1e-5);
  const phase = formulaOf({ name: 'fringes', look: { east: 0, north: 0, up: 1 }, wavelengthM });
  for (const fringes of [-3, 0, 11]) {
    assertNear(phase(Float64Array.of(0, 0, (wavelengthM * (fringes + 0.25)) / 2)), Math.PI / 2, 1e-9);
  }
});
