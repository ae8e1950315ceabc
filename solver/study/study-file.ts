import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../base/input-error.ts';
import { MIB } from '../base/units.ts';
import { writeWholeFile } from '../files/write.ts';
import { decodeText } from '../formats/text/decode.ts';
import { readInputBytes } from '../formats/text/file.ts';
import { parseJson } from '../formats/text/json.ts';
import { inputFiles, withChecksums } from './inputs.ts';
import { STUDY_VERSION, studySchema } from './schema.ts';
import { studyText } from './study-text.ts';
import type { Study } from './study.ts';

const MAX_STUDY_BYTES = 100 * MIB;
const ISSUES_SHOWN = 5;

function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const where = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return where ? `${where.slice(1)}: ${message}` : message;
}

/** Checks a study that has come from JSON, and fills in its defaults. */
export function parseStudy(json: unknown, file?: string): Study {
  const { format, version } = Object(json) as { format?: unknown; version?: unknown };
  if (format !== 'slipfield-study') {
    throw new InputError('This is not a Slipfield study: it lacks "format": "slipfield-study".', { file });
  }
  if (typeof version === 'number' && version > STUDY_VERSION) {
    const reason = `A newer Slipfield saved this study, in format ${version}; this one reads up to ${STUDY_VERSION}.`;
    throw new InputError(`${reason} Update Slipfield to open it.`, { file });
  }
  const parsed = studySchema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.slice(0, ISSUES_SHOWN).map(describeIssue).join('\n'), { file });
}

export async function openStudy(path: string): Promise<Study> {
  const text = decodeText(await readInputBytes(path, MAX_STUDY_BYTES), path);
  const study = parseStudy(parseJson(text, path), path);
  for (const file of inputFiles(study)) file.path = resolve(dirname(path), file.path.replaceAll('\\', '/'));
  return study;
}

/** Writes the whole study or nothing, and returns it with its checksums. */
export async function saveStudy(path: string, study: Study): Promise<Study> {
  const saved = await withChecksums(parseStudy(study));
  await writeWholeFile(path, studyText(saved, path));
  return saved;
}
