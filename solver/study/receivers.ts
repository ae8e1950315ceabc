import type { Message } from '../base/message.ts';
import { meanPoint } from '../base/vector.ts';
import type { Frame } from '../earth/frame.ts';
import { slips, type PlacedPatch } from '../earth/patch.ts';
import { placeModel, withOrigin, type PlacedModel } from '../earth/place.ts';
import { emptySites, setSite, type Sites } from '../fields/sites.ts';
import { stationAtKm } from '../fields/stations.ts';
import { readFaults } from '../formats/slip/read-slip-model.ts';
import { cachedRead } from './read-cache.ts';
import { originOf, type Study } from './study.ts';

/** Faults on which the stress change is resolved. */
export interface Receivers {
  name: string;
  patches: PlacedPatch[];
  /** Each patch's place in its file, from 1. */
  numbers: number[];
  /** In place of each patch's own. */
  rakeDeg?: number;
  /** The middle of each patch's buried part. */
  sites: Sites;
  warnings: Message[];
}

function receiversOn(
  { model: { name }, patches: inFile }: PlacedModel,
  chosen: (patch: PlacedPatch) => boolean,
  rakeDeg: number | undefined,
  frame: Frame,
): Receivers {
  const all = inFile.filter(chosen);
  const numbers = inFile.flatMap((patch, i) => (chosen(patch) && patch.buried.length ? [i + 1] : []));
  const patches = numbers.map((number) => inFile[number - 1]);
  const sites = emptySites(patches.length);
  patches.forEach(({ buried }, i) => {
    const [x, y, z] = meanPoint(buried);
    setSite(sites, i, stationAtKm(frame, x, y), z);
  });
  const warnings: Message[] = [];
  if (patches.length < all.length) {
    warnings.push({
      cause: `${name}: ${all.length - patches.length} receivers have no area below the ground and are left out.`,
    });
  }
  if (rakeDeg === undefined && patches.length && patches.every(({ patch }) => !slips(patch) && patch.rakeDeg === 0)) {
    warnings.push({
      cause: `${name}: every receiver has rake 0, left-lateral. If the file gives none, set one.`,
      setting: 'receiverRake',
    });
  }
  return { name, patches, numbers, rakeDeg, sites, warnings };
}

/** The rows without slip of each Coulomb file among the sources, then each receiver file. */
export async function prepareReceivers(study: Study, sources: PlacedModel[], frame: Frame): Promise<Receivers[]> {
  const idle = ({ patch }: PlacedPatch): boolean => !slips(patch);
  const sets = sources
    .filter(({ model, patches }) => model.coulomb && patches.some(idle))
    .map((source) => receiversOn(source, idle, study.coulomb.receiverRakeDeg, frame));
  for (const { name, file, rakeDeg = study.coulomb.receiverRakeDeg } of study.coulomb.receiverFaults) {
    const model = withOrigin(
      await cachedRead('faults', [file], () => readFaults(file.path, file.options)),
      originOf(study),
    );
    sets.push(receiversOn(placeModel({ ...model, name: name ?? model.name }, frame), () => true, rakeDeg, frame));
  }
  return sets;
}
