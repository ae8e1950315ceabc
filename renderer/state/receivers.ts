/** Coulomb stress on receiver faults. */
import { computed } from '@preact/signals';
import { rangeOf } from '../../solver/base/extent.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { autoRange } from '../colour/range.ts';
import { host } from '../host/index.ts';
import { display } from './analysis-display.ts';
import { liveAnswer } from './live-answer.ts';
import { dark } from './theme.ts';
import { viewError } from './view-error.tsx';

export const receiverSets = liveAnswer(
  () => true,
  () => host.request('receivers', {}),
);

export const receivers = computed(() =>
  (receiverSets.answer.value ?? []).flatMap(({ name, patches }) => patches.map((patch) => ({ ...patch, name }))),
);
export type Receiver = (typeof receivers.value)[number];

const NONE: Receiver[] = [];
const shown = computed(() => display.value.receivers);
export const shownReceivers = computed(() =>
  shown.value && receivers.value.length
    ? receivers.value.filter(({ coulombMPa }) => Number.isFinite(coulombMPa))
    : NONE,
);

export const receiverError = viewError(() => receivers.value.length > 0 && { kind: 'receivers' }, 'these receivers');

/** For a picture that may show them. */
export const receiverCaption = async (): Promise<string> =>
  shownReceivers.peek().length ? `Receiver faults. ${await receiverError.caption()}` : '';

export const receiverLegend = computed((): LegendSpec | undefined => {
  if (!shownReceivers.value.length) return undefined;
  const values = Float32Array.from(shownReceivers.value, ({ coulombMPa }) => coulombMPa);
  const [min, max] = autoRange(values, 'diverging', 0.1);
  const scale = { palette: 'diverging', dark: dark.value, min, max } as const;
  return { title: 'Coulomb stress on receivers', unit: 'MPa', scale, extremes: rangeOf(values) };
});
