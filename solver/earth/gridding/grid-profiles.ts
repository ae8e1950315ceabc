import type { Message } from '../../base/message.ts';
import { rounded, withCommas } from '../../base/number-text.ts';
import { emptyVolume, fillHoles, type Volume } from './fill-holes.ts';
import { findLattice } from './find-lattice.ts';
import type { FoundLattice, Positions } from './plane.ts';
import { chooseLevels, type Profiles, writeProfile } from './profiles.ts';
import { gridScattered } from './scattered.ts';

/** A volume with rock at every node, from two or more profiles of which at least one holds some. */
export function gridProfiles(positions: Positions, profiles: Profiles): { volume: Volume; warnings: Message[] } {
  const { levels, resampled } = chooseLevels(profiles);
  const found = findLattice(positions);
  const { volume, blurred } = found
    ? { volume: onLattice(found, profiles, levels), blurred: 0 }
    : gridScattered(positions, profiles, levels);
  fillHoles(volume);

  const warnings: Message[] = [];
  const [ni, nj] = volume.lattice.size;
  if (resampled)
    warnings.push({
      cause: `The columns do not share their depths, and were interpolated to ${levels.length} levels.`,
    });
  if (!found)
    warnings.push({
      cause: `The ${positions.x.length} positions form no grid, and were interpolated linearly to ${ni} × ${nj} columns.`,
    });
  if (blurred > 0) {
    const { y, kmPerUnit } = volume.lattice;
    warnings.push({
      cause:
        `Those columns are ${rounded((y[ni] - y[0]) * kmPerUnit, 2)} km apart, which blurs a sharp change at ${blurred} of the positions. ` +
        'The error estimate does not count that. To keep the change sharp, give a whole grid, which may be rotated and unevenly spaced.',
    });
  }
  if (nj === 1) warnings.push({ cause: 'This is a vertical section. The medium is taken not to change across it.' });
  const holes = volume.covered.includes(0) ? volume.covered.reduce((sum, covered) => sum + 1 - covered, 0) : 0;
  if (found && holes)
    warnings.push({
      cause:
        `${withCommas(holes)} of the ${withCommas(volume.covered.length)} nodes have no data, ` +
        'and are filled from the nearest that have.',
    });
  return { volume, warnings };
}

function onLattice({ lattice, nodeOf }: FoundLattice, profiles: Profiles, levels: Float64Array): Volume {
  const volume = emptyVolume(lattice, levels);
  nodeOf.forEach((node, c) => writeProfile(profiles, c, levels, volume, node * levels.length));
  const { muGPa, covered } = volume;
  for (let node = 0; node < muGPa.length; node++) covered[node] = muGPa[node] > 0 ? 1 : 0;
  return volume;
}
