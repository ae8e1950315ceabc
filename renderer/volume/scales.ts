/** The colours and levels of the 3-D view, as they follow from its samples and settings. */
import { computed } from '@preact/signals';
import { clamp, rangeOf } from '../../solver/base/extent.ts';
import { isDerivative } from '../../solver/base/fields.ts';
import { rounded } from '../../solver/base/number-text.ts';
import { fieldLegendOf, paletteOf } from '../colour/field-palette.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { autoRange, roundDown } from '../colour/range.ts';
import type { ColourScale } from '../colour/scales.ts';
import { slipLegendOf } from '../colour/slip.ts';
import { steady } from '../state/live-answer.ts';
import { receiverLegend } from '../state/receivers.ts';
import { dark } from '../state/theme.ts';
import { overlap, sidesKm } from './block.ts';
import { block, groundMotion, mesh, model, volume } from './samples.ts';
import { settings } from './settings.ts';

const spread = computed(() => {
  if (!volume.answer.value) return undefined;
  const { values, info, spec } = volume.answer.value;
  // Stress has no bound at a fault's edge, and its peaks would leave all else without colour.
  const range = autoRange(values, paletteOf(info), isDerivative(spec.name) ? 0.02 : 0.005);
  return { info, range, extremes: rangeOf(values) };
});

export const fieldLegend = steady((): LegendSpec | undefined => {
  if (!spread.value) return undefined;
  const { info, range, extremes } = spread.value;
  return fieldLegendOf(info, settings.value.range ?? range, dark.value, extremes);
});

/** One value, or a pair of opposite sign for a signed field. */
export const isoValues = steady((): number[] => {
  if (!fieldLegend.value) return [];
  const { palette, min, max } = fieldLegend.value.scale;
  const { isoShare } = settings.value;
  const size = palette === 'diverging' ? isoShare * Math.max(-min, max) : min + isoShare * (max - min);
  return (palette === 'diverging' ? [size, -size] : [size]).map((value) => rounded(value, 3));
});

export const patches = computed(() => model.value?.sources.flatMap((source) => source.patches) ?? []);
const slipLegend = computed(() => slipLegendOf(patches.value));

export const fieldShown = computed(() =>
  (['volume', 'slices', 'isosurface', 'ground'] as const).some((layer) => settings.value[layer]),
);

/** Not in the palette of the field, or else of the mesh. */
export const slipScale = steady((): ColourScale => {
  const taken = fieldShown.value ? fieldLegend.value?.scale.palette : meshScale.value?.palette;
  const palette = taken === 'sequential' ? 'magnitude' : 'sequential';
  return { ...slipLegend.value.scale, palette, dark: dark.value };
});

const peakMotionM = computed(() =>
  Math.max(0, ...(groundMotion.answer.value ?? []).flatMap(({ values }) => rangeOf(values).map(Math.abs))),
);

/** Left to itself, the largest motion is about a twentieth of the block's width. */
export const groundExaggeration = computed(() => {
  const fitting = block.value && peakMotionM.value && roundDown((70 * sidesKm(block.value)[0]) / peakMotionM.value);
  return settings.value.groundExaggeration ?? (fitting || 1);
});

export const meshInSight = computed(() => mesh.answer.value?.filter((box) => block.value && overlap(box, block.value)));

const MOST_BLOCKS = 1500;

export const meshLevels = steady(() => {
  const levels = meshInSight.value?.map(({ level }) => level).sort((a, b) => b - a);
  if (!levels?.length) return undefined;
  const [finest, coarsest] = [levels[0], levels[levels.length - 1]];
  const fitting = Math.max(finest - 4, (levels[MOST_BLOCKS] ?? -1) + 1);
  return { finest, coarsest, from: clamp(settings.value.coarsestLevel ?? fitting, coarsest, finest) };
});

export const meshScale = steady((): ColourScale | undefined => {
  if (!meshLevels.value) return undefined;
  const { from, finest } = meshLevels.value;
  return { palette: 'sequential', dark: dark.value, min: from, max: Math.max(finest, from + 1) };
});

export const legends = computed((): LegendSpec[] => {
  const shown = settings.value;
  return [
    fieldShown.value && fieldLegend.value,
    shown.faults && patches.value.length > 0 && { ...slipLegend.value, scale: slipScale.value },
    shown.faults && receiverLegend.value,
    !shown.slices && meshScale.value && { title: 'Mesh level', unit: '', scale: meshScale.value },
  ].filter((legend) => !!legend);
});
