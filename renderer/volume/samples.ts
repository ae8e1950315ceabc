/** What the 3-D view asks of the service. It asks nothing while it is out of sight. */
import { computed } from '@preact/signals';
import { clamp, type Box } from '../../solver/base/extent.ts';
import type { FieldInfo, FieldSpec } from '../../solver/base/fields.ts';
import { AXES, vec3, type Axis, type Vec3 } from '../../solver/base/vector.ts';
import { roundDown } from '../colour/range.ts';
import { host } from '../host/index.ts';
import { liveAnswer, steady } from '../state/live-answer.ts';
import { overview } from '../state/model.ts';
import { offeredSpec } from '../state/offered-fields.ts';
import { result } from '../state/solve.ts';
import { centroidKm } from '../state/source-geometry.ts';
import { tab } from '../state/view.ts';
import { centreOf, latticeSize, sidesKm, sliceOf } from './block.ts';
import type { Block, NodeValues } from './block.ts';
import { settings } from './settings.ts';
import type { MeshBlock } from './shapes.ts';

export interface FieldLattice extends NodeValues {
  spec: FieldSpec;
  info: FieldInfo;
}

const VOLUME_NODES = 260_000;
const SLICE_NODES = 70_000;
const GROUND_NODES = 20_000;

/** The model that was solved, or else the one that will be. */
export const model = computed(() => result.value?.overview ?? overview.value);

const blockOf = ({ eastKm, northKm, depthKm }: Box): Block => ({
  lower: [eastKm[0], northKm[0], -depthKm[1]],
  upper: [eastKm[1], northKm[1], -depthKm[0]],
});

/** The margin around the faults is half that of the study's map, which also shows the far field. */
const fitted = computed((): Block | undefined => {
  if (!model.value?.box) return undefined;
  const whole = blockOf(model.value.box);
  const corners = model.value.sources.flatMap(({ patches }) => patches.flatMap(({ cornersKm }) => cornersKm));
  if (!corners.length) return whole;
  const halfway = (edge: Vec3, other: Vec3, outermost: (a: number, b: number) => number): Vec3 =>
    vec3((axis) =>
      axis === 2 ? edge[2] : (edge[axis] + corners.reduce((km, at) => outermost(km, at[axis]), other[axis])) / 2,
    );
  return { lower: halfway(whole.lower, whole.upper, Math.min), upper: halfway(whole.upper, whole.lower, Math.max) };
});

export const block = steady((): Block | undefined => {
  const whole = fitted.value;
  if (!whole) return undefined;
  const { width, depthKm } = settings.value;
  const corner = (sign: number, upKm: number): Vec3 =>
    vec3((axis) => (axis === 2 ? upKm : centreOf(whole)[axis] + (sign * width * sidesKm(whole)[axis]) / 2));
  return { lower: corner(-1, depthKm ? -depthKm : whole.lower[2]), upper: corner(1, 0) };
});

export const sliceStepKm = (within: Block, axis: Axis): number => roundDown(sidesKm(within)[axis] / 100);

/** Where the three slices stand. They start at the centroid of the slip. */
export const slicePoint = steady((): Vec3 | undefined => {
  if (!block.value || !model.value) return undefined;
  const { lower, upper } = block.value;
  const centroid = centroidKm(model.value);
  return vec3((axis) => {
    const step = sliceStepKm({ lower, upper }, axis);
    const km = settings.value.slicesKm[axis] ?? step * Math.round(centroid[axis] / step);
    return clamp(axis === 2 ? -km : km, lower[axis], upper[axis]);
  });
});

const field = steady(() => offeredSpec(settings.value.field, settings.value.difference));

interface LatticeQuestion {
  fields: FieldSpec[];
  block: Block;
  size: Vec3;
}

function question(fields: FieldSpec[], within: Block | undefined, nodes: number): LatticeQuestion | undefined {
  if (tab.value !== 'volume' || !within) return undefined;
  // While a solve goes on, each sample holds it up.
  return { fields, block: within, size: latticeSize(within, result.value?.final ? nodes : nodes / 8) };
}

async function sample({ fields, block: { lower, upper }, size }: LatticeQuestion): Promise<FieldLattice[]> {
  const box: Box = {
    eastKm: [lower[0], upper[0]],
    northKm: [lower[1], upper[1]],
    depthKm: [0 - upper[2], 0 - lower[2]],
  };
  const reply = await host.request('box', { fields, ...box, size });
  const layer = size[0] * size[1];
  return reply.values.map((downward, index) => {
    const values = new Float32Array(downward.length);
    for (let k = 0; k < size[2]; k++)
      values.set(downward.subarray(k * layer, (k + 1) * layer), (size[2] - 1 - k) * layer);
    return { lower, upper, size, values, spec: fields[index], info: reply.fields[index] };
  });
}

const sampleOne = async (asked: LatticeQuestion): Promise<FieldLattice> => (await sample(asked))[0];
const surface = (): Block | undefined => block.value && sliceOf(block.value, 2, 0);

/** Sampled whatever is shown, because it sets the colour range. */
export const volume = liveAnswer(() => question([field.value], block.value, VOLUME_NODES), sampleOne);

export const slices = AXES.map((axis) =>
  liveAnswer(() => {
    if (!settings.value.slices || !settings.value.slicesShown[axis] || !block.value) return undefined;
    return question([field.value], sliceOf(block.value, axis, slicePoint.value![axis]), SLICE_NODES);
  }, sampleOne),
);

export const groundColours = liveAnswer(
  () => settings.value.ground && question([field.value], surface(), 2 * SLICE_NODES),
  sampleOne,
);

export const groundMotion = liveAnswer(() => {
  const fields = (['east', 'north', 'up'] as const).map((name) => ({ ...field.value, name }));
  return settings.value.ground && question(fields, surface(), GROUND_NODES);
}, sample);

export const mesh = liveAnswer(
  () => settings.value.mesh && tab.value === 'volume',
  async (): Promise<MeshBlock[]> =>
    (await host.request('mesh', {})).map((box) => ({ ...blockOf(box), level: box.level, cells: box.cells })),
);
