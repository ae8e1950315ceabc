/** Says what a file is, for `slipfield inspect` and for the window's import dialog. */
import type { ReadOptions } from '../base/input-error.ts';
import { placedCause, type Wording } from '../base/message.ts';
import { detect, FILE_KINDS, type FileKind } from '../formats/detect.ts';
import { choiceOption } from '../formats/text/numbers.ts';
import type { Inspection } from './inspection.ts';

export interface InspectSettings {
  /** What the user says the file is. It overrides the option `kind`, which overrides the content. */
  kind?: FileKind;
  /** Describe faults that have no slip as they are, and do not ask for any. */
  geometryOnly?: boolean;
  /** The other parts of one medium, such as a stack of slices. */
  morePaths?: string[];
  wording?: Wording;
}

export async function inspectFile(
  path: string,
  options: ReadOptions = {},
  settings: InspectSettings = {},
): Promise<Inspection> {
  const { wording = placedCause } = settings;
  const kind =
    settings.kind ??
    choiceOption(options, 'kind', Object.keys(FILE_KINDS) as FileKind[], { file: path }) ??
    (await detect(path, options));
  if (kind !== 'slip') {
    const described = await (await import('./describers.ts')).DESCRIBERS[kind](path, options, settings.morePaths);
    return { ...described, warnings: described.warnings.map(wording) };
  }
  const [{ readFaults, readSlipModel }, { describeSlip }] = await Promise.all([
    import('../formats/slip/read-slip-model.ts'),
    import('./describe-slip.ts'),
  ]);
  return describeSlip(await (settings.geometryOnly ? readFaults : readSlipModel)(path, options), wording);
}
