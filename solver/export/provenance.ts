import type { FieldSettings } from '../base/field-settings.ts';
import { needOf, type FieldSpec } from '../base/fields.ts';
import { rounded } from '../base/number-text.ts';
import { inputRecord } from '../files/checksums.ts';
import { stampOf, type InputFile } from '../files/input-file.ts';
import { expectedError, type ExpectedError, type NoEstimate } from '../results/expected-error.ts';
import { sourceFiles } from '../sources/kinds.ts';
import { mediumFiles } from '../study/inputs.ts';
import { fieldsOf } from '../study/outputs.ts';
import type { PreparedStudy } from '../study/prepared.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import { activeSources, type Export } from '../study/study.ts';
import manifest from '../../package.json' with { type: 'json' };

export const PROGRAM = `Slipfield ${manifest.version}`;

/** A file that has changed since it was read gets no checksum: that would vouch for content which played no part. */
async function describeFile({ stamps }: PreparedStudy, file: InputFile): Promise<object> {
  const record = await inputRecord(file);
  const changed = stamps.get(file.path) !== (await stampOf([{ path: file.path }]));
  return changed ? { file: record.file, changedSinceSolve: true, options: file.options } : record;
}

const NO_ESTIMATE: Record<NoEstimate, string> = {
  rough: 'the mesh was not refined for this export',
  unknown: 'the solver gave no estimate',
};

function errorText({ displacement, stress, beyondKm }: ExpectedError): string {
  const beyond = `beyond ${rounded(beyondKm, 3)} km from a fault`;
  const none = (what: string, why: NoEstimate): string =>
    `none${displacement && stress ? ` for ${what}` : ''}: ${NO_ESTIMATE[why]}`;
  const parts: string[] = [];
  if (typeof displacement === 'string') parts.push(none('displacement', displacement));
  else if (displacement) parts.push(`${displacement.maxM.toPrecision(2)} m of displacement, ${beyond}`);
  if (typeof stress === 'string') parts.push(none('stress', stress));
  else if (stress) {
    const percent = stress.share === undefined ? undefined : rounded(100 * stress.share, 2);
    const share = percent === undefined ? '' : `, and ${percent}% of the local stress at 95% of places`;
    parts.push(`${rounded(stress.maxMPa, 2)} MPa of stress${share}, ${beyond}`);
  }
  return parts.join('; ') || 'none: these fields are not solved for';
}

function settingsUsed({ name, look, wavelengthM, receiver, friction, regionalStress }: FieldSpec): FieldSettings {
  const need = needOf(name);
  if (need === 'look') return name === 'fringes' ? { look, wavelengthM } : { look };
  if (need === 'receiver') return name === 'coulomb' ? { receiver, friction } : { receiver };
  return need ? { regionalStress, friction } : {};
}

/** What made a file, for its metadata. */
export async function provenanceOf(solved: SolvedStudy, spec: Export): Promise<Record<string, string>> {
  const { study, overview, frame } = solved.prepared;
  const describe = (file: InputFile): Promise<object> => describeFile(solved.prepared, file);
  const sources = activeSources(study).map(async (source): Promise<object> =>
    Object.assign({}, source, ...(await Promise.all(sourceFiles(source).map(describe)))),
  );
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
