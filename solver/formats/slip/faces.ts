/** Patches that a file gives by their three or four corners. */
import { RADIANS } from '../../base/angles.ts';
import { InputError } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { along, areaVector, difference, dot, meanPoint, norm, type Vec3 } from '../../base/vector.ts';
import { geographicFrame, meanLonLat, UNPLACED_FRAME } from '../../earth/frame.ts';
import { placePatch, slipVector, type FaultAxes, type Placement } from '../../earth/patch.ts';
import { positionOf } from '../../earth/place.ts';
import type { Patch, Position, RectanglePatch, Slip, SlipModel, TrianglePatch } from '../../earth/slip-model.ts';
import { checked, checkPosition } from './checks.ts';
import { withOneHangingWall, type Face } from './hanging-wall.ts';

type Coordinates = SlipModel['coordinates'];

/** A corner may miss that of a rectangle by this share of its shorter side, or by the rounding of its position. */
const RECTANGLE = { share: 0.01, roundingKm: 0.015 };

/** A face of four corners, in a frame of its own. */
interface Quadrilateral extends Pick<RectanglePatch, 'position' | 'strikeDeg' | 'dipDeg'> {
  corners: Position[];
  points: Vec3[];
  axes: FaultAxes;
  placement: Placement;
}

function quadrilateral({ corners: given, strikeDeg: hint }: Face, coordinates: Coordinates): Quadrilateral {
  const frame = coordinates === 'local' ? UNPLACED_FRAME : geographicFrame(meanLonLat(given));
  const placement: Placement = { point: ([x, y, z]) => [...frame.toLocal(x, y), z], turnDeg: () => 0 };
  // Some programs list the top edge and then the bottom edge in the same direction. Only the right order has its area.
  const orders = [given, [0, 1, 3, 2].map((n) => given[n]), [0, 2, 1, 3].map((n) => given[n])];
  const areas = orders.map((order) => norm(areaVector(order.map(placement.point))));
  const corners = orders[areas.findIndex((area) => area > 0.9 * Math.max(...areas))] ?? given;
  const points = corners.map(placement.point);
  // The triangle of its centre and its two diagonals lies in its mean plane.
  const centre = meanPoint(points);
  const plane = [centre, ...[0, 1].map((n) => along(centre, 0.5, difference(points[n], points[n + 2])))];
  const vertices = plane.map(([north, east, z]): Position => [east, north, z]) as [Position, Position, Position];
  const mean: TrianglePatch = { shape: 'triangle', vertices, strikeHintDeg: hint, slipM: 0, rakeDeg: 0, openingM: 0 };
  const placed = placePatch(mean, { point: ([east, north, z]) => [north, east, z], turnDeg: () => 0 });
  const { strikeDeg, dipDeg } = placed;
  return { corners, points, position: positionOf(centre, frame), strikeDeg, dipDeg, axes: placed, placement };
}

/** The rectangle with a level top edge that these corners are, if they are one. */
function asRectangle(
  { points, axes, position, strikeDeg, dipDeg }: Quadrilateral,
  slip: Slip,
): RectanglePatch | undefined {
  const offsets = points.map((point) => difference(point, meanPoint(points)));
  const [onward, up, out] = [axes.alongStrike, axes.upDip, axes.normal].map((axis) =>
    offsets.map((offset) => Math.abs(dot(offset, axis))),
  );
  const [lengthKm, widthKm] = [onward, up].map((halves) => (halves[0] + halves[1] + halves[2] + halves[3]) / 2);
  const slackKm = RECTANGLE.share * Math.min(lengthKm, widthKm) + RECTANGLE.roundingKm;
  const fits = out.every((_, n) => Math.hypot(onward[n] - lengthKm / 2, up[n] - widthKm / 2, out[n]) <= slackKm);
  return fits
    ? { shape: 'rectangle', position, anchor: 'centre', lengthKm, widthKm, strikeDeg, dipDeg, ...slip }
    : undefined;
}

/** The halves of a warped face strike differently, so each gets the rake that keeps the direction of the face's slip. */
function asTriangles(
  { corners: [a, b, c, d], points, axes, placement, strikeDeg, dipDeg }: Quadrilateral,
  slip: Slip,
): TrianglePatch[] {
  const direction = slipVector(axes, { slipM: 1, rakeDeg: slip.rakeDeg, openingM: 0 });
  const turnsAlike = (first: number[], second: number[]): boolean =>
    dot(areaVector(first.map((n) => points[n])), areaVector(second.map((n) => points[n]))) >= 0;
  const halves: TrianglePatch['vertices'][] = turnsAlike([0, 1, 2], [0, 2, 3])
    ? [
        [a, b, c],
        [a, c, d],
      ]
    : [
        [a, b, d],
        [b, c, d],
      ];
  return halves.map((vertices) => {
    const patch: TrianglePatch = {
      shape: 'triangle',
      vertices,
      strikeHintDeg: dipDeg > 45 ? strikeDeg : undefined,
      ...slip,
    };
    const own = placePatch(patch, placement);
    return { ...patch, rakeDeg: Math.atan2(dot(direction, own.upDip), dot(direction, own.alongStrike)) / RADIANS };
  });
}

/** A closed ring repeats its first corner. */
function withoutRepeat(face: Face, coordinates: Coordinates, file: string): Face {
  const place = { file, line: face.line };
  const repeats =
    face.corners.length > 3 && face.corners[0].every((value, axis) => value === face.corners.at(-1)![axis]);
  const corners = repeats ? face.corners.slice(0, -1) : face.corners;
  if (corners.length !== 3 && corners.length !== 4)
    throw new InputError(`A patch must have three or four corners, and this has ${corners.length}.`, place);
  for (const corner of corners) checkPosition(corner, coordinates, place);
  return repeats ? { ...face, corners } : face;
}

/**
 * Four corners become a rectangle if all faces are rectangles. Otherwise each becomes two triangles, which leave no gaps.
 * `oneRake` says that the rake is one for the whole fault, and not each face's own.
 */
export function patchesOfFaces(
  given: readonly Face[],
  coordinates: Coordinates,
  file: string,
  oneRake: boolean,
): { patches: Patch[]; warnings: Message[] } {
  const open = given.map((face) => withoutRepeat(face, coordinates, file));
  const { faces, warnings } = withOneHangingWall(open, coordinates, oneRake);
  const quadrilaterals = faces.map((face) =>
    face.corners.length === 4 ? quadrilateral(face, coordinates) : undefined,
  );
  const rectangles = quadrilaterals.map((each, i) => each && asRectangle(each, faces[i].slip));
  const allRectangles = rectangles.every(Boolean);
  const patches = faces.flatMap(({ corners: [a, b, c], slip, strikeDeg, line }, i) => {
    const four = quadrilaterals[i];
    const triangle: TrianglePatch = { shape: 'triangle', vertices: [a, b, c], strikeHintDeg: strikeDeg, ...slip };
    const own: Patch[] = allRectangles ? [rectangles[i]!] : four ? asTriangles(four, slip) : [triangle];
    return own.map((patch) => checked(patch, coordinates, { file, line }));
  });
  if (patches.length > faces.length)
    warnings.push({
      cause: 'The patches are not all rectangles, so each with four corners is taken as two triangles.',
    });
  return { patches, warnings };
}
