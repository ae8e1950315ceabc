/**
 * The slip crossed on the way along one axis, up to each site of a lattice. The difference between two sites of a line
 * is the jump on the link between them, and every stencil that meets a dislocation is corrected with such differences.
 */
import type { Pieces } from './pieces.ts';
import { MARGIN, sitesOf } from './sites.ts';

/** A lattice holds sites -2 to 9 of each axis, or coarse sites -2 to 5, x fastest. */
export const LATTICE_STEP = [1, 12, 144] as const;
export const LATTICE_SIZE = 1728;

export function latticeIndex(x: number, y: number, z: number): number {
  return x + MARGIN + 12 * (y + MARGIN) + 144 * (z + MARGIN);
}

/** For one component along one axis. `coarse` has a bit for each axis on which the sites are the parent's. */
export function potential(pieces: Pieces, component: number, axis: number, coarse: number, out: Float64Array): void {
  const [sites, first, second] = [0, 1, 2].map((turn) => {
    const n = (axis + turn) % 3;
    return sitesOf(pieces.plans[n], n === component, ((coarse >> n) & 1) === 1);
  });
  const step = LATTICE_STEP[axis];
  const stepA = LATTICE_STEP[(axis + 1) % 3];
  const stepB = LATTICE_STEP[(axis + 2) % 3];
  const { count, strips, values } = pieces.along[axis];
  const { origin, end, high, density } = sites;
  const perCell = 1 / sites.spacing;
  out.fill(0);
  let any = false;
  for (let n = 0; n < count; n++) {
    const a = first.ofStrip[strips[2 * n]];
    const b = second.ofStrip[strips[2 * n + 1]];
    const t = values[4 * n];
    const jump = values[4 * n + 1 + component];
    if (a < 0 || b < 0 || jump === 0) continue;
    const site = t < origin ? 0 : ((t - origin) * perCell) | 0;
    if (site >= end) continue;
    const whole = jump * first.density[a] * second.density[b];
    const part = (high[site] - t) * density[site];
    const passed = part >= 1 ? whole : part > 0 ? whole * part : 0;
    const to = site * step + a * stepA + b * stepB;
    out[to] += passed;
    if (site + 1 < end) out[to + step] += whole - passed;
    any = true;
  }
  if (!any) return;
  for (let b = second.first; b < second.end; b++) {
    for (let a = first.first; a < first.end; a++) {
      let to = a * stepA + b * stepB;
      let sum = out[to];
      for (let site = 1; site < end; site++) out[(to += step)] = sum += out[to];
    }
  }
}

/** Room for the potentials of component i along axis j, at 3 i + j. */
export function makePotentials(): Float64Array[] {
  const all = new Float64Array(9 * LATTICE_SIZE);
  return Array.from({ length: 9 }, (_, n) => all.subarray(n * LATTICE_SIZE, (n + 1) * LATTICE_SIZE));
}

export function allPotentials(pieces: Pieces, coarse: boolean, out: Float64Array[]): Float64Array[] {
  for (let n = 0; n < 9; n++) potential(pieces, Math.floor(n / 3), n % 3, coarse ? 7 : 0, out[n]);
  return out;
}
