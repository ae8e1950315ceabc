/** Asks the service for the shown field wherever the map is, coarsely first and then at the screen's own pixels. */
import { computed, effect, signal, untracked } from '@preact/signals';
import { rangeOf, type Interval } from '../../solver/base/extent.ts';
import { isDerivative, isMediumField, type FieldInfo, type FieldSpec } from '../../solver/base/fields.ts';
import { formatNumber } from '../../solver/base/number-text.ts';
import type { Samples } from '../../solver/results/sample-fields.ts';
import { colourRangeOf, fieldLegendOf } from '../colour/field-palette.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { host, isPassing } from '../host/index.ts';
import { isLocal, modelVersion, overview } from '../state/model.ts';
import { result, solutionVersion } from '../state/solve.ts';
import { study } from '../state/study.ts';
import { dark } from '../state/theme.ts';
import { depthKm, fixedRange, shownField, tab, viewport } from '../state/view.ts';
import { messageOf } from '../ui/text.ts';
import { coarsen, nearModel, surroundings, type ViewGrid, type MapRaster } from './grid.ts';
import { mapExtentOf } from './places.ts';

/** A field at a depth, as one solution or one medium has it. */
interface FieldSlice {
  spec: FieldSpec;
  depthKm: number;
  info: FieldInfo;
  /** From the whole earthquake, so that colours stay as they are while the map moves. */
  range: Interval;
}

export interface DrawnField extends FieldSlice {
  detail: MapRaster;
  /** What a drag brings into view. Its middle ninth is `detail`. */
  around?: MapRaster;
}

export const drawnField = signal<DrawnField>();
export const fieldError = signal<string>();
export const sampling = signal(false);

const MOST_PIXELS = 2_000_000;
const WHOLE_SIZE = 200;
export const AROUND_SIZE = 80;

/** 0 when the shown field cannot be had. */
const fieldVersion = computed(() => {
  if (isMediumField(shownField.value.name) && !shownField.value.compare) {
    return overview.value?.origin || isLocal.value ? modelVersion.value : 0;
  }
  // The half-space is solved last.
  return shownField.value.compare && !result.value?.hasUniform ? 0 : solutionVersion.value;
});

/** The part of the view in which the model can be drawn, in CSS pixels. */
export const viewGrid = computed((): ViewGrid | undefined => {
  const centreLon = (overview.value ?? result.value?.overview)?.origin?.lon ?? 0;
  return viewport.value && nearModel({ ...viewport.value, mercator: !isLocal.value }, centreLon);
});

function sample(spec: FieldSpec, depth: number, grid: ViewGrid, signal: AbortSignal): Promise<Samples> {
  const raster = { ...grid, fields: [spec], depthKm: depth };
  return isMediumField(spec.name) && !spec.compare
    ? host.request('mediumRaster', { study: study.peek(), raster }, signal)
    : host.request('raster', raster, signal);
}

async function sampleWhole(spec: FieldSpec, depth: number, view: ViewGrid, signal: AbortSignal): Promise<FieldSlice> {
  const model = isMediumField(spec.name) ? overview.peek() : result.peek()?.overview;
  const outline = isMediumField(spec.name) ? model?.medium.outline : undefined;
  const extent = outline ? mapExtentOf(outline, isLocal.peek()) : (model?.extent ?? view.extent);
  const grid = { extent, width: WHOLE_SIZE, height: WHOLE_SIZE, mercator: false };
  const { fields, values } = await sample(spec, depth, grid, signal);
  return { spec, depthKm: depth, info: fields[0], range: colourRangeOf(spec, fields[0], values[0]) };
}

/** One drawing of the field. */
interface FieldRequest {
  version: number;
  /** The field and its depth. */
  subjectKey: string;
  view: ViewGrid;
  /** Of a mesh on the way. Each sample holds the solve up, so these are drawn coarsely. */
  partial: boolean;
  request: AbortController;
}

let whole: { key: string; subject: FieldSlice } | undefined;

async function draw({ version, subjectKey, view, partial, request: { signal } }: FieldRequest): Promise<void> {
  const [spec, depth] = [shownField.peek(), depthKm.peek()];
  const take = async (grid: ViewGrid): Promise<MapRaster> => ({
    ...grid,
    values: (await sample(spec, depth, grid, signal)).values[0],
  });
  const key = `${version} ${subjectKey}`;
  if (whole?.key !== key || partial) {
    // Asked together, since a solve pauses only briefly for them.
    const [subject, detail] = await Promise.all([sampleWhole(spec, depth, view, signal), take(coarsen(view, 4))]);
    whole = { key, subject };
    drawnField.value = { ...subject, detail };
  }
  if (partial) return;
  const { subject } = whole;
  const finest = Math.max(1 / devicePixelRatio, Math.sqrt((view.width * view.height) / MOST_PIXELS));
  const detail = await take(coarsen(view, isDerivative(spec.name) ? 2 * finest : finest));
  drawnField.value = { ...subject, detail };
  const wide = surroundings(view, AROUND_SIZE);
  if (wide) drawnField.value = { ...subject, detail, around: await take(wide) };
}

export function followField(): void {
  let last: FieldRequest | undefined;
  effect(() => {
    const [version, view, underWay] = [fieldVersion.value, viewGrid.value, sampling.value];
    const subjectKey = JSON.stringify([shownField.value, depthKm.value]);
    if (!version || !view) {
      last?.request.abort();
      drawnField.value = fieldError.value = whole = last = undefined;
      sampling.value = false;
      return;
    }
    const samePicture = last?.subjectKey === subjectKey && last.view === view;
    // A request that missed one mesh is answered from the next. Replacing it each time could leave the map empty.
    if (tab.value !== 'map' || (samePicture && (last!.version === version || (last!.partial && underWay)))) return;
    last?.request.abort();
    const partial = !isMediumField(shownField.value.name) && !result.peek()?.final;
    const job = (last = { version, subjectKey, view, partial, request: new AbortController() });
    fieldError.value = undefined;
    sampling.value = true;
    untracked(() => draw(job))
      .catch((error) => {
        if (isPassing(error)) return;
        drawnField.value = whole = undefined;
        fieldError.value = messageOf(error);
      })
      .finally(() => last === job && (sampling.value = false));
  });
}

export const fieldLegend = computed((): LegendSpec | undefined => {
  if (!drawnField.value) return undefined;
  const { spec, info, range, detail, depthKm: depth } = drawnField.value;
  const isShown = spec.name === shownField.value.name && spec.compare === shownField.value.compare;
  const title = /^(east|north|up)$/.test(info.name) ? `${info.label}ward displacement` : info.label;
  const extremes = info.scale === 'cyclic' ? undefined : rangeOf(detail.values);
  const legend = fieldLegendOf(info, (isShown && fixedRange.value) || range, dark.value, extremes);
  return { ...legend, title: depth ? `${title} at ${formatNumber(depth)} km` : title };
});
