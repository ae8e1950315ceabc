import { basename } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import type { FieldSettings, FieldSpec } from '../base/fields.ts';
import { expectedError, type ExpectedError, type NoEstimate } from '../study/expected-error.ts';
import { checksum, companionChecksums } from '../study/inputs.ts';
import { fieldsOf } from '../study/outputs.ts';
import type { PreparedStudy } from '../study/prepare.ts';
import { stampOf } from '../study/read-cache.ts';
import type { SolvedStudy } from '../study/run.ts';
import { mediumFiles, type Export, type InputFile } from '../study/study.ts';

export const PROGRAM = `Slipfield ${manifest.version}`;

/**
 * Names without their folders, which are nobody else's business. A file that has changed since it was read gets no
 * checksum: that would vouch for content which played no part.
 */
async function describeFile({ stamps }: PreparedStudy, { path, options }: InputFile): Promise<object> {
  const [sha256, companions] = [await checksum(path), await companionChecksums(path)];
  if (stamps.get(path) !== (await stampOf([{ path }])))
    return { file: basename(path), changedSinceSolve: true, options };
  return { file: basename(path), sha256, ...(companions.length && { companions }), options };
}

const NO_ESTIMATE: Record<NoEstimate, string> = {
  rough: 'the mesh was not refined for this export',
  unknown: 'the solver gave no estimate',
};

function errorText({ displacement, stress, beyondKm }: ExpectedError): string {
  const beyond = `beyond ${Number(beyondKm.toPrecision(3))} km from a fault`;
  const none = (what: string, why: NoEstimate): string =>
    `none${displacement && stress ? ` for ${what}` : ''}: ${NO_ESTIMATE[why]}`;
  const parts: string[] = [];
  if (typeof displacement === 'string') parts.push(none('displacement', displacement));
  else if (displacement) parts.push(`${displacement.maxM.toPrecision(2)} m of displacement, ${beyond}`);
  if (typeof stress === 'string') parts.push(none('stress', stress));
  else if (stress) {
    const percent = stress.share === undefined ? undefined : Number((100 * stress.share).toPrecision(2));
    const share = percent === undefined ? '' : `, and ${percent}% of the local stress at 95% of places`;
    parts.push(`${Number(stress.maxMPa.toPrecision(2))} MPa of stress${share}, ${beyond}`);
  }
  return parts.join('; ') || 'none: these fields are not solved for';
}

function settingsUsed({ name, look, wavelengthM, receiver, friction, regionalStress }: FieldSpec): FieldSettings {
  if (name === 'los') return { look };
  if (name === 'fringes') return { look, wavelengthM };
  if (name === 'coulomb') return { receiver, friction };
  if (name === 'shear' || name === 'normal') return { receiver };
  return name.startsWith('optimal') ? { regionalStress, friction } : {};
}

/** What made a file, for its metadata. */
export async function provenanceOf(solved: SolvedStudy, spec: Export): Promise<Record<string, string>> {
  const { study, overview, frame } = solved.prepared;
  const describe = (file: InputFile): Promise<object> => describeFile(solved.prepared, file);
  const sources = study.sources
    .filter(({ disabled }) => !disabled)
    .map(async (source) => (source.kind === 'file' ? { ...source, ...(await describe(source.file)) } : source));
  const files = await Promise.all(mediumFiles(study).map(describe));
  const settings = fieldsOf(study, spec)
    .map(settingsUsed)
    .filter((used) => Object.keys(used).length);
  return {
    software: PROGRAM,
    ...(study.name && { study: study.name }),
    ...(study.model && { model: JSON.stringify(await describe(study.model)) }),
    sources: JSON.stringify(await Promise.all(sources)),
    medium: JSON.stringify({ name: overview.medium.name, ...(files.length ? { files } : study.medium) }),
    frame: frame.description,
    accuracy: JSON.stringify(study.accuracy),
    error_estimate: errorText(await expectedError(solved, spec)),
    ...(settings.length && { field_settings: [...new Set(settings.map((used) => JSON.stringify(used)))].join(' ') }),
  };
}
