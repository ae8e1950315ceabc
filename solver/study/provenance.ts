import { basename } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import type { FieldSettings, FieldSpec } from '../fields/field.ts';
import { checksum } from './inputs.ts';
import { fieldsOf } from './outputs.ts';
import type { SolvedStudy } from './run.ts';
import { mediumFiles, type Export, type InputFile } from './study.ts';
import { isResolved } from './targets.ts';

export const PROGRAM = `Slipfield ${manifest.version}`;

/** Names without their folders, which are nobody else's business. */
async function describeFile({ path, options }: InputFile): Promise<object> {
  return { file: basename(path), sha256: await checksum(path), options };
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
  const { max, beyond } = solved.solution.report.errorEstimate;
  const estimate = `${max.toPrecision(2)} m of displacement, beyond ${Number(beyond.toPrecision(3))} km from a fault`;
  const sources = study.sources
    .filter(({ disabled }) => !disabled)
    .map(async (source) => (source.kind === 'file' ? { ...source, ...(await describeFile(source.file)) } : source));
  const files = await Promise.all(mediumFiles(study).map(describeFile));
  const settings = fieldsOf(study, spec)
    .map(settingsUsed)
    .filter((used) => Object.keys(used).length);
  return {
    software: PROGRAM,
    ...(study.name && { study: study.name }),
    ...(study.model && { model: JSON.stringify(await describeFile(study.model)) }),
    sources: JSON.stringify(await Promise.all(sources)),
    medium: JSON.stringify({ name: overview.medium.name, ...(files.length ? { files } : study.medium) }),
    frame: frame.description,
    accuracy: JSON.stringify(study.accuracy),
    error_estimate: isResolved(solved.prepared, spec) ? estimate : 'none: the mesh was not refined for this export',
    ...(settings.length && { field_settings: [...new Set(settings.map((used) => JSON.stringify(used)))].join(' ') }),
  };
}
