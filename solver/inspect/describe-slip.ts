import { wrapLongitude } from '../base/angles.ts';
import { extentOf, rangeOf } from '../base/extent.ts';
import type { PrincipalStress } from '../base/field-settings.ts';
import type { Wording } from '../base/message.ts';
import { rounded, withCommas } from '../base/number-text.ts';
import { describeMedium } from '../earth/describe-medium.ts';
import { moduliTable } from '../earth/medium-table.ts';
import { uniformMedium } from '../earth/medium.ts';
import { potencyM3, sum } from '../earth/moment.ts';
import { slips } from '../earth/patch.ts';
import { centroidOf, frameFor, placeModel, positionOf } from '../earth/place.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import { SLIP_FORMATS, type SlipFormat } from '../formats/slip/sniff.ts';
import { sizeOf, statedMagnitude } from '../sources/faults.ts';
import { describeExtent, factsOf, figure, span, type Inspection } from './inspection.ts';

const describeAxis = ({ azimuthDeg, plungeDeg, stressMPa, gradientMPaPerKm }: PrincipalStress): string =>
  `${figure(stressMPa)} MPa${gradientMPaPerKm ? ` and ${figure(gradientMPaPerKm)} MPa/km` : ''} ` +
  `toward ${Math.round(azimuthDeg)}°, plunging ${Math.round(plungeDeg)}°`;

export function describeSlip(model: SlipModel, wording: Wording): Inspection & Record<string, unknown> {
  const { name, format, medium, statedMomentNm } = model;
  const frame = frameFor([model]);
  const placed = placeModel(model, frame);
  const corners = placed.patches.flatMap((patch) => patch.corners.map((corner) => positionOf(corner, frame)));
  const extent = extentOf(corners);
  // Catalogues average longitude and latitude, which has no meaning around a pole.
  const centres = placed.patches.map(({ centre }) => positionOf(centre, frame));
  const [x, y, depthKm] =
    extent[2] - extent[0] < 90 ? centroidOf(placed.patches, centres) : positionOf(centroidOf(placed.patches), frame);
  const { momentNm, mw, rigidityGPa } = sizeOf(placed.dislocations, moduliTable(medium ?? uniformMedium(), frame));
  const figures = {
    patches: model.patches.length,
    slippingPatches: model.patches.filter(slips).length,
    maxSlipM: rangeOf(model.patches.map(({ slipM }) => Math.abs(slipM)))[1],
    // From here to the depth, these are of the patches as the file places them, before any cut at the surface.
    potencyM3: sum(placed.patches.map((patch) => potencyM3(patch, patch.areaKm2))),
    areaKm2: sum(placed.patches.map(({ areaKm2 }) => areaKm2)),
    centroid: frame.origin ? { lon: wrapLongitude(x), lat: y, depthKm } : { eastKm: x, northKm: y, depthKm },
    extent,
    depthKm: rangeOf(corners.map((corner) => Math.round(corner[2] * 1e6) / 1e6 + 0)),
    // With the file's own medium, or else the uniform one. The rigidity is the mean that results.
    momentNm,
    mw,
    rigidityGPa,
    statedMomentNm,
    statedMw: statedMagnitude(model),
    medium: medium && { ...describeMedium(medium), warnings: medium.warnings.map(wording) },
  };

  const { patches, slippingPatches, statedMw } = figures;
  const maxOpeningM = rangeOf(model.patches.map(({ openingM }) => Math.abs(openingM)))[1];
  const shape = model.patches[0].shape + (patches === 1 ? '' : 's');
  const where = frame.origin
    ? `${wrapLongitude(x).toFixed(3)}, ${y.toFixed(3)}`
    : `${x.toFixed(2)} km east, ${y.toFixed(2)} km north`;
  const facts = factsOf({
    Patches: `${withCommas(patches)} ${shape}, ${withCommas(slippingPatches)} slipping, ${withCommas(rounded(figures.areaKm2, 3))} km² in all`,
    Origin: model.coordinates === 'local' && (model.origin?.join(', ') ?? 'none, so the model is in its own axes'),
    Extent: describeExtent(figures.extent, Boolean(frame.origin)),
    Depth: span(figures.depthKm, 'km'),
    Centroid: `${where}, ${figure(depthKm)} km deep`,
    'Largest slip': figures.maxSlipM > 0 && `${figure(figures.maxSlipM)} m`,
    'Largest opening': maxOpeningM > 0 && `${figure(maxOpeningM)} m`,
    Potency: figures.potencyM3 > 0 && `${figures.potencyM3.toExponential(2)} m³`,
    'From the slip':
      mw !== undefined &&
      `Mw ${mw.toFixed(2)}, ${momentNm.toExponential(2)} N m, at a rigidity of ${figure(rigidityGPa ?? 0)} GPa`,
    'In the file':
      statedMw !== undefined &&
      `Mw ${statedMw.toFixed(2)}${statedMomentNm ? `, ${statedMomentNm.toExponential(2)} N m` : ''}`,
    'Regional stress': model.coulomb?.regionalAxes?.map(describeAxis).join('; '),
    'Own medium': figures.medium && `${figures.medium.structure}, rigidity ${span(figures.medium.muGPa, 'GPa')}`,
  });
  const idle = slippingPatches
    ? []
    : [
        {
          cause:
            'Nothing slips, so these patches can serve only as receivers. The options slip and rake give them slip.',
        },
      ];
  const warnings = [...model.warnings, ...placed.warnings, ...idle, ...(medium?.warnings ?? [])].map(wording);
  const title = SLIP_FORMATS[format as SlipFormat] ?? format;
  return { kind: 'slip', format, title, name, ...figures, facts, warnings };
}
