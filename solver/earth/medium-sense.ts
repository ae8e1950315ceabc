/** Signs that a medium was read in a wrong unit, which no single value shows. */
import { median, rangeOf } from '../base/extent.ts';
import { rounded } from '../base/number-text.ts';
import type { Medium } from './medium.ts';

/** No rock above the lower mantle is stiffer. */
export const STIFFEST_GPA = 150;
const UPPER_MANTLE_KM = 400;
/** Below the sediments, nothing is softer. */
const SOFTEST = { gpa: 5, belowKm: 20 };
/** The mantle is stiffer than the first, and the crust softer than the second. */
const [MANTLE_GPA, CRUST_GPA] = [55, 45];
/** The Moho lies between these depths, everywhere. */
const MOHO_KM = [1, 300];
const COLUMNS_SAMPLED = 501;

/** The median rigidity at each level. */
function typicalRigidity({ depthKm, muGPa }: Medium): number[] {
  const columns = muGPa.length / depthKm.length;
  const count = Math.min(columns, COLUMNS_SAMPLED);
  const sampled = Array.from({ length: count }, (_, n) => Math.floor((n * columns) / count) * depthKm.length);
  return Array.from(depthKm, (_, k) => median(sampled.map((first) => muGPa[first + k])));
}

function doubtsOf(medium: Medium): (string | false)[] {
  const { depthKm } = medium;
  const mu = typicalRigidity(medium);
  const stiff = mu.findIndex((gpa, k) => gpa > STIFFEST_GPA && depthKm[k] < UPPER_MANTLE_KM);
  // Layers go on below their last row, where a grid only ends.
  const reachesDeep =
    (medium.kind === 'layers' && medium.bottomKm === undefined) || depthKm[mu.length - 1] > SOFTEST.belowKm;
  const [, stiffest] = rangeOf(mu);
  const mantle = mu.findIndex((gpa) => gpa > MANTLE_GPA);
  const mohoKm = mantle > 0 && mu[0] < CRUST_GPA ? depthKm[mantle] : NaN;
  const deepCrust = mu.findLastIndex((gpa, k) => gpa < CRUST_GPA && depthKm[k] > MOHO_KM[1]);
  const notRock = (gpa: number): string =>
    `a rigidity of ${rounded(gpa, 3)} GPa, which is not that of the crust or the upper mantle. Check the units.`;
  return [
    stiff >= 0 && `At ${rounded(depthKm[stiff], 3)} km the medium has ${notRock(mu[stiff])}`,
    reachesDeep && stiffest < SOFTEST.gpa && `At its stiffest the medium has ${notRock(stiffest)}`,
    mohoKm < MOHO_KM[0] &&
      `The crust is only ${rounded(1e3 * mohoKm, 3)} m thick. If the depths are in km, give the option depth-unit=km.`,
    deepCrust >= 0 &&
      `The crust reaches down to ${rounded(depthKm[deepCrust], 3)} km. If the depths are in m, give the option depth-unit=m.`,
  ];
}

export const withSenseChecked = (medium: Medium): Medium => ({
  ...medium,
  warnings: [...medium.warnings, ...doubtsOf(medium).flatMap((cause) => (cause ? [{ cause }] : []))],
});
