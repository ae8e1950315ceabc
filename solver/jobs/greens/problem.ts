/** What a study's matrix of Green's functions is: its stations, its patches, and the cheaper way to fill it. */
import { basename } from 'node:path';
import type { HalfSpaceSettings } from '../../amr/index.ts';
import { InputError } from '../../base/input-error.ts';
import { placedCause, type Message, type Wording } from '../../base/message.ts';
import type { Vec3 } from '../../base/vector.ts';
import { lookVector } from '../../base/field-settings.ts';
import { slipVector } from '../../earth/patch.ts';
import type { Sites } from '../../fields/sites.ts';
import { prepareStudy } from '../../study/prepare.ts';
import type { PreparedStudy } from '../../study/prepared.ts';
import { withoutIdleParts, type Study } from '../../study/study.ts';
import { fingerprint } from '../fingerprint.ts';

/** `direct` slips each patch in turn. `reciprocal` pushes on each station, and reads the tractions on the patches. */
export type Route = 'direct' | 'reciprocal';

export interface GreensChoices {
  /** The one with fewer solves if absent. */
  route?: Route;
  memoryBudgetBytes?: number;
  wording?: Wording;
}

export interface MatrixStation {
  /** The file and line that it came from. */
  origin: { file: string; line?: number; name?: string };
  /** In the solver's frame. */
  xyz: Vec3;
  /** The unit vector toward true north: x, y. */
  north: readonly [number, number];
  /** The unit vector to the satellite: east, north, up. */
  look?: Vec3;
}

export interface MatrixProblem {
  prepared: PreparedStudy;
  stations: MatrixStation[];
  /** The patches that are in the ground, each with its place among all the study's patches. */
  patches: { index: number; vertices: Vec3[]; jumps: Vec3[] }[];
  route: Route;
  settings: HalfSpaceSettings;
  /** A fingerprint of all that the solver is given, which includes neither the patches' slip nor look directions. */
  key: string;
  warnings: Message[];
  wording: Wording;
}

/** The rakes of a patch's columns: left-lateral, then reverse. */
export const UNIT_RAKES_DEG = [0, 90];

function stationsOf({ study, points, observations }: PreparedStudy): MatrixStation[] {
  const look = study.insar && lookVector(study.insar.look);
  const site = ({ xyz, north }: Sites, n: number): Pick<MatrixStation, 'xyz' | 'north'> => ({
    xyz: [xyz[3 * n], xyz[3 * n + 1], xyz[3 * n + 2]],
    north: [north[2 * n], north[2 * n + 1]],
  });
  const nameColumn = points?.titles.findIndex((title) => /^(name|site|station|id)$/i.test(title)) ?? -1;
  const fromPoints = points?.rows.map(({ line, cells }, n) => ({
    origin: { file: basename(points.file), line, name: cells[nameColumn] },
    ...site(points.sites, n),
    look,
  }));
  const observed = observations.flatMap(({ data, sites }, set) =>
    data.rows.map((row, n) => ({
      origin: { file: basename(study.observations[set].file.path), line: row.line, name: row.name || undefined },
      ...site(sites, n),
      look: 'look' in row ? row.look : look,
    })),
  );
  return [...(fromPoints ?? []), ...observed];
}

export async function poseGreens(
  given: Study,
  { route, memoryBudgetBytes, wording = placedCause }: GreensChoices,
): Promise<MatrixProblem> {
  const file = given.model?.path;
  if (file) throw new InputError("Green's functions need a slip model in a half-space, not a .input file.", { file });
  const study: Study = { ...withoutIdleParts(given), exports: [], coulomb: { ...given.coulomb, receiverFaults: [] } };
  const prepared = await prepareStudy(study);
  const patches = prepared.patches.flatMap((placed, index) => {
    const jumps = UNIT_RAKES_DEG.map((rakeDeg) => slipVector(placed, { slipM: 1, rakeDeg, openingM: 0 }));
    return placed.buried.length > 0 ? [{ index, vertices: placed.buried, jumps }] : [];
  });
  if (patches.length === 0) throw new InputError('There is nothing to solve: no fault patch lies in the ground.');
  const stations = stationsOf(prepared);
  if (stations.length === 0) throw new InputError("Green's functions need stations: give points or observations.");
  const lost = stations.find(({ xyz }) => !xyz.every(Number.isFinite));
  if (lost) throw new InputError('This station is too far from the source to be placed.', lost.origin);

  const { quality, jumps = 'averaged', maxLevel, refineThresholdM } = study.accuracy;
  const settings = { quality, jumps, maxLevel, refineThreshold: refineThresholdM, memoryBudgetBytes };
  route ??= 3 * stations.length < UNIT_RAKES_DEG.length * patches.length ? 'reciprocal' : 'direct';
  const places = Float64Array.from(stations.flatMap(({ xyz }) => xyz));
  const key = fingerprint([prepared.moduli, places, patches, route, settings]);
  const absent = prepared.patches.length - patches.length;
  const warnings = [...prepared.overview.warnings];
  if (absent > 0)
    warnings.push({
      cause: `Patches with no area in the ground have columns of zeros: ${absent} of ${prepared.patches.length}.`,
    });
  if (route === 'reciprocal' && jumps === 'crossing')
    warnings.push({
      cause: 'The reciprocal route puts no jumps on its mesh, so the choice of crossing jumps has no effect.',
    });
  return { prepared, stations, patches, route, settings, key, warnings, wording };
}
