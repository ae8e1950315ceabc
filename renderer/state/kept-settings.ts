import { signal, type ReadonlySignal } from '@preact/signals';
import type * as z from 'zod/mini';
import { keepInView } from './saved-view.ts';

/**
 * Display settings that are saved with the study, and the function that changes some of them. One that a file lacks,
 * or holds in a form that its schema refuses, takes its default.
 */
export function keptSettings<Settings extends object>(
  key: string,
  defaults: Settings,
  schemas: { [Name in keyof Settings]-?: z.ZodMiniType<Settings[Name]> },
): [ReadonlySignal<Settings>, (change: Partial<Settings>) => void] {
  const settings = signal(defaults);
  keepInView(key, settings, (saved) => {
    const read = { ...defaults };
    for (const name in schemas) {
      read[name] = schemas[name].safeParse((saved as Settings | undefined)?.[name]).data ?? defaults[name];
    }
    return read;
  });
  return [settings, (change) => void (settings.value = { ...settings.peek(), ...change })];
}
