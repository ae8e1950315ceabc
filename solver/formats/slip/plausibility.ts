import type { Message } from '../../base/message.ts';
import { magnitudeOfMoment, sum } from '../../earth/moment.ts';
import type { SlipModel } from '../../earth/slip-model.ts';

/** The rigidity that published models imply runs from about 12 GPa, in shallow sediment, to 120 in the deep mantle. */
const RIGIDITY_GPA = { least: 5, most: 200 };
const LARGEST_SLIP_M = 100;

/** Signs of a wrong unit or a wrong header that no single row shows. */
export function plausibilityWarnings({ patches, statedMw, statedMomentNm }: SlipModel): Message[] {
  const warnings: Message[] = [];
  const maxSlipM = patches.reduce((most, { slipM }) => Math.max(most, Math.abs(slipM)), 0);
  if (maxSlipM > LARGEST_SLIP_M)
    warnings.push({
      cause: `The slip reaches ${maxSlipM.toFixed(0)} m, more than in any known earthquake. Check its unit.`,
    });
  if (!statedMomentNm || statedMomentNm < 0) return warnings;

  const mw = magnitudeOfMoment(statedMomentNm);
  if (statedMw !== undefined && Math.abs(mw - statedMw) > 0.15)
    warnings.push({
      cause: `The file states Mw ${statedMw.toFixed(2)}, but a moment of ${statedMomentNm.toPrecision(3)} N m, which is Mw ${mw.toFixed(2)}.`,
    });
  const potencyM3 = sum(
    patches.map((patch) =>
      patch.shape === 'rectangle' ? Math.abs(patch.slipM) * patch.lengthKm * patch.widthKm * 1e6 : 0,
    ),
  );
  const rigidityGPa = statedMomentNm / potencyM3 / 1e9;
  if (potencyM3 > 0 && (rigidityGPa < RIGIDITY_GPA.least || rigidityGPa > RIGIDITY_GPA.most))
    warnings.push({
      cause: `The file's moment and its slip imply a rigidity of ${rigidityGPa.toPrecision(3)} GPa, which is not that of rock. One of them is wrong.`,
    });
  return warnings;
}
