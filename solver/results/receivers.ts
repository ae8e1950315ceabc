/** The stress change, resolved on each receiver fault. */
import { RADIANS } from '../base/angles.ts';
import { STRESS } from '../base/fields.ts';
import { vectorToEnu } from '../earth/frame.ts';
import { slipVector } from '../earth/patch.ts';
import { coulombStress, normalStress, shearStress } from '../fields/coulomb.ts';
import { evaluate } from '../fields/evaluate.ts';
import { patchOutline } from '../sources/faults.ts';
import type { PatchOutline } from '../sources/overview.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import { sampledOf } from './sample-fields.ts';

/** Patches without slip in a source file, or the patches of one receiver file, with the stress at their centres. */
export interface ReceiverSet {
  name: string;
  /** `number` is the patch's place in its file, from 1. */
  patches: (PatchOutline & { number: number; shearMPa: number; normalMPa: number; coulombMPa: number })[];
}

export function sampleReceivers(solved: SolvedStudy): ReceiverSet[] {
  const { frame, receivers, study } = solved.prepared;
  return receivers.map(({ name, patches, numbers, rakeDeg: given, sites }) => {
    const components = evaluate(sampledOf(solved), STRESS, sites);
    const resolved = patches.map((placed, i) => {
      const rakeDeg = given ?? placed.patch.rakeDeg;
      const northDeg = Math.atan2(sites.north[2 * i + 1], sites.north[2 * i]) / RADIANS;
      const slip = slipVector(placed, { slipM: 1, rakeDeg, openingM: 0 });
      const plane = { normal: vectorToEnu(placed.normal, northDeg), slip: vectorToEnu(slip, northDeg) };
      const stress = components.map((values) => values[i]);
      return {
        ...patchOutline(placed, frame),
        number: numbers[i],
        rakeDeg,
        shearMPa: shearStress(stress, plane),
        normalMPa: normalStress(stress, plane),
        coulombMPa: coulombStress(stress, plane, study.coulomb.friction),
      };
    });
    return { name, patches: resolved };
  });
}
