/** The profile that is open, and the section below it. */
import { computed } from '@preact/signals';
import { rangeOf } from '../../solver/base/extent.ts';
import type { FieldSpec } from '../../solver/base/fields.ts';
import { rounded } from '../../solver/base/number-text.ts';
import { colourRangeOf, fieldLegendOf } from '../colour/field-palette.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { host } from '../host/index.ts';
import { display } from '../state/analysis-display.ts';
import { liveAnswer, steady } from '../state/live-answer.ts';
import { isDifference, offeredSpec, withSettings } from '../state/offered-fields.ts';
import { result } from '../state/solve.ts';
import { study } from '../state/study.ts';
import { dark, themeValue } from '../state/theme.ts';
import { viewError } from '../state/view-error.tsx';
import { shownField } from '../state/view.ts';

const PROFILE_POINTS = 1001;
const SECTION_SIZE = [400, 180] as const;

export const openLine = steady(() => {
  const { drawer } = display.value;
  return drawer?.kind === 'profile' ? study.value.profiles[drawer.index] : undefined;
});

export const profileFields = steady((): FieldSpec[] => {
  const own = (['east', 'north', 'up', 'los'] as const).flatMap((name) => withSettings({ name }) ?? []);
  return result.value?.hasUniform ? [...own, ...own.map((field) => ({ ...field, compare: 'uniform' as const }))] : own;
});

export const profile = liveAnswer(
  () => openLine.value && { fields: profileFields.value, from: openLine.value.from, to: openLine.value.to },
  async (question) => ({ ...question, samples: await host.request('profile', { ...question, count: PROFILE_POINTS }) }),
);

export const profileError = viewError(() => {
  const drawn = profile.answer.value;
  return drawn && { kind: 'profile', fields: drawn.fields, line: { from: drawn.from, to: drawn.to } };
}, 'all of this line');

export interface Curve {
  name: string;
  colour: string;
  metres: Float32Array;
  /** Of the uniform half-space. */
  dashed?: boolean;
}

const axesChoice = computed(() => display.value.profileAxes);

export const curves = computed((): Curve[] => {
  if (!profile.answer.value) return [];
  const { fields, samples } = profile.answer.value;
  const ORDER = ['east', 'north', 'up', 'los'];
  const compass = fields.map(({ name, compare }, index): Curve => {
    const order = ORDER.indexOf(name);
    const colour = themeValue(`series-${order + 1}`);
    return { name: ['East', 'North', 'Up', 'LOS'][order], colour, metres: samples.values[index], dashed: !!compare };
  });
  if (axesChoice.value === 'compass') return compass;
  return [
    { ...compass[0], name: 'Along', metres: samples.alongM },
    { ...compass[1], name: 'To the left', metres: samples.acrossM },
    ...compass.slice(2).filter(({ dashed }) => !dashed),
  ];
});

/** It shows the difference from the half-space while the map does. */
export const sectionField = steady(() => offeredSpec(display.value.sectionField, isDifference(shownField.value)));

export const sectionDepthKm = computed(
  () => openLine.value?.maxDepthKm ?? rounded(result.value?.overview.box?.depthKm[1] ?? 30, 2),
);

export const section = liveAnswer(
  () =>
    openLine.value && {
      fields: [sectionField.value],
      from: openLine.value.from,
      to: openLine.value.to,
      maxDepthKm: sectionDepthKm.value,
      // While a solve goes on, each sample holds it up.
      size: result.value?.final ? SECTION_SIZE : ([SECTION_SIZE[0] / 4, SECTION_SIZE[1] / 4] as const),
    },
  async (question) => ({ ...question, samples: await host.request('section', question) }),
);

export const sectionError = viewError(() => {
  if (!section.answer.value) return undefined;
  const { fields, from, to, maxDepthKm } = section.answer.value;
  return { kind: 'section', fields, line: { from, to, maxDepthKm } };
}, 'this section');

const fixedRange = computed(() => display.value.sectionRange);

export const sectionLegend = computed((): LegendSpec | undefined => {
  if (!section.answer.value) return undefined;
  const { fields, samples } = section.answer.value;
  const [[info], [values]] = [samples.fields, samples.values];
  return fieldLegendOf(info, fixedRange.value ?? colourRangeOf(fields[0], info, values), dark.value, rangeOf(values));
});
