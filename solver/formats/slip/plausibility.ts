import type { Message } from '../../base/message.ts';
import { M2_PER_KM2, PA_PER_GPA } from '../../base/units.ts';
import { DEFAULT_RIGIDITY_GPA, magnitudeOfMoment, momentOfMagnitude, sum } from '../../earth/moment.ts';
import { areaKm2 } from '../../earth/patch-size.ts';
import type { SlipModel } from '../../earth/slip-model.ts';

/** The rigidity that published models imply runs from about 12 GPa, in shallow sediment, to 120 in the deep mantle. */
const RIGIDITY_GPA = { least: 5, most: 200 };
const LARGEST_SLIP_M = 100;

/** Signs of a wrong unit or a wrong header that no single row shows. */
export function plausibilityWarnings({ patches, coordinates, statedMw, statedMomentNm }: SlipModel): Message[] {
  const warnings: Message[] = [];
  const maxSlipM = patches.reduce((most, { slipM }) => Math.max(most, Math.abs(slipM)), 0);
  if (maxSlipM > LARGEST_SLIP_M)
    warnings.push({
      cause: `The slip reaches ${maxSlipM.toFixed(0)} m, more than in any known earthquake. Check its unit.`,
    });
  const momentNm = statedMomentNm && statedMomentNm > 0 ? statedMomentNm : statedMw && momentOfMagnitude(statedMw);
  if (!momentNm) return warnings;

  const mw = magnitudeOfMoment(momentNm);
  if (statedMw !== undefined && Math.abs(mw - statedMw) > 0.15)
    warnings.push({
      cause: `The file states Mw ${statedMw.toFixed(2)}, but a moment of ${momentNm.toPrecision(3)} N m, which is Mw ${mw.toFixed(2)}.`,
    });
  const potencyM3 = M2_PER_KM2 * sum(patches.map((patch) => Math.abs(patch.slipM) * areaKm2(patch, coordinates)));
  const rigidityGPa = momentNm / potencyM3 / PA_PER_GPA;
  if (potencyM3 > 0 && (rigidityGPa < RIGIDITY_GPA.least || rigidityGPa > RIGIDITY_GPA.most)) {
    const fromSlip = magnitudeOfMoment(potencyM3 * DEFAULT_RIGIDITY_GPA * PA_PER_GPA);
    warnings.push({
      cause:
        `The file states Mw ${mw.toFixed(2)}, but its slip gives about Mw ${fromSlip.toFixed(2)}. The two imply a rigidity of ` +
        `${rigidityGPa.toPrecision(3)} GPa, which is not that of rock. Check the units of slip and size.`,
    });
  }
  return warnings;
}
