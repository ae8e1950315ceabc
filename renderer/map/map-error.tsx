/** How far to trust the field on the map. */
import type { JSX } from 'preact';
import type { Place } from '../../solver/base/extent.ts';
import { formatKm } from '../../solver/base/number-text.ts';
import type { ExpectedError } from '../../solver/results/expected-error.ts';
import { isLocal } from '../state/model.ts';
import { ensureSolved } from '../state/solve.ts';
import { editStudy } from '../state/study.ts';
import { ErrorNote, viewError } from '../state/view-error.tsx';
import { describeExpected, isRough } from '../ui/describe-error.ts';
import { drawnField } from './field-data.ts';
import { lengthKm } from './places.ts';

function describe(expected: ExpectedError): string {
  const text = describeExpected(expected, 'this field at this depth');
  if (!text || !expected.reach || isRough(expected)) return text;
  return `${text} Less accurate over ${formatKm(expected.reach.radiusKm, 2)} from the source.`;
}

export const mapError = viewError(
  () => drawnField.value && { kind: 'map', fields: [drawnField.value.spec], depthKm: drawnField.value.depthKm },
  describe,
);

/** Whether the value drawn at a place is outside what the error estimate covers. */
export function isRoughAt(place: Place): boolean {
  const expected = mapError.current();
  if (!expected?.displacement && !expected?.stress) return false;
  const { reach } = expected;
  return isRough(expected) || (!!reach && lengthKm([reach.centre, place], isLocal.value) > reach.radiusKm);
}

function refine(): void {
  const { depthKm } = drawnField.peek()!;
  editStudy(`refine at ${depthKm} km`, ({ stressDepthsKm }) => {
    if (!stressDepthsKm.includes(depthKm)) stressDepthsKm.push(depthKm);
  });
  void ensureSolved();
}

export const MapErrorNote = (): JSX.Element => (
  <ErrorNote of={mapError} remedy={{ label: 'Refine here', run: refine }} />
);
