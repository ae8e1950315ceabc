/** For ParaView. The axes are east, north and up, in km from the origin. */
import type { Box } from '../base/extent.ts';
import { describeField, type FieldSpec } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { OnProgress } from '../base/progress.ts';
import { norm, type Vec3 } from '../base/vector.ts';
import { evaluate } from '../fields/evaluate.ts';
import { emptySites, setRow, setSite } from '../fields/sites.ts';
import { stationAtKm } from '../fields/stations.ts';
import { writeVthb, writeVti, writeVtp, type VtkArray } from '../formats/vtk-writer.ts';
import { meshBoxes, sampleBox, sampledOf } from '../results/sample-fields.ts';
import { checkedExtent, kmExtent, mappedExtent } from '../study/extent.ts';
import { fieldsOf } from '../study/outputs.ts';
import type { PreparedStudy } from '../study/prepared.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { ExportOf } from '../study/study.ts';

const AXES = ['east', 'north', 'up'];

/** The three components of displacement become one vector, which ParaView can warp and draw arrows by. */
function arraysOf(fields: FieldSpec[], values: (Float32Array | Float64Array)[]): VtkArray[] {
  const parts = AXES.map((axis) => fields.findIndex(({ name, compare }) => name === axis && !compare));
  const whole = parts.every((index) => index >= 0);
  const scalars = fields.flatMap((field, i) =>
    whole && parts.includes(i) ? [] : [{ name: describeField(field).column, values: new Float32Array(values[i]) }],
  );
  if (!whole) return scalars;
  const vector = new Float32Array(3 * values[0].length);
  parts.forEach((part, axis) => values[part].forEach((value, i) => (vector[3 * i + axis] = value)));
  return [{ name: 'displacement_m', components: 3, componentNames: AXES, values: vector }, ...scalars];
}

const VOLUME_NODES = { usual: 2_000_000, most: 100_000_000 };

export function volumeOf(prepared: PreparedStudy, spec: ExportOf<'volume'>): Box & { size: Vec3 } {
  const { frame, overview, study } = prepared;
  const box = overview.box!;
  const toKm = (lon: number, lat: number): [number, number] => [frame.toLocal(lon, lat)[1], frame.toLocal(lon, lat)[0]];
  const [west, south, east, north] = spec.extent
    ? mappedExtent(checkedExtent(spec.extent, frame.origin !== undefined), toKm)
    : kmExtent(box);
  const depthKm = [box.depthKm[0], spec.maxDepthKm ?? box.depthKm[1]] as const;
  const sides = [east - west, north - south, depthKm[1] - depthKm[0]];
  const spanned = sides.filter((side) => side > 0);
  const nodes = study.accuracy.quality === 'preview' ? VOLUME_NODES.usual / 8 : VOLUME_NODES.usual;
  const cellKm = (spanned.reduce((a, b) => a * b) / nodes) ** (1 / spanned.length);
  const [nx, ny, nz] = spec.size ?? sides.map((side) => Math.ceil(side / cellKm) + 1);
  if (nx * ny * nz > VOLUME_NODES.most) {
    throw new InputError(`A volume may have at most ${VOLUME_NODES.most / 1e6} million nodes.`);
  }
  return { eastKm: [west, east], northKm: [south, north], depthKm, size: [nx, ny, nz] };
}

export async function writeVolume(solved: SolvedStudy, spec: ExportOf<'volume'>): Promise<void> {
  const { eastKm, northKm, depthKm, size } = volumeOf(solved.prepared, spec);
  const fields = fieldsOf(solved.prepared.study, spec);
  const { values } = sampleBox(solved, { fields, eastKm, northKm, depthKm: [depthKm[1], depthKm[0]], size });
  const cells: Vec3 = [size[0] - 1, size[1] - 1, size[2] - 1];
  await writeVti(spec.path, { ...blockOf({ eastKm, northKm, depthKm }, cells), pointArrays: arraysOf(fields, values) });
}

/** A 2-D model has no thickness, and any spacing will do for it. */
function blockOf({ eastKm, northKm, depthKm }: Box, cells: Vec3): { origin: Vec3; spacing: Vec3; cells: Vec3 } {
  const [dx, dy, dz] = [eastKm, northKm, depthKm].map(([from, to], axis) => (to - from) / cells[axis]);
  return {
    origin: [eastKm[0], northKm[0], 0 - depthKm[1]],
    spacing: [dx, dy, dz || dx],
    cells: [cells[0], cells[1], dz ? cells[2] : 0],
  };
}

export async function writeMesh(solved: SolvedStudy, spec: ExportOf<'mesh'>, onProgress?: OnProgress): Promise<void> {
  const { frame, study } = solved.prepared;
  const { lower, upper } = solved.solution;
  const fields = fieldsOf(study, spec);
  const boxes = meshBoxes(solved).map((box) => ({ level: box.level, ...blockOf(box, box.cells) }));
  let done = 0;
  await writeVthb(spec.path, {
    origin: [lower[1], lower[0], 0 - upper[2]],
    boxes,
    arrays({ origin, spacing, cells: [nx, ny, nz] }) {
      const centre = (axis: number, index: number): number => origin[axis] + (index + 0.5) * spacing[axis];
      const sites = emptySites(nx * ny * Math.max(nz, 1));
      for (let j = 0; j < ny; j++) setRow(sites, j * nx, nx, 0, (i) => stationAtKm(frame, centre(1, j), centre(0, i)));
      for (let i = 0; i < nx * ny; i++) {
        const station = [sites.xyz[3 * i], sites.xyz[3 * i + 1], sites.north[2 * i], sites.north[2 * i + 1]] as const;
        for (let k = 0; k < nz; k++) setSite(sites, k * nx * ny + i, station, -centre(2, k));
      }
      onProgress?.({ fraction: ++done / boxes.length });
      return arraysOf(fields, evaluate(sampledOf(solved), fields, sites));
    },
  });
}

export async function writeFaults({ prepared }: SolvedStudy, spec: ExportOf<'faults'>): Promise<void> {
  const { dislocations } = prepared.loads;
  // The change of axes is a rotation, so each polygon keeps its normal.
  const turned = ([north, east, down]: Vec3): Vec3 => [east, north, 0 - down];
  const jumps = Float32Array.from(dislocations.flatMap(({ jump }) => turned(jump)));
  await writeVtp(spec.path, {
    polygons: dislocations.map(({ vertices }) => vertices.map(turned)),
    cellArrays: [
      { name: 'slip_m', values: Float32Array.from(dislocations, ({ jump }) => norm(jump)) },
      { name: 'slip_vector_m', components: 3, componentNames: AXES, values: jumps },
    ],
  });
}
