/** The geometry of one patch in the solver's frame: x north, y east, z down, in km. */
import type { Dislocation } from '../amr/index.ts';
import { cosSin, RADIANS, wrapAzimuth } from '../base/angles.ts';
import { along, areaVector, difference, dot, meanPoint, norm, scaled, type Vec3 } from '../base/vector.ts';
import type { Patch, Position, RectanglePatch, Slip, TrianglePatch } from './slip-model.ts';

/** Unit vectors of a fault plane. The normal points into the hanging wall. */
export interface FaultAxes {
  alongStrike: Vec3;
  upDip: Vec3;
  normal: Vec3;
}

export interface PlacedPatch extends FaultAxes {
  patch: Patch;
  /** The whole patch, as the file places it, turning about the normal. A rectangle's top edge comes first. */
  corners: Vec3[];
  centre: Vec3;
  areaKm2: number;
  /** The part below the surface. Empty for a patch that has no area or is all in the air. */
  buried: Vec3[];
  buriedAreaKm2: number;
  /** In the model's own terms, as a rectangle gives them. */
  strikeDeg: number;
  dipDeg: number;
}

/** Carries a model's positions into the frame. `turnDeg` is what a strike at that position gains. */
export interface Placement {
  point(position: Position): Vec3;
  turnDeg(position: Position): number;
}

/** A top edge this near the surface is on it: files round their depths, dips and widths. */
const SURFACE_SNAP = { km: 0.01, shareOfHeight: 0.005 };
/** A patch this much thinner than it is long is a line, and one this short is a point. */
const DEGENERATE = { aspect: 1e-7, km: 1e-9 };

/** Aki and Richards, with the strike measured from the x axis. The dip may pass 90. */
export function faultAxes(strikeDeg: number, dipDeg: number): FaultAxes {
  const [cosStrike, sinStrike] = cosSin(strikeDeg);
  const [cosDip, sinDip] = cosSin(dipDeg);
  return {
    alongStrike: [cosStrike, sinStrike, 0],
    upDip: [cosDip * sinStrike, -cosDip * cosStrike, -sinDip],
    normal: [-sinDip * sinStrike, sinDip * cosStrike, -cosDip],
  };
}

/** The motion of the hanging wall less that of the footwall, in m. */
export function slipVector({ alongStrike, upDip, normal }: FaultAxes, { slipM, rakeDeg, openingM }: Slip): Vec3 {
  const [cosRake, sinRake] = cosSin(rakeDeg);
  return along(along(scaled(slipM * cosRake, alongStrike), slipM * sinRake, upDip), openingM, normal);
}

/** From components in m, left-lateral and reverse positive. */
export function slipOfComponents(leftLateralM: number, reverseM: number, openingM = 0): Slip {
  const rakeDeg = Math.atan2(reverseM + 0, leftLateralM + 0) / RADIANS;
  return { slipM: Math.hypot(leftLateralM, reverseM), rakeDeg, openingM };
}

export const slips = ({ slipM, openingM }: Slip): boolean => slipM !== 0 || openingM !== 0;

/** What the solver takes for a patch with its own slip, or with another. Undefined if none of it is in the ground. */
export function dislocationOf(placed: PlacedPatch, slip: Slip = placed.patch): Dislocation | undefined {
  return placed.buried.length ? { vertices: placed.buried, jump: slipVector(placed, slip) } : undefined;
}

type PatchGeometry = { axes: FaultAxes } & Pick<PlacedPatch, 'corners' | 'strikeDeg' | 'dipDeg'>;

export function placePatch(patch: Patch, placement: Placement): PlacedPatch {
  const shape = patch.shape === 'rectangle' ? rectangle(patch, placement) : triangle(patch, placement);
  const { axes, corners, strikeDeg, dipDeg } = shape;
  const area = norm(areaVector(corners));
  const size = Math.max(...corners.map((corner) => norm(difference(corner, corners[0]))));
  const areaKm2 = size > DEGENERATE.km && area > DEGENERATE.aspect * size ** 2 ? area : 0;
  const buried = areaKm2 > 0 ? belowSurface(snapped(corners, axes.upDip)) : [];
  const buriedAreaKm2 = buried === corners ? areaKm2 : norm(areaVector(buried));
  const { alongStrike, upDip, normal } = axes;
  const centre = meanPoint(corners);
  return { patch, alongStrike, upDip, normal, corners, centre, areaKm2, buried, buriedAreaKm2, strikeDeg, dipDeg };
}

function rectangle(patch: RectanglePatch, placement: Placement): PatchGeometry {
  const { position, anchor, lengthKm, widthKm, strikeDeg, dipDeg } = patch;
  const axes = faultAxes(strikeDeg + placement.turnDeg(position), dipDeg);
  const given = placement.point(position);
  const start = anchor === 'top-start' ? 0 : -0.5;
  const top = anchor === 'centre' ? -0.5 : anchor === 'bottom-centre' ? -1 : 0;
  const corner = (onward: number, down: number): Vec3 =>
    along(along(given, (start + onward) * lengthKm, axes.alongStrike), -(top + down) * widthKm, axes.upDip);
  return { axes, corners: [corner(1, 0), corner(0, 0), corner(0, 1), corner(1, 1)], strikeDeg, dipDeg };
}

function triangle({ vertices, strikeHintDeg }: TrianglePatch, placement: Placement): PatchGeometry {
  // Sorted, so that not even round-off depends on the order given.
  const sorted = vertices.toSorted((a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0]);
  const corners = sorted.map(placement.point);
  const turnDeg = sorted.map(placement.turnDeg).sort((a, b) => a - b)[1];
  const area = areaVector(corners);
  const level = Math.hypot(area[0], area[1]) <= 1e-9 * norm(area);
  const vertical = Math.abs(area[2]) <= 1e-9 * norm(area);

  // The slight turn keeps round-off from choosing the side of a triangle that strikes due north.
  const sideDeg = level ? undefined : (strikeHintDeg ?? (vertical ? 89.9 : undefined));
  const hangingWall: Vec3 = sideDeg === undefined ? [0, 0, -1] : faultAxes(sideDeg + turnDeg, 90).normal;
  const sign = dot(area, hangingWall) < 0 ? -1 : 1;
  if (sign < 0) corners.reverse();
  const [north, east, down] = scaled(sign, area);
  const strikeDeg = level ? (strikeHintDeg ?? 0) : Math.atan2(-north, east) / RADIANS - turnDeg;
  const dipDeg = level ? 0 : Math.atan2(Math.hypot(north, east), -down) / RADIANS;
  return { axes: faultAxes(strikeDeg + turnDeg, dipDeg), corners, strikeDeg: wrapAzimuth(strikeDeg), dipDeg };
}

/** Corners that all but touch the surface are slid onto it within their plane. */
function snapped(corners: Vec3[], upDip: Vec3): Vec3[] {
  if (corners.every((corner) => corner[2] >= SURFACE_SNAP.km)) return corners;
  const depths = corners.map((corner) => corner[2]);
  const reach = Math.min(SURFACE_SNAP.km, SURFACE_SNAP.shareOfHeight * (Math.max(...depths) - Math.min(...depths)));
  return corners.map((corner) => {
    if (Math.abs(corner[2]) >= reach || upDip[2] === 0) return corner;
    const [x, y] = along(corner, -corner[2] / upDip[2], upDip);
    return [x, y, 0];
  });
}

function belowSurface(corners: Vec3[]): Vec3[] {
  if (corners.every((corner) => corner[2] <= 0)) return [];
  if (corners.every((corner) => corner[2] >= 0)) return corners;
  return corners.flatMap((a, i): Vec3[] => {
    const b = corners[(i + 1) % corners.length];
    const kept = a[2] >= 0 ? [a] : [];
    if (a[2] * b[2] >= 0) return kept;
    const [x, y] = along(a, a[2] / (a[2] - b[2]), difference(b, a));
    return [...kept, [x, y, 0]];
  });
}
