/** The map's settings as a study file holds them. A part that cannot be read falls back to its default. */
import type { Signal } from '@preact/signals';
import * as z from 'zod/mini';
import { fieldNames, type FieldSpec } from '../../solver/base/fields.ts';
import { roundedTo } from '../../solver/base/number-text.ts';
import type { Study } from '../../solver/study/study.ts';
import { fitMap, fitRequest, viewport } from './view.ts';
import * as view from './view.ts';

// The content policy forbids the compiled parsers that zod would try.
z.config({ jitless: true });

/** Absent if it is refused. */
export const lenient = <T extends z.ZodMiniType>(schema: T): z.ZodMiniCatch<z.ZodMiniOptional<T>> =>
  z.catch(z.optional(schema), undefined as never);
export const positive = z.number().check(z.positive());
export const between = (min: number, max: number): z.ZodMiniNumber => z.number().check(z.minimum(min), z.maximum(max));
export const interval = z.readonly(z.tuple([z.number(), z.number()]).check(z.refine(([min, max]) => min < max)));

const savedMap = z.object({
  field: lenient(
    z.looseObject({ name: z.string().check(z.refine((name) => (fieldNames as string[]).includes(name))) }),
  ),
  depthKm: lenient(z.number().check(z.minimum(0))),
  range: lenient(interval),
  contourStep: lenient(positive),
  arrowKeyM: lenient(positive),
  opacity: lenient(between(0, 1)),
  layers: lenient(z.record(z.string(), z.boolean())),
  extent: lenient(z.tuple([z.number(), z.number(), z.number(), z.number()])),
});

const kept = new Map<string, { get(): unknown; restore(saved: unknown): void }>();
let lastRestored: Study['view'];

/** Saves a setting of another view with the study. `read` is given whatever a file holds there, or nothing. */
export function keepInView<T>(key: string, setting: Signal<T>, read: (saved: unknown) => T): void {
  const restore = (saved: unknown): void => void (setting.value = read(saved));
  kept.set(key, { get: () => setting.peek(), restore });
  // A view that loads on demand comes after its study.
  if (lastRestored?.[key] !== undefined) restore(lastRestored[key]);
}

export function withView(study: Study): Study {
  // Until the map has moved to where it was sent, it shows the whole world or the last study.
  const extent = fitRequest.peek()?.target ?? viewport.peek()?.extent;
  const map = {
    field: view.shownField.peek(),
    depthKm: view.depthKm.peek(),
    range: view.fixedRange.peek(),
    contourStep: view.contourStep.peek(),
    arrowKeyM: view.arrowKeyM.peek(),
    opacity: view.opacity.peek(),
    layers: view.layers.peek(),
    extent: extent === 'study' ? undefined : extent?.map((edge) => roundedTo(edge, 5)),
  };
  const others = Object.fromEntries([...kept].map(([key, { get }]) => [key, get()]));
  return { ...study, view: JSON.parse(JSON.stringify({ ...study.view, ...others, map })) };
}

const savedDifferences = z.object({
  map: lenient(z.object({ field: z.object({ compare: z.literal('difference') }) })),
  volume: lenient(z.object({ difference: z.literal(true) })),
  analysis: lenient(z.looseObject({})),
});

/** A view that shows a difference and does not say of which kind is from version 0.1.0, which had only the vector's. */
function withKindOfDifference(saved: Study['view']): Study['view'] {
  const { map, volume, analysis } = savedDifferences.safeParse(saved).data ?? {};
  return map || volume ? { ...saved, analysis: { vectorDifference: true, ...analysis } } : saved;
}

export function restoreView(study: Study): void {
  const map = savedMap.safeParse(study.view?.map).data ?? {};
  view.shownField.value = (map.field as FieldSpec | undefined) ?? { name: 'magnitude' };
  view.depthKm.value = map.depthKm ?? 0;
  view.fixedRange.value = map.range;
  view.contourStep.value = map.contourStep;
  view.arrowKeyM.value = map.arrowKeyM;
  view.opacity.value = map.opacity ?? view.DEFAULT_OPACITY;
  view.layers.value = { ...view.DEFAULT_LAYERS, ...map.layers };
  lastRestored = withKindOfDifference(study.view);
  for (const [key, { restore }] of kept) restore(lastRestored?.[key]);
  fitMap(map.extent ?? 'study', 0);
}
