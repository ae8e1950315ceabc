/** Keeps each layer of the scene in step with its samples and settings. */
import type vtkProp3D from '@kitware/vtk.js/Rendering/Core/Prop3D.js';
import { computed, effect } from '@preact/signals';
import { clamp } from '../../solver/base/extent.ts';
import { AXES, type Axis, type Vec3 } from '../../solver/base/vector.ts';
import type { PatchOutline } from '../../solver/sources/overview.ts';
import { colourOf, paint, parseColour, type ColourScale, type Rgb } from '../colour/scales.ts';
import { offsetM } from '../colour/slip.ts';
import { liveAnswer } from '../state/live-answer.ts';
import { receiverLegend, shownReceivers } from '../state/receivers.ts';
import { themeValue } from '../state/theme.ts';
import { shapeActor, volumeActor, type Finish } from './actors.ts';
import { axesAcross, overlap, sidesKm, withEntry } from './block.ts';
import { isosurface } from './isosurface.ts';
import { block, groundColours, groundMotion, slices, volume, type FieldLattice } from './samples.ts';
import * as scales from './scales.ts';
import { settings } from './settings.ts';
import { cellEdges, edgesOf, groundGrid, groundShape, shapeOf, sliceShape } from './shapes.ts';
import type { Stage } from './stage.ts';

/** Each setting on its own, so that a change to one rebuilds only the layers that read it. */
const only = <Name extends keyof typeof settings.value>(name: Name): { value: (typeof settings.value)[Name] } =>
  computed(() => settings.value[name]);
const [volumeShown, faultsShown, slicesShown] = [only('volume'), only('faults'), only('slices')];
const density = only('density');

const ink = (name: string): Rgb => parseColour(themeValue(name));

/** Lines stand off a surface by this much, so as not to sink into it. */
const liftKm = (): number => (block.value ? Math.hypot(...sidesKm(block.value)) / 3000 : 0);

/** Nothing for a lattice that is left from another field than the legend's. */
function textureOf(lattice: FieldLattice | undefined, axis: Axis): Finish['texture'] {
  const scale = scales.fieldLegend.value?.scale;
  if (!lattice || !scale || lattice.info.name !== volume.answer.value?.info.name) return undefined;
  const [width, height] = axesAcross(axis).map((across) => lattice.size[across]);
  return { width, height, rgba: paint(scale, lattice.values) };
}

/** From 0 to 1: how much a value stands out. That is its size, or for a modulus its softness, which shows basins. */
function prominence({ palette, min, max }: ColourScale, value: number): number {
  if (palette === 'diverging') return Math.abs(value) / Math.max(-min, max);
  return (palette === 'magnitude' ? value - min : max - value) / (max - min);
}

function cloud(): vtkProp3D[] {
  const [lattice, scale] = [volume.answer.value, scales.fieldLegend.value?.scale];
  if (!volumeShown.value || !lattice || !scale) return [];
  const { min, max, palette } = scale;
  const clearValue = palette === 'diverging' ? 0 : palette === 'magnitude' ? min : max;
  const levels = new Uint8Array(lattice.values.length);
  lattice.values.forEach((value, node) => {
    levels[node] = Math.round(255 * clamp(((Number.isNaN(value) ? clearValue : value) - min) / (max - min), 0, 1));
  });
  const thickness = 2 * 30 ** (2 * density.value - 1);
  const look = (level: number): { colour: Rgb; opacity: number } => {
    const value = min + (level / 255) * (max - min);
    return { colour: colourOf(scale, value), opacity: 1 - Math.exp(-thickness * prominence(scale, value) ** 1.6) };
  };
  return [volumeActor(lattice, lattice.size, levels, look)];
}

function slice(axis: Axis): vtkProp3D[] {
  const lattice = slices[axis].answer.value;
  const texture = textureOf(lattice, axis);
  if (!lattice || !texture) return [];
  const cells = scales.meshInSight.value?.flatMap((box) => cellEdges(box, lattice, axis)) ?? [];
  const lifted = [-liftKm(), liftKm()].flatMap((km) =>
    cells.map((edge) => edge.map((end) => withEntry(end, axis, end[axis] + km))),
  );
  return [
    shapeActor(sliceShape(lattice, axis), { texture }),
    shapeActor(shapeOf('lines', [...edgesOf(lattice), ...lifted]), { colour: ink('line-strong') }),
  ];
}

let lattices = 0;
const latticeNumber = computed(() => volume.answer.value && ++lattices);

export const isosurfaces = liveAnswer(
  () =>
    settings.value.isosurface && latticeNumber.value && { lattice: latticeNumber.value, at: scales.isoValues.value },
  async (asked) => {
    const lattice = volume.answer.peek()!;
    const values = asked ? asked.at : [];
    const shapes = await Promise.all(values.map((value) => isosurface(lattice, value)));
    return { field: lattice.info.name, surfaces: shapes.map((shape, index) => ({ shape, value: values[index] })) };
  },
);

function shells(): vtkProp3D[] {
  const [found, scale] = [isosurfaces.answer.value, scales.fieldLegend.value?.scale];
  if (!found || !scale || found.field !== volume.answer.value?.info.name) return [];
  return found.surfaces
    .filter(({ shape }) => shape.cells.length > 0)
    .map(({ shape, value }) => shapeActor(shape, { colour: colourOf(scale, value), shading: 0.55 }));
}

function ground(): vtkProp3D[] {
  const [motion, colours] = [groundMotion.answer.value, groundColours.answer.value];
  const texture = textureOf(colours, 2);
  if (!motion || !colours || !texture) return [];
  const shape = groundShape(motion, scales.groundExaggeration.value, colours.size);
  return [
    shapeActor(shape, { texture, shading: 0.3 }),
    shapeActor(groundGrid(shape, motion[0].size, 28, 2 * liftKm()), { colour: ink('line-strong') }),
  ];
}

const MOST_OUTLINED = 400;

function patchActors<Patch extends PatchOutline>(patches: Patch[], colour: (patch: Patch) => Rgb): vtkProp3D[] {
  if (!patches.length) return [];
  const polygons = patches.map(({ cornersKm }) => cornersKm.map(([east, north, depth]): Vec3 => [east, north, -depth]));
  const faces = shapeActor(shapeOf('polygons', polygons, (index) => colour(patches[index])));
  if (patches.length > MOST_OUTLINED) return [faces];
  const rings = polygons.map((corners) => [...corners, corners[0]]);
  return [faces, shapeActor(shapeOf('lines', rings), { colour: ink('muted') })];
}

function faults(): vtkProp3D[] {
  if (!faultsShown.value) return [];
  const receivers = shownReceivers.value;
  // A source's patches without slip may be among the receivers.
  const taken = new Set(receivers.map(({ cornersKm }) => String(cornersKm)));
  const sources = scales.patches.value.filter((patch) => patch.slipM || !taken.has(String(patch.cornersKm)));
  return [
    ...patchActors(receivers, ({ coulombMPa }) => colourOf(receiverLegend.value!.scale, coulombMPa)),
    ...patchActors(sources, (patch) => colourOf(scales.slipScale.value, offsetM(patch))),
  ];
}

/** With slices, the mesh is drawn on them instead. */
function meshBlocks(): vtkProp3D[] {
  const [scale, within] = [scales.meshScale.value, block.value];
  if (!scale || !within || slicesShown.value) return [];
  // The finest are drawn last, over the edges that they share with their parents.
  const boxes = scales.meshInSight.value!.filter(({ level }) => level >= scale.min).sort((a, b) => a.level - b.level);
  const edges = boxes.flatMap((box) => edgesOf(overlap(box, within)!));
  return [shapeActor(shapeOf('lines', edges, (edge) => colourOf(scale, boxes[Math.floor(edge / 12)].level)))];
}

function outline(): vtkProp3D[] {
  return block.value ? [shapeActor(shapeOf('lines', edgesOf(block.value)), { colour: ink('line-strong') })] : [];
}

/** Gives the function that stops it. */
export function showLayers(stage: Stage): () => void {
  const layers = [outline, cloud, ...AXES.map((axis) => () => slice(axis)), shells, ground, faults, meshBlocks];
  const stops = layers.map((build, index) => effect(() => stage.show(index, build())));
  return () => stops.forEach((stop) => stop());
}
