/** Everything that can be read, placed and checked before a solve. */
import { basename } from 'node:path';
import type { Dislocation, Moduli } from '../amr/index.ts';
import { InputError } from '../base/input-error.ts';
import type { Warning } from '../base/message.ts';
import { mediumCoverage } from '../earth/coverage.ts';
import { wrapLongitude } from '../earth/crs.ts';
import { outlineOf } from '../earth/describe-medium.ts';
import { frameAround, geographicFrame, UNPLACED_FRAME, type Frame } from '../earth/frame.ts';
import { moduliTable } from '../earth/medium-table.ts';
import { uniformMedium, type Medium } from '../earth/medium.ts';
import { DEFAULT_RIGIDITY_GPA, magnitudeOfMoment, momentOfMagnitude } from '../earth/moment.ts';
import type { PlacedPatch } from '../earth/patch.ts';
import { frameFor, placeModel, withOrigin, type PlacedModel } from '../earth/place.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import type { GamraInput } from '../formats/gamra-input.ts';
import type { PointTable } from '../formats/point-table.ts';
import { boxAround, extentOfBox } from './extent.ts';
import { prepareObservations, type PlacedObservations } from './observations.ts';
import type { Box, MediumOverview, Place, StudyOverview } from './overview.ts';
import { placePoints, readPointFile, type PlacedPoints } from './place-points.ts';
import { problemKeyOf } from './problem-key.ts';
import { cached, cachedRead, stampOf } from './read-cache.ts';
import { prepareReceivers, type Receivers } from './receivers.ts';
import { sizeOf, slipModelOf, sourceOverview, totalSize, withSlipScaled } from './sources.ts';
import { studyWarnings } from './study-warnings.ts';
import { inputFiles, mediumFiles, originOf, type InputFile, type Source, type Study } from './study.ts';

export interface PreparedStudy {
  study: Study;
  overview: StudyOverview<Warning>;
  frame: Frame;
  moduli: Moduli;
  /** The sources that are not disabled, and all their patches in turn. */
  sources: PlacedModel[];
  patches: PlacedPatch[];
  dislocations: readonly Dislocation[];
  /** The box, walls and mesh of a `.input` file. Without one the Earth is a half-space. */
  model?: GamraInput;
  points?: PlacedPoints;
  /** For each export that has its own points, by the path of their file. */
  exportPoints: Map<string, PlacedPoints>;
  receivers: Receivers[];
  observations: PlacedObservations[];
  /** The same for two studies that pose the same elastic problem at the same accuracy. */
  problemKey: string;
  /** The stamp of each input as it was read, by its path. */
  stamps: Map<string, string>;
}

interface ChosenMedium {
  medium: Medium;
  from: MediumOverview['from'];
}

async function chooseMedium(study: Study, models: SlipModel[]): Promise<ChosenMedium> {
  const choice = study.medium;
  if (choice.kind === 'uniform') return { medium: uniformMedium(choice.lambdaGPa, choice.muGPa), from: 'uniform' };
  if (choice.kind === 'auto') {
    const own = models.find(({ medium }) => medium)?.medium;
    return own ? { medium: own, from: 'source' } : { medium: uniformMedium(), from: 'uniform' };
  }
  const { readMedium } = await import('../formats/media/read-medium.ts');
  const files = mediumFiles(study);
  const paths = files.map(({ path }) => path);
  return {
    medium: await cachedRead('medium', files, () => readMedium(paths, choice.file.options ?? {})),
    from: 'file',
  };
}

/** Kilometres in a medium or in a table of points count from the origin, so then the frame must be centred there. */
function chooseFrame(study: Study, models: SlipModel[], medium: Medium, tables: PointTable[]): Frame {
  const origin = originOf(study);
  const grid = medium.kind === 'grid' ? medium.columns : undefined;
  if (!models.length) {
    if (origin) return geographicFrame(origin);
    if (study.model) return UNPLACED_FRAME;
    if (grid?.coordinates === 'geographic') return frameAround(outlineOf(grid));
    return UNPLACED_FRAME;
  }
  const inKm = grid?.coordinates === 'local' ? medium.name : tables.find((t) => t.coordinates === 'local')?.file;
  if ((!inKm && !study.model) || models.some(({ coordinates }) => coordinates === 'local')) return frameFor(models);
  if (origin) return geographicFrame(origin);
  const reason = 'This is in kilometres, but the source is in longitude and latitude. Give the origin.';
  throw new InputError(reason, { file: inKm ?? study.model?.path, setting: 'origin' });
}

function placeSource(source: Source, model: SlipModel, frame: Frame, moduli: Moduli): PlacedModel {
  const placed = placeModel(model, frame);
  if (source.kind !== 'trace' || source.mw === undefined) return placed;
  const factor = momentOfMagnitude(source.mw) / sizeOf(placed.dislocations, moduli).momentNm;
  return placeModel(withSlipScaled(model, factor), frame);
}

function mediumOverview(
  chosen: ChosenMedium,
  frame: Frame,
  dislocations: readonly Dislocation[],
): MediumOverview<Warning> {
  const { medium, from } = chosen;
  const coverage = dislocations.length ? mediumCoverage(medium, frame, dislocations) : undefined;
  const overview = { name: medium.name, from, warnings: [...medium.warnings, ...(coverage?.warnings ?? [])] };
  if (medium.kind !== 'grid') return overview;
  const edge = outlineOf(medium.columns);
  const middle = edge.reduce((sum, [lon]) => sum + lon, 0) / edge.length;
  const turn = wrapLongitude(middle, frame.origin?.[0]) - middle;
  const place = ([x, y]: Place): Place =>
    medium.columns.coordinates === 'local' ? frame.toLonLat(y, x) : [x + turn, y];
  return { ...overview, outline: edge.map(place), coverage: coverage?.fraction };
}

async function readModel({ model }: Study): Promise<GamraInput | undefined> {
  return model && (await import('../formats/gamra-input.ts')).readGamraInput(model.path);
}

const boxOfModel = ({ problem: { lower, upper } }: GamraInput): Box => ({
  northKm: [lower[0], upper[0]],
  eastKm: [lower[1], upper[1]],
  depthKm: [lower[2], upper[2]],
});

/** A point this little above the ground is on it. */
const GROUND_KM = 1e-9;

function checkBelowGround({ file, positions, rows }: PointTable): void {
  const index = positions.findIndex(([, , depthKm]) => depthKm < -GROUND_KM);
  if (index < 0) return;
  const reason = `The depth ${positions[index][2]} km is above the ground. Depth is positive down from the surface.`;
  throw new InputError(reason, { file, line: rows[index].line });
}

export async function prepareStudy(study: Study): Promise<PreparedStudy> {
  // Taken before anything is read, so that a file written meanwhile counts as changed.
  const problemKey = await problemKeyOf(study);
  const stamps = new Map<string, string>();
  for (const { path } of inputFiles(study)) stamps.set(path, await stampOf([{ path }]));
  const active = study.sources.filter(({ disabled }) => !disabled);
  const models: SlipModel[] = [];
  for (const source of active) models.push(withOrigin(await slipModelOf(source), originOf(study)));
  const model = await readModel(study);
  if (model?.problem.dim === 2 && active.length)
    throw new InputError('A 2-D model cannot take the faults of a source.');
  const chosen = await chooseMedium(study, model ? [] : models);
  const pointFiles = [study.points, ...study.exports.map((spec) => (spec.kind === 'points' ? spec.file : undefined))];
  const tables = await Promise.all(pointFiles.filter((file) => file !== undefined).map(readPointFile));
  if (!model) tables.forEach(checkBelowGround);

  const frame = chooseFrame(study, models, chosen.medium, tables);
  if (!frame.origin && chosen.medium.kind === 'grid' && chosen.medium.columns.coordinates === 'geographic') {
    const reason = 'The medium has a place on Earth, but the source is in local kilometres.';
    throw new InputError(`${reason} Give its origin.`, { setting: 'origin' });
  }
  const ownModuli = study.medium.kind === 'auto' ? model?.problem.moduli : undefined;
  const place = async (): Promise<Moduli> => moduliTable(chosen.medium, frame);
  const tableKey = (await stampOf(mediumFiles(study))) + frame.description;
  const moduli = ownModuli ?? (await (chosen.from === 'file' ? cached('moduli', tableKey, place) : place()));
  const sources = active.map((source, i) => placeSource(source, models[i], frame, moduli));
  const dislocations = model && !active.length ? model.problem.dislocations : sources.flatMap((s) => s.dislocations);

  const overviews = sources.map((placed, i) => sourceOverview(placed, study.sources.indexOf(active[i]), frame, moduli));
  const box = model ? boxOfModel(model) : dislocations.length ? boxAround(dislocations) : undefined;
  const size = totalSize(overviews);
  const overview: StudyOverview<Warning> = {
    ...size,
    uniformMw: size.mw && magnitudeOfMoment(size.potencyM3 * DEFAULT_RIGIDITY_GPA * 1e9),
    origin: frame.origin && { lon: frame.origin[0], lat: frame.origin[1] },
    sources: overviews,
    medium: ownModuli
      ? { name: basename(study.model!.path), from: 'source', warnings: [] }
      : mediumOverview(chosen, frame, dislocations),
    box,
    extent: box && extentOfBox(box, frame),
    warnings: [],
  };

  // With no source there is no frame yet that anything could be placed in.
  const placeable = model !== undefined || active.length > 0;
  const points = placeable ? tables.map((table) => placePoints(table, frame)) : [];
  const prepared: PreparedStudy = {
    study,
    overview,
    frame,
    moduli,
    sources,
    patches: sources.flatMap(({ patches }) => patches),
    dislocations,
    model,
    points: study.points && points[0],
    exportPoints: new Map(points.slice(study.points ? 1 : 0).map((table) => [table.file, table])),
    receivers: placeable ? await prepareReceivers(study, sources, frame) : [],
    observations: placeable ? await prepareObservations(study, frame) : [],
    problemKey,
    stamps,
  };
  overview.warnings = studyWarnings(prepared);
  return prepared;
}

/** The points of an export's file, or else the study's. The window can export at a file that the study does not hold. */
export async function pointsToExport(prepared: PreparedStudy, file?: InputFile): Promise<PlacedPoints | undefined> {
  if (!file) return prepared.points;
  const table = await readPointFile(file);
  const placed = prepared.exportPoints.get(table.file);
  // One file can be read with different options.
  return placed?.positions === table.positions ? placed : placePoints(table, prepared.frame);
}
