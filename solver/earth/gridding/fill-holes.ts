import { type Lattice, squeezeAt } from './plane.ts';

/** Moduli on a lattice, level k of column c at c * depthKm.length + k, with NaN where there is no data. */
export interface Volume {
  lattice: Lattice;
  depthKm: Float64Array;
  lambdaGPa: Float32Array;
  muGPa: Float32Array;
  covered: Uint8Array;
}

export function emptyVolume(lattice: Lattice, depthKm: Float64Array): Volume {
  const nodes = lattice.x.length * depthKm.length;
  const [lambdaGPa, muGPa] = [new Float32Array(nodes).fill(NaN), new Float32Array(nodes).fill(NaN)];
  return { lattice, depthKm, lambdaGPa, muGPa, covered: new Uint8Array(nodes) };
}

/** A gap inside a column is bridged linearly. Every other hole takes the value of the nearest node with data. */
export function fillHoles(volume: Volume): void {
  const { lattice, depthKm, lambdaGPa, muGPa } = volume;
  if (!muGPa.includes(NaN)) return;
  bridgeGaps(volume);
  const levels = depthKm.length;
  const distanceSquared = distanceSquaredKm(lattice);
  // The distance is separable: find the nearest column on each level, then the best level for each hole.
  const nearest = Array.from(depthKm, (_, k) =>
    nearestColumns(lattice, (c) => !Number.isNaN(muGPa[c * levels + k]), distanceSquared),
  );
  const across = new Float64Array(levels);
  for (let c = 0; c < lattice.x.length; c++) {
    if (nearest.every((level) => level[c] === c)) continue;
    for (let k = 0; k < levels; k++) across[k] = nearest[k][c] < 0 ? Infinity : distanceSquared(c, nearest[k][c]);
    for (let k = 0; k < levels; k++) {
      if (nearest[k][c] === c) continue;
      let [from, least] = [k, across[k]];
      for (let sign = 1; sign >= -1; sign -= 2)
        for (let m = k + sign; m >= 0 && m < levels; m += sign) {
          const down = (depthKm[m] - depthKm[k]) ** 2;
          if (down >= least) break;
          if (down + across[m] < least) [from, least] = [m, down + across[m]];
        }
      lambdaGPa[c * levels + k] = lambdaGPa[nearest[from][c] * levels + from];
      muGPa[c * levels + k] = muGPa[nearest[from][c] * levels + from];
    }
  }
}

function bridgeGaps({ depthKm, lambdaGPa, muGPa }: Volume): void {
  for (let top = 0; top < muGPa.length; top += depthKm.length)
    for (let k = 0, above = -1; k < depthKm.length; k++) {
      if (Number.isNaN(muGPa[top + k])) continue;
      for (let m = above + 1; above >= 0 && m < k; m++) {
        const t = (depthKm[m] - depthKm[above]) / (depthKm[k] - depthKm[above]) || 0;
        for (const values of [lambdaGPa, muGPa]) values[top + m] = (1 - t) * values[top + above] + t * values[top + k];
      }
      above = k;
    }
}

function distanceSquaredKm(lattice: Lattice): (a: number, b: number) => number {
  const { x, y, kmPerUnit } = lattice;
  const squeeze = y.map((value) => squeezeAt(lattice, value));
  return (a, b) => (((x[a] - x[b]) * squeeze[a]) ** 2 + (y[a] - y[b]) ** 2) * kmPerUnit * kmPerUnit;
}

/** For each column, the nearest one that has data, or −1. Danielsson's sweeps pass candidates between neighbours. */
function nearestColumns(
  { size: [ni, nj] }: Lattice,
  hasData: (c: number) => boolean,
  distanceSquared: (a: number, b: number) => number,
): Int32Array {
  const nearest = new Int32Array(ni * nj).map((_, c) => (hasData(c) ? c : -1));
  const offer = (c: number, neighbour: number): void => {
    const [own, candidate] = [nearest[c], nearest[neighbour]];
    if (own === c || candidate < 0 || candidate === own) return;
    if (own < 0 || distanceSquared(c, candidate) < distanceSquared(c, own)) nearest[c] = candidate;
  };
  for (const sign of [1, -1])
    for (let row = 0; row < nj; row++) {
      const first = (sign > 0 ? row : nj - 1 - row) * ni;
      if (row > 0) for (let c = first; c < first + ni; c++) offer(c, c - sign * ni);
      for (let c = first + 1; c < first + ni; c++) offer(c, c - 1);
      for (let c = first + ni - 2; c >= first; c--) offer(c, c + 1);
    }
  return nearest;
}
