/** What the user is looking at. It is saved with the study, but takes no part in undo. */
import { batch, signal } from '@preact/signals';
import type { FieldSpec } from '../../solver/fields/field.ts';
import type { Range } from '../colour/range.ts';

export type Tab = 'map' | 'volume';

export const tab = signal<Tab>('map');
export const shownField = signal<FieldSpec>({ name: 'magnitude' });
export const depthKm = signal(0);
/** Absent while the range follows the field. */
export const fixedRange = signal<Range>();
export const opacity = signal(0.9);

export const DEFAULT_LAYERS = {
  arrows: true,
  contours: false,
  patches: true,
  traces: true,
  graticule: true,
  online: false,
};
export const layers = signal(DEFAULT_LAYERS);

/** Colours the map by a field, at a depth. */
export function showField(field: FieldSpec, atDepthKm = 0): void {
  const { name, compare } = shownField.peek();
  batch(() => {
    if (field.name !== name || field.compare !== compare) fixedRange.value = undefined;
    shownField.value = field;
    depthKm.value = atDepthKm;
  });
}
