/** Everything that can be read, placed and checked before a solve. */
import { basename } from 'node:path';
import type { Box } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import { PA_PER_GPA } from '../base/units.ts';
import { outlineOf } from '../earth/describe-medium.ts';
import { frameAround, geographicFrame, UNPLACED_FRAME, type Frame } from '../earth/frame.ts';
import { type Medium } from '../earth/medium.ts';
import { DEFAULT_RIGIDITY_GPA, magnitudeOfMoment } from '../earth/moment.ts';
import { frameFor } from '../earth/place.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import type { GamraInput } from '../formats/gamra-input.ts';
import type { PointTable } from '../formats/point-table.ts';
import { totalSize } from '../sources/faults.ts';
import type { UnplacedSource } from '../sources/kind.ts';
import { combinedLoads, kindOf } from '../sources/kinds.ts';
import { boxAround, extentOfBox } from './extent.ts';
import { exportPointFiles, inputStamps } from './inputs.ts';
import { chooseMedia, mediumOverview, moduliOf } from './media.ts';
import type { StudyOverview } from './overview.ts';
import type { PreparedStudy } from './prepared.ts';
import { placePoints, prepareObservations, prepareReceivers, readPointFile } from './stations.ts';
import { activeSources, originOf, type Study } from './study.ts';
import { studyWarnings } from './warnings.ts';

/** Kilometres in a medium or in a table of points count from the origin, so then the frame must be centred there. */
function chooseFrame(study: Study, models: SlipModel[], media: Medium[], tables: PointTable[]): Frame {
  const origin = originOf(study);
  const grids = media.filter((medium) => medium.kind === 'grid');
  const grid = grids[0]?.columns;
  if (!models.length) {
    if (origin) return geographicFrame(origin);
    return !study.model && grid?.coordinates === 'geographic' ? frameAround(outlineOf(grid)) : UNPLACED_FRAME;
  }
  const inKm =
    grids.find(({ columns }) => columns.coordinates === 'local')?.name ??
    tables.find((t) => t.coordinates === 'local')?.file;
  if ((!inKm && !study.model) || models.some(({ coordinates }) => coordinates === 'local')) return frameFor(models);
  if (origin) return geographicFrame(origin);
  const reason = 'This is in kilometres, but the source is in longitude and latitude. Give the origin.';
  throw new InputError(reason, { file: inKm ?? study.model?.path, setting: 'origin' });
}

async function readModel({ model }: Study): Promise<GamraInput | undefined> {
  return model && (await import('../formats/gamra-input.ts')).readGamraInput(model.path);
}

const boxOfModel = ({ problem: { lower, upper } }: GamraInput): Box => ({
  northKm: [lower[0], upper[0]],
  eastKm: [lower[1], upper[1]],
  depthKm: [lower[2], upper[2]],
});

/** A height up to this is rounding, and the point counts as on the ground. */
const GROUND_KM = 1e-9;

function checkBelowGround({ file, positions, rows }: PointTable): void {
  const index = positions.findIndex(([, , depthKm]) => depthKm < -GROUND_KM);
  if (index < 0) return;
  const reason = `The depth ${positions[index][2]} km is above the ground. Depth is positive down from the surface.`;
  throw new InputError(reason, { file, line: rows[index].line });
}

export async function prepareStudy(study: Study): Promise<PreparedStudy> {
  // Taken before anything is read, so that a file written meanwhile counts as changed.
  const stamps = await inputStamps(study);
  const active = activeSources(study);
  const unplaced: UnplacedSource[] = [];
  for (const source of active) unplaced.push(await kindOf(source).read(source, originOf(study)));
  const models = unplaced.flatMap(({ slipModel }) => slipModel ?? []);
  const model = await readModel(study);
  if (model?.problem.dim === 2 && active.length)
    throw new InputError('A 2-D model cannot take the faults of a source.');
  const chosen = await chooseMedia(study, model ? [] : models);
  const pointFiles = [...(study.points ? [study.points] : []), ...exportPointFiles(study)];
  const tables = await Promise.all(pointFiles.map(readPointFile));
  if (!model) tables.forEach(checkBelowGround);

  const frame = chooseFrame(study, models, chosen.media, tables);
  const ownModuli = study.medium.kind === 'auto' ? model?.problem.moduli : undefined;
  const moduli = ownModuli ?? (await moduliOf(study, chosen, frame));
  const sources = unplaced.map((source) => source.place(frame, moduli));
  const faults = sources.flatMap((source) => source.faults ?? []);
  const loads = model && !active.length ? { dislocations: model.problem.dislocations } : combinedLoads(sources);
  const { dislocations } = loads;

  const overviews = sources.map(({ overview }, i) => ({ index: study.sources.indexOf(active[i]), ...overview }));
  const box = model ? boxOfModel(model) : dislocations.length ? boxAround(dislocations) : undefined;
  const size = totalSize(overviews);
  const overview: StudyOverview<Message> = {
    ...size,
    uniformMw: size.mw && magnitudeOfMoment(size.potencyM3 * DEFAULT_RIGIDITY_GPA * PA_PER_GPA),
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
    loads,
    faults,
    patches: faults.flatMap(({ patches }) => patches),
    model,
    points: study.points && points[0],
    exportPoints: new Map(points.slice(study.points ? 1 : 0).map((table) => [table.file, table])),
    receivers: placeable ? await prepareReceivers(study, faults, frame) : [],
    observations: placeable ? await prepareObservations(study, frame) : [],
    stamps,
  };
  overview.warnings = studyWarnings(prepared);
  return prepared;
}
