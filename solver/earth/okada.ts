/**
 * A rectangular dislocation in a uniform half-space: Okada (1992), Bull. Seism. Soc. Am. 82, 1018-1040.
 * It serves for comparison and for boundary values, in the solver's frame: x north, y east, z down.
 */
import type { Dislocation } from '../amr/index.ts';
import { cosSin } from '../base/angles.ts';
import { along, type Vec3 } from '../base/vector.ts';
import { addDepthPart, addInfinitePart, addSurfacePart, cornerTerms, type OkadaSource } from './okada-terms.ts';
import { faultAxes, slipVector } from './patch.ts';

/** Lengths are in any one unit, and displacements in the unit of the slip. Angles follow Aki and Richards. */
export interface OkadaFault {
  /** On the top edge, at the start of the strike. */
  corner: Vec3;
  length: number;
  width: number;
  strikeDeg: number;
  dipDeg: number;
  rakeDeg: number;
  slip: number;
  opening?: number;
}

/** 12 numbers: the displacement, then ∂v_i/∂x_j at 3 + 3 i + j. */
export type OkadaField = (x: number, y: number, z: number) => Float64Array;

/** The same fault as the solver takes it. In 2-D it is the top edge, with the horizontal part of the jump. */
export function faultDislocation(fault: OkadaFault, dim: 2 | 3 = 3): Dislocation {
  const { corner, length, width, rakeDeg, slip, opening = 0 } = fault;
  const axes = faultAxes(fault.strikeDeg, fault.dipDeg);
  const inPlane = ([x, y, z]: Vec3): Vec3 => [x, y, dim === 3 ? z : 0];
  const at = (onward: number, down: number): Vec3 =>
    inPlane(along(along(corner, onward, axes.alongStrike), -down, axes.upDip));
  return {
    vertices: dim === 3 ? [at(0, 0), at(0, width), at(length, width), at(length, 0)] : [at(0, 0), at(length, 0)],
    jump: inPlane(slipVector(axes, { slipM: slip, rakeDeg, openingM: opening })),
  };
}

/** The field of one fault. On the fault itself, edges included, it is the mean of the two sides. */
export function okada(fault: OkadaFault, lambda: number, mu: number): OkadaField {
  const { corner, length, width, slip, opening = 0 } = fault;
  const [cosStrike, sinStrike] = cosSin(fault.strikeDeg);
  const [cos, sin] = cosSin(fault.dipDeg);
  const [cosRake, sinRake] = cosSin(fault.rakeDeg);
  const source: OkadaSource = {
    sin,
    cos,
    alpha: (lambda + mu) / (lambda + 2 * mu),
    slip: [(slip * cosRake) / (2 * Math.PI), (slip * sinRake) / (2 * Math.PI), opening / (2 * Math.PI)],
  };
  const roundOff = 1e-13 * (length + width + Math.hypot(...corner));
  const snap = (value: number): number => (Math.abs(value) < roundOff ? 0 : value);
  const sums = [0, 1, 2].map(() => new Float64Array(12));
  const [real, image, deep] = sums;

  /** Chinnery's sum over the four corners, for the fault or its image. False on an edge, where it is singular. */
  function sumCorners(x: number, y: number, z: number, isImage: boolean): boolean {
    const d = corner[2] + (isImage ? -z : z);
    const p = y * cos + d * sin;
    const q = snap(y * sin - d * cos);
    const xi = [snap(x), snap(x - length)];
    const eta = [snap(p + width), snap(p)];
    const [spanXi, spanEta] = [xi[0] * xi[1], eta[0] * eta[1]];
    if (q === 0 && spanXi <= 0 && spanEta <= 0 && spanXi * spanEta === 0) return false;
    for (let n = 0; n < 4; n++) {
      const sign = n === 0 || n === 3 ? 1 : -1;
      const terms = cornerTerms(source, xi[n & 1], eta[n >> 1], q, xi[0] < 0, !isImage && eta[0] < 0);
      addInfinitePart(isImage ? image : real, sign, source, terms);
      if (!isImage) continue;
      addSurfacePart(image, sign, source, terms);
      addDepthPart(deep, sign, source, terms, z);
    }
    return true;
  }

  /** In the paper's frame (x along the strike, y to its left, z up): u, ∂u/∂x, ∂u/∂y and ∂u/∂z in turn. */
  function alongStrike(x: number, y: number, z: number, mayStepAside = true): number[] {
    for (const sum of sums) sum.fill(0);
    if (!sumCorners(x, y, z, false) || !sumCorners(x, y, z, true)) {
      if (!mayStepAside) return Array<number>(12).fill(0);
      const step = Math.max(1e-6 * Math.min(length, width), 100 * roundOff);
      const [left, right] = [step, -step].map((shift) => alongStrike(x + shift, y + shift, z, false));
      return left.map((value, n) => (value + right[n]) / 2);
    }
    const u: number[] = [];
    for (let n = 0; n < 12; n += 3) {
      // The real source enters as −A(−z), and the depth part as z C.
      const byZ = n === 9;
      const ab = (i: number): number => image[n + i] + (byZ ? real[n + i] : -real[n + i]);
      const c = (i: number): number => z * deep[n + i] + (byZ ? deep[i] : 0);
      u.push(ab(0) + c(0), (ab(1) + c(1)) * cos - (ab(2) + c(2)) * sin, (ab(1) - c(1)) * sin + (ab(2) - c(2)) * cos);
    }
    return u;
  }

  // The change of frame is its own inverse.
  const turn = (v: number[] | Float64Array, first: number, stride: number): void => {
    const [a, b] = [v[first], v[first + stride]];
    v[first] = a * cosStrike + b * sinStrike;
    v[first + stride] = a * sinStrike - b * cosStrike;
    v[first + 2 * stride] *= -1;
  };

  return (x, y, z) => {
    const field = new Float64Array(12);
    if (length === 0 || width === 0) return field;
    const point = [x - corner[0], y - corner[1], z];
    turn(point, 0, 1);
    const u = alongStrike(point[0], point[1], point[2]);
    for (let n = 0; n < 12; n += 3) turn(u, n, 1);
    for (let i = 0; i < 3; i++) {
      turn(u, 3 + i, 3);
      field[i] = u[i];
      for (let j = 0; j < 3; j++) field[3 + 3 * i + j] = u[3 + 3 * j + i];
    }
    return field;
  };
}

/** Hooke's law on a gradient with ∂v_i/∂x_j at 3 i + j. Gives xx, yy, zz, xy, xz, yz. */
export function stressFromGradient(g: ArrayLike<number>, lambda: number, mu: number): number[] {
  const pressure = lambda * (g[0] + g[4] + g[8]);
  const normal = (strain: number): number => pressure + 2 * mu * strain;
  return [normal(g[0]), normal(g[4]), normal(g[8]), mu * (g[1] + g[3]), mu * (g[2] + g[6]), mu * (g[5] + g[7])];
}
