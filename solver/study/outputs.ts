/** Which files a study leads to, and which fields go into each. */
import { extname, normalize } from 'node:path';
import { satelliteWavelengthsM } from '../base/field-settings.ts';
import { DISPLACEMENT, fieldsNamed, STRESS, type FieldSpec } from '../base/fields.ts';
import type { PreparedStudy } from './prepared.ts';
import type { Export, Study, Subject } from './study.ts';

/** Fills in the study's settings where a field has none of its own. */
export function completeField({ coulomb, insar }: Study, field: FieldSpec): FieldSpec {
  return {
    ...field,
    look: field.look ?? insar?.look,
    wavelengthM: field.wavelengthM ?? insar?.wavelengthM ?? satelliteWavelengthsM['sentinel-1'],
    receiver: field.receiver ?? coulomb.receiver,
    friction: field.friction ?? coulomb.friction,
    regionalStress: field.regionalStress ?? coulomb.regionalStress,
  };
}

export function coulombFields({ coulomb: { receiver, regionalStress } }: Study): FieldSpec[] {
  return [
    ...(receiver ? fieldsNamed('coulomb', 'shear', 'normal') : []),
    ...(regionalStress ? fieldsNamed('optimal_coulomb', 'optimal_strike', 'optimal_dip', 'optimal_rake') : []),
  ];
}

const DIFFERENCE = DISPLACEMENT.map((field): FieldSpec => ({ ...field, compare: 'difference' }));

function defaultFields(study: Study, kind: Export['kind']): FieldSpec[] {
  const observable = [...(study.insar ? fieldsNamed('los') : []), ...(study.compareUniform ? DIFFERENCE : [])];
  const coulomb = coulombFields(study).filter(({ name }) => name !== 'shear' && name !== 'normal');
  switch (kind) {
    case 'points':
      return [...DISPLACEMENT, ...STRESS, ...coulomb, ...observable];
    case 'profile':
      return [...DISPLACEMENT, ...observable];
    case 'section':
      return [...coulombFields(study), ...DISPLACEMENT, ...STRESS, ...fieldsNamed('mu')];
    case 'volume':
    case 'mesh':
      return [...DISPLACEMENT, ...fieldsNamed('j2', 'mu')];
    case 'map':
      return DISPLACEMENT;
    default:
      return [];
  }
}

export function fieldsOf(study: Study, spec: Subject): FieldSpec[] {
  const fields = ('fields' in spec && spec.fields) || defaultFields(study, spec.kind);
  return fields.map((field) => completeField(study, field));
}

/** The files that follow from the study's settings, and then its own exports, which replace any of the same name. */
export function outputsOf({ study, frame, receivers }: PreparedStudy): Export[] {
  // A GeoTIFF needs a place on Earth.
  const grid = frame.origin ? 'tif' : 'nc';
  const map = (name: string, fields: FieldSpec[], depthKm?: number): Export => ({
    kind: 'map',
    path: `${name}.${grid}`,
    fields,
    depthKm,
  });
  const usual: (Export | false | undefined)[] = [
    study.points && { kind: 'points', path: 'points.csv' },
    (frame.origin !== undefined || !study.points) && map('displacement', DISPLACEMENT),
    study.insar && map('insar', fieldsNamed('los', 'fringes')),
    study.compareUniform && map('difference', DIFFERENCE),
    ...study.stressDepthsKm.map((km) => map(`stress-${km}km`, [...coulombFields(study), ...STRESS], km)),
    receivers.length > 0 && { kind: 'receivers', path: 'receivers.csv' },
    ...study.observations.map((_, index): Export => ({
      kind: 'observations',
      path: `observations-${index + 1}.csv`,
      index,
    })),
    ...study.profiles.flatMap((line, index): (Export | false)[] => [
      { kind: 'profile', path: `profile-${index + 1}.csv`, line },
      line.maxDepthKm !== undefined && { kind: 'section', path: `section-${index + 1}.csv`, line },
    ]),
  ];
  const byPath = new Map(usual.filter((spec) => !!spec).map((spec) => [spec.path, spec]));
  for (const { path } of study.exports) byPath.delete(normalize(path));
  return [...byPath.values(), ...study.exports];
}

export const wantsUniform = (prepared: PreparedStudy): boolean =>
  outputsOf(prepared).some((spec) => fieldsOf(prepared.study, spec).some(({ compare }) => compare));

export const extensionOf = ({ path }: Export): string => extname(path).toLowerCase();

export const GRID_EXTENSIONS = ['.tif', '.tiff', '.nc', '.grd', '.csv'];
