/** What the sources suggest as defaults. */
import { RADIANS, wrapAzimuth } from '../../solver/base/angles.ts';
import type { Orientation, RegionalStress } from '../../solver/base/field-settings.ts';
import { areaVector, meanPoint, norm, type Vec3 } from '../../solver/base/vector.ts';
import type { PatchOutline } from '../../solver/sources/overview.ts';
import type { StudyOverview } from '../../solver/study/overview.ts';
import { offsetM } from '../colour/slip.ts';

/** In proportion to a patch's potency. */
const weightOf = (patch: PatchOutline): number => offsetM(patch) * norm(areaVector(patch.cornersKm));

function weightedMean(patches: PatchOutline[], term: (patch: PatchOutline) => number): number {
  const total = patches.reduce((sum, patch) => sum + weightOf(patch), 0);
  return total && patches.reduce((sum, patch) => sum + weightOf(patch) * term(patch), 0) / total;
}

const patchesOf = ({ sources }: StudyOverview): PatchOutline[] => sources.flatMap((source) => source.patches);

/** East, north and depth of the middle of the slip. */
export function centroidKm(model: StudyOverview): Vec3 {
  const [east, north, depth] = [0, 1, 2].map((axis) =>
    weightedMean(patchesOf(model), ({ cornersKm }) => meanPoint(cornersKm)[axis]),
  );
  return [east, north, depth];
}

/** In whole degrees, the mean over the patches that strike within 45° of the one with the most potency. */
export function dominantOrientation(model: StudyOverview): Orientation | undefined {
  const patches = patchesOf(model).filter((patch) => weightOf(patch) > 0);
  if (!patches.length) return undefined;
  const largest = patches.reduce((best, patch) => (weightOf(patch) > weightOf(best) ? patch : best));
  const alike = patches.filter(({ strikeDeg }) => Math.cos((strikeDeg - largest.strikeDeg) * RADIANS) > Math.SQRT1_2);
  const meanAngle = (name: keyof Orientation): number => {
    const [sin, cos] = [Math.sin, Math.cos].map((part) => weightedMean(alike, (patch) => part(patch[name] * RADIANS)));
    return Math.round(Math.atan2(sin, cos) / RADIANS) + 0;
  };
  return {
    strikeDeg: wrapAzimuth(meanAngle('strikeDeg')),
    dipDeg: Math.min(90, Math.abs(meanAngle('dipDeg'))),
    rakeDeg: meanAngle('rakeDeg'),
  };
}

/** 10 MPa along the one horizontal axis that would drive such a fault. */
export function drivingStress({ strikeDeg, rakeDeg }: Orientation): RegionalStress {
  const [alongStrike, upDip] = [Math.cos(rakeDeg * RADIANS), Math.sin(rakeDeg * RADIANS)];
  const planes = Math.abs(alongStrike) >= Math.abs(upDip) ? 'strike-slip' : upDip > 0 ? 'thrust' : 'normal';
  const turnDeg = planes === 'strike-slip' ? -45 * Math.sign(alongStrike) : 90;
  const azimuthDeg = (strikeDeg + turnDeg + 360) % 180;
  return { planes, axes: [{ azimuthDeg, plungeDeg: 0, stressMPa: planes === 'normal' ? 10 : -10 }] };
}
