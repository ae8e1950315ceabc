import { stampOf } from './read-cache.ts';
import { mediumFiles, type Study } from './study.ts';

/** The same for two studies that pose the same elastic problem at the same accuracy, from files that are unchanged. */
export async function problemKeyOf(study: Study): Promise<string> {
  const active = study.sources.filter(({ disabled }) => !disabled);
  const files = [...active.flatMap((source) => (source.kind === 'file' ? [source.file] : [])), ...mediumFiles(study)];
  const stamp = await stampOf(study.model ? [study.model, ...files] : files);
  const matters = (key: string, value: unknown): unknown =>
    ['name', 'disabled', 'file', 'moreFiles'].includes(key) ? undefined : value;
  const ordered = (part: object): unknown => Object.entries(JSON.parse(JSON.stringify(part, matters)) as object).sort();
  return JSON.stringify([stamp, [...active, study.medium, study.accuracy, study.origin ?? {}].map(ordered)]);
}
