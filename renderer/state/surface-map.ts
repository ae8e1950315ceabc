/** The window always shows the surface, but a study in local kilometres with points asks only for those points. */
import { isMediumField } from '../../solver/base/fields.ts';
import { host } from '../host/index.ts';
import { editStudy, study, studyNumber } from './study.ts';

/** Whether the study might leave the surface out. Only the service can tell whether it has a place on Earth. */
export function mayLackSurface(): boolean {
  const { points, model, origin, exports } = study.peek();
  const mapped = exports.some(
    (spec) => spec.kind === 'map' && !spec.depthKm && !spec.fields?.every(({ name }) => isMediumField(name)),
  );
  return !!points && !model && !origin && !mapped;
}

/** Adds the map that such a study writes when it has no points, so that the command line solves on the same mesh. */
export async function askForSurface(): Promise<void> {
  const number = studyNumber.peek();
  while (studyNumber.peek() === number && mayLackSurface()) {
    const asked = study.peek();
    // The solve says what is wrong with a study that cannot be read.
    const overview = await host.request('prepare', { study: asked }).catch(() => undefined);
    if (study.peek() !== asked) continue;
    if (!overview || overview.origin) return;
    editStudy('add the surface map', ({ exports }) => {
      let path = 'displacement.nc';
      for (let n = 2; exports.some((spec) => spec.path.endsWith(path)); n++) path = `displacement-${n}.nc`;
      exports.push({ kind: 'map', path });
    });
  }
}
