import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkTexture from '@kitware/vtk.js/Rendering/Core/Texture.js';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume.js';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper.js';
import { vec3, type Vec3 } from '../../solver/base/vector.ts';
import type { Rgb } from '../colour/scales.ts';
import { type Block, sidesKm } from './block.ts';
import type { Surface } from './shapes.ts';

export interface Finish {
  /** For a shape without colours of its own. */
  colour?: Rgb;
  opacity?: number;
  /** The share of the colour that depends on the light. At 0 it is exactly that of the legend. */
  shading?: number;
  /** Red, green, blue and alpha, bottom row first. */
  texture?: { width: number; height: number; rgba: Uint8Array | Uint8ClampedArray };
}

const dataArray = (values: Float32Array | Uint8Array, numberOfComponents: number): vtkDataArray =>
  vtkDataArray.newInstance({ values, numberOfComponents });

function imageOf(size: Vec3, values: Uint8Array, components: number): vtkImageData {
  const image = vtkImageData.newInstance();
  image.setDimensions(...size);
  image.getPointData().setScalars(dataArray(values, components));
  return image;
}

export function shapeActor(shape: Surface, { colour, opacity = 1, shading = 0, texture }: Finish = {}): vtkActor {
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(shape.points, 3);
  (shape.kind === 'lines' ? data.getLines() : data.getPolys()).setData(shape.cells);
  if (shape.colours) data.getPointData().setScalars(dataArray(shape.colours, 3));
  if (shape.normals) data.getPointData().setNormals(dataArray(shape.normals, 3));
  if (shape.uv) data.getPointData().setTCoords(dataArray(shape.uv, 2));

  const mapper = vtkMapper.newInstance();
  mapper.setInputData(data);
  mapper.setColorModeToDirectScalars();
  const actor = vtkActor.newInstance();
  actor.setMapper(mapper);
  const property = actor.getProperty();
  if (colour) property.setColor(colour[0] / 255, colour[1] / 255, colour[2] / 255);
  property.set({ opacity, ambient: 1 - shading, diffuse: shading * 1.1, lighting: shading > 0 });
  if (texture) {
    const skin = vtkTexture.newInstance({ interpolate: true, edgeClamp: true });
    const rgba = new Uint8Array(texture.rgba.buffer, texture.rgba.byteOffset, texture.rgba.length);
    skin.setInputData(imageOf([texture.width, texture.height, 1], rgba, 4));
    actor.addTexture(skin);
  }
  return actor;
}

/** A cloud of `levels` from 0 to 255 at the nodes of a block. Opacity is that of a ray through a tenth of its diagonal. */
export function volumeActor(
  block: Block,
  size: Vec3,
  levels: Uint8Array,
  look: (level: number) => { colour: Rgb; opacity: number },
): vtkVolume {
  const sides = sidesKm(block);
  const spacing = vec3((axis) => sides[axis] / (size[axis] - 1));
  const image = imageOf(size, levels, 1);
  image.setOrigin([...block.lower]);
  image.setSpacing([...spacing]);

  const colours = vtkColorTransferFunction.newInstance();
  const opacities = vtkPiecewiseFunction.newInstance();
  for (let level = 0; level <= 255; level += 3) {
    const { colour, opacity } = look(level);
    colours.addRGBPoint(level, colour[0] / 255, colour[1] / 255, colour[2] / 255);
    opacities.addPoint(level, opacity);
  }

  const mapper = vtkVolumeMapper.newInstance({ autoAdjustSampleDistances: false, maximumSamplesPerRay: 4000 });
  mapper.setInputData(image);
  mapper.setSampleDistance(Math.min(spacing[0], spacing[1]) * 0.7);
  const volume = vtkVolume.newInstance();
  volume.setMapper(mapper);
  const property = volume.getProperty();
  property.setRGBTransferFunction(0, colours);
  property.setScalarOpacity(0, opacities);
  property.setScalarOpacityUnitDistance(0, Math.hypot(...sides) / 10);
  property.setInterpolationTypeToLinear();
  return volume;
}
