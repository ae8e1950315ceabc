/** The study that a command line describes. A flag overrides what the study file says. */
import { extname, resolve } from 'node:path';
import type { PrincipalStress } from '../base/field-settings.ts';
import { InputError } from '../base/input-error.ts';
import { isOptimal } from '../fields/formulas.ts';
import type { InputFile } from '../files/input-file.ts';
import { readHead } from '../formats/text/file.ts';
import { readSlipFile } from '../sources/file.ts';
import { filesOfMedium, locateInputsIn } from '../study/inputs.ts';
import { GRID_EXTENSIONS } from '../study/outputs.ts';
import { emptyStudy, mediaOf, setMedia, type Export, type GridChoice, type Study } from '../study/study.ts';
import type { FileFlag, StudyFlags } from './study-flags.ts';
import { noteInputFlag } from './wording.ts';

async function startingStudy(path: string | undefined): Promise<Study> {
  if (path === undefined) return emptyStudy();
  const head = Buffer.from(await readHead(path)).toString('latin1');
  const { looksLikeGamraInput } = await import('../formats/gamra-input.ts');
  const extension = extname(path).toLowerCase();
  if (extension === '.json' || head.includes('slipfield-study'))
    return (await import('../study/study-file.ts')).openStudy(path);
  if (extension === '.input' || looksLikeGamraInput(head)) return { ...emptyStudy(), model: { path: resolve(path) } };
  throw new InputError('This is neither a study nor a .input file. Give a slip model with --slip.', { file: path });
}

/** The files that a flag names. If it names none, its options go to the study's own files. */
function filesOf(flag: string, given: FileFlag[] | undefined, own: InputFile[]): InputFile[] | undefined {
  if (!given) return undefined;
  if (given[0].path !== undefined) {
    return given.map(({ path, options }) => ({
      path: resolve(path!),
      ...(Object.keys(options).length && { options }),
    }));
  }
  if (!own.length) throw new InputError(`--${flag}-option needs --${flag}.`);
  for (const file of own) file.options = { ...file.options, ...given[0].options };
  return undefined;
}

const slipFiles = ({ sources }: Study): InputFile[] =>
  sources.flatMap((source) => (source.kind === 'file' ? [source.file] : []));

const filesByFlag = (study: Study): Record<string, InputFile[]> => ({
  slip: slipFiles(study),
  medium: mediaOf(study).slice(0, 1).flatMap(filesOfMedium),
  background: mediaOf(study).slice(1).flatMap(filesOfMedium),
  points: study.points ? [study.points] : [],
  'receiver-faults': study.coulomb.receiverFaults.map(({ file }) => file),
  observations: study.observations.map(({ file }) => file),
});

async function applyInputs(study: Study, flags: StudyFlags): Promise<void> {
  const own = filesByFlag(study);
  const slips = filesOf('slip', flags.slip, own.slip);
  const traces = filesOf('trace', flags.trace, []);
  noteInputFlag('trace', traces ?? []);
  if (slips || traces) study.sources = (slips ?? []).map((file) => ({ kind: 'file', file }));
  for (const file of traces ?? []) study.sources.push(...(await (await import('./trace-flag.ts')).traceSources(file)));

  const media = filesOf('medium', flags.medium, own.medium);
  if (flags.medium?.some(({ path }) => path?.toLowerCase() === 'uniform')) {
    if (media!.length > 1 || media![0].options)
      throw new InputError('--medium uniform takes no other medium or option.');
    study.medium = { kind: 'uniform' };
  } else if (media) {
    const [first, ...rest] = media.map(({ path }) => ({ path }));
    const options = Object.assign({}, ...media.map((file) => file.options)) as InputFile['options'];
    study.medium = { kind: 'file', file: { ...first, options }, ...(rest.length && { moreFiles: rest }) };
  }

  const backgrounds = filesOf('background', flags.background, own.background);
  if (backgrounds) {
    const [top] = mediaOf(study);
    if (!top) throw new InputError('--background lies beneath a velocity model. Give that with --medium.');
    setMedia(study, [top, ...backgrounds.map((file) => ({ file }))]);
  }

  const points = filesOf('points', flags.points, own.points);
  if (points && points.length > 1) throw new InputError('Give --points once.');
  study.points = points?.[0] ?? study.points;
  const entries = (files: InputFile[] | undefined): { file: InputFile }[] | undefined =>
    files?.map((file) => ({ file }));
  study.observations = entries(filesOf('observations', flags.observations, own.observations)) ?? study.observations;
  study.coulomb.receiverFaults =
    entries(filesOf('receiver-faults', flags.receiverFaults, own['receiver-faults'])) ?? study.coulomb.receiverFaults;
}

/** Copies those values that are given. */
function override<Target extends object>(target: Target, values: Partial<Target>): void {
  Object.assign(target, Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)));
}

/** The regional stress of the first Coulomb file among the sources, if optimal planes are asked for without one. */
async function statedAxes(study: Study, flags: StudyFlags): Promise<PrincipalStress[] | undefined> {
  if (!flags.optimalPlanes && !flags.fields?.some(isOptimal)) return undefined;
  for (const source of study.sources) {
    if (source.kind !== 'file' || source.disabled) continue;
    const { coulomb } = await readSlipFile(source.file);
    if (coulomb?.regionalAxes) return coulomb.regionalAxes;
  }
  return undefined;
}

async function applySettings(study: Study, flags: StudyFlags): Promise<void> {
  const { origin, quality, refineThreshold, maxLevel, jumps, receiver, friction, compareUniform } = flags;
  override(study, { origin, compareUniform, profiles: flags.profile });
  override(study.accuracy, { quality, refineThresholdM: refineThreshold, maxLevel, jumps });
  override(study.coulomb, { receiver, friction, receiverRakeDeg: flags.receiverRake });
  if (flags.receiverRake !== undefined) for (const faults of study.coulomb.receiverFaults) delete faults.rakeDeg;

  const regional = study.coulomb.regionalStress;
  const axes = flags.regionalStress ?? regional?.axes ?? (await statedAxes(study, flags));
  if (axes && axes.length > 3) throw new InputError('--regional-stress takes at most three principal stresses.');
  if (axes) study.coulomb.regionalStress = { axes, planes: flags.optimalPlanes ?? regional?.planes };
  else if (flags.optimalPlanes) throw new InputError('--optimal-planes needs --regional-stress.');

  const look = flags.look ?? study.insar?.look;
  if (look) study.insar = { look, wavelengthM: flags.wavelength ?? study.insar?.wavelengthM };
  else if (flags.wavelength) throw new InputError('--wavelength needs --look.');
}

function exportsNamed(path: string, { fields, depth = [] }: StudyFlags, study: Study): Export[] {
  const extension = extname(path).toLowerCase();
  if (extension === '.vti') return [{ kind: 'volume', path, fields }];
  if (extension === '.vthb') return [{ kind: 'mesh', path, fields }];
  if (extension === '.vtp') return [{ kind: 'faults', path }];
  if (extension === '.csv' && study.points && !depth.length) return [{ kind: 'points', path, fields }];
  if (!GRID_EXTENSIONS.includes(extension)) {
    throw new InputError('The name of an export must end in .tif, .nc, .grd, .csv, .vti, .vthb or .vtp.', {
      file: path,
    });
  }
  if (depth.length < 2) return [{ kind: 'map', path, fields, depthKm: depth[0] }];
  const named = (km: number): string => `${path.slice(0, -extension.length)}-${km}km${extname(path)}`;
  return depth.map((depthKm) => ({ kind: 'map', path: named(depthKm), fields, depthKm }));
}

function applyExports(study: Study, flags: StudyFlags): void {
  const { extent, crs, size, pixel } = flags;
  const resolution = size || pixel ? { pixelSize: undefined, pixelM: undefined, size, ...pixel } : {};
  const grid: GridChoice = { ...(extent && { extent }), ...(crs !== undefined && { crs }), ...resolution };
  if (Object.keys(grid).length) study.grid = { ...study.grid, ...grid };
  for (const spec of study.exports) if (spec.kind === 'map') Object.assign(spec, grid);

  const names = flags.export ?? (flags.fields ? ['fields.tif'] : []);
  const added = names.flatMap((path) => exportsNamed(path, flags, study));
  study.exports = [...study.exports.filter(({ path }) => !added.some((spec) => spec.path === path)), ...added];
  if (flags.depth && !added.some(({ kind }) => kind === 'map')) study.stressDepthsKm = flags.depth;
}

export async function studyFromFlags(path: string | undefined, flags: StudyFlags): Promise<Study> {
  let study = await startingStudy(path);
  for (const folder of flags.locate ?? []) study = await locateInputsIn(study, folder);
  await applyInputs(study, flags);
  for (const [flag, files] of Object.entries(filesByFlag(study))) noteInputFlag(flag, files);
  if (!study.model && !study.sources.length) {
    throw new InputError(
      'There is nothing to solve. Give a slip model (--slip), a trace (--trace) or a study with a source.',
    );
  }
  if (path === undefined && flags.slip) {
    const [first] = slipFiles(study);
    const model = await readSlipFile(first);
    override(study.coulomb, { friction: model.coulomb?.friction });
  }
  await applySettings(study, flags);
  applyExports(study, flags);
  return study;
}
