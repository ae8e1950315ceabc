/** The upper side of a steep, wavy fault changes from face to face, and with it the sense of any dip slip. */
import { RADIANS, wrapAzimuth } from '../../base/angles.ts';
import type { Message } from '../../base/message.ts';
import { dot, norm, scaled, type Vec3 } from '../../base/vector.ts';
import { areaAcross } from '../../earth/patch-size.ts';
import { faultAxes } from '../../earth/patch.ts';
import type { Position, Slip, SlipModel } from '../../earth/slip-model.ts';

export interface Face {
  /** In order round its edge, either way. */
  corners: Position[];
  slip: Slip;
  /** The side to the right of this direction is the hanging wall. If absent, it is the upper side. */
  strikeDeg?: number;
  line?: number;
}

/** Faces that dip less than this and lean opposite ways are different faults, or a fold, and not the waves of one. */
const STEEP_DEG = 65;
/** A rake this near to the strike has no dip slip to speak of. */
const STRIKE_SLIP_DEG = 0.5;

/** Toward the side that is the hanging wall if nothing else is said, with the face's area as its length. */
function upperSide(corners: readonly Position[], coordinates: SlipModel['coordinates']): Vec3 {
  const area = areaAcross(corners, coordinates);
  const vertical = Math.abs(area[2]) <= 1e-9 * norm(area);
  return scaled(dot(area, vertical ? faultAxes(89.9, 90).normal : [0, 0, -1]) < 0 ? -1 : 1, area);
}

const isSteep = (side: Vec3): boolean => Math.abs(side[2]) < Math.cos(STEEP_DEG * RADIANS) * norm(side);

/** Whether a face is too gentle to overhang, and yet the side to the right of this strike is its lower one. */
export function dipsToLeft(
  corners: readonly Position[],
  strikeDeg: number,
  coordinates: SlipModel['coordinates'],
): boolean {
  const side = upperSide(corners, coordinates);
  return !isSteep(side) && dot(side, faultAxes(strikeDeg, 90).normal) < 0;
}

/** The steep faces that share a corner, directly or through others, each with 1 or −1 to bring its side into line. */
function surfacesOf(faces: readonly Face[], sides: readonly Vec3[]): Map<number, number>[] {
  const atCorner = new Map<string, number[]>();
  const keys = faces.map(({ corners }, i) =>
    isSteep(sides[i]) ? corners.map((corner) => corner.map((value) => value.toFixed(3)).join()) : [],
  );
  keys.forEach((own, i) => {
    for (const key of own) (atCorner.get(key) ?? atCorner.set(key, []).get(key)!).push(i);
  });
  /** Each corner is visited once, however many faces meet at it. */
  const takeFacesAt = (key: string): number[] => {
    const meeting = atCorner.get(key) ?? [];
    atCorner.delete(key);
    return meeting;
  };
  const seen = new Set<number>();
  return keys.flatMap((own, first) => {
    if (!own.length || seen.has(first)) return [];
    const surface = new Map([[first, 1]]);
    seen.add(first);
    // A map's iterator also visits what is added on the way.
    for (const [i, sign] of surface)
      for (const j of keys[i].flatMap(takeFacesAt)) {
        const agreement = dot(sides[i], sides[j]) / (norm(sides[i]) * norm(sides[j]));
        if (seen.has(j) || Math.abs(agreement) < 0.5) continue;
        seen.add(j);
        surface.set(j, sign * Math.sign(agreement));
      }
    return [surface];
  });
}

/**
 * With one rake for the whole fault, each surface takes as its hanging wall the side that is mostly on top. Rakes that a
 * file gives face by face may already allow for the change of side, so they only draw a warning.
 */
export function withOneHangingWall(
  faces: readonly Face[],
  coordinates: SlipModel['coordinates'],
  oneRake: boolean,
): { faces: readonly Face[]; warnings: Message[] } {
  const dipSlips = ({ slip: { slipM, rakeDeg }, strikeDeg }: Face): boolean =>
    strikeDeg === undefined && slipM !== 0 && Math.abs(Math.sin(rakeDeg * RADIANS)) > STRIKE_SLIP_DEG * RADIANS;
  if (!faces.some(dipSlips)) return { faces, warnings: [] };
  const sides = faces.map(({ corners }) => upperSide(corners, coordinates));
  const strikes = new Map<number, number>();
  for (const surface of surfacesOf(faces, sides)) {
    const balance = [...surface].reduce((sum, [i, sign]) => sum + sign * norm(sides[i]), 0);
    for (const [i, sign] of surface)
      if (sign * (balance || 1) < 0 && dipSlips(faces[i]))
        strikes.set(i, wrapAzimuth(Math.atan2(sides[i][0], -sides[i][1]) / RADIANS));
  }
  if (!strikes.size) return { faces, warnings: [] };
  const [example] = strikes.values();
  const found = `The fault is steep, and ${strikes.size} of its ${faces.length} patches lean the other way.`;
  const cause = oneRake
    ? `${found} One side is the hanging wall throughout: that to the right of a strike of about ${Math.round(example)}°. The option strike chooses the side.`
    : `${found} Each patch's upper side is its hanging wall, so the same rake moves them in opposite senses. For one hanging wall throughout, give the option strike.`;
  const turned = (face: Face, i: number): Face => (strikes.has(i) ? { ...face, strikeDeg: strikes.get(i) } : face);
  return { faces: oneRake ? faces.map(turned) : faces, warnings: [{ cause }] };
}
