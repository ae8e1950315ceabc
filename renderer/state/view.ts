/** What the user is looking at. It is saved with the study, but takes no part in undo. */
import { batch, signal } from '@preact/signals';
import type { Extent, Interval } from '../../solver/base/extent.ts';
import type { FieldSpec } from '../../solver/base/fields.ts';

export type Tab = 'map' | 'volume';

export const tab = signal<Tab>('map');
export const shownField = signal<FieldSpec>({ name: 'magnitude' });
export const depthKm = signal(0);

/** Each of these is absent while it follows the field. */
export const fixedRange = signal<Interval>();
export const contourStep = signal<number>();
/** The displacement that the arrow in the key stands for. */
export const arrowKeyM = signal<number>();

export const DEFAULT_OPACITY = 0.9;
export const opacity = signal(DEFAULT_OPACITY);

export const DEFAULT_LAYERS = {
  arrows: true,
  contours: false,
  outlines: true,
  slip: false,
  traces: true,
  graticule: true,
};
export const layers = signal(DEFAULT_LAYERS);

/** Never saved: opening somebody's study must not reach the network. */
export const onlineTiles = signal(false);

/** The user has left the start page for an empty map. */
export const started = signal(false);

/** Colours the map by a field, at a depth. */
export function showField(field: FieldSpec, atDepthKm = 0): void {
  const { name, compare } = shownField.peek();
  batch(() => {
    if (field.name !== name || field.compare !== compare) fixedRange.value = contourStep.value = undefined;
    if (field.compare !== compare) arrowKeyM.value = undefined;
    shownField.value = field;
    depthKm.value = atDepthKm;
  });
}

/** The places in view, and their size in CSS pixels, as of the last time the map came to rest. */
export const viewport = signal<{ extent: Extent; width: number; height: number }>();

export const fitRequest = signal<{ target: Extent | 'study'; padding: number }>();

/** Moves the map to show an extent of places, or the whole study, once any edit under way has been taken in. */
export const fitMap = (target: Extent | 'study', padding = 40): void => void (fitRequest.value = { target, padding });
