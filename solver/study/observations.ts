import type { Solution } from '../amr/index.ts';
import { DISPLACEMENT } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { Warning } from '../base/message.ts';
import { wrapLongitude } from '../earth/crs.ts';
import type { Frame } from '../earth/frame.ts';
import type { Observations } from '../earth/observations.ts';
import { evaluate } from '../fields/evaluate.ts';
import { compareWithModel, type Comparison } from '../fields/misfit.ts';
import type { Sites } from '../fields/sites.ts';
import { sitesAt } from '../fields/stations.ts';
import { cachedRead } from './read-cache.ts';
import type { SolvedStudy } from './run.ts';
import type { Study } from './study.ts';

export interface PlacedObservations {
  name: string;
  /** With longitudes within 180 degrees of the origin. */
  data: Observations;
  sites: Sites;
}

export interface ObservationComparison<Text = string> {
  /** Its place in the study's observations. */
  index: number;
  name: string;
  model: Comparison;
  /** Once the uniform half-space has been solved. */
  uniform?: Comparison;
  warnings: Text[];
}

export async function prepareObservations(study: Study, frame: Frame): Promise<PlacedObservations[]> {
  const sets: PlacedObservations[] = [];
  for (const { name, file } of study.observations) {
    const { origin } = frame;
    if (!origin)
      throw new InputError('Observations need a model with an origin.', { file: file.path, setting: 'origin' });
    const { readObservations } = await import('../formats/observations/read-observations.ts');
    const read = await cachedRead('observations', [file], () => readObservations(file.path, file.options ?? {}));
    const rows = read.rows.map((row) => ({ ...row, lon: wrapLongitude(row.lon, origin[0]) }));
    const places = rows.map(({ lon, lat }) => [lon, lat] as const);
    sets.push({ name: name ?? read.name, data: { ...read, rows } as Observations, sites: sitesAt(frame, places) });
  }
  return sets;
}

export function compareObservations({ prepared, solution, uniform }: SolvedStudy): ObservationComparison<Warning>[] {
  return prepared.observations.map(({ name, data, sites }, index) => {
    const against = (solved: Solution): Comparison => {
      const enu = evaluate({ moduli: prepared.moduli, solution: solved }, DISPLACEMENT, sites);
      return compareWithModel(
        data,
        Float64Array.from({ length: 3 * data.rows.length }, (_, at) => enu[at % 3][Math.floor(at / 3)]),
      );
    };
    const model = against(solution);
    const outside = data.rows.filter(({ used }) => used).length - model.misfit.rows;
    const note = `${outside} rows lie too far from the source to be modelled, and are left out of the misfit.`;
    return {
      index,
      name,
      model,
      uniform: uniform && against(uniform),
      warnings: [...data.warnings, ...(outside ? [{ cause: note }] : [])],
    };
  });
}
