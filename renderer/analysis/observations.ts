/** The study's observations beside the model, and how they are scaled for the map. */
import { computed } from '@preact/signals';
import { rangeOf } from '../../solver/base/extent.ts';
import { formatLength, formatNumber } from '../../solver/base/number-text.ts';
import type { GnssResidual, LineOfSightResidual, Misfit } from '../../solver/fields/misfit.ts';
import type { ObservationComparison } from '../../solver/results/observed.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { autoRange, roundUp } from '../colour/range.ts';
import { host } from '../host/index.ts';
import { fieldLegend } from '../map/field-data.ts';
import { display, PART_NAMES, type Part } from '../state/analysis-display.ts';
import { liveAnswer, steady } from '../state/live-answer.ts';
import { result, stale } from '../state/solve.ts';
import { study } from '../state/study.ts';
import { dark } from '../state/theme.ts';
import { shownField } from '../state/view.ts';
import type { Fact } from '../ui/layout.tsx';

/** An out-of-date solution also holds the observations as they were, so it is not compared. */
export const comparisons = liveAnswer(
  () => study.value.observations.length > 0 && result.value?.final && !stale.value,
  () => host.request('observations', {}),
);

export const comparisonAt = (index: number): ObservationComparison | undefined => comparisons.answer.value?.[index];

export type ComparedRow = GnssResidual | LineOfSightResidual;

/** East, north and up for a station; one value for a line of sight. */
export function valuesM(row: ComparedRow, part: Part): readonly number[] {
  if ('losM' in row) return [{ observed: row.losM, modelled: row.modelledM, residual: row.residualM }[part]];
  return { observed: row.offsetM, modelled: row.modelledM, residual: row.residualM }[part];
}

const shownIndices = steady(() =>
  study.value.observations.flatMap(({ file }, index) => (display.value.hiddenFiles.includes(file.path) ? [] : [index])),
);
const shownSets = computed(() => shownIndices.value.flatMap((index) => comparisonAt(index)?.model ?? []));

export const stations = computed(() => shownSets.value.flatMap((set) => (set.kind === 'gnss' ? set.rows : [])));
export const sightings = computed(() => shownSets.value.flatMap((set) => (set.kind === 'los' ? set.rows : [])));

export const hasVertical = computed(() => stations.value.some(({ offsetM }) => Number.isFinite(offsetM[2])));
export const vertical = computed(() => hasVertical.value && display.value.vertical);

/** The arrow of a station, toward the right and the top of the map. NaN where that part was not measured. */
export function arrowM(station: GnssResidual, part: Part): [number, number] {
  const [east, north, up] = valuesM(station, part);
  return vertical.value ? [0, Number.isFinite(station.offsetM[2]) ? up : NaN] : [east, north];
}

/** Left to itself, a round length that most of the arrows stay under, and none passes more than eight times. */
export const arrowKeyM = computed(() => {
  const lengths = stations.value
    .filter(({ used }) => used)
    .flatMap((station) => display.value.arrows.map((part) => Math.hypot(...arrowM(station, part))));
  const sorted = Float64Array.from(lengths.filter((length) => length > 0)).sort();
  const [typical = 1, longest = 1] = [sorted[Math.floor(0.85 * sorted.length)], sorted.at(-1)];
  return display.value.arrowKeyM ?? roundUp(Math.max(0.6 * typical, longest / 8));
});

export const dotPart = computed(() => display.value.dots);

/** Observed and modelled values share one scale, which is the map's own while it shows a line of sight. */
export const dotLegend = steady((): LegendSpec | undefined => {
  if (!sightings.value.length) return undefined;
  const part = dotPart.value;
  const of = (which: Part): Float32Array => Float32Array.from(sightings.value, (row) => valuesM(row, which)[0]);
  const onMap =
    part !== 'residual' && shownField.value.name === 'los' && !shownField.value.compare && fieldLegend.value;
  const [min, max] = onMap
    ? [onMap.scale.min, onMap.scale.max]
    : autoRange(of(part === 'residual' ? part : 'observed'), 'diverging', 0.01);
  const scale = { palette: 'diverging', dark: dark.value, min, max } as const;
  return { title: `${PART_NAMES[part]} line of sight, dots`, unit: 'm', scale, extremes: rangeOf(of(part)) };
});

const formatPercent = (share: number): string => `${(100 * share).toFixed(1).replace('-', '−')}%`;

export function misfitFacts({ rmsM, varianceReduction, correlation, chiSquaredPerValue }: Misfit): Fact[] {
  const text = (value: number | undefined, format: (value: number) => string): string | undefined =>
    value === undefined ? undefined : format(value);
  return [
    ['Rms residual', text(rmsM, formatLength)],
    ['Variance reduction', text(varianceReduction, formatPercent)],
    ['Correlation', text(correlation, (value) => value.toFixed(3))],
    ['χ² per value', text(chiSquaredPerValue, formatNumber)],
  ];
}
