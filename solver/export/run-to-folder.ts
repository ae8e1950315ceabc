import { access, constants } from 'node:fs/promises';
import { dirname, isAbsolute, join, normalize, sep } from 'node:path';
import { InputError } from '../base/input-error.ts';
import type { Message, Wording } from '../base/message.ts';
import type { OnProgress, Progress } from '../base/progress.ts';
import { requireDislocations } from '../earth/place.ts';
import { explainWriteError, isSameFile, makeFolder, writeWholeFile } from '../files/write.ts';
import { rm } from '../formats/held-files.ts';
import { expectedError } from '../results/expected-error.ts';
import { checkInputs, inputFiles, withChecksums } from '../study/inputs.ts';
import { outputsOf } from '../study/outputs.ts';
import { prepareStudy } from '../study/prepare.ts';
import type { PreparedStudy } from '../study/prepared.ts';
import { disposeSolved, runStudy, type RunOptions } from '../study/run.ts';
import { readableJson, studyText } from '../study/study-text.ts';
import { copyOf, withoutIdleParts, type Export, type Study } from '../study/study.ts';
import { checkExport, writeExport } from './export.ts';
import { summarise, type Summary } from './summary.ts';

export interface RunSummary extends Summary {
  /** Relative to the folder. */
  files: string[];
  /** Those whose strain or stress the mesh was not refined for. No error estimate covers it. */
  filesWithRoughStress: string[];
  secondsByStep: { read: number; solve: number; write: number };
  /** Of the whole process. */
  peakMemoryBytes: number;
}

export interface FolderOptions extends RunOptions {
  /** The file that the study came from, which is never written. */
  studyPath?: string;
  onPrepared?: (prepared: PreparedStudy) => void;
  onWrite?: OnProgress<Progress & { file: string }>;
  /** For the warnings in summary.json. */
  wording?: Wording;
}

const RECORD = 'run.slipfield.json';

/** A missing input stops the run. A changed one is worth a warning. */
async function changedInputs(study: Study, saved: boolean): Promise<Message[]> {
  const problems = await checkInputs(study);
  const missing = problems.filter(({ problem }) => problem === 'missing').map(({ path }) => path);
  if (missing.length) {
    const cause = missing.map((path) => `${path}: There is no such file.`).join('\n');
    if (!saved) throw new InputError(cause);
    throw new InputError(`${cause}\nIf the inputs have moved, name their folder.`, { setting: 'locate' });
  }
  return problems.map(({ path }) => ({ cause: `${path} has changed since the study was saved.` }));
}

/** A study may come from anyone, so its exports stay within the folder that the user named. */
function placedIn(folder: string, outputs: Export[]): Export[] {
  const names = outputs.map(({ path }) => normalize(path));
  return outputs.map((spec, i) => {
    if (isAbsolute(names[i]) || names[i].split(sep)[0] === '..') {
      throw new InputError('An export must be named within the output folder.', { file: spec.path });
    }
    if (names.indexOf(names[i]) !== i) throw new InputError('Two exports have this name.', { file: spec.path });
    return { ...spec, path: join(folder, names[i]) };
  });
}

/** Reads, solves and writes a study. summary.json comes last, so it marks a finished run. */
export async function runToFolder(given: Study, folder: string, options: FolderOptions = {}): Promise<RunSummary> {
  const started = performance.now();
  const study = withoutIdleParts(given);
  const changes = await changedInputs(study, options.studyPath !== undefined);
  const prepared = await prepareStudy(study);
  if (!prepared.model) requireDislocations(prepared.faults);
  prepared.overview.warnings.unshift(...changes);
  const outputs = outputsOf(prepared);
  const placed = placedIn(folder, outputs);
  for (const spec of placed) await checkExport(prepared, spec);
  for (const path of [folder, ...placed.map((spec) => dirname(spec.path))]) {
    await makeFolder(path);
    await access(path, constants.W_OK).catch(explainWriteError(path));
  }
  options.onPrepared?.(prepared);

  const read = performance.now();
  const solved = await runStudy(prepared, options);
  const solvedAt = performance.now();
  try {
    await rm(join(folder, 'summary.json'), { force: true });
    for (const [i, spec] of placed.entries()) {
      options.onWrite?.({ file: outputs[i].path, fraction: 0 });
      await writeExport(solved, spec, ({ fraction }) => options.onWrite?.({ file: outputs[i].path, fraction }));
    }
    const record = join(folder, RECORD);
    if (!options.studyPath || !(await isSameFile(options.studyPath, record))) {
      const current = copyOf(given);
      for (const file of inputFiles(current)) file.sha256 = file.companionsSha256 = undefined;
      await writeWholeFile(record, studyText(await withChecksums(current), record));
    }
    const errors = await Promise.all(outputs.map((spec) => expectedError(solved, spec)));
    const now = performance.now();
    const seconds = (from: number, to: number): number => Math.round(to - from) / 1e3;
    const summary: RunSummary = {
      ...summarise(solved, options.wording),
      seconds: seconds(started, now),
      secondsByStep: { read: seconds(started, read), solve: seconds(read, solvedAt), write: seconds(solvedAt, now) },
      peakMemoryBytes: process.resourceUsage().maxRSS * 1024,
      files: outputs.map(({ path }) => path),
      filesWithRoughStress: outputs.filter((_, i) => errors[i].stress === 'rough').map(({ path }) => path),
    };
    await writeWholeFile(join(folder, 'summary.json'), readableJson(summary));
    return summary;
  } finally {
    disposeSolved(solved);
  }
}
