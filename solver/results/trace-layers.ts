import type { Place } from '../base/extent.ts';
import type { Message } from '../base/message.ts';
import { cachedRead } from '../files/read-cache.ts';
import { readTraces } from '../formats/traces/read-traces.ts';
import type { Study } from '../study/study.ts';

export interface TraceLayer<Text = string> {
  /** Its place in the study's traces. */
  index: number;
  name: string;
  lines: { name: string; points: Place[]; attributes: Record<string, string> }[];
  warnings: Text[];
}

/** The lines of each of a study's map layers, hidden or not. */
export function traceLayers({ traces: layers }: Study): Promise<TraceLayer<Message>[]> {
  return Promise.all(
    layers.map(async ({ name, file }, index) => {
      const read = await cachedRead('traces', [file], () => readTraces(file.path, file.options));
      return { index, name: name ?? read.name, lines: read.traces, warnings: read.warnings };
    }),
  );
}
