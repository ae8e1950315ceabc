import { describeField } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { Setting } from '../base/message.ts';
import type { OnProgress } from '../base/progress.ts';
import { checkSettings } from '../fields/formulas.ts';
import { explainWriteError } from '../files/write.ts';
import { lineBetween } from '../results/profiles.ts';
import { refuseToReplaceInput } from '../study/inputs.ts';
import { mapGrid } from '../study/map-grid.ts';
import { extensionOf, fieldsOf, GRID_EXTENSIONS } from '../study/outputs.ts';
import type { PreparedStudy } from '../study/prepared.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { Export, ExportOf } from '../study/study.ts';
import { writeMap, writeSection } from './grids.ts';
import { writeObservations, writePoints, writeProfile, writeReceivers } from './tables.ts';

const MAX_SAMPLES = 20_000_000;

interface ExportKind<Spec> {
  extensions: string[];
  write(solved: SolvedStudy, spec: Spec, onProgress?: OnProgress): Promise<void>;
}

const vtk = (): Promise<typeof import('./vtk.ts')> => import('./vtk.ts');

const KINDS: { [Kind in Export['kind']]: ExportKind<ExportOf<Kind>> } = {
  map: { extensions: GRID_EXTENSIONS, write: writeMap },
  section: { extensions: GRID_EXTENSIONS, write: writeSection },
  points: { extensions: ['.csv'], write: writePoints },
  profile: { extensions: ['.csv'], write: writeProfile },
  receivers: { extensions: ['.csv'], write: writeReceivers },
  observations: { extensions: ['.csv'], write: writeObservations },
  volume: { extensions: ['.vti'], write: async (solved, spec) => (await vtk()).writeVolume(solved, spec) },
  mesh: { extensions: ['.vthb'], write: async (...args) => (await vtk()).writeMesh(...args) },
  faults: { extensions: ['.vtp'], write: async (solved, spec) => (await vtk()).writeFaults(solved, spec) },
};

/** Finds what can be wrong with an export before the solve, so that no solve is wasted on it. */
export async function checkExport(prepared: PreparedStudy, spec: Export): Promise<void> {
  const refuse = (reason: string, setting?: Setting): never => {
    throw new InputError(reason, { file: spec.path, setting });
  };
  const { extensions } = KINDS[spec.kind];
  if (!extensions.includes(extensionOf(spec))) {
    refuse(`The name of this ${spec.kind} export must end in ${extensions.join(' or ')}.`);
  }
  await refuseToReplaceInput(prepared.study, spec.path);
  const fields = fieldsOf(prepared.study, spec);
  fields.forEach(checkSettings);
  const names = fields.map((field) => describeField(field).name);
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice) refuse(`The field ${twice} is there twice. Export each to a file of its own.`);

  if (spec.kind === 'map') await mapGrid(prepared, spec);
  if (spec.kind === 'volume') (await vtk()).volumeOf(prepared, spec);
  if (spec.kind === 'profile' || spec.kind === 'section') {
    lineBetween(prepared.frame, spec.line.from, spec.line.to);
    const samples = spec.kind === 'profile' ? spec.count : spec.size && spec.size[0] * spec.size[1];
    if (samples && samples > MAX_SAMPLES)
      refuse(`A ${spec.kind} may have at most ${MAX_SAMPLES / 1e6} million samples.`);
  }
  if (spec.kind === 'section' && prepared.model?.problem.dim === 2) refuse('A 2-D model has no vertical section.');
  if (spec.kind === 'points' && !spec.file && !prepared.points) refuse('There are no points to export.', 'points');
  if (spec.kind === 'receivers' && !prepared.receivers.length)
    refuse('There are no receiver faults.', 'receiverFaults');
  if (spec.kind === 'observations' && spec.index >= prepared.observations.length) {
    refuse(`The study has no observations with index ${spec.index}.`);
  }
}

/** Writes the whole file or nothing. */
export async function writeExport(solved: SolvedStudy, spec: Export, onProgress?: OnProgress): Promise<void> {
  await checkExport(solved.prepared, spec);
  const kind: ExportKind<Export> = KINDS[spec.kind];
  await kind.write(solved, spec, onProgress).catch(explainWriteError(spec.path));
}
