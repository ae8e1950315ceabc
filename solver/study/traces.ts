import type { Warning } from '../base/message.ts';
import { readTraces } from '../formats/traces/read-traces.ts';
import type { TraceLayer } from './overview.ts';
import { cachedRead } from './read-cache.ts';
import type { Study } from './study.ts';

/** The lines of each of a study's map layers, hidden or not. */
export function traceLayers({ traces: layers }: Study): Promise<TraceLayer<Warning>[]> {
  return Promise.all(
    layers.map(async ({ name, file }, index) => {
      const read = await cachedRead('traces', [file], () => readTraces(file.path, file.options));
      return { index, name: name ?? read.name, lines: read.traces, warnings: read.warnings };
    }),
  );
}
