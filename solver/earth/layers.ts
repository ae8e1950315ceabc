import { InputError } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import type { LayeredMedium } from './medium.ts';
import {
  completed,
  filledWarnings,
  FLUID_WARNING,
  impossibleVelocities,
  isFluid,
  nothingFilled,
  rockOf,
  type Velocities,
} from './rock.ts';

/** One row of a 1-D model. Leave out what the file does not give; one of the speeds is needed. */
export interface VelocityRow extends Partial<Velocities> {
  depthKm: number;
  line?: number;
}

type FullRow = Velocities & { depthKm: number; line?: number };

/** A liquid this deep is the core, and nothing below it matters to a static problem at the surface. */
const CORE_BELOW_KM = 1000;
/** The largest relative error from taking the moduli, not the speeds, as linear between rows. */
const MODULUS_TOLERANCE = 2e-4;

/** Speeds and density linear between rows, as in a .nd file. A repeated depth is an interface. */
export function mediumFromProfile(name: string, profile: readonly VelocityRow[], file?: string): LayeredMedium {
  const warnings: Message[] = [];
  const filled = nothingFilled();
  let rows: FullRow[] = profile.map(({ depthKm, vpKmS = NaN, vsKmS = NaN, densityGCm3 = NaN, line }, index) => {
    const above = profile[index - 1]?.depthKm ?? -Infinity;
    if (!Number.isFinite(depthKm)) throw new InputError('The depth is not a number.', { file, line });
    if (depthKm < above)
      throw new InputError(`Depths must not decrease, but ${depthKm} km follows ${above} km.`, { file, line });
    return { depthKm, vpKmS, vsKmS, densityGCm3, line };
  });

  const lastSolid = rows.findLastIndex((row) => !isFluid(row));
  const core = rows.findIndex((row, index) => isFluid(row) && (row.depthKm > CORE_BELOW_KM || index > lastSolid));
  if (lastSolid < 0 || core === 0) throw new InputError('The model holds no solid rock.', { file });
  if (core > 0) {
    warnings.push({
      cause: `The liquid from ${rows[core].depthKm} km down is left out: the last solid value continues.`,
    });
    rows = rows.slice(0, core);
  }
  if (rows.some(isFluid)) warnings.push({ cause: FLUID_WARNING });

  let below: Velocities | undefined;
  const solid: FullRow[] = [];
  for (const row of rows.toReversed()) {
    if (!isFluid(row)) {
      below = completed(row, filled);
      const reason = impossibleVelocities(below);
      if (reason)
        throw new InputError(`At ${row.depthKm} km ${reason}. Check the units and the order of the columns.`, {
          file,
          line: row.line,
        });
    }
    if (below) solid.push({ ...below, depthKm: row.depthKm });
  }
  if (!solid.length) throw new InputError('The model holds no solid rock.', { file });
  warnings.push(...filledWarnings(filled));

  const fine = solid.reverse().flatMap((row, index) => (index ? subdivided(solid[index - 1], row) : [row]));
  return layeredMedium(
    name,
    fine.map((row) => ({ depthKm: row.depthKm, ...rockOf(row) })),
    warnings,
  );
}

/** Uniform layers, each given by the depth of its top. The last one has no bottom. */
export function mediumFromLayerTops(name: string, layers: readonly VelocityRow[], file?: string): LayeredMedium {
  const profile = layers.flatMap((layer, index) => {
    const next = layers[index + 1];
    if (!next) return [layer];
    // A layer of no thickness is absent, whatever values it carries.
    return next.depthKm === layer.depthKm ? [] : [layer, { ...layer, depthKm: next.depthKm, line: next.line }];
  });
  return mediumFromProfile(name, profile, file);
}

/** Rows of moduli in order of depth, less those that say nothing new. */
export function layeredMedium(
  name: string,
  rows: readonly { depthKm: number; lambdaGPa: number; muGPa: number }[],
  warnings: Message[],
): LayeredMedium {
  const same = (a: number, b: number): boolean =>
    !rows[b] || (rows[a].lambdaGPa === rows[b].lambdaGPa && rows[a].muGPa === rows[b].muGPa);
  const kept = rows.filter((row, k) => {
    const insideInterface = rows[k - 1]?.depthKm === row.depthKm && rows[k + 1]?.depthKm === row.depthKm;
    return k === 0 || !(insideInterface || (same(k, k - 1) && same(k, k + 1)));
  });
  return {
    kind: 'layers',
    name,
    depthKm: kept.map((row) => row.depthKm),
    lambdaGPa: kept.map((row) => row.lambdaGPa),
    muGPa: kept.map((row) => row.muGPa),
    warnings,
  };
}

/** The rows after `top`, down to `bottom`, close enough for the moduli to be linear between them. */
function subdivided(top: FullRow, bottom: FullRow): FullRow[] {
  const at = (t: number): FullRow => ({
    depthKm: top.depthKm + t * (bottom.depthKm - top.depthKm),
    vpKmS: top.vpKmS + t * (bottom.vpKmS - top.vpKmS),
    vsKmS: top.vsKmS + t * (bottom.vsKmS - top.vsKmS),
    densityGCm3: top.densityGCm3 + t * (bottom.densityGCm3 - top.densityGCm3),
  });
  const split = (a: number, b: number): FullRow[] => {
    const [upper, middle, lower] = [a, (a + b) / 2, b].map((t) => rockOf(at(t)));
    const muError = Math.abs((upper.muGPa + lower.muGPa) / 2 / middle.muGPa - 1);
    const lambdaError =
      Math.abs((upper.lambdaGPa + lower.lambdaGPa) / 2 - middle.lambdaGPa) / (middle.lambdaGPa + 2 * middle.muGPa);
    if (b - a > 1 / 64 && Math.max(muError, lambdaError) > MODULUS_TOLERANCE)
      return [...split(a, (a + b) / 2), ...split((a + b) / 2, b)];
    return [b === 1 ? bottom : at(b)];
  };
  return top.depthKm === bottom.depthKm ? [bottom] : split(0, 1);
}
