/** The medium of a study: which it is, its moduli in the study's frame, and how much of the slip it covers. */
import type { Dislocation, Moduli } from '../amr/index.ts';
import { wrapLongitude } from '../base/angles.ts';
import type { Place } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import { about, type Message } from '../base/message.ts';
import { circlesGlobe } from '../earth/column-locator.ts';
import { mediumCoverage } from '../earth/coverage.ts';
import { outlineOf } from '../earth/describe-medium.ts';
import type { Frame } from '../earth/frame.ts';
import { stackMedia } from '../earth/medium-stack.ts';
import { moduliTable } from '../earth/medium-table.ts';
import { uniformMedium, type Medium } from '../earth/medium.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import { stampOf } from '../files/input-file.ts';
import { cached, cachedRead } from '../files/read-cache.ts';
import { filesOfMedium, mediumFiles } from './inputs.ts';
import type { MediumOverview } from './overview.ts';
import { mediaOf, type Study } from './study.ts';

export interface ChosenMedia {
  /** The top one, and then its backgrounds. */
  media: Medium[];
  from: MediumOverview['from'];
}

export async function chooseMedia(study: Study, models: SlipModel[]): Promise<ChosenMedia> {
  const choice = study.medium;
  if (choice.kind === 'uniform') return { media: [uniformMedium(choice.lambdaGPa, choice.muGPa)], from: 'uniform' };
  if (choice.kind === 'auto') {
    const own = models.find(({ medium }) => medium)?.medium;
    return own ? { media: [own], from: 'source' } : { media: [uniformMedium()], from: 'uniform' };
  }
  const { readMedium } = await import('../formats/media/read-medium.ts');
  const media: Medium[] = [];
  for (const each of mediaOf(study)) {
    const files = filesOfMedium(each);
    const read = (): Promise<Medium> =>
      readMedium(
        files.map(({ path }) => path),
        each.file.options ?? {},
      );
    media.push(await cachedRead(media.length ? 'background' : 'medium', files, read));
  }
  return { media, from: 'file' };
}

export async function moduliOf(study: Study, { media, from }: ChosenMedia, frame: Frame): Promise<Moduli> {
  if (!frame.origin && media.some((medium) => medium.kind === 'grid' && medium.columns.coordinates === 'geographic')) {
    const reason = 'The medium has a place on Earth, but the source is in local kilometres.';
    throw new InputError(`${reason} Give its origin.`, { setting: 'origin' });
  }
  const place = async (): Promise<Moduli> => moduliTable(stackMedia(media, frame), frame);
  if (from !== 'file') return place();
  const parts = mediaOf(study).map((each) => filesOfMedium(each).length);
  return cached('moduli', `${await stampOf(mediumFiles(study))} ${parts} ${frame.description}`, place);
}

export function mediumOverview(
  { media, from }: ChosenMedia,
  frame: Frame,
  dislocations: readonly Dislocation[],
): MediumOverview<Message> {
  const [top] = media;
  const stacked = media.length > 1;
  const coverage = dislocations.length ? mediumCoverage(media, frame, dislocations) : undefined;
  const own = media.flatMap(({ name, warnings }) =>
    warnings.map((warning) => (stacked ? about(name, warning) : warning)),
  );
  const overview: MediumOverview<Message> = {
    name: media.map(({ name }) => name).join(' over '),
    from,
    parts: stacked ? media.map(({ name }, n) => ({ name, coverage: coverage?.shares[n] })) : undefined,
    warnings: [...own, ...(coverage?.warnings ?? [])],
  };
  const global = top.kind === 'grid' && circlesGlobe(top.columns);
  if (stacked && !global && coverage?.shares[0] === 0)
    overview.warnings.push({
      cause: `${top.name} covers none of the slip. Check that it is the right medium for these faults.`,
    });
  if (top.kind !== 'grid') return overview;
  if (global) return { ...overview, coverage: coverage?.fraction };
  const edge = outlineOf(top.columns);
  const middle = edge.reduce((sum, [lon]) => sum + lon, 0) / edge.length;
  const turn = wrapLongitude(middle, frame.origin?.[0]) - middle;
  const place = ([x, y]: Place): Place => (top.columns.coordinates === 'local' ? frame.toLonLat(y, x) : [x + turn, y]);
  return { ...overview, outline: edge.map(place), coverage: coverage?.fraction };
}
