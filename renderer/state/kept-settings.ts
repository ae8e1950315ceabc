import { signal, type ReadonlySignal } from '@preact/signals';
import * as z from 'zod/mini';
import { keepInView } from './saved-view.ts';

/**
 * Display settings that are saved with the study, and the function that changes some of them. Each schema must give a
 * default for whatever it refuses, as `z.catch` and `lenient` do, so that one bad value in a file loses no other.
 */
export function keptSettings<Shape extends z.core.$ZodShape, Settings = z.output<z.ZodMiniObject<Shape>>>(
  key: string,
  shape: Shape,
): [ReadonlySignal<Settings>, (change: Partial<Settings>) => void] {
  const read = (saved: unknown): Settings => z.object(shape).parse({ ...(saved as object) }) as Settings;
  const settings = signal(read({}));
  keepInView(key, settings, read);
  return [settings, (change) => void (settings.value = { ...settings.peek(), ...change })];
}
