/** From finished tasks to a .npy matrix and the JSON that describes its rows and columns. */
import { RADIANS } from '../../base/angles.ts';
import { roundedTo } from '../../base/number-text.ts';
import type { Vec3 } from '../../base/vector.ts';
import { positionOf } from '../../earth/place.ts';
import { PROGRAM } from '../../export/provenance.ts';
import { inputRecord, type InputRecord } from '../../files/checksums.ts';
import { explainWriteError, writeWholeFile } from '../../files/write.ts';
import { rm } from '../../formats/held-files.ts';
import { writeNpy } from '../../formats/npy.ts';
import { inputFiles } from '../../study/inputs.ts';
import { readableJson } from '../../study/study-text.ts';
import type { Study } from '../../study/study.ts';
import type { MatrixAccuracy, Pieces } from './pieces.ts';
import { UNIT_RAKES_DEG, type MatrixProblem, type MatrixStation } from './problem.ts';

export interface MatrixFile {
  /** Ends in .npy. */
  path: string;
  /** One row for each station that has a look direction, in place of east, north and up for them all. */
  lineOfSight: boolean;
}

const DESCRIPTION_VERSION = 1;
const SLIPS = UNIT_RAKES_DEG.length;
/** The direct route gives columns, which are turned into rows this many numbers at a time. */
const BLOCK_NUMBERS = 2 ** 23;

export const descriptionPath = (matrixPath: string): string => `${matrixPath.replace(/\.npy$/i, '')}.json`;

/** For each station in turn: its x, y and z rows by the solver's columns. */
async function* stationBlocks(
  { stations, patches, route }: MatrixProblem,
  pieces: Pieces,
): AsyncIterable<Float64Array> {
  const columns = SLIPS * patches.length;
  const size = 3 * columns;
  const step = route === 'direct' ? Math.ceil(BLOCK_NUMBERS / size) : 1;
  for (let first = 0; first < stations.length; first += step) {
    if (route === 'reciprocal') {
      yield pieces.read(first, 0, size);
      continue;
    }
    const count = Math.min(step, stations.length - first);
    const block = new Float64Array(count * size);
    for (let column = 0; column < columns; column++) {
      const start = 3 * ((column % SLIPS) * stations.length + first);
      const values = await pieces.read(Math.floor(column / SLIPS), start, 3 * count);
      for (let row = 0; row < values.length; row++) block[row * columns + column] = values[row];
    }
    for (let n = 0; n < count; n++) yield block.subarray(n * size, (n + 1) * size);
  }
}

/** The directions that a station's rows measure along, as east, north, up. */
function directionsOf({ look }: MatrixStation, lineOfSight: boolean): Vec3[] {
  if (lineOfSight) return look ? [look] : [];
  return [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
}

async function* matrixRows(problem: MatrixProblem, pieces: Pieces, lineOfSight: boolean): AsyncIterable<Float64Array> {
  const { prepared, stations, patches } = problem;
  const [solved, columns] = [patches, prepared.patches].map(({ length }) => SLIPS * length);
  let n = 0;
  for await (const xyz of stationBlocks(problem, pieces)) {
    const station = stations[n++];
    const [cos, sin] = station.north;
    for (const [east, north, up] of directionsOf(station, lineOfSight)) {
      const [x, y] = [cos * north - sin * east, sin * north + cos * east];
      const row = new Float64Array(columns);
      for (let from = 0; from < solved; from++) {
        const to = SLIPS * patches[Math.floor(from / SLIPS)].index + (from % SLIPS);
        row[to] = x * xyz[from] + y * xyz[solved + from] - up * xyz[2 * solved + from];
      }
      yield row;
    }
  }
}

export const describeInputs = (study: Study): Promise<InputRecord[]> => Promise.all(inputFiles(study).map(inputRecord));

async function describe(
  problem: MatrixProblem,
  lineOfSight: boolean,
): Promise<{ shape: number[]; [key: string]: unknown }> {
  const { prepared, route, key } = problem;
  const { study, frame, faults, overview } = prepared;
  const place = (xyz: Vec3): object => {
    const [a, b, depthKm] = positionOf(xyz, frame).map((value) => roundedTo(value, 8));
    return frame.origin ? { lon: a, lat: b, depthKm } : { eastKm: a, northKm: b, depthKm };
  };
  const components = lineOfSight ? ['los'] : ['east', 'north', 'up'];
  const stations = problem.stations
    .filter(({ look }) => look || !lineOfSight)
    .map(({ origin, xyz, look }) => ({ ...origin, ...place(xyz), look }));
  const patches = faults.flatMap(({ model, patches }) =>
    patches.map(({ patch, centre, corners, strikeDeg, dipDeg, buriedAreaKm2 }) => ({
      source: model.name,
      ...place(centre),
      strikeDeg,
      dipDeg,
      areaKm2: buriedAreaKm2,
      corners: corners.map((corner) => Object.values(place(corner))),
      slipM: [Math.cos, Math.sin].map((part) => roundedTo(patch.slipM * part(patch.rakeDeg * RADIANS), 12)),
    })),
  );
  return {
    format: 'slipfield-greens',
    version: DESCRIPTION_VERSION,
    software: PROGRAM,
    shape: [components.length * stations.length, SLIPS * patches.length],
    unit: 'm of displacement for 1 m of slip',
    route,
    accuracy: study.accuracy,
    medium: overview.medium.name,
    frame: frame.description,
    inputs: await describeInputs(study),
    fingerprint: key,
    rows: { components, stations },
    columns: { components: ['left-lateral', 'reverse'], patches },
  };
}

/** The description comes last, so it marks a finished matrix. Gives the two paths. */
export async function writeMatrix(
  problem: MatrixProblem,
  pieces: Pieces,
  { path, lineOfSight }: MatrixFile,
  { error, warnings }: MatrixAccuracy,
): Promise<string[]> {
  const description = await describe(problem, lineOfSight);
  const errorEstimate = { maxM: error.max, share: error.share, beyondKm: error.faultDistance };
  const textPath = descriptionPath(path);
  await writeNpy(path, matrixRows(problem, pieces, lineOfSight), description.shape).catch(explainWriteError(path));
  await rm(textPath, { force: true }).catch(explainWriteError(textPath));
  await writeWholeFile(textPath, readableJson({ ...description, errorEstimate, warnings }));
  return [path, textPath];
}
