import { RADIANS, wrapAzimuth } from '../../solver/base/angles.ts';
import { clamp } from '../../solver/base/extent.ts';
import { along, difference, dot, vec3, type Vec3 } from '../../solver/base/vector.ts';
import { type Block, centreOf, sidesKm } from './block.ts';

/** A camera on a turntable, so that up stays up. */
export interface Orbit {
  /** Where the camera stands, clockwise from north. */
  azimuthDeg: number;
  elevationDeg: number;
  /** 1 fits the block. */
  zoom: number;
  /** From the block's centre to the point looked at, in diagonals of the block. */
  shift: Vec3;
}

export interface Camera {
  eye: Vec3;
  focus: Vec3;
  right: Vec3;
  up: Vec3;
  /** From the focus to the eye. */
  back: Vec3;
  angleDeg: number;
}

const VIEW_ANGLE_DEG = 22;
/** Seen square on, the view has almost no perspective, so that the axes hold at every distance. */
const SQUARE_ON_ANGLE_DEG = 1;
const halfView = (angleDeg: number): number => Math.tan((angleDeg / 2) * RADIANS);

export const orbitFrom = (azimuthDeg: number, elevationDeg: number): Orbit => ({
  azimuthDeg,
  elevationDeg,
  zoom: 1,
  shift: [0, 0, 0],
});

function basis({ azimuthDeg, elevationDeg }: Orbit): Pick<Camera, 'right' | 'up' | 'back'> {
  const [sinA, cosA] = [Math.sin(azimuthDeg * RADIANS), Math.cos(azimuthDeg * RADIANS)];
  const [sinE, cosE] = [Math.sin(elevationDeg * RADIANS), Math.cos(elevationDeg * RADIANS)];
  return { right: [-cosA, sinA, 0], up: [-sinA * sinE, -cosA * sinE, cosE], back: [sinA * cosE, cosA * cosE, sinE] };
}

/** The height of the view at the focus, in diagonals of the block. */
const viewHeight = ({ zoom }: Orbit, aspect: number): number => Math.max(0.92, 1.16 / aspect) / zoom;

export function cameraFor(orbit: Orbit, block: Block, aspect: number): Camera {
  const axes = basis(orbit);
  const diagonal = Math.hypot(...sidesKm(block));
  const focus = along(centreOf(block), diagonal, orbit.shift);
  const angleDeg = orbit.azimuthDeg % 90 || orbit.elevationDeg % 90 ? VIEW_ANGLE_DEG : SQUARE_ON_ANGLE_DEG;
  const distance = (viewHeight(orbit, aspect) * diagonal) / (2 * halfView(angleDeg));
  return { ...axes, angleDeg, focus, eye: along(focus, distance, axes.back) };
}

/** Pixels from the top left of the view; NaN behind the camera. */
export function project(camera: Camera, point: Vec3, width: number, height: number): [number, number] {
  const ray = difference(point, camera.eye);
  const distance = -dot(ray, camera.back);
  const scale = distance > 0 ? height / (2 * halfView(camera.angleDeg) * distance) : NaN;
  return [width / 2 + scale * dot(ray, camera.right), height / 2 - scale * dot(ray, camera.up)];
}

/** Drags are in heights of the view, rightward and downward. */
export function turned(orbit: Orbit, dragX: number, dragY: number): Orbit {
  const elevationDeg = clamp(orbit.elevationDeg + 180 * dragY, -90, 90);
  return { ...orbit, azimuthDeg: wrapAzimuth(orbit.azimuthDeg + 240 * dragX), elevationDeg };
}

export function panned(orbit: Orbit, dragX: number, dragY: number, aspect: number): Orbit {
  const { right, up } = basis(orbit);
  const scale = viewHeight(orbit, aspect);
  return { ...orbit, shift: vec3((axis) => orbit.shift[axis] + scale * (dragY * up[axis] - dragX * right[axis])) };
}

export const zoomed = (orbit: Orbit, factor: number): Orbit => ({
  ...orbit,
  zoom: clamp(orbit.zoom * factor, 0.3, 40),
});
