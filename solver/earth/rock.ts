/** From wave speeds and density to elastic moduli. Speeds are in km/s and density in g/cm³, so moduli are in GPa. */
import { clamp } from '../base/extent.ts';
import type { Message } from '../base/message.ts';
import { rounded } from '../base/number-text.ts';

/** NaN stands for a value that the file does not give. */
export interface Velocities {
  vpKmS: number;
  vsKmS: number;
  densityGCm3: number;
}

export interface Rock {
  lambdaGPa: number;
  muGPa: number;
}

/** Files write water with Vs = 0 or a token such as 0.01 km/s. The softest soils are faster than this. */
const FLUID_VS_KM_S = 0.02;
/** Where only Vp is given, water and air are known by being no faster than sea water. */
const FLUID_VP_KM_S = 1.54;

export const isFluid = ({ vpKmS, vsKmS }: Velocities): boolean =>
  Number.isNaN(vsKmS) ? vpKmS >= 0 && vpKmS <= FLUID_VP_KM_S : vsKmS >= 0 && vsKmS < FLUID_VS_KM_S;

// Brocher (2005), Bull. Seismol. Soc. Am. 95, 2081-2092. Past the fitted range, Vp / Vs and density keep their last value.

function vpFromVs(vsKmS: number): number {
  const v = Math.min(vsKmS, 4.5);
  return (0.9409 + v * (2.0947 + v * (-0.8206 + v * (0.2683 - v * 0.0251)))) * (vsKmS / v);
}

function vsFromVp(vpKmS: number): number {
  const v = Math.min(vpKmS, 8);
  return (0.7858 + v * (-1.2344 + v * (0.7949 + v * (-0.1238 + v * 0.0064)))) * (vpKmS / v);
}

function densityFromVp(vpKmS: number): number {
  const v = clamp(vpKmS, 1.5, 8.5);
  return v * (1.6612 + v * (-0.4721 + v * (0.0671 + v * (-0.0043 + v * 0.000106))));
}

/** What `completed` had to supply. */
export interface Filled {
  vp: boolean;
  vs: boolean;
  density: boolean;
}

export const nothingFilled = (): Filled => ({ vp: false, vs: false, density: false });

/** A solid's three values, the missing ones from Brocher's laws. One of the two speeds must be given. */
export function completed({ vpKmS, vsKmS, densityGCm3 }: Velocities, filled: Filled): Velocities {
  if (Number.isNaN(vpKmS)) {
    vpKmS = vpFromVs(vsKmS);
    filled.vp = true;
  } else if (Number.isNaN(vsKmS)) {
    vsKmS = vsFromVp(vpKmS);
    filled.vs = true;
  }
  if (Number.isNaN(densityGCm3)) {
    densityGCm3 = densityFromVp(vpKmS);
    filled.density = true;
  }
  return { vpKmS, vsKmS, densityGCm3 };
}

export function filledWarnings({ vp, vs, density }: Filled): Message[] {
  const laws = [vp && 'Vp from Vs', vs && 'Vs from Vp', density && 'density from Vp'].filter(Boolean);
  return laws.length
    ? [{ cause: `Missing values follow the empirical laws of Brocher (2005): ${laws.join(', and ')}.` }]
    : [];
}

export const FLUID_WARNING = 'Water and air are not rock: the first solid value below them takes their place.';

/** μ = ρ Vs², λ = ρ Vp² − 2 μ. */
export function rockOf({ vpKmS, vsKmS, densityGCm3 }: Velocities): Rock {
  const muGPa = densityGCm3 * vsKmS * vsKmS;
  return { lambdaGPa: densityGCm3 * vpKmS * vpKmS - 2 * muGPa, muGPa };
}

const shown = (value: number): number => rounded(value, 4);

/** Why no solid in the Earth has these values, or nothing if one may. */
export function impossibleVelocities({ vpKmS, vsKmS, densityGCm3 }: Velocities): string | undefined {
  if (!(vsKmS > 0 && vsKmS < 10)) return `Vs is ${shown(vsKmS)} km/s, outside 0 to 10 km/s`;
  if (!(vpKmS > 0 && vpKmS < 20)) return `Vp is ${shown(vpKmS)} km/s, outside 0 to 20 km/s`;
  if (!(densityGCm3 > 0.3 && densityGCm3 < 20))
    return `the density is ${shown(densityGCm3)} g/cm³, outside 0.3 to 20 g/cm³`;
  if (3 * vpKmS * vpKmS <= 4 * vsKmS * vsKmS)
    return `Vp is ${shown(vpKmS)} km/s and Vs is ${shown(vsKmS)} km/s, but a solid has Vp above 1.155 Vs`;
  return undefined;
}

export function impossibleModuli({ lambdaGPa, muGPa }: Rock): string | undefined {
  if (!(muGPa > 0 && muGPa < 1000)) return `the shear modulus is ${shown(muGPa)} GPa, outside 0 to 1000 GPa`;
  if (!(lambdaGPa + (2 / 3) * muGPa > 0 && lambdaGPa < 5000))
    return `λ is ${shown(lambdaGPa)} GPa with μ = ${shown(muGPa)} GPa, which no rock has`;
  return undefined;
}

/** Whether three numbers could be the two speeds, in either order, and the density, in any usual units. */
export function couldBeRock([one, other, density]: readonly number[]): boolean {
  const [vp, vs, rho] = [Math.max(one, other), Math.min(one, other), density].map((v) => (v > 20 ? v / 1e3 : v));
  return vp > 1.4 && vp < 14 && vp > 1.4 * vs && vs > vp / 12 && rho > 1.5 && rho < 6;
}
